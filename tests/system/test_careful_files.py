"""Every output of the program is written in one careful way, and every name is found in one way."""

import json
import os
import resource
import stat
import subprocess

import pytest

from program import summary_in
from scans import SMALL, run_and_stop

TINY = dict(alpha_s=0.1, Y=5, chains=2, samples=600)

# Each takes the output's name last.
WRITERS = {
    "run": ["scan.toml", "--overwrite", "--output"],
    "reduce": ["reduce", "scan.h5", "--overwrite", "--output"],
    "solve": ["solve", "scan.toml", "--overwrite", "--output"],
    "json": ["status", "scan.h5", "--json"],
    "check": ["check", "scan.toml", "--json"],
    "export": ["export", "scan.h5", "--overwrite", "--output"],
}
TEXT_WRITERS = ["json", "check", "export"]


@pytest.fixture(autouse=True)
def finished_run(bfklmpi):
    bfklmpi.run(bfklmpi.write_input(**TINY))


def shell(script):
    return ["bash", "-c", script, "bash"]


@pytest.mark.parametrize("writer", WRITERS)
def test_a_link_is_followed_and_the_mode_kept_and_a_protected_file_refused(bfklmpi, writer):
    target, link = bfklmpi.folder / "scratch" / "old", bfklmpi.folder / "link"
    target.parent.mkdir()
    target.write_text("old")
    link.symlink_to("scratch/old")
    target.chmod(0o444)
    assert "write-protected" in bfklmpi.run(*WRITERS[writer], "link", status=2).error
    assert target.read_text() == "old"
    target.chmod(0o640)
    bfklmpi.run(*WRITERS[writer], "link")
    assert link.is_symlink() and target.stat().st_size > 100
    assert stat.S_IMODE(target.stat().st_mode) == 0o640 and os.listdir(target.parent) == ["old"]


@pytest.mark.parametrize("writer", WRITERS)
def test_a_tilde_is_the_home_folder(bfklmpi, writer):
    home = bfklmpi.folder / "home"
    home.mkdir()
    for name in ("scan.toml", "scan.h5"):
        (bfklmpi.folder / name).rename(home / name)
    *words, flag = (f"~/{word}" if word.startswith("scan.") else word for word in WRITERS[writer])
    bfklmpi.run(*words, f"{flag}=~/new", env={"HOME": str(home)})
    assert bfklmpi.files() == ["home"] and (home / "new").stat().st_size > 100


@pytest.mark.parametrize("writer", TEXT_WRITERS)
def test_a_failed_write_leaves_the_old_file(bfklmpi, writer):
    (bfklmpi.folder / "old").write_text("old")
    limited = dict(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)))
    assert "cannot write old: File too large" in bfklmpi.run(*WRITERS[writer], "old", status=1, **limited).error
    assert (bfklmpi.folder / "old").read_text() == "old" and bfklmpi.files() == ["old", "scan.h5", "scan.toml"]


@pytest.mark.parametrize("writer", TEXT_WRITERS)
def test_pipes_and_descriptors_are_streamed_into(bfklmpi, writer):
    os.mkfifo(bfklmpi.folder / "pipe")
    with subprocess.Popen(["cat", bfklmpi.folder / "pipe"], stdout=subprocess.PIPE) as reader:
        job = bfklmpi.start(*WRITERS[writer], "pipe")
        piped = reader.stdout.read()
    job.wait()
    (bfklmpi.folder / "log").write_text("before\n")
    bfklmpi.run(*WRITERS[writer], "/dev/fd/7", wrapper=shell('exec "$@" 7>>log'))
    assert len(piped) > 100 and (bfklmpi.folder / "log").read_bytes().startswith(b"before\n" + piped[:100])
    assert (bfklmpi.folder / "pipe").is_fifo()


def test_a_protected_result_is_printed_but_not_extended(bfklmpi):
    path = bfklmpi.folder / "scan.h5"
    before = path.read_bytes()
    path.chmod(0o444)
    assert bfklmpi.summary("scan.toml")["run"]["tasks_computed"] == 0
    assert "write-protected" in bfklmpi.run("scan.toml", "--set", "scan.chains=3", status=2).error
    assert path.read_bytes() == before and bfklmpi.files() == ["scan.h5", "scan.toml"]


@pytest.mark.parametrize("flags", [[], ["--overwrite"]])
def test_a_private_result_stays_private_across_a_stop(bfklmpi, flags):
    path = bfklmpi.folder / "scan.h5"
    path.chmod(0o600)
    longer = ["scan.toml", "--set", "scan.chains=9"]
    run_and_stop(bfklmpi, *longer, *flags)
    assert (bfklmpi.folder / "scan.h5.journal").stat().st_mode & 0o077 == 0
    bfklmpi.run(*longer, ranks=2)
    assert stat.S_IMODE(path.stat().st_mode) == 0o600 and summary_in(path)["points"][0]["chains"] == 9


@pytest.mark.parametrize("closing", ["2>&-", ">&-", "<&- >&- 2>&-"])
def test_closed_streams_reach_no_file(bfklmpi, closing):
    scan = bfklmpi.write_input(**SMALL)
    closed = shell(f'exec "$@" {closing}')
    run_and_stop(bfklmpi, scan, "--overwrite", wrapper=closed)
    assert not any(b"chains, on 1 rank" in path.read_bytes() for path in (bfklmpi.folder / "scan.h5.journal").iterdir())
    assert "damaged" not in bfklmpi.run("status", scan).stderr
    bfklmpi.run(scan, "--json", "scan.json", wrapper=closed)
    assert json.loads((bfklmpi.folder / "scan.json").read_text()) == summary_in(bfklmpi.folder / "scan.h5")


@pytest.mark.parametrize("arguments, status", [
    (["scan.toml", "--output", "new.h5", "--json", "-"], 2), (["export", "scan.h5", "--output", "/dev/stdout"], 2),
    (["reduce", "scan.h5"], 2)])
def test_results_never_vanish_into_a_closed_output(bfklmpi, arguments, status):
    assert "it is closed" in bfklmpi.run(*arguments, wrapper=shell('exec "$@" >&-'), status=status).error
    assert bfklmpi.files() == ["scan.h5", "scan.toml"]


def test_dots_in_names_do_not_make_outputs_collide(bfklmpi):
    for name in ("mu0.25", "mu0.5", "older.in"):
        bfklmpi.run(bfklmpi.write_input(name, **TINY))
    bfklmpi.run("scan.toml", "--output", "run0.25")
    bfklmpi.run("export", "run0.25")
    assert {"mu0.25.h5", "mu0.5.h5", "older.h5", "run0.25.hepmc"} < set(bfklmpi.files())
