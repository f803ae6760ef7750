"""Files with several axes, added points, and results that the tools never heard of."""

from itertools import product

import h5py
import numpy as np
import pytest

import bfkl
from bfkl import theory
from drawings import EXACT, all_drawn, drawn
from program import summary_in
from samples import read_csv, rewrite_summary

MASSES, ENDS, SPANS = [1, 0.5], [3, 10, 30], [2, 4, 6]


def entry(summary, part, alpha_s, mu, q_b, Y=None):
    found, = (row for row in summary[part] if (row["alpha_s"], row.get("Y")) == (alpha_s, Y)
              and row["settings"] == {"model.mu": mu, "model.q_b": q_b})
    return found


def test_points_and_intercepts_are_chosen_by_any_axis(sample):
    summary = summary_in(sample("axes"))
    with bfkl.open(sample("axes")) as results:
        assert results.axes == ["model.mu", "model.q_b"] and results.settings["model.q_b"] == [30, 3, 10]
        for mu, q_b in product(MASSES, ENDS):
            point = results.point("running", 4, {"model.mu": mu}, Q_B=q_b)
            assert point.green._asdict() == entry(summary, "points", "running", mu, q_b, 4)["green"]
            assert (point["mu"], point["q_b"], point.setting("model.q_b")) == (mu, q_b, q_b)
            assert next(point.ladders()).q[-1] == pytest.approx(q_b)
            fit = results.intercept(0.15, mu=mu, q_b=q_b).acceptance
            assert vars(fit) == entry(summary, "intercepts", 0.15, mu, q_b)["acceptance"]
        assert results.point(0.15, 4, mu=1, q_b=3, q_a=1.973)["q_a"] == 1.973269804
        assert len(results.select(Y=[2, 6], mu=1)) == 12
        with pytest.raises(bfkl.NotFound, match=r"several models fit; choose model.q_b \(30, 3, 10\)"):
            results.point(0.15, 4, mu=1)
        with pytest.raises(bfkl.NotFound, match="no point has model.mu = 2, only 1, 0.5"):
            results.intercept(0.15, mu=2, q_b=3)


def test_tables_have_a_column_for_each_axis(command, tables_of, sample):
    summary = summary_in(sample("axes"))
    command("export", sample("axes"), sample("dijets"), "--where", "q_b=3,30", "--alpha-s", 0.15, "-o", "a.csv")
    rows = read_csv("a.csv")
    assert list(rows[0])[:5] == ["file", "model.mu", "model.q_b", "alpha_s", "Y"] and len(rows) == 12 + 2
    for row in rows[:12]:
        place = map(float, (row["model.mu"], row["model.q_b"], row["Y"]))
        assert float(row["green"]) == entry(summary, "points", 0.15, *place)["green"]["value"]
    assert (rows[-1]["model.mu"], rows[-1]["model.q_b"]) == ("0.02", "")

    page = tables_of(sample("axes"), "--where", "mu=1", "--Y", 4)
    greens = [entry(summary, "points", alpha_s, 1, q_b, 4)["green"]
              for alpha_s in (0.15, "running") for q_b in (30, 3, 10)]
    assert page.cells("G [GeV⁻²]") == [str(bfkl.Estimate(**green)) for green in greens]
    assert set(page.cells("μ [GeV]")) == {"1"} and page.cells("q_b [GeV]")[-3:] == ["30", "3", "10"]


def test_no_curve_mixes_models(draw, sample):
    summary = summary_in(sample("axes"))
    decorrelation, _, _ = draw("decorrelation", "axes", alpha_s=0.15)
    against, = draw("multiplicity_against_mu", "axes", alpha_s=0.15)
    intercepts, = draw("against_intercepts", "axes", against="q_b", alpha_s="running", intercept="acceptance")
    for mu, q_b in product(MASSES, ENDS):
        expected = [entry(summary, "points", 0.15, mu, q_b, Y)["cos_phi"]["value"] for Y in SPANS]
        label = rf"$\mu$ = {mu} GeV, $q_b$ = {q_b} GeV"
        assert drawn(decorrelation, label) == [SPANS, expected]
    for q_b in ENDS:
        expected = [entry(summary, "points", 0.15, mu, q_b, 6)["multiplicity"]["value"] for mu in (0.5, 1)]
        assert drawn(against, f"$q_b$ = {q_b} GeV") == [[0.5, 1], expected]
    for mu in MASSES:
        expected = [entry(summary, "intercepts", "running", mu, q_b)["acceptance"]["value"] for q_b in ENDS]
        assert drawn(intercepts, rf"$\mu$ = {mu} GeV") == [ENDS, expected]
    assert "HKK scheme" in intercepts.get_title()


def test_too_many_combinations_are_thinned_with_a_note(command, draw, sample, monkeypatch):
    monkeypatch.setattr("bfkl.figures.layout.thinned.__defaults__", (2,))
    monkeypatch.setattr("bfkl.figures.Chart.image", lambda *arguments: b"")
    assert len(draw("multiplicity", "axes", alpha_s=0.15)[0].lines) == 2
    assert len(draw("multiplicity", "axes", alpha_s=0.15, where=dict(mu=1, q_b=ENDS))[0].lines) == 3
    for name, thinned in [("density", True), ("slope_against_mu", True), ("slope_against_q_b", False)]:
        assert ("too many combinations" in command("plot", sample("axes"), "--only", name).err) == thinned


def test_the_green_function_against_q_b(draw, sample):
    summary = summary_in(sample("axes"))
    panels = draw("green_against_q_b", "axes")
    for axes, (alpha_s, mu) in zip(panels, product([0.15, "running"], MASSES), strict=True):
        assert rf"$\mu$ = {mu} GeV" in axes.get_title()
        for Y in SPANS:
            expected = [entry(summary, "points", alpha_s, mu, q_b, Y)["green"]["value"] for q_b in ENDS]
            assert drawn(axes, f"$Y$ = {Y}") == [ENDS, expected]
        for Y, (q_b, G) in zip(SPANS * (alpha_s == 0.15), all_drawn(axes, EXACT), strict=True):
            assert G == pytest.approx(theory.green(0.15, Y, 1.973269804, q_b))


def test_added_points_appear_only_in_the_extrapolation(draw, tables_of, sample):
    summary = summary_in(sample("added"))
    spans, fit = sorted(point["Y"] for point in summary["points"]), summary["intercepts"][0]["asymptotic"]
    assert spans[-1] > 30
    upper, lower = draw("asymptotic", "added")
    assert drawn(upper, r"$\Delta$")[0] == spans
    assert np.square(lower.lines[1].get_ydata()).sum() == pytest.approx(fit["chi2"], rel=1e-3, abs=1e-6)
    assert drawn(draw("acceptance", "added")[0], r"$\Delta$")[0] == [4, 6, 8]
    assert all(line.get_xdata().tolist() == [4, 6, 8] for line in draw("decorrelation", "added")[0].lines)
    assert draw("density", "added")[0].get_title().endswith("$Y$ = 8")
    assert f"{spans[-1]:.10g} (added)" in tables_of(sample("added")).cells("Y")


def test_a_new_observable_needs_no_change_to_the_tools(command, tables_of, draw, copy_of, sample):
    def add(summary):
        for point in summary["points"]:
            point.update(thrust=dict(value=point["Y"] / 4, error=0.25), sphericity=0.375)
        summary["quantities"].update(thrust=dict(units="GeV"), sphericity=dict(units="1"))

    rewrite_summary(path := copy_of("heavy"), add)
    with h5py.File(path, "r+") as file:
        Y = file["points/Y"][:]
        file["points"].update(thrust=Y / 4, thrust_error=0 * Y + 0.25, sphericity=0 * Y + 0.375)
    with bfkl.open(path) as results:
        point = results.point(0.1, 10)
        assert (point.thrust, point.sphericity) == ((2.5, 0.25), 0.375) and "thrust" in dir(point)
    command("export", sample("solver"), path, "-o", "points.csv")
    assert [(row["thrust"], row["sphericity"]) for row in read_csv("points.csv")[3:5]] == [("", ""), ("2.5", "0.375")]
    page = tables_of(sample("solver"), path)
    assert page.cells("thrust [GeV]")[0] == "2.50(25)" and page.cells("sphericity") == ["0.375"] * 5
    assert drawn(draw("thrust", "solver", path)[0], "Monte Carlo")[1] == (Y / 4).tolist()
