"""`export` gives the same bytes to a file, standard output, a pipe, a link and a gzip file."""

import gzip
import os
import signal

import pytest

from program import wait_until
from scans import SMALL


@pytest.fixture(scope="module")
def exported(module_bfklmpi):
    """The result file, and its events."""
    module_bfklmpi.run(module_bfklmpi.write_input(**SMALL))
    module_bfklmpi.run("export", "scan.h5")
    return module_bfklmpi.folder / "scan.h5", (module_bfklmpi.folder / "scan.hepmc").read_text()


def test_standard_output_and_gzip(bfklmpi, exported):
    source, events = exported
    assert bfklmpi.run("export", source, "--output", "-").stdout == events
    bfklmpi.run("export", source, "--output", "events.hepmc.gz")
    assert gzip.decompress((bfklmpi.folder / "events.hepmc.gz").read_bytes()).decode() == events
    assert bfklmpi.files() == ["events.hepmc.gz"]


def test_a_named_pipe(bfklmpi, exported):
    source, events = exported
    pipe = bfklmpi.folder / "pipe"
    os.mkfifo(pipe)
    job = bfklmpi.start("export", source, "--output", pipe)
    assert pipe.read_text() == events and job.wait() and pipe.is_fifo()

    job = bfklmpi.start("export", source, "--output", pipe)
    with open(pipe) as reader:
        reader.readline()
    assert "Broken pipe" in job.wait(1).error

    job = bfklmpi.start("export", source, "--output", pipe)
    with open(pipe) as reader:
        reader.readline()
        job.process.send_signal(signal.SIGTERM)
        wait_until(lambda: not job.running())


def test_a_link_is_written_through(bfklmpi, exported):
    source, events = exported
    target, link = bfklmpi.folder / "target", bfklmpi.folder / "link"
    target.write_text("old")
    link.symlink_to(target)
    assert "--overwrite" in bfklmpi.run("export", source, "--output", link, status=2).error
    bfklmpi.run("export", source, "--output", link, "--overwrite")
    assert link.is_symlink() and target.read_text() == events
