"""The two promises: what commit 5b9b176 stored still opens, and what was written against it still works."""

import csv
import io
import json
import os
import re
import shutil
import subprocess
import sys

import h5py
import numpy as np
import pytest

from program import EXECUTABLE, ROOT, results_of, summary_in

OLD = ROOT / "tests" / "data" / "5b9b176"
RUNS = ["ladder", "dijets", "jets", "dy_min", "collinear", "paper"]

# Results that are derived from the stored sums by a method that has since been corrected.
CORRECTED = {"asymptotic"}


def assert_curve_holds(found, expected, path):
    """An entry that few ladders reached may be null, and an error may allow for ladders that were not drawn."""
    largest = max(abs(value or 0) for value in expected["value"])
    assert_holds(found.get("edges"), expected.get("edges"), path)
    for new, new_error, old, old_error in zip(found["value"], found["error"], expected["value"], expected["error"],
                                              strict=True):
        if new is None and old is not None:
            is_minor = old_error >= 0.03 * abs(old) or abs(old) < 0.2 * largest
            assert found["reason"] and (is_minor or path.endswith("rung_interval") and found["value"][0]), path
        elif old is not None:
            assert new == pytest.approx(old, rel=1e-9) and new_error >= old_error * (1 - 1e-9), path


def is_withdrawn(key, found, expected):
    """A fit without a degree of freedom, a result of few ladders, or a moment too small for chains without a guide."""
    if found[key] is not None or not isinstance(expected[key], dict):
        return False
    if key in ("acceptance", "mean_ladder"):
        return not expected[key]["dof"] and any(f"no {key} fit" in warning for warning in found["warnings"])
    old = expected[key]
    return "error" in old and (old["error"] > 0.1 * abs(old["value"]) or "cos_" in key and abs(old["value"]) < 1e-3)


def assert_holds(found, expected, path="summary"):
    """Later versions may add fields, fill nulls and reword texts, and libm may move a fit's last digits."""
    if isinstance(expected, dict) and isinstance(expected.get("value"), list):
        assert_curve_holds(found, expected, path)
    elif isinstance(expected, dict):
        if expected.get("variations") and expected.get("alpha_s", "pdf") != "pdf":  # xi_r changes nothing there
            expected = {**expected, "variations": [row for row in expected["variations"] if row["xi_r"] == 1]}
        for key in expected.keys() - {"run", "warnings", "description"} - CORRECTED:
            if not is_withdrawn(key, found, expected):
                assert_holds(found[key], expected[key], f"{path}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), path
        for index, items in enumerate(zip(found, expected)):
            assert_holds(*items, f"{path}[{index}]")
    elif expected is not None:
        assert found == (pytest.approx(expected, rel=1e-9) if isinstance(expected, float) else expected), path


def read(path, *names):
    with h5py.File(path) as file:
        return [file[name][:] for name in names]


def upgraded_input(path):
    """The input of a result file or a journal, after the changelog's step for n_f."""
    text = (path / "input.toml").read_text() if path.is_dir() else read(path, "inputs")[0][0].decode()
    line = re.search(r"^n_f = .*\n", text, re.M)
    return text.replace(line[0], "").replace("[model]\n", f"[model]\n{line[0]}") if line else text


def stored_input(bfklmpi, name):
    """Copies a file, and writes its input beside it."""
    shutil.copy(OLD / f"{name}.h5", bfklmpi.folder)
    (bfklmpi.folder / "old.toml").write_text(upgraded_input(OLD / f"{name}.h5"))
    return ["old.toml", "--output", f"{name}.h5"]


def main_results(summary):
    return [point["green"] or point["ratio_to_born"] or point["sigma"] for point in summary["points"]]


def assert_tells_of_versions(summary, path):
    """The summary says that versions are mixed exactly when the file's chains are of several."""
    versions, = read(path, "tasks/algorithm_version")
    assert set(versions) == {2, summary["run"]["build"]["algorithm_version"]}
    assert any("algorithm_version" in warning for warning in summary["warnings"]) == (len(set(versions)) > 1)


def python(*arguments):
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "tools" / "src")}
    return subprocess.run([sys.executable, *arguments], env=environment, check=True, stdout=subprocess.PIPE,
                          text=True).stdout


@pytest.fixture(scope="module")
def can_carry_on(module_bfklmpi):
    if "plain" in module_bfklmpi.run("--version").stdout:
        pytest.skip("the old runs used fused multiply-add, which this processor lacks")


def skip_without_fastjet(bfklmpi, flags):
    if "no FastJet" in bfklmpi.run("check", *flags, status=None).stderr:
        pytest.skip("this build has no FastJet")


@pytest.mark.parametrize("path", [*(OLD / f"{name}.h5" for name in [*RUNS, "merged"]), OLD.parent / "format-1.h5"],
                         ids=lambda path: path.stem)
def test_a_file_gives_its_numbers_and_ladders_in_every_command(bfklmpi, path):
    expected = summary_in(path)
    assert_holds(bfklmpi.summary("status", path), expected)
    assert_holds(bfklmpi.summary("reduce", path, "--output", "copy.h5"), expected)
    columns = ["ladders/weight", "ladders/qx", "tasks/checksum"]
    assert all(map(np.array_equal, read(bfklmpi.folder / "copy.h5", *columns), read(path, *columns)))
    events = bfklmpi.run("export", path, "--output", "-").stdout
    assert events.count("\nE ") == len(read(path, "ladders/weight")[0])


def test_the_tools_give_the_stored_numbers():
    paths = [OLD / f"{name}.h5" for name in [*RUNS, "merged", "solver"]]
    rows = csv.DictReader(io.StringIO(python("-m", "bfkl", "export", *paths)))
    assert [float(row["green"] or row["ratio_to_born"] or row["sigma"]) for row in rows] == [
        result["value"] for path in paths for result in main_results(summary_in(path))]


def test_the_solver_knows_its_old_file(bfklmpi):
    flags = stored_input(bfklmpi, "solver")
    assert "solution of another input" in bfklmpi.run("solve", *flags, "--set", "model.mu=1", status=2).error
    for new, old in zip(*map(main_results, (bfklmpi.summary("solve", *flags), summary_in(OLD / "solver.h5")))):
        assert new["value"] == pytest.approx(old["value"], rel=1e-6)


@pytest.mark.parametrize("name", RUNS)
def test_a_file_merges_with_a_new_run(bfklmpi, name):
    flags = stored_input(bfklmpi, name)
    skip_without_fastjet(bfklmpi, flags)
    old = summary_in(OLD / f"{name}.h5")
    new = bfklmpi.summary(*flags, "--set", "scan.seed=2", "--output", "new.h5")
    both = bfklmpi.summary("reduce", f"{name}.h5", "new.h5", "--output", "both.h5")
    assert_tells_of_versions(both, bfklmpi.folder / "both.h5")
    assert results_of(bfklmpi.summary("reduce", "both.h5")) == results_of(both)
    for row, (merged, first, second) in enumerate(zip(*map(main_results, (both, old, new)), strict=True)):
        chains = [summary["points"][row]["chains"] for summary in (old, new)]
        assert both["points"][row]["chains"] == sum(chains)
        assert merged["value"] == pytest.approx(np.average([first["value"], second["value"]], weights=chains), rel=1e-9)
        assert abs(first["value"] - second["value"]) < 4.5 * np.hypot(first["error"], second["error"])


@pytest.mark.parametrize("name", RUNS)
def test_a_file_is_finished_and_can_be_extended(bfklmpi, can_carry_on, name):
    flags = stored_input(bfklmpi, name)
    skip_without_fastjet(bfklmpi, flags)
    old = summary_in(OLD / f"{name}.h5")
    assert_holds(bfklmpi.summary(*flags), old)
    assert (bfklmpi.folder / f"{name}.h5").read_bytes() == (OLD / f"{name}.h5").read_bytes()

    larger = bfklmpi.summary(*flags, "--set", "model.mu=[1, 0.5]")
    assert larger["run"]["tasks_reused"] == sum(point["chains"] for point in old["points"])
    assert_holds([point for point in larger["points"] if point["settings"]["model.mu"] == 0.5], old["points"])
    assert_tells_of_versions(larger, bfklmpi.folder / f"{name}.h5")


def test_an_unfinished_run_is_finished_and_keeps_its_finished_chains(bfklmpi, can_carry_on):
    journal = shutil.copytree(OLD / "unfinished.h5.journal", bfklmpi.folder / "unfinished.h5.journal")
    (bfklmpi.folder / "input.toml").write_text(upgraded_input(journal))
    stopped = json.loads((OLD / "unfinished.json").read_text())
    status = bfklmpi.summary("status", "unfinished.h5")
    assert_holds(status, stopped)
    assert status["run"]["tasks_done"] == 2 and stopped["points"][1]["acceptance"]["total"] > 2_000_000

    summary = bfklmpi.summary("input.toml", ranks=2)
    assert (summary["run"]["tasks_reused"], summary["run"]["tasks_computed"]) == (2, 4)
    assert [point["acceptance"]["total"] for point in summary["points"]] == [3_000_000, 3_000_000]
    assert_tells_of_versions(summary, bfklmpi.folder / "unfinished.h5")
    newest = summary["run"]["build"]["algorithm_version"]
    assert list(read(bfklmpi.folder / "unfinished.h5", "tasks/algorithm_version")[0]) == [newest] * 3 + [2, 2, newest]
    before, after = stopped["points"][1]["green"], summary["points"][1]["green"]
    assert abs(after["value"] - before["value"]) < 4 * before["error"]


def test_a_python_script_gives_the_same_numbers(bfklmpi):
    expected = json.loads((OLD / "user_script.json").read_text())
    del expected["measured"]  # from a handful of stored ladders, which are too few for an error
    bfklmpi.run("reduce", OLD / "ladder.h5", "--output", "new.h5")
    found = json.loads(python(OLD / "user_script.py", OLD / "ladder.h5"))
    assert str(found.pop("measured")) == "[nan, nan, [nan, nan, nan, nan]]"
    assert_holds(found, expected)

    # Reduced anew, two values of Y give no fit, and P(n) is NaN where few ladders reached.
    script = (OLD / "user_script.py").read_text().replace(".acceptance.value", ".acceptance")
    found = json.loads(python("-c", script, bfklmpi.folder / "new.h5"))
    assert found["intercept"][0] is None
    expected["intercept"][0] = None
    expected["multiplicity"] = [None if old < 0.01 else old for old in expected["multiplicity"]]
    del found["measured"]
    assert_holds(found, expected)


def test_a_cpp_program_compiles_without_warnings_and_agrees_with_the_old_files(tmp_path):
    library = EXECUTABLE.parent / "src" / "libbfkl.a"
    if not library.exists() or "BFKL_SANITIZE:BOOL=ON" in (EXECUTABLE.parent / "CMakeCache.txt").read_text():
        pytest.skip("it links to the library of a plain build")
    subprocess.run(["c++", "-std=c++20", "-Wall", "-Wextra", "-Werror", "-I", ROOT / "include",
                    OLD / "user_program.cpp", library, "-lhwy", "-pthread", "-o", tmp_path / "program"], check=True)
    lines = subprocess.run([tmp_path / "program"], check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    assert len(lines) == 4
    for name, *numbers in map(str.split, lines):
        value, error, rungs = map(float, numbers)
        old = summary_in(OLD / f"{name}.h5")
        result, point = main_results(old)[0], old["points"][0]
        assert abs(value - result["value"]) < 4 * np.hypot(error, result["error"]) < 0.05 * value
        assert abs(rungs - point["multiplicity"]["value"]) < 4 * np.hypot(
            point["multiplicity"]["error"], point["multiplicity_sd"] / 4000 ** 0.5)
