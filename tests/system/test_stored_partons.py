"""A run at a collider keeps the parton densities that it used, and notices another version of the set."""

import os
import shutil
import subprocess
from pathlib import Path

import h5py
import pytest

from program import EXECUTABLE, differences, results_of
from scans import COLLIDER, flip_bit

DEFAULT_SET = "NNPDF31_nlo_as_0118_luxqed"
BINS = ["--set", "scan.Y={edges=[4, 5, 6]}"]


@pytest.fixture
def own_set(bfklmpi, needs_lhapdf):
    """A copy of the default set under another name, to change. Gives its .info file."""
    folders = [*os.environ.get("LHAPDF_DATA_PATH", "").split(":"), EXECUTABLE.parent / "external" / "pdf"]
    if shutil.which("lhapdf-config"):
        folders.append(subprocess.check_output(["lhapdf-config", "--datadir"], text=True).strip())
    source = next(path for folder in folders if (path := Path(folder, DEFAULT_SET)).is_dir())
    copy = bfklmpi.folder / "sets" / "mine"
    copy.mkdir(parents=True)
    for ending in (".info", "_0000.dat"):
        shutil.copyfile(source / f"{DEFAULT_SET}{ending}", copy / f"mine{ending}")
    bfklmpi.environment["LHAPDF_DATA_PATH"] = str(copy.parent)
    bfklmpi.write_input(**{**COLLIDER, "tables": COLLIDER["tables"] + '\npdf = "mine"'})
    return copy / "mine.info"


def test_bins_are_added_and_resumed_on_any_ranks_to_the_same_bits(bfklmpi, needs_lhapdf, with_fault):
    scan = bfklmpi.write_input(**COLLIDER)
    bfklmpi.run(scan, "--set", "scan.Y={edges=[5, 6]}")
    bfklmpi.run(scan, *BINS, wrapper=with_fault("time-is-up-in-merge"), status=75)
    larger = [scan, *BINS, "--set", "scan.chains=3"]
    run = bfklmpi.summary(*larger, ranks=2)["run"]
    assert (run["tasks_reused"], run["tasks_computed"]) == (4, 2)
    bfklmpi.run(*larger, "--output", "fresh.h5")
    assert differences(bfklmpi.folder / "scan.h5", bfklmpi.folder / "fresh.h5") == []
    for same_middles in ("[4.5, 5.5]", "{edges=[3.75, 5.25, 5.75]}"):
        assert "the bin from 4 to 5" in bfklmpi.run(*larger, "--set", f"scan.Y={same_middles}", status=2).error


def test_later_commands_need_no_set(bfklmpi, own_set, with_fault):
    summary = bfklmpi.summary("scan.toml")
    bfklmpi.run("scan.toml", "--output", "stopped.h5", wrapper=with_fault("time-is-up-in-merge"), status=75)
    shutil.rmtree(own_set.parent)
    assert "LHAPDF has no set mine" in bfklmpi.run("scan.toml", status=2, ranks=2).error
    assert bfklmpi.summary("status", "stopped.h5")["points"] == summary["points"]
    assert results_of(bfklmpi.summary("status", "scan.toml")) == results_of(summary)
    assert results_of(bfklmpi.summary("reduce", "scan.h5", "--output", "copy.h5")) == results_of(summary)
    assert differences(bfklmpi.folder / "scan.h5", bfklmpi.folder / "copy.h5") == []

    with h5py.File(bfklmpi.folder / "copy.h5", "r+") as file:
        table, = file["partons"].values()
        table[5000] *= 1.001
    assert "/partons fails its checksum" in bfklmpi.run("reduce", "copy.h5", status=2).error


@pytest.mark.parametrize("change", ["DataVersion: 99", "ForcePositive: 1"])
def test_another_version_of_the_set_is_refused(bfklmpi, own_set, with_fault, change):
    bfklmpi.run("scan.toml")
    bfklmpi.run("scan.toml", "--output", "stopped.h5", wrapper=with_fault("time-is-up-in-merge"), status=75)
    kept = [line for line in own_set.read_text().splitlines() if not line.startswith(change.partition(":")[0])]
    own_set.write_text("\n".join([*kept, change, ""]))
    bfklmpi.run("scan.toml", "--set", "scan.seed=2", "--output", "other.h5")
    for command in (["scan.toml", "--set", "scan.chains=3"], ["scan.toml", "--output", "stopped.h5"],
                    ["reduce", "scan.h5", "other.h5"]):
        assert "mine is another version of the set" in bfklmpi.run(*command, status=2).error


def test_a_damaged_table_in_the_journal_is_made_again(bfklmpi, own_set, with_fault):
    bfklmpi.run("scan.toml", wrapper=with_fault("time-is-up-in-merge"), status=75)
    table, = (bfklmpi.folder / "scan.h5.journal").glob("*.partons")
    flip_bit(table, 8000)
    assert "damaged" in bfklmpi.run("status", "scan.h5", status=1).error
    assert bfklmpi.summary("scan.toml")["run"]["tasks_reused"] == 2


def test_a_scale_outside_the_grid_is_refused_and_a_forbidden_bin_gets_no_more_chains(bfklmpi, needs_lhapdf):
    scan = bfklmpi.write_input(**COLLIDER)
    assert "process.k_min: the lowest scale" in bfklmpi.run(scan, "--set", "process.k_min=1", status=2).error
    point, = bfklmpi.summary(scan, "--set", "scan.Y=12", "--set", "scan.precision=0.01")["points"]
    assert point["chains"] == 2 and not any("scan.precision" in warning for warning in point["warnings"])
