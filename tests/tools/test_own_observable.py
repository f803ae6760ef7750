"""A user's own observable, from a real run, in Python, the tables and the figures."""

import os

import numpy as np
import pytest

import bfkl
from drawings import drawn, half_bars
from program import Program, summary_in
from samples import read_csv

CODE = """
#include <bfkl/own_observable.hpp>
#include <cmath>

struct Mine {
  bfkl::own::Mean total{"total_over_one", "summed momentum of the gluons", "GeV"};
  bfkl::own::Histogram k{"k", {1, 3, 10, 30, 100}, "momentum of a gluon", "GeV"};

  void fill(const bfkl::own::Event& event) const {
    double sum = 0;
    for (const bfkl::Gluon& gluon : event.gluons()) {
      k.fill(std::hypot(gluon.kx, gluon.ky));
      sum += std::hypot(gluon.kx, gluon.ky);
    }
    total.fill(sum);
  }
};

BFKL_OWN_OBSERVABLE(Mine)
"""
INPUT = """
[scan]
alpha_s = 0.13
Y = { edges = [3, 4, 6] }
chains = 1
samples = 4000
[process]
kind = "dijet"
k_min = 35
[collider]
sqrt_s = 7000
[observable]
file = "mine.cpp"
"""
MEAN = "total_over_one"  # which the tools must not take for a ratio, or for their own "total"


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    with Program(tmp_path_factory.mktemp("own")) as program:
        (program.folder / "mine.cpp").write_text(CODE)
        (program.folder / "mine.toml").write_text(INPUT)
        outcome = program.run("mine.toml", status=None)
    if outcome.status != 0 and "LHAPDF" in outcome.stderr and os.environ.get("CI") != "true":
        pytest.skip(outcome.error)
    assert outcome.status == 0, outcome.stderr
    return program.folder / "mine.h5"


def band_of(point, name):
    values = np.array([row["observable"][name]["value"] for row in (point, *point["variations"])])
    assert np.all(values.min(axis=0) < values.max(axis=0))
    return values.min(axis=0).tolist(), values.max(axis=0).tolist()


def test_by_name_in_python(path, sample):
    expected, point = summary_in(path)["points"][1], bfkl.open(path).points[1]
    assert list(point.observables) == list(expected["observable"])
    assert point.observable(MEAN)._asdict() == expected["observable"][MEAN]
    assert all(np.array_equal(getattr(point.observable("k"), part), np.array(expected["observable"]["k"][part], float),
                              equal_nan=True) for part in ("edges", "value", "error"))
    varied = expected["variations"][-1]
    assert point.observable(MEAN, varied["xi_r"], varied["xi_f"])._asdict() == varied["observable"][MEAN]
    assert point.band(f"observable_{MEAN}") == band_of(expected, MEAN)
    for ask, message in [(lambda: point.observable("K"), "there are"), (lambda: point.observable("k", 3), "xi_r = 3"),
                         (lambda: bfkl.open(sample("tiny")).points[0].observable("k"), "has no")]:
        with pytest.raises(bfkl.NotFound, match=message):
            ask()


def test_in_the_tables_beside_a_file_without_it(path, sample, command, tables_of):
    points = summary_in(path)["points"]
    means = [point["observable"][MEAN] for point in points]
    for table in ("points", "distributions", "variations"):
        command("export", path, sample("tiny"), "--table", table, "-o", f"{table}.csv")
    assert [row[f"observable_{MEAN}"] for row in read_csv("points.csv")] == [*(str(m["value"]) for m in means), "", ""]
    assert [float(row[f"observable_{MEAN}_error"]) for row in read_csv("variations.csv")] == [
        row["observable"][MEAN]["error"] for point in points for row in point["variations"]]
    bins = [row for row in read_csv("distributions.csv") if (row["distribution"], row["Y"]) == ("observable_k", "5.0")]
    found = [[float(row[name]) for row in bins] for name in ("x_low", "value", "band_low", "band_high")]
    assert found == [[1, 3, 10, 30], points[1]["observable"]["k"]["value"], *band_of(points[1], "k")]
    cells = tables_of(path, sample("tiny")).cells(f"{MEAN} [GeV]")
    assert cells[:2] == [str(bfkl.Estimate(**mean)) for mean in means]


def test_in_the_figures(path, sample, draw):
    points = summary_in(path)["points"]
    axes, = draw(MEAN, path)
    assert drawn(axes, "Monte Carlo") == [[3.5, 5], [point["observable"][MEAN]["value"] for point in points]]
    assert axes.get_ylabel() == "summed momentum of the gluons\n[GeV]"
    axes, = draw("k", path)
    assert drawn(axes, "Monte Carlo") == [[2, 6.5, 20, 65], points[1]["observable"]["k"]["value"]]
    assert half_bars(axes, "Monte Carlo") == pytest.approx(points[1]["observable"]["k"]["error"])
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("momentum of a gluon, $x$ [GeV]", "d$N$/d$x$ [GeV$^{-1}$]")
    assert "scale variations" in [found.get_gid() for found in axes.collections]
    assert len(draw("observable_k", path, sample("tiny"))) == 1
