"""Files that the first release wrote, and scripts that count the columns of its exports."""

from pathlib import Path

import pytest

import bfkl
from program import summary_in
from samples import read_csv

FOLDER = Path(__file__).parents[1] / "data" / "5b9b176"
FIT = ["", "_error", "_systematic", "_chi2", "_dof", "_constant", "_power", "_inverse", "_Y_min", "_Y_max"]


@pytest.mark.parametrize("name", ["collinear", "dijets", "dy_min", "jets", "ladder", "merged", "paper", "solver"])
def test_each_file_opens_whole(tables_of, name):
    path = FOLDER / f"{name}.h5"
    with bfkl.open(path) as results:
        results.verify()
        assert sum(len(chunk) for point in results.points for chunk in point.chunks()) == results.stored_ladders
        for point in results.points:
            assert results.point(point.alpha_s, point.Y) is point
            assert (point.settings, point.added, point["kernel"]) == ({}, False, "ll")
            assert point.convolution is None and point.negative_share is None and point.fit_quality("density") is None
        assert "multiplicity_against_mu" not in (names := bfkl.figure_names(results)) and "decorrelation" in names
    expected = [str(bfkl.Estimate(**point["multiplicity"])) for point in summary_in(path)["points"]]
    assert tables_of(path).cells("⟨n⟩") == expected


def test_exported_columns_keep_their_places(command, sample):
    command("export", FOLDER / "ladder.h5", sample("exact"), "-o", "points.csv")
    columns = list(read_csv("points.csv")[0])
    assert [columns[i] for i in (3, 15, 51, 65, 71)] == ["green", "multiplicity", "mu", "sweeps", "warnings"]
    command("export", sample("exact"), "--table", "intercepts", "-o", "intercepts.csv")
    fits = [name + part for name in ("asymptotic", "acceptance", "mean_ladder") for part in FIT]
    assert list(read_csv("intercepts.csv")[0])[:35] == ["file", "alpha_s", "method", "bfkl", *fits, "warnings"]
