"""Exported numbers are the file's, to the last bit."""

import json
from pathlib import Path

import h5py
import numpy as np
import pytest

from program import summary_in
from samples import raw_ladders, read_csv


def clearer(name):
    return name.replace("c0", "density_fit_constant").replace("c1", "density_fit_sqrt_y")


@pytest.fixture
def export(command):
    """Gives the rows of a table, having checked that its CSV and JSON say the same."""
    def run(*arguments):
        for name in ("table.csv", "table.json"):
            command("export", *arguments, "-o", name)
        rows = json.loads(Path("table.json").read_text(), parse_constant=pytest.fail)
        as_text = [{name: "" if cell is None else str(cell) for name, cell in row.items()} for row in rows]
        assert read_csv("table.csv") == as_text
        return rows

    return run


@pytest.mark.parametrize("kind", ["exact", "paper", "solver", "dijets", "tiny"])
def test_points(export, sample, kind):
    rows, points = export(sample(kind), "--table", "points"), summary_in(sample(kind))["points"]
    assert [(row["alpha_s"], row["Y"]) for row in rows] == [(p["alpha_s"], p["Y"]) for p in points]
    for row, point in zip(rows, points):
        for name in ("green", "sigma", "ratio_to_born", "multiplicity", "cos_2phi_over_cos_phi"):
            assert [row[name], row[f"{name}_error"]] == list((point[name] or dict(a=None, b=None)).values())
        assert row["metropolis_r_hat"] == (point["metropolis"] or {}).get("r_hat")
        assert not row.keys() & {"c0", "c1"}
        assert all(warning in row["warnings"] for warning in point["warnings"])
    with h5py.File(sample(kind)) as file:
        for name, column in file["points"].items():
            if name != "alpha_s" and column.dtype.kind not in "OS":
                assert np.array_equal(np.array([row[clearer(name)] for row in rows], float), column, equal_nan=True)


@pytest.mark.parametrize("kind", ["exact", "paper", "solver", "one_point"])
def test_intercepts(export, sample, kind):
    rows, intercepts = export(sample(kind), "--table", "intercepts"), summary_in(sample(kind))["intercepts"]
    for row, intercept in zip(rows, intercepts, strict=True):
        assert (row["alpha_s"], row["bfkl"]) == (intercept["alpha_s"], intercept["bfkl"])
        for name in ("acceptance", "mean_ladder", "asymptotic"):
            shown = intercept[name] and (intercept[name]["dof"] or name == "asymptotic")
            for part, number in (intercept[name] if shown else dict(value=None, error=None)).items():
                assert row[name if part == "value" else f"{name}_{part}"] == number


@pytest.mark.parametrize("kind", ["exact", "solver"])
def test_profiles(export, sample, kind):
    rows = export(sample(kind), "--table", "profiles", "--alpha-s", "running", "--Y", 50)
    profile = summary_in(sample(kind))["points"][-1]["profile"]
    assert [row["y"] for row in rows] == profile.pop("y")
    for name, curve in profile.items():
        found = dict(value=[row[name] for row in rows], error=[row[f"{name}_error"] for row in rows])
        assert found == {part: curve[part] if curve else [None] * len(rows) for part in found}


def test_distributions(export, sample):
    rows = export(sample("dijets"), "--table", "distributions", "--Y", 4)
    point = summary_in(sample("dijets"))["points"][-1]
    for name, expected, first in [
        ("multiplicity", point["multiplicity_distribution"], 0), ("rung_interval", point["rung_interval"], 1),
        ("jet_multiplicity", point["jets"]["multiplicity_distribution"], 0),
        ("phi", point["phi_distribution"], None), ("jet_pt", point["jets"]["pt"], None),
        ("jet_rapidity", point["jets"]["rapidity"], None),
    ]:
        found = {column: [row[column] for row in rows if row["distribution"] == name] for column in rows[0]}
        assert (found["value"], found["error"]) == (expected["value"], expected["error"])
        if first is None:
            assert (found["x_low"], found["x_high"]) == (expected["edges"][:-1], expected["edges"][1:])
        else:
            assert found["x"] == list(range(first, first + len(found["x"])))


def test_ladders(export, sample):
    rows = export(sample("dijets"), "--table", "ladders", "--Y", 4)
    expected = []
    for number, weight, dy, qx, qy in raw_ladders(sample("dijets"), 1):
        for i in range(len(dy)):
            gluon = [sum(dy[:i + 1]), qx[i] - qx[i + 1], qy[i] - qy[i + 1]] if i + 1 < len(dy) else [None] * 3
            expected.append([number, weight, i + 1, dy[i], qx[i], qy[i], *gluon])
    columns = ["ladder", "weight", "i", "dy", "qx", "qy", "y", "kx", "ky"]
    assert len(rows) > 200 and [[row[column] for column in columns] for row in rows] == expected


def test_no_ladders_give_a_header_and_a_note(command, sample):
    printed = command("export", sample("no_ladders"), "--table", "ladders")
    assert printed.out == "file,alpha_s,Y,ladder,weight,i,dy,qx,qy,y,kx,ky\n"
    assert "stores no ladders" in printed.err


@pytest.mark.parametrize("typed, key, values", [
    ("model.mu", "model.mu", [0.5, 0.5, 1, 0.5, 0.5]),
    ("Q_MAX", "sampler.q_max", [None, None, None, 100, 100]),
    ("model.running.lambda", "model.running.lambda", [None, 0.25, None, 0.25, None]),
    ("sampler.method", "sampler.method", ["solver", "solver", "exact", "paper", "paper"]),
    ("scan.alpha_s", "scan.alpha_s", [0.1, "running", 0.1, "running", 0.1]),
    ("scan.Y", "scan.Y", [10] * 5),
])
def test_against_adds_the_key_as_a_column(export, sample, typed, key, values):
    files = [sample(kind) for kind in ("solver", "heavy", "paper")]
    assert [row[key] for row in export(*files, "--against", typed, "--Y", 10)] == values
