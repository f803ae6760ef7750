"""What a file declares appears in Python, the tables and the figures, though the tools have never heard of it."""

import h5py
import numpy as np
import pytest

import bfkl
from drawings import drawn, labels
from samples import read_csv, rewrite_summary

REASON = "few ladders reached them"


@pytest.fixture
def path(copy_of):
    """A made-up process. It is scanned along z, leads with F, and has a key, a band and a histogram of its own."""
    def declare(summary):
        summary["keys"] |= {"scan.z": dict(column="z", symbol="z", math="$z$", units=""),
                            "process.W2": dict(column="W2", symbol="W²", math="$W^2$", units="GeV^2")}
        summary["quantities"] |= {
            "F": dict(kind="estimate", units="pb", description="a made-up function"),
            "spectrum": dict(kind="histogram", units="GeV^-1", description="made up",
                             variable="E", variable_units="GeV"),
            "nothing": dict(kind="curve", units="1", description="never filled", variable="j", first=0),
        }
        for point in summary["points"]:
            point.update(main="F", F=dict(value=point["Y"], error=1),
                         spectrum=dict(value=[2, None, 1], error=[1, None, 1], edges=[0, 1, 2, 3], reason=REASON),
                         nothing=dict(value=[None], error=[None], reason=REASON))

    rewrite_summary(path := copy_of("heavy"), declare)
    with h5py.File(path, "r+") as file:
        Y = file["points/Y"][:]
        file["points"].update(z=1 / Y, W2=0 * Y + 9, F=Y, F_error=Y / Y, F_pdf_low=Y - 2, F_pdf_high=Y + 3)
    return path


def test_in_python(path):
    point, = bfkl.open(path).select(z=0.05, W2=9)
    assert point.get(point.main) == (20, 1) and point.bands("F") == {"pdf": (18, 23)}
    assert point.distribution("spectrum").reason == REASON


def test_in_figures(path, draw, command):
    axes, = draw("F", path)
    assert drawn(axes, "Monte Carlo") == [[1 / Y for Y in (10, 20, 30, 40, 50)], [10, 20, 30, 40, 50]]
    assert (axes.get_xlabel(), axes.get_xscale(), axes.get_ylabel()) == ("$z$", "log", "a made-up function [pb]")
    assert labels(axes) == ["Monte Carlo"] and len(axes.collections) == 2  # the errors and the band
    axes, = draw("spectrum", path)
    assert np.array_equal(drawn(axes, "Monte Carlo"), [[0.5, 1.5, 2.5], [2, np.nan, 1]], equal_nan=True)
    assert axes.get_xlabel() == "E [GeV]" and axes.get_title().endswith("$z$ = 0.02")
    assert f"no figure nothing: {REASON}" in command("plot", path, "--only", "nothing", status=2).err


def test_in_tables(path, command, tables_of):
    command("export", path, "--table", "distributions", "--where", "z=0.1", "-o", "a.csv")
    rows = [row for row in read_csv("a.csv") if row["distribution"] == "spectrum"]
    assert [(row["scan.z"], row["value"], row["reason"]) for row in rows[:2]] == [
        ("0.1", "2.0", ""), ("0.1", "", REASON)]
    page = tables_of(path)
    assert page.cells("F [pb]")[0] == "10.0(10)" and page.cells("F [pb], pdf")[0] == "8 to 13"
    assert any(f"spectrum lacks entries: {REASON}" in text for text in page.texts)
