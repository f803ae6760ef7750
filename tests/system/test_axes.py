"""Scans over any key, and impact factors from files, through every command."""

import h5py
import numpy as np
import pytest

from program import differences, results_of, summary_in

QUICK = dict(chains=2, samples=1000)
MANY_AXES = """
[model]
mu = [1, 0.5]
q_b = { from = 1, to = 100, count = 3, spacing = "log" }
[model.running]
scheme = ["local", "paper"]
[output]
ladders = 2
"""


def numbers_of(entry):
    return {name: value for name, value in entry.items() if name != "settings"}


def alone(entry):
    """The flags that leave one series of a scan."""
    values = {"model.running": "default", "scan.alpha_s": entry["alpha_s"], **entry["settings"]}
    return [word for key, value in values.items() for word in ("--set", f"{key}={value}")]


@pytest.fixture(scope="module")
def scan(module_bfklmpi):
    name = module_bfklmpi.write_input(alpha_s=["running", 0.1], Y=[4, 2], **QUICK, tables=MANY_AXES)
    module_bfklmpi.run(name, ranks=3)
    return module_bfklmpi.folder / name


def test_the_points_are_all_combinations_in_order(bfklmpi, scan):
    ends = [{"model.mu": mu, "model.q_b": q_b} for mu in (1, 0.5) for q_b in (1, 10, 100)]
    series = [("running", {**end, "model.running.scheme": scheme}) for end in ends for scheme in ("local", "paper")]
    series += [(0.1, end) for end in ends]
    summary = summary_in(scan.with_suffix(".h5"))
    assert [(fit["alpha_s"], fit["settings"]) for fit in summary["intercepts"]] == series
    assert [(p["alpha_s"], p["settings"], p["Y"]) for p in summary["points"]] == [
        (*each, Y) for each in series for Y in (2, 4)]
    with h5py.File(scan.with_suffix(".h5")) as file:
        assert list(file["points/q_b"]) == [point["settings"]["model.q_b"] for point in summary["points"]]
    assert bfklmpi.summary("check", scan)["points"] == 36
    for command in ("status", "reduce"):
        assert results_of(bfklmpi.summary(command, scan.with_suffix(".h5"))) == results_of(summary)


@pytest.mark.parametrize("row", [5, 22, 35])
def test_a_point_has_the_bits_of_a_run_of_its_own(bfklmpi, scan, row):
    point = summary_in(scan.with_suffix(".h5"))["points"][row]
    own, = bfklmpi.summary(scan, *alone(point), "--set", f"scan.Y={point['Y']}")["points"]
    assert numbers_of(own) == numbers_of(point) and own["settings"] == {}
    with h5py.File(scan.with_suffix(".h5")) as many, h5py.File(bfklmpi.folder / "scan.h5") as one:
        first, end = many["ladders/offset"][[4 * row, 4 * row + 4]]
        assert np.array_equal(many["ladders/qy"][first:end], one["ladders/qy"])


def test_the_solver_scans_the_same_points(bfklmpi):
    name = bfklmpi.write_input(alpha_s=0.1, Y=2, **QUICK, tables="[model]\nq_b = [5, 2]\ndy_min = [0, 0.3]")
    sampled, solved = (bfklmpi.summary(command, name) for command in ("run", "solve"))
    assert [fit["settings"] for fit in solved["intercepts"]] == [fit["settings"] for fit in sampled["intercepts"]]
    for estimate, exact in zip(sampled["points"], solved["points"], strict=True):
        assert estimate["settings"] == exact["settings"]
        assert abs(estimate["green"]["value"] - exact["green"]["value"]) < 4 * estimate["green"]["error"] \
            < 0.03 * exact["green"]["value"]


def test_new_values_of_any_key_reuse_the_file_and_the_journals(bfklmpi, with_fault):
    flags = [bfklmpi.write_input(alpha_s=0.1, Y=3, **QUICK)]
    bfklmpi.run(*flags)
    flags += ["--set", "model.q_b=[7, 1.973269804]"]
    bfklmpi.run(*flags, wrapper=with_fault("time-is-up-in-merge"), status=75)
    assert [p["settings"] for p in bfklmpi.summary("status", "scan.h5")["points"]] == [
        {"model.q_b": 7}, {"model.q_b": 1.973269804}]
    flags += ["--set", "model.mu=[2, 0.5]", "--set", "process.kind=[dijet, ladder]", "--set", "process.k_min=5"]
    run = bfklmpi.summary(*flags, ranks=2)["run"]
    assert (run["tasks_reused"], run["tasks_computed"]) == (4, 8)
    bfklmpi.run(*flags, "--output", "fresh.h5")
    assert differences(bfklmpi.folder / "scan.h5", bfklmpi.folder / "fresh.h5") == []
    assert "model.mu has 2 there" in bfklmpi.run(*flags, "--set", "model.mu=[0.5, 3]", status=2).error


def test_runs_of_single_values_merge_into_the_scan(bfklmpi):
    name = bfklmpi.write_input(alpha_s=0.1, Y=3, chains=1, samples=32, tables='[sampler]\nmethod = "paper"\nsweeps = 4')
    for q_max in (20, 10, [20, 10]):
        bfklmpi.run(name, "--set", f"sampler.q_max={q_max}", "--output", f"{q_max}.h5")
    merged = bfklmpi.summary("reduce", "20.h5", "10.h5", "--output", "merged.h5")
    assert differences(bfklmpi.folder / "merged.h5", bfklmpi.folder / "[20, 10].h5") == []
    assert [point["settings"] for point in merged["points"]] == [{"sampler.q_max": 20}, {"sampler.q_max": 10}]
    assert merged["q_max"] is None


def test_export_names_any_point(bfklmpi, scan):
    stored = scan.with_suffix(".h5")
    outcome = bfklmpi.run("export", stored, "--point", "0.1,4", status=2)
    assert "fits 6 points" in outcome.error and "0.1,4,model.mu=1,model.q_b=10" in outcome.error
    texts = set()
    for point in ("27", "0.1,4,model.mu=1,model.q_b=10", "q_b=1e1, Y=4, MU=1, alpha_s=0.1"):
        bfklmpi.run("export", stored, "--point", point, "--overwrite")
        texts.add((bfklmpi.folder / "scan.hepmc").read_text())
    text, = texts
    assert text.count("A 0 model.q_b 10\n") == 4 == text.count("model.q_b") and "A model.dy_min 0\n" in text


def test_tables_are_read_beside_the_input_and_stored_with_the_results(bfklmpi):
    inputs = bfklmpi.folder / "inputs"
    inputs.mkdir()
    (inputs / "clean.csv").write_text("q,phi\n2,0\n4.5,1.5\n30,-0.25\n")
    (inputs / "saved.csv").write_text("My fit\r\n\r\nPhi;Q\r\n-0,25;30\r\n1,5;4,5\r\n0;2\r\n", encoding="utf-8-sig")
    (inputs / "flat.csv").write_text("q phi\n2 1\n30 1\n")
    name = bfklmpi.write_input("inputs/scan.toml", alpha_s=0.1, Y=2, **QUICK, tables="""
        [process]
        kind = "impact"
        a.table = "saved.csv"
        b.table = ["clean.csv", "flat.csv"]""")
    summary = bfklmpi.summary(name, ranks=2)
    assert [point["settings"] for point in summary["points"]] == [
        {"process.b.table": "clean.csv"}, {"process.b.table": "flat.csv"}]
    assert bfklmpi.summary(name, "--set", "process.a.table=clean.csv")["run"]["tasks_computed"] == 0

    (inputs / "flat.csv").write_text("q phi\n2 1\n30 2\n")
    assert "process.b.table" in bfklmpi.run(name, status=2).error
    (inputs / "flat.csv").write_text("q phi\n2 1\n30 one\n")
    assert "inputs/flat.csv:3: phi: 'one' is not a number" in bfklmpi.run(name, status=2, ranks=2).error

    with h5py.File(bfklmpi.folder / "scan.h5") as file:
        (bfklmpi.folder / "again.toml").write_bytes(file["inputs"][0])
    assert results_of(bfklmpi.summary("again.toml", "--output", "again.h5")) == results_of(summary)
