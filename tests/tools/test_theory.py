"""The analytic curves beside the results, against the reference tables."""

from pathlib import Path

import numpy as np
import pytest

from bfkl import theory
from program import Program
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


def test_photons():
    rows = [row for row in read_csv(REFERENCE / "photons.csv") if row["kernel"] == "ll"]
    assert rows
    for row in rows:
        photons = zip(row["polarisations"], [float(row["Q_a_over_Q_b"]), 1])
        found, = theory.photon_ratio(float(row["alpha_s"]), [float(row["Y"])], *photons)
        assert found == pytest.approx(float(row["ratio_to_born"]), rel=1e-6)


def test_the_green_function_is_the_solvers_for_a_light_gluon(tmp_path):
    with Program(tmp_path) as program:
        for q_b in (0.3, 10, 12, 1000):
            model = f"[model]\nmu = 1e-3\nq_a = 10\nq_b = {q_b}"
            summary = program.summary("solve", program.write_input(alpha_s=0.2, Y=[1, 6], tables=model), "--overwrite")
            for point in summary["points"]:
                found = theory.green(0.2, point["Y"], 10, q_b)
                singular = (q_b, point["Y"]) == (10, 1)  # only the mass keeps it finite there
                assert found == (np.inf if singular else pytest.approx(point["green"]["value"], rel=3e-4))
