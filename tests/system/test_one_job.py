"""Ranks that differ in their flags, builds or folders: the job follows rank 0, or is refused with nothing written."""

import os
import shutil
import subprocess

import pytest

from program import EXECUTABLE, differences, on_rank, results_of
from scans import SMALL, run_and_stop


@pytest.fixture(scope="module")
def plain(module_bfklmpi):
    module_bfklmpi.run(module_bfklmpi.write_input(**SMALL))
    return module_bfklmpi.folder / "scan.h5"


@pytest.mark.parametrize("arguments", [
    ["scan.toml", "--set", "model.mu=2"], ["scan.toml", "--set", "scan.seed=2"], ["other.toml"], ["missing.toml"],
    ["scan.toml", "--output", "other.h5"], ["scan.toml", "--threads", 3], ["check", "scan.toml"], ["--help"],
    ["scan.toml", "--no-such-flag"],
])
def test_all_ranks_follow_the_command_line_of_rank_0(bfklmpi, plain, arguments):
    bfklmpi.write_input("other.toml", alpha_s=0.2, Y=5)
    log = bfklmpi.run(bfklmpi.write_input(**SMALL), ":", "-n", 1, EXECUTABLE, *arguments, ranks=1).stderr
    assert "rank 1 on" in log and "follow rank 0" in log
    assert differences(bfklmpi.folder / "scan.h5", plain) == []
    assert bfklmpi.files() == ["other.toml", "scan.h5", "scan.toml"]


def test_another_build_is_refused(bfklmpi, tmp_path_factory):
    other = tmp_path_factory.mktemp("build") / "bfklmpi"
    subprocess.run(["objcopy", "--remove-section=.note.gnu.build-id", EXECUTABLE, other], check=True)
    scan = bfklmpi.write_input(**SMALL)
    message = bfklmpi.run(scan, ":", "-n", 1, other, scan, ranks=1, status=2).error
    assert "different builds: rank 1 on" in message
    assert bfklmpi.files() == ["scan.toml"]


def in_folder(name):
    return ["env", "--chdir", name]


@pytest.mark.parametrize("command", [["scan.toml"], ["scan.toml", "--overwrite"]])
def test_an_old_copy_of_the_folder_does_not_pass_for_a_shared_one(bfklmpi, command):
    run_and_stop(bfklmpi, bfklmpi.write_input(**SMALL))
    shutil.copytree(bfklmpi.folder / "scan.h5.journal", bfklmpi.folder / "scratch" / "scan.h5.journal")

    def everything():
        return {path: path.read_bytes() for path in bfklmpi.folder.rglob("*") if path.is_file()}

    before = everything()
    message = bfklmpi.run(*command, ranks=2, wrapper=on_rank(1, in_folder("scratch")), status=2).error
    assert "rank 1 on" in message and "all ranks share" in message
    assert everything() == before


def test_reduce_needs_a_shared_output_too(bfklmpi, plain):
    (bfklmpi.folder / "scratch" / "all.h5.journal").mkdir(parents=True)
    outcome = bfklmpi.run("reduce", plain, "-o", "all.h5", ranks=2, wrapper=on_rank(1, in_folder("scratch")), status=2)
    assert "all ranks share" in outcome.error and bfklmpi.files() == ["scratch"]


def test_another_file_of_the_same_name_never_gets_into_a_result(bfklmpi, plain):
    shutil.copy(plain, bfklmpi.folder)
    os.mkdir(bfklmpi.folder / "scratch")
    bfklmpi.run(bfklmpi.write_input(**SMALL), "--set", "model.mu=1", "--output", "scratch/scan.h5")
    elsewhere = dict(ranks=2, wrapper=on_rank(1, in_folder("scratch")))
    assert results_of(bfklmpi.summary("reduce", "scan.h5", **elsewhere)) == results_of(bfklmpi.summary("reduce", plain))
    merged = bfklmpi.folder / "all.h5"
    assert "another file" in bfklmpi.run("reduce", "scan.h5", "-o", merged, status=2, **elsewhere).error
    assert not merged.exists()
