"""Files that the first release wrote."""

from pathlib import Path

import pytest

import bfkl
from program import summary_in

FOLDER = Path(__file__).parents[1] / "data" / "5b9b176"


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
