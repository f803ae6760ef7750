"""scan.intercept_precision: the points that a run adds, and that they are stored work like any other."""

import shutil

import h5py
import pytest

from program import differences, results_of, summary_in
from scans import start_and_let_work

# The running coupling's ladders are short, and so are its rounds.
SCAN = dict(alpha_s="running", Y=[2, 4], chains=2, samples=2000, intercept_precision=2e-4,
            tables="[output]\nbins = 4\nladders = 3")


def uncertainty(summary):
    fit = summary["intercepts"][0]["asymptotic"]
    return (fit["error"] + fit["systematic"]) / fit["value"]


def warnings_of(summary):
    """Two typed values of Y are too few for the paper's fit."""
    return [text for text in summary["intercepts"][0]["warnings"] if not text.startswith("no acceptance fit")]


@pytest.fixture(scope="module")
def finished(module_bfklmpi):
    outcome = module_bfklmpi.run(module_bfklmpi.write_input(**SCAN))
    assert "round 2 for scan.intercept_precision" in outcome.stderr
    return module_bfklmpi.folder / "scan.h5"


def test_added_points_reach_the_precision_and_leave_the_typed_ones_alone(bfklmpi, finished):
    summary = summary_in(finished)
    exact = bfklmpi.summary("solve", bfklmpi.write_input(**SCAN))["intercepts"][0]["asymptotic"]["value"]
    fit = summary["intercepts"][0]["asymptotic"]
    assert uncertainty(summary) <= SCAN["intercept_precision"] and not warnings_of(summary)
    assert abs(fit["value"] - exact) < 4 * fit["error"] + fit["systematic"]

    plain = bfklmpi.summary("scan.toml", "--set", "scan.intercept_precision=default")
    assert [point for point in summary["points"] if not point["added"]] == plain["points"]
    assert summary["intercepts"][0]["acceptance"] == plain["intercepts"][0]["acceptance"]
    with h5py.File(finished) as file:
        added = file["points/added"][:]
        assert added.sum() >= 3 and not added[file["ladders/point"][:]].any()
        assert len(file["tasks/chain"]) == summary["run"]["tasks_computed"]
    for command in ("status", "reduce"):
        assert results_of(bfklmpi.summary(command, finished)) == results_of(summary)


def test_the_rounds_depend_on_neither_ranks_nor_a_kill(bfklmpi, finished):
    name = bfklmpi.write_input(**SCAN)
    with h5py.File(finished) as file:
        typed = ~file["points/added"][:][file["tasks/point"][:]]
        words = file["tasks/tallies"][:] + 2 * file["tasks/ladders"][:] + 3 * file["tasks/propagators"][:]
    # Half way through the added chains. Checkpoints add records, so go on until some of those chains are there.
    more_bytes = 8 * (words[typed].sum() + words[~typed].sum() // 2)
    while True:
        start_and_let_work(bfklmpi, name, ranks=2, more_bytes=more_bytes).kill()
        if bfklmpi.summary("status", name)["run"]["tasks_done"] > typed.sum():
            break
        more_bytes = 8 * words.max()
    status = bfklmpi.summary("status", name)
    assert any(point["added"] and point["chains"] for point in status["points"])
    run = bfklmpi.summary(name, "--threads", 2, ranks=3)["run"]
    assert run["tasks_reused"] == status["run"]["tasks_done"] > 4
    assert differences(bfklmpi.folder / "scan.h5", finished) == []


def test_a_run_is_extended_to_it_and_beyond(bfklmpi, finished):
    name = bfklmpi.write_input(**SCAN)
    bfklmpi.run(name, "--set", "scan.intercept_precision=default")
    bfklmpi.run(name, "--set", "scan.intercept_precision=0.01")
    assert bfklmpi.summary(name)["run"]["tasks_reused"] > 4
    assert differences(bfklmpi.folder / "scan.h5", finished) == []
    assert "scan.intercept_precision" in bfklmpi.run(name, "--set", "scan.intercept_precision=0.01", status=2).error

    before = summary_in(finished)
    after = bfklmpi.summary(name, "--set", "model.mu=[2, 0.5]")
    assert after["run"]["tasks_reused"] == before["run"]["tasks_computed"]
    assert after["intercepts"][1]["asymptotic"] == before["intercepts"][0]["asymptotic"]


def test_typing_an_added_rapidity_makes_it_a_full_point(bfklmpi, finished):
    shutil.copy(finished, bfklmpi.folder)
    Y = min(point["Y"] for point in summary_in(finished)["points"] if point["added"])
    flags = [bfklmpi.write_input(**{**SCAN, "Y": [2, 4, Y]})]
    point, = (point for point in bfklmpi.summary(*flags)["points"] if point["Y"] == Y)
    assert not point["added"] and point["acceptance"]["total"] == point["chains"] * SCAN["samples"]


def test_a_limit_that_stops_it_is_a_warning_in_every_command(bfklmpi):
    summary = bfklmpi.summary(bfklmpi.write_input(**{**SCAN, "intercept_precision": 1e-7}, max_chains=4))
    assert uncertainty(summary) > 1e-7 and max(point["chains"] for point in summary["points"]) <= 4
    warning, = warnings_of(summary)
    assert "scan.intercept_precision" in warning and "scan.max_chains" in warning
    assert results_of(bfklmpi.summary("reduce", "scan.h5")) == results_of(summary)
