"""What commit 1802249 stored still opens with its own settings and numbers, and can be carried on."""

import json
import shutil

import h5py
import numpy as np
import pytest
import xxhash

from program import ROOT, results_of, summary_in
from test_old_files import assert_holds, can_carry_on, python, read, skip_without_fastjet, upgraded_input  # noqa: F401

OLD = ROOT / "tests" / "data" / "1802249"
COLLIDERS = ["collider", "running_collider"]
RUNS = ["ladder", "dijets", "running_dijets", "impact", "nll", "jets", "observable", "paper", *COLLIDERS]
LADDERS = [f"ladders/{name}" for name in ("weight", "offset", "dy", "qx", "qy")]


def main_results(summary):
    names = ("cross_section", "convolution", "green", "ratio_to_born", "sigma")
    return [next(point[name] for name in names if point[name]) for point in summary["points"]]


def copy_with_input(bfklmpi, request, name):
    """Copies a file, and writes its input beside it. Gives the flags that run it."""
    shutil.copy(OLD / f"{name}.h5", bfklmpi.folder)
    shutil.copy(OLD / "observable.cpp", bfklmpi.folder)
    (bfklmpi.folder / "old.toml").write_text(upgraded_input(OLD / f"{name}.h5"))
    flags = ["old.toml", "--output", f"{name}.h5"]
    if name in COLLIDERS:
        request.getfixturevalue("toy_set")()
    if name == "running_collider":
        flags += ["--set", "model.mu=small"]  # its default then
    if name == "jets":
        skip_without_fastjet(bfklmpi, flags)
    return flags


@pytest.mark.parametrize("name", [*RUNS, "merged"])
def test_a_file_gives_its_settings_numbers_and_ladders(bfklmpi, name):
    path, copy = OLD / f"{name}.h5", bfklmpi.folder / "copy.h5"
    expected = summary_in(path)
    assert_holds(bfklmpi.summary("status", path), expected)
    assert_holds(bfklmpi.summary("reduce", path, "--output", copy), expected)
    assert all(map(np.array_equal, read(copy, *LADDERS), read(path, *LADDERS)))
    for column in ("mu", "n_f", "scheme", "kernel", "k_min"):
        np.testing.assert_array_equal(*(read(each, f"points/{column}")[0] for each in (copy, path)))

    events = bfklmpi.run("export", path, "--point", "0", "--output", "-").stdout
    assert events.count("\nE ") == (read(path, "ladders/point")[0] == 0).sum() > 0


def test_the_folders_in_a_tables_label_pass_into_no_new_file(bfklmpi):
    with h5py.File(shutil.copy(OLD / "impact.h5", bfklmpi.folder), "r+") as file:
        file["inputs"][0] = text = file["inputs"][0].replace(b'"table.csv"', b'["/home/secret/table.csv"]').replace(
            b"[1, 2, 5, 10]", b"[[1, 2, 5, 10]]")
        file["inputs"].attrs["checksum"] = np.uint64(xxhash.xxh3_64_intdigest(text)).view(np.int64)
    bfklmpi.run("reduce", "impact.h5", "--output", "copy.h5")
    bfklmpi.run("export", "impact.h5")
    for name in ("copy.h5", "impact.hepmc"):
        written = (bfklmpi.folder / name).read_bytes()
        assert b"table.csv" in written and b"secret" not in written


@pytest.mark.parametrize("name", COLLIDERS)
def test_missing_records_are_drawn_alike_by_every_command(bfklmpi, toy_set, name):
    toy_set()
    bfklmpi.run("reduce", OLD / f"{name}.h5", "--output", "copy.h5", ranks=2)
    events = [bfklmpi.run("export", path, "--point", "0", "-o", "-").stdout for path in (OLD / f"{name}.h5", "copy.h5")]
    assert events[0] == events[1] and events[0].count(" 990000 990000\n") == 40
    y_a, Y, x = read(bfklmpi.folder / "copy.h5", "events/y_a", "events/Y", "events/x_b")
    assert len(set(y_a)) == 80 and -4.7 < y_a.min() and (y_a + Y).max() < 4.7 and x.max() < 1


def test_the_tools_verify_every_file_and_give_its_numbers():
    paths = [OLD / f"{name}.h5" for name in [*RUNS, "merged", "solver"]]
    script = ("import bfkl, json, sys\nfor path in sys.argv[1:]:\n    with bfkl.open(path) as run:\n"
              "        run.verify()\n        print(json.dumps([point['mu'] for point in run.points]))")
    for line, path in zip(python("-c", script, *paths).splitlines(), paths, strict=True):
        assert set(json.loads(line)) == set(read(path, "points/mu")[0])


def test_the_solver_gives_its_old_numbers(bfklmpi, request):
    solved = bfklmpi.summary("solve", *copy_with_input(bfklmpi, request, "solver"))
    for new, old in zip(main_results(solved), main_results(summary_in(OLD / "solver.h5")), strict=True):
        assert new["value"] == pytest.approx(old["value"], rel=1e-6)


@pytest.mark.usefixtures("can_carry_on")
@pytest.mark.parametrize("name", RUNS)
def test_a_file_is_finished_and_can_be_extended_and_merged(bfklmpi, request, name):
    flags = copy_with_input(bfklmpi, request, name)
    old = summary_in(OLD / f"{name}.h5")
    chains = sum(point["chains"] for point in old["points"])
    assert_holds(bfklmpi.summary(*flags), old)
    assert (bfklmpi.folder / f"{name}.h5").read_bytes() == (OLD / f"{name}.h5").read_bytes()

    larger = bfklmpi.summary(*flags, "--set", "scan.chains=3", *(["--set", "scan.max_chains=3"] * (name == "ladder")))
    assert larger["run"]["tasks_reused"] == chains and larger["run"]["tasks_computed"] > 0
    for new, before in zip(main_results(larger)[:2], main_results(old)):
        assert abs(new["value"] - before["value"]) < 4 * before["error"]

    if name != "ladder":
        bfklmpi.run(*flags, "--set", "scan.seed=2", "--output", "new.h5")
        both = bfklmpi.summary("reduce", OLD / f"{name}.h5", "new.h5", "--output", "both.h5")
        assert sum(point["chains"] for point in both["points"]) == 2 * chains
        assert results_of(bfklmpi.summary("reduce", "both.h5")) == results_of(both)


@pytest.mark.usefixtures("can_carry_on")
def test_an_unfinished_run_at_a_collider_is_finished(bfklmpi, toy_set):
    journal = shutil.copytree(OLD / "unfinished.h5.journal", bfklmpi.folder / "unfinished.h5.journal")
    shutil.copy(journal / "input.toml", bfklmpi.folder)
    stopped = json.loads((OLD / "unfinished.json").read_text())
    assert_holds(bfklmpi.summary("status", "unfinished.h5"), stopped)
    assert stopped["run"]["tasks_done"] == 1 and stopped["points"][1]["acceptance"]["total"] > 200_000

    toy_set()
    summary = bfklmpi.summary("input.toml", ranks=2)
    assert (summary["run"]["tasks_reused"], summary["run"]["tasks_computed"]) == (1, 5)
    assert [point["acceptance"]["total"] for point in summary["points"]] == [600_000, 600_000]
    before, after = stopped["points"][1]["cross_section"], summary["points"][1]["cross_section"]
    assert abs(after["value"] - before["value"]) < 4 * before["error"]
    assert bfklmpi.run("export", "unfinished.h5", "--output", "-").stdout.count("\nE ") == 120
