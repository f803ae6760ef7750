"""Rivet's histograms beside the measurements."""

import gzip
from pathlib import Path

import pytest

from bfkl.figures import measurements
from bfkl.rivet import read_comparisons
from drawings import drawn
from samples import read_csv


def estimate(path, *rows):
    lines = ["nan --- ---", *rows, "nan --- ---"]
    width = max(len(line.split()) for line in lines)
    table = "\n".join("\t".join((line.split() + ["---"] * width)[:width]) for line in lines)
    return (f"BEGIN YODA_ESTIMATE1D_V3 {path}\nPath: {path}\nType: Estimate1D\n---\n"
            f"Edges(A1): [2.0e+00, 3.0e+00, 4.0e+00, 6.0e+00]\n# value\terrDn(1)\n{table}\nEND YODA_ESTIMATE1D_V3\n\n")


@pytest.fixture(autouse=True)
def files(command):
    key = "/CMS_1/d01-x01-y01"
    Path("ours.yoda").write_text("".join([
        estimate(key, "1 -1 1", "30 -2 2", "nan --- ---"), estimate(f"/RAW{key}", "0 0 0", "0 0 0", "0 0 0"),
        estimate(f"{key}[MUR2]", "1 -1 1", "24 -2 2", "1 -1 1"), estimate(f"{key}[MUF2]", "1 -1 1", "33 -2 2", "1 0 0"),
    ]))
    measured = estimate(f"/REF{key}", "9 -1 1", "20 -3 5 12 -4", "5 -1 1 2 1")
    Path("CMS_1.yoda.gz").write_bytes(gzip.compress(measured.encode()))
    Path("CMS_1.plot").write_text("BEGIN PLOT /CMS_1/d01\nXLabel=$\\Delta y$\nYLabel=$\\nosuch$\nLogY=0\nEND PLOT\n")


def test_the_table_has_the_band_and_the_measurements_whole_errors(command, monkeypatch):
    monkeypatch.setattr("bfkl.figures.Chart.image", lambda *arguments: b"")
    printed = command("compare", "ours.yoda", "--measurements", ".", "--from", 3).out
    assert printed.split() == ["figures/CMS_1_d01-x01-y01.png", "figures/ours.csv"]
    first, second = (list(row.values())[2:] for row in read_csv("figures/ours.csv"))
    assert list(map(float, first)) == [3, 4, 30, 2, 24, 33, 20, 5, 13, 1.5]
    assert second[2] == second[-1] == "" and float(second[-2]) == pytest.approx(5**0.5)


def test_the_figure_has_a_ratio_panel(draw):
    found, = read_comparisons("ours.yoda", ".", [], 3)
    upper, lower = measurements.chart(found, "ours").figure().axes
    assert drawn(upper, "CMS") == [[3.5, 5], [20, 5]] and drawn(upper, "ours")[1][0] == 30
    assert [line.get_ydata()[0] for line in lower.lines[1:]] == [1, 1.5]
    assert lower.collections[0].get_segments()[0][:, 1] == pytest.approx([15 / 20, 33 / 20])
    assert lower.collections[-1].get_paths()[0].get_extents().bounds == pytest.approx((3, 1.2, 1, 0.45))
    assert (lower.get_xlabel(), upper.get_ylabel()) == (r"$\Delta y$", r"\nosuch")


@pytest.mark.parametrize("arguments, message", [
    (["ours.yoda", "--only", "d02-x01-y01"], "only d01-x01-y01"), (["CMS_1.plot"], "no histogram of an analysis"),
    (["short.yoda"], "cut short"), (["ours.yoda", "--measurements", "none"], "none/CMS_1.yoda.gz: No such file"),
])
def test_a_bad_request(command, arguments, message):
    Path("short.yoda").write_text(Path("ours.yoda").read_text()[:-40])
    assert message in command("compare", "--measurements", ".", *arguments, status=2).err
