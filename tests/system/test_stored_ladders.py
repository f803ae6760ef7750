"""The stored ladders alone, read with plain h5py, are a fair sample of the model."""

import csv

import h5py
import numpy as np
import pytest

from program import ROOT

MU, Q_A, ALPHA_BAR = 0.5, 1.973269804, 0.3 / np.pi


@pytest.fixture(scope="module")
def exact():
    with open(ROOT / "tests" / "reference" / "points.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["alpha_s"] == "0.1" and row["Y"] == "10"]
    return {name: float(value) for name, value in rows[0].items() if value}


def twice_trajectory(q_squared):
    x = q_squared / MU**2
    return -ALPHA_BAR * (x + 1) / np.sqrt(x * (x + 4)) * 2 * np.arcsinh(np.sqrt(x) / 2)


@pytest.mark.parametrize("sweeps", [0, 3])
@pytest.mark.parametrize("stored, chains, samples", [("1", 10_000, 64), ('"all"', 2, 100_000)])
def test_stored_ladders_close_and_give_the_exact_means(bfklmpi, exact, sweeps, stored, chains, samples):
    tables = f"[sampler]\nsweeps = {sweeps}\n[output]\nladders = {stored}\nbins = 1"
    bfklmpi.run(bfklmpi.write_input(alpha_s=0.1, Y=10, chains=chains, samples=samples, tables=tables), ranks=2)
    with h5py.File(bfklmpi.folder / "scan.h5") as file:
        weight, offset, dy, qx, qy = (file["ladders"][name][:] for name in ("weight", "offset", "dy", "qx", "qy"))
        assert len(weight) == (chains if stored == "1" else file["points/accepted"][0])
    first, last = offset[:-1], offset[1:] - 1
    assert (dy > 0).all() and (qy[first] == 0).all()
    np.testing.assert_allclose(np.add.reduceat(dy, first), 10, rtol=1e-13)
    np.testing.assert_allclose([qx[first], np.hypot(qx[last], qy[last])], Q_A, rtol=1e-12)

    rungs = last - first
    values = {
        "multiplicity": rungs,
        "slope": (rungs + np.add.reduceat(twice_trajectory(qx**2 + qy**2) * dy, first)) / 10,
        "cos_phi": qx[last] / Q_A,
    }
    for name, value in values.items():
        mean = np.average(value, weights=weight)
        error = np.linalg.norm(weight * (value - mean)) / weight.sum()
        assert abs(mean - exact[name]) < 4 * error < 0.15 * exact[name], name
