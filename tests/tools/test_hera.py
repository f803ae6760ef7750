"""`bfkl fit hera`, on the shipped measurements, on made-up ones, and on files as users have them."""

import csv
import functools
import json
import math
from dataclasses import replace

import numpy as np
import pytest

import bfkl
from bfkl import hera
from bfkl.cli import main
from bfkl.errors import BfklError
from bfkl.hera.measurements import INCLUSIVE, shifts_beside
from bfkl.hera.minimum import minimise
from program import Program

TRUTH = {"mu": 2.7, "A": 1.2, "q0": 0.6, "soft": 0.13}
# A fit of A and soft alone, on few points, takes one solution.
LINEAR = ["--fix", "mu=3,q0=0.5", "--q2-min", 15, "--q2-max", 18, "--only", "slope"]

shipped = functools.cache(hera.read_measurements)


def rows_of(path):
    return list(csv.DictReader(line for line in path.read_text().splitlines() if not line.startswith("#")))


def write_rows(path, rows, columns):
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
    return path


@pytest.fixture(scope="module")
def fitted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hera")
    assert main(["fit", "hera", "-o", str(folder), "--json", str(folder / "found.json"), "--dpi", "40"]) == 0
    return folder


def test_the_default_fit(fitted):
    found = json.loads((fitted / "found.json").read_text())
    assert found["points"] == 318 and found["correlated_sources"] == 169 and abs(found["chi2"] - 461) < 2
    # Between the two best rows of an independent scan in mu.
    for name, low, high in [("mu", 2.9, 3.2), ("A", 1.299, 1.309), ("q0", 0.436, 0.525), ("soft", 0.094, 0.111),
                            ("intercept", 0.243, 0.250)]:
        assert low < found[name]["value"] < high and 0 < found[name]["error"] < 0.3 * high
    # That scan has risen by 4 at mu = 3.45, where the intercept is 0.238.
    assert abs(2 * found["mu"]["error"] - 0.41) < 0.04 and abs(2 * found["intercept"]["error"] - 0.009) < 0.001
    assert [row["q0"] for row in found["valley"]] == sorted(row["q0"] for row in found["valley"])
    assert abs(found["charm_ratio"] - 0.92) < 0.02 and found["warnings"] == []
    assert {path.stem for path in fitted.glob("*.png")} == {"sigma_r", "ratio", "slope", "charm", "gluon"}


def test_the_errors_cover_the_scatter_of_the_real_data_within_their_covariance(fitted):
    """Made-up data lack the model's misfit, and scatter three times as far as these errors."""
    found = json.loads((fitted / "found.json").read_text())
    data, model, draw = shipped().within(hera.Cuts()), hera.Model(), np.random.default_rng(1)
    best = model.start | {name: found[name]["value"] for name in model.free}
    cholesky = np.linalg.cholesky(data.covariance)
    whitening = np.linalg.inv(cholesky)

    def refitted(sigma_r):
        return minimise(lambda values: whitening @ (model.predict(values, data.x, data.Q2).sigma_r(data.y) - sigma_r),
                        best, model.free, 1e-5).values["mu"]

    misses = [refitted(data.sigma_r + cholesky @ draw.normal(size=len(data))) - best["mu"] for _ in range(6)]
    assert 0.02 < np.sqrt(np.mean(np.square(misses))) < found["mu"]["error"]


def test_the_tables_hold_a_gluon_and_its_integral(fitted):
    f, xg = ([row for row in rows_of(fitted / name) if float(row["x"]) == 1e-4] for name in ("gluon.csv", "xg.csv"))
    log_k2, values = np.log([float(row["k2"]) for row in f]), [float(row["f"]) for row in f]
    integral = np.sum(np.diff(log_k2) * (np.add(values[1:], values[:-1]) / 2))
    assert integral == pytest.approx(float(xg[-1]["xg"]) - float(xg[0]["xg"]), rel=2e-3)
    assert all(0 < float(row["xg_error"]) < 0.05 * float(row["xg"]) for row in xg if float(row["Q2"]) > 5)


def test_the_sampler_reproduces_the_fitted_structure_function_and_intercept(fitted):
    found = json.loads((fitted / "found.json").read_text())
    with Program(fitted) as program:
        program.run("fitted.toml")
    solved = {(float(row["Q2"]), float(row["x"])): float(row["F2"]) for row in rows_of(fitted / "fitted_points.csv")}
    with bfkl.open(fitted / "fitted.h5") as results:
        shared = [point for point in results.points if (point["Q2"], point["x"]) in solved]
        assert len(shared) >= 4
        for point in shared:
            assert abs(point.F2.value - solved[point["Q2"], point["x"]]) < 4 * point.F2.error < 0.01 * point.F2.value
        for delta in (intercept.asymptotic for intercept in results.intercepts):
            assert abs(delta.value - found["intercept"]["value"]) < 4 * delta.error + delta.systematic
            assert delta.error + delta.systematic <= 0.01 * delta.value


def test_the_generator_takes_x():
    point = dict(alpha_s=0.2, x=1e-3, process={"kind": "dis", "Q2": 10, "proton": {"soft": 0.3}})
    value, error = bfkl.Generator(**point).cross_section
    assert abs(value - bfkl.solve(**point).points[0].F2_hard.value) < 4 * error < 0.05 * value


class InterpolatedModel(hera.Model):
    """Many fits through the solver would take minutes. This is the solver on a grid in mu and q0."""

    mu, q0 = np.geomspace(2.1, 3.5, 4), np.geomspace(0.38, 0.95, 4)

    def tabulate(self, data):
        solve, unit = super()._solve, self.start | {"A": 1, "soft": 1}
        grid = np.array([[solve(unit | {"mu": mu, "q0": q0}, data.x, data.Q2)[0] for q0 in self.q0] for mu in self.mu])
        self.soft_part = grid[0, 0, 0] - grid[0, 0, 1]
        self.logs = np.log(grid[:, :, 1:3])

    def _solve(self, values, x, Q2):
        def lagrange(knots, at):
            return [math.prod(math.log(at / b) / math.log(a / b) for b in knots if b != a) for a in knots]

        weights = np.outer(lagrange(self.mu, values["mu"]), lagrange(self.q0, values["q0"]))
        hard, FL = np.exp(np.tensordot(weights, self.logs))
        return np.array([hard + self.soft_part, hard, FL, *np.zeros((4, len(x)))]), None, []


def test_made_up_data_give_back_their_parameters_with_pulls_of_unit_spread():
    data = shipped().within(hera.Cuts())
    data = data[np.isin(data.Q2, [6.5, 18, 90])]
    model = InterpolatedModel(values={"mu": 2.4, "q0": 0.8})
    model.tabulate(data)
    true = model.predict(model.start | TRUTH, data.x, data.Q2).sigma_r(data.y)
    # Smaller errors keep the fits on the grid.
    data = replace(data, uncorrelated=data.uncorrelated / 20, shifts=data.shifts / 20, shifted=true)
    random, count = np.random.default_rng(1), 80

    def noise():
        return data.uncorrelated * random.normal(size=len(data)) + true * (data.shifts @ random.normal(size=169))

    fits = [hera.fit(replace(data, sigma_r=true + noise()), model) for _ in range(count)]
    for name, value in TRUTH.items():
        pulls = [(found.estimates[name].value - value) / found.estimates[name].error for found in fits]
        assert abs(np.mean(pulls)) < 4 / math.sqrt(count) and abs(np.std(pulls) - 1) < 4 / math.sqrt(2 * count), name
    dof = len(data) - 4
    assert abs(np.mean([found.chi2 for found in fits]) - dof) < 4 * math.sqrt(2 * dof / count)


def test_shifts_of_the_fit_do_not_pull_it_below_the_data():
    """Two points of 1 ± 0.01 and 1.2 ± 0.01 times the model, with a common error of 10%."""
    data = shipped().within(hera.Cuts(15, 15))[np.zeros(2, int)]
    model = hera.Model(free=("A",), values={"soft": 0})
    unit = model.predict(model.start, data.x, data.Q2).sigma_r(data.y)
    measured = unit * [1, 1.2]
    data = replace(data, sigma_r=measured, shifted=measured, uncorrelated=unit / 100, shifts=np.full((2, 1), 0.1))
    assert hera.fit(data, model).values["A"] == pytest.approx(1.1 / 3, rel=1e-3)
    assert hera.fit(data, model, shifts_of_fit=True).values["A"] == pytest.approx(1.1, rel=1e-3)


def test_data_without_noise_give_back_their_parameters_through_the_solver():
    data = shipped().within(hera.Cuts())
    data = data[np.isin(data.Q2, [6.5, 18, 90])]
    model = hera.Model(kernel="ll", running=False, free=("A", "soft", "alpha_s"), values={"mu": 1})
    truth = model.start | {"A": 2, "soft": 0.2, "alpha_s": 0.11}
    found = hera.fit(replace(data, sigma_r=model.predict(truth, data.x, data.Q2).sigma_r(data.y)), model)
    assert found.chi2 < 1e-4 and found.values == pytest.approx(truth, rel=1e-3)
    leading_order = 12 * math.log(2) / math.pi * np.array(found.estimates["alpha_s"])
    assert found.intercept == pytest.approx(leading_order, rel=2e-3)


class SaturatingModel(hera.Model):
    """F₂ = A (1 + q0 ln(1/x) / 10), which no longer depends on ln q0 as q0 → 0."""

    def _solve(self, values, x, Q2):
        F2 = 1 - values["q0"] * np.log(x) / 10
        return np.array([F2, F2, *np.zeros((5, len(x)))]), None, []


def test_a_parameter_bounded_on_one_side_leaves_the_others_their_errors():
    data = shipped().within(hera.Cuts(15, 15))
    model = SaturatingModel(free=("A", "q0"))
    true = model.predict(model.start | {"q0": 0.1}, data.x, data.Q2).F2
    data = replace(data, sigma_r=true, uncorrelated=np.full(len(data), 0.03), shifts=data.shifts[:, :0])
    found = hera.fit(data, model)
    assert math.isnan(found.estimates["q0"].error)
    assert "q0 has no error: χ² has not risen by 4 at 0.02," in found.warnings[0]
    # The model is a straight line in ln x, and A is its offset.
    line = np.column_stack([np.ones(len(data)), np.log(data.x)]) / 0.03
    assert found.estimates["A"].error == pytest.approx(np.linalg.inv(line.T @ line)[0, 0]**0.5, rel=0.03)


def test_large_residuals_do_not_stall_the_minimiser():
    """χ² curves 20 times more in mu than JᵀJ says, and falls gently all the way to the limit of delta."""
    def residuals(values):
        mu, delta = math.log(values["mu"] / 3), math.log(values["delta"] / 100)
        return np.array([mu, 10 + mu**2 + delta**2 / 200, 50 * math.log(values["q0"]**2 * values["delta"])])

    found = minimise(residuals, {"mu": 2, "q0": 1, "delta": 2}, ["mu", "q0", "delta"], 1e-6)
    assert found.values == pytest.approx({"mu": 3, "q0": 50**-0.5, "delta": 50}, rel=2e-3)
    assert found.varied == ("mu", "q0")


def test_a_file_of_the_users_own_gives_the_same_fit_and_shows_progress(command, tmp_path):
    usual = command("fit", "hera", *LINEAR, "--json", "-")
    assert usual.err.count("χ² = ") > 2
    rows = [row for row in rows_of(INCLUSIVE) if row["Q2"] in ("15", "18")][::-1]
    write_rows(tmp_path / "mine.csv", rows, ["sigma_r", "x", "Q2", "y", "Ep", "err_uncorrelated"])
    typed = (tmp_path / "mine.csv").read_text().replace(",", ";").replace(".", ",").upper()
    (tmp_path / "mine.csv").write_text(f"\ufeffMy points\n\n{typed}", encoding="utf-8")
    own = command("fit", "hera", *LINEAR, "--json", "-", "--data", "mine.csv", "--correlated", shifts_beside(INCLUSIVE))
    first, second = json.loads(usual.out), json.loads(own.out)
    assert second["chi2"] == pytest.approx(first["chi2"]) and second["A"] == pytest.approx(first["A"], rel=1e-4)
    assert second["mu"] == {"value": 3, "error": 0}


def test_without_shifts_the_whole_error_counts(tmp_path):
    rows = rows_of(INCLUSIVE)
    total = [float(row["err_total"]) for row in rows]
    assert shipped().error == pytest.approx(total, rel=2e-3)
    for errors in (["err_uncorrelated", "err_total"], ["err_uncorrelated", "err_correlated", "err_procedural"]):
        path = write_rows(tmp_path / "mine.csv", rows, ["Q2", "x", "y", "sigma_r", *errors])
        assert hera.read_measurements(path).error == pytest.approx(total, rel=1e-4)


def test_headings_are_read_as_physicists_type_them(tmp_path):
    (path := tmp_path / "mine.csv").write_text("Q² [GeV^2],X,y,σ_r,Err Total\n10,1e-3,0.1,1.2,5%\n", encoding="utf-8")
    data = hera.read_measurements(path)
    assert [*data.Q2, *data.x, *data.sigma_r, *data.error] == pytest.approx([10, 1e-3, 1.2, 0.06])
    for heading, words in [("err_total [%]", "no column err_total"), ("err_total", "type a percentage as")]:
        path.write_text(f"Q2,x,y,sigma_r,{heading}\n10,1e-3,0.1,1.2,5\n")
        with pytest.raises(BfklError, match=words):
            hera.read_measurements(path)


def test_what_the_data_cannot_determine_has_no_error():
    data = shipped().within(hera.Cuts(15, 15))
    found = hera.fit(data[np.zeros(3, int)], hera.Model(free=("A", "soft")))
    assert math.isnan(found.estimates["A"].error) and "cannot tell A, soft apart" in found.warnings[0]
    found = hera.fit(data, hera.Model(free=("soft",), values={"A": 9}))
    assert math.isnan(found.estimates["soft"].error) and "a limit of its range" in found.warnings[0]


@pytest.mark.parametrize("flags, words", [
    (["--data", "no_y.csv"], "no_y.csv:1: no column y"),
    (["--data", "no_error.csv"], "no column err_total"),
    (["--data", "bad_x.csv"], "bad_x.csv:3: x must be between 0 and 1"),
    (["--data", "nowhere.csv"], "nowhere.csv: No such file"),
    (["--data", "elsewhere.csv", "--correlated", shifts_beside(INCLUSIVE)], "no row of shifts for Ep = 920, Q2 = 7,"),
    (["--data", "gluon.csv", "-o", "."], "would write over gluon.csv"),
    (["--x-max", "1e-9"], "leave no points; the data lie within 0.045 ≤ Q² ≤ 30000 GeV²"),
    (["--q2-min", "90", "--x-max", "0.0015"], "4 free parameters need at least as many points"),
    (["--free", "mu,B"], "no parameter B"),
    (["--alpha-s", "0.2", "--fix", "lambda=0.2"], "no parameter lambda; with a fixed coupling"),
    (["--free", "mu", "--fix", "MU=1"], "mu is both in --free and in --fix"),
    (["--fix", "delta=0"], "process.proton.delta: must be"),
    (["--json", "fit.toml"], "must end in .json"),
])
def test_a_slip_gets_a_message_and_writes_nothing(command, tmp_path, flags, words):
    (tmp_path / "no_y.csv").write_text("Q2,x,sigma_r,err_total\n10,1e-3,1,0.1\n")
    (tmp_path / "no_error.csv").write_text("Q2,x,y,sigma_r\n10,1e-3,0.1,1\n")
    (tmp_path / "bad_x.csv").write_text("Q2,x,y,sigma_r,err_total\n10,1e-3,0.1,1,0.1\n10,2,0.1,1,0.1\n")
    (tmp_path / "elsewhere.csv").write_text("Ep,Q2,x,y,sigma_r,err_uncorrelated\n920,7,1e-3,0.1,1,0.1\n")
    assert words in command("fit", "hera", *flags, status=2).err
    assert len(list(tmp_path.iterdir())) == 4
