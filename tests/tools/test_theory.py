"""The analytic curves beside the results, against the reference tables."""

from pathlib import Path

import numpy as np
import pytest

from bfkl import theory
from samples import read_csv

REFERENCE = Path(__file__).resolve().parents[1] / "reference"


def test_dijet_moments():
    rows = read_csv(REFERENCE / "dijets.csv")
    assert rows
    for row in rows:
        c0, c1, c2 = (theory.dijet_moment(float(row["alpha_s"]), m, [float(row["Y"])])[0] for m in range(3))
        expected = [float(row[name]) for name in ("ratio_to_born", "cos_phi", "cos_2phi")]
        assert [c0, c1 / c0, c2 / c0] == pytest.approx(expected, rel=1e-5)


def test_intercepts():
    rows = [row for row in read_csv(REFERENCE / "intercepts.csv")
            if row["alpha_s"] != "running" and row["dy_min"] == "0" and not row["q_max"]]
    assert {row["constraint"] for row in rows} == {"none", "collinear"}
    for row in rows:
        intercept = theory.collinear_intercept if row["constraint"] == "collinear" else theory.intercept
        assert intercept(np.array([float(row["alpha_s"])])) == pytest.approx(float(row["intercept"]), rel=1e-6)
