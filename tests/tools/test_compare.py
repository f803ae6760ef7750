"""Rivet's histograms beside the measurements."""

import gzip
import json
from pathlib import Path

import pytest

from bfkl.figures import measurements
from bfkl.rivet import Choice, read_comparisons
from bfkl.yoda import read_yoda
from drawings import drawn
from samples import read_csv

RIVET = Path(__file__).resolve().parents[2] / "build" / "external" / "rivet" / "share" / "Rivet"


def estimate(path, *rows, labels=None):
    lines = ["nan --- ---", *rows, "nan --- ---"]
    width = max(len(line.split()) for line in lines)
    table = "\n".join("\t".join((line.split() + ["---"] * width)[:width]) for line in lines)
    labels = labels or [f"source {number}" for number in range(width // 2)]
    return (f"BEGIN YODA_ESTIMATE1D_V3 {path}\nPath: {path}\nType: Estimate1D\n---\n"
            f"Edges(A1): [2.0e+00, 3.0e+00, 4.0e+00, 6.0e+00]\nErrorLabels: {json.dumps(labels)}\n"
            f"# value\terrDn(1)\n{table}\nEND YODA_ESTIMATE1D_V3\n\n")


@pytest.fixture(autouse=True)
def files(command):
    key = "/CMS_1/d01-x01-y01"
    Path("ours.yoda").write_text("".join([
        estimate(key, "1 -1 1", "30 -2 2", "0 --- ---"), estimate(f"/RAW{key}", "0 0 0", "0 0 0", "0 0 0"),
        estimate(f"{key}[MUR2]", "1 -1 1", "24 -2 2", "1 -1 1"), estimate(f"{key}[MUF2]", "1 -1 1", "33 -2 2", "1 0 0"),
    ]))
    measured = estimate(f"/REF{key}", "9 -1 1", "20 -3 5 12 -4", "5 -1 1 2 1")
    Path("CMS_1.yoda.gz").write_bytes(gzip.compress(measured.encode()))
    Path("CMS_1.plot").write_text("BEGIN PLOT /CMS_1/d01\nXLabel=$\\Delta y$\nYLabel=$\\nosuch$\nLogY=0\nEND PLOT\n")


def test_the_table_has_the_band_and_the_measurements_whole_errors(command, monkeypatch):
    monkeypatch.setattr("bfkl.figures.Chart.image", lambda *arguments: b"")
    printed = command("compare", "ours.yoda", "--measurements", ".", "--from", 3).out
    assert printed.split() == ["figures/CMS_1_d01-x01-y01.png", "figures/ours.csv"]
    first, second = (list(row.values())[2:-1] for row in read_csv("figures/ours.csv"))
    assert list(map(float, first)) == [3, 4, 30, 2, 24, 33, 20, 5, 13, 1.5]
    assert second[2] == second[-1] == "" and float(second[-2]) == pytest.approx(5**0.5)


def test_the_figure_has_a_ratio_panel(draw):
    (found,), _ = read_comparisons("ours.yoda", ".", Choice(least_x=3))
    upper, lower = measurements.chart(found, "ours").figure().axes
    assert drawn(upper, "CMS") == [[3.5, 5], [20, 5]] and drawn(upper, "ours")[1][0] == 30
    assert [line.get_ydata()[0] for line in lower.lines[1:]] == [1, 1.5]
    assert lower.collections[0].get_segments()[0][:, 1] == pytest.approx([15 / 20, 33 / 20])
    assert lower.collections[-1].get_paths()[0].get_extents().bounds == pytest.approx((3, 1.2, 1, 0.45))
    assert (lower.get_xlabel(), upper.get_ylabel()) == (r"$\Delta y$", r"\nosuch")


@pytest.mark.parametrize("arguments, message", [
    (["ours.yoda", "--only", "d02-x01-y01"], "only d01-x01-y01"), (["CMS_1.plot"], "no histogram of an analysis"),
    (["old.yoda"], "YODA 1, which Rivet 3 writes"), (["ours.yoda", "--from", "9"], "no bin lies above --from"),
    (["short.yoda"], "cut short"), (["ours.yoda", "--measurements", "none"], "none: no such folder"),
])
def test_a_bad_request(command, arguments, message):
    Path("old.yoda").write_text("BEGIN YODA_SCATTER2D_V2 /CMS_1/d01-x01-y01\n---\nEND YODA_SCATTER2D_V2\n")
    Path("short.yoda").write_text(Path("ours.yoda").read_text()[:-40])
    assert message in command("compare", "--measurements", ".", *arguments, status=2).err


@pytest.mark.parametrize("labels, row, error", [
    (["", "stat", "sys"], "1 -6 6 -3 3 -4 4", 6), (["", "stat", "sys"], "1 --- --- -3 3 -4 4", 5),
    (["stat", "sys", "total"], "1 -3 3 -4 4 -5 5", 5), (["JES", "Stat.", "Total syst."], "1 -2 2 -3 3 -4 4", 5),
    (["stat", "sys,JES_TotalStat"], "1 -3 3 -4 4", 5),
])
def test_a_total_is_not_added_to_its_parts(labels, row, error):
    Path("a.yoda").write_text(estimate("/A/b", row, row, row, labels=labels))
    found = read_yoda("a.yoda")["/A/b"]
    assert found.error_below.tolist() == found.error_above.tolist() == [error] * 3


def labelled(path, kind, edges):
    return (f"BEGIN YODA_BINNEDESTIMATE<{kind}>_V3 {path}\n---\nEdges(A1): {edges}\nErrorLabels: [\"stat\"]\n"
            f"# value\nnan --- ---\n4 -1 1\n8 -1 1\nEND YODA_BINNEDESTIMATE<{kind}>_V3\n")


def test_every_histogram_is_drawn_or_named(command, draw):
    def objects(folder):
        return labelled(f"{folder}/d02-x01-y01", "S", '["1 jet", "a, $x^$"]') + labelled(f"{folder}/count", "I", [2, 3])

    rows = ["1 -1 1"] * 3
    rebinned = estimate("/REF/CMS_1/d03-x01-y01", *rows).replace("6.0", "7.0")
    Path("CMS_1.yoda").write_text(objects("/REF/CMS_1") + rebinned)
    Path("ours.yoda").write_text("".join([
        objects("/CMS_1:MODE=A"), objects("/CMS_1:MODE=B:R=0.4"), estimate("/CMS_1/d03-x01-y01", *rows),
        estimate("/CMS_1/mine", *rows), estimate("/MC_JETS/pt", *rows), estimate("/CMS_1/_scratch", *rows),
        "BEGIN YODA_ESTIMATE1D_V3 /RAW/CMS_1/unfilled\n---\n# value\nnan\nEND YODA_ESTIMATE1D_V3\n",
        "BEGIN YODA_ESTIMATE2D_V3 /CMS_1/d04-x01-y01\n---\nEND YODA_ESTIMATE2D_V3\n",
    ]))
    printed = command("compare", "ours.yoda", "--measurements", ".", "--dpi", 30)
    assert [Path(name).stem for name in printed.out.split()] == [
        f"CMS_1_{options}_{name}" for options in ("MODE=A", "MODE=B_R=0.4") for name in ("d02-x01-y01", "count")
    ] + ["ours"]
    assert printed.err.splitlines() == [f"bfkl: left out, as {note}" for note in [
        "the measurement has other bins: /CMS_1/d03-x01-y01", ". has no such measurement: /CMS_1/mine, /MC_JETS/pt",
        "this ESTIMATE2D is no estimate in the bins of one axis: /CMS_1/d04-x01-y01",
    ]]
    assert [(row["x_low"], row["label"]) for row in read_csv("figures/ours.csv")[:3]] == [
        ("1.0", "1 jet"), ("2.0", "a, $x^$"), ("2.0", "")]


@pytest.mark.skipif(not RIVET.is_dir(), reason="Rivet has not been fetched")
def test_rivets_own_measurements():
    gap = read_yoda(RIVET / "ATLAS_2011_I917526.yoda.gz")["/REF/ATLAS_2011_I917526/d01-x01-y01"]
    assert (gap.low[0], gap.value[0], gap.error_below[0]) == pytest.approx((50, 0.8488, (0.0024**2 + 0.0148**2)**0.5))
    assert read_yoda(RIVET / "D0_1996_I416886.yoda.gz")["/REF/D0_1996_I416886/d01-x01-y01"].error_above[0] == 41


def test_members_are_no_part_of_the_scale_band_and_need_the_run(command, monkeypatch):
    monkeypatch.setattr("bfkl.figures.Chart.image", lambda *arguments: b"")
    members = [estimate(f"/CMS_1/d01-x01-y01[MUR1_MUF1_PDF{number}]", *["90 -1 1"] * 3) for number in (99, 100)]
    Path("ours.yoda").write_text("".join([Path("ours.yoda").read_text(), *members]))
    assert "needs --run" in command("compare", "ours.yoda", "--measurements", ".", "--from", 3).err
    assert float(read_csv("figures/ours.csv")[0]["band_high"]) == 33


@pytest.mark.parametrize("label, first", [(r"$|\Delta{}y|$", 3), (r"$\Delta \eta = |\eta_1 - \eta_2|$", 3),
                                          (r"$\Delta\phi / \pi$", 2), ("$y$", 2)])
def test_the_least_separation_holds_only_on_its_own_axis(label, first):
    Path("CMS_1.plot").write_text(f"BEGIN PLOT /CMS_1/d01\nXLabel={label}\nEND PLOT\n")
    (found,), _ = read_comparisons("ours.yoda", ".", Choice(least_dy=3))
    assert found.ours.low[0] == first


def test_a_histogram_without_a_measurement_has_no_ratio(draw):
    Path("CMS_1.yoda.gz").unlink()
    (found,), _ = read_comparisons("ours.yoda", ".", Choice(unmeasured=True))
    axes, = measurements.chart(found, "ours").figure().axes
    assert drawn(axes, "ours")[1][:2] == [1, 30]
