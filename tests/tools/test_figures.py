"""What Matplotlib is given to draw is what the file holds."""

import numpy as np
import pytest
from matplotlib.text import Text

import bfkl
from bfkl.figures.paper import fitted_slope
from bfkl.figures.wording import typeset
from drawings import all_drawn, drawn, half_bars, labels
from program import summary_in
from samples import raw_ladders

FIXED, RUNNING = r"$\alpha_s$ = 0.1", r"running $\alpha_s$, $\mu$ = 0.5 GeV, HKK scheme"


def band_edges(axes, index=0):
    return axes.collections[index].get_paths()[0].vertices[:, 1]


@pytest.mark.parametrize("name", ["hard_fraction", "multi_regge_fraction"])
def test_profiles_with_their_bands(draw, sample, name):
    points = summary_in(sample("exact"))["points"]
    axes, = draw(name, "exact")
    for index, (label, point) in enumerate([(FIXED, points[4]), (RUNNING, points[9])]):
        value, error = (np.array(point["profile"][name][part], float) for part in ("value", "error"))
        assert np.array_equal(drawn(axes, label), [point["profile"]["y"], value], equal_nan=True)
        assert set(band_edges(axes, index)) == {edge for edge in [*value - error, *value + error] if edge == edge}
    assert axes.get_ylim()[0] <= 0


def test_the_papers_figures_overlay_the_couplings_and_give_the_fits(draw, sample):
    points = [summary_in(sample("exact"))["points"][index] for index in (4, 9)]
    diffusion, = draw("diffusion", "exact")
    density, = draw("density", "exact")
    value, error = np.array([points[0]["profile"]["abs_log_q"][part] for part in ("value", "error")])
    assert band_edges(diffusion).max() == (value**2 + 2 * value * error).max()
    for index, (name, point) in enumerate(zip([FIXED, RUNNING], points)):
        fits = {name: bfkl.Estimate(**fit) if isinstance(fit, dict) else fit for name, fit in point["fits"].items()}
        label = f"{name}: slope {typeset(fits['diffusion_slope'])}"
        assert drawn(diffusion, label)[1] == np.square(point["profile"]["abs_log_q"]["value"]).tolist()
        y, line = all_drawn(diffusion, "fit")[index]
        assert [y[0], y[-1]] == [fits["y_min"], fits["y_max"]]
        assert line == pytest.approx(fits["diffusion_offset"].value + fits["diffusion_slope"].value * y)
        label = f"{name}: $c_0$ = {typeset(fits['c0'])}, $c_1$ = {typeset(fits['c1'])}"
        assert drawn(density, label) == [point["profile"]["y"], point["profile"]["density"]["value"]]
        y, line = all_drawn(density, "fit")[index]
        assert line == pytest.approx(fits["c0"].value + fits["c1"].value * np.sqrt(y))
    # A line through 2.05 y (1 − y/50) on 1 ≤ y ≤ 20 has the slope 2.05 (1 − 21/50).
    assert "(HKK 0.51, BFKL 1.2); χ²/dof = " in labels(diffusion)[0]
    assert "(HKK 0.058, BFKL 0.036); χ²/dof = " in labels(density)[0]
    assert labels(diffusion)[1].endswith("†"), "the running coupling's is a plateau"
    assert {line.get_marker() for line in diffusion.lines} == {""}

    intervals, = draw("rung_interval", "exact", alpha_s=0.1)
    N, value = drawn(intervals, r"$1/\rho(Y/2)$")
    assert N[0] == 1 and len(N) > 10 and value == points[0]["rung_interval"]["value"][:len(N)]
    assert labels(intervals)[0].endswith("(HKK 1.5)")


def test_bfkl_is_fitted_as_the_program_fits_our_profiles(sample):
    point = bfkl.open(sample("exact")).point(0.1, 50)
    mean, density = point.profile("abs_log_q"), point.profile("density")
    slope = fitted_slope(point, lambda y: np.interp(y, mean.x, mean.value)**2, 1)
    assert slope == pytest.approx(point["diffusion_slope"])
    assert fitted_slope(point, lambda y: np.interp(y, density.x, density.value), 0.5) == pytest.approx(point["c1"])


@pytest.mark.parametrize("value, error, systematic, text", [
    (0.23751, 0.00012, None, "0.23751(12)"), (0.23751, 0.00012, 3.1e-4, "0.23751(12)(31)"),
    (-1.234e-7, 5e-9, 2e-10, r"−1.234(50)(2)$\times10^{-7}$"), (0.5, 0.01, 1e-9, "0.500(10)(1)"),
    (1.0612345, 1e-9, None, "1.061"), (1234, 25, 30, "1234(25)(30)"),
])
def test_numbers_in_a_legend(value, error, systematic, text):
    assert typeset(bfkl.Estimate(value, error), systematic) == text


def test_the_legend_names_the_model_and_explains_its_marks(sample):
    def texts(legend):
        figure = bfkl.figure("diffusion", sample("exact"), legend=legend)
        legends = [text for found in figure.legends for text in (found.get_title(), *found.get_texts())]
        return "\n".join(text.get_text() for text in (*legends, *figure.texts))

    full, short = texts("full"), texts("short")
    assert all(words in full for words in ("LL, fixed ends", "χ²/dof", "hep-ph/9610528", "† The fit does not describe"))
    assert "HKK 0.51" in short and "χ²" not in short and "†" not in short and texts("none") == ""


@pytest.mark.parametrize("kind, Y, bfkl_applies", [
    ("no_ladders", 10, False),
    ("dy_min", 50, False), ("collinear", 50, False), ("heavy", 50, True), ("no_ladders", 40, True),
])
def test_no_number_is_quoted_for_a_model_that_it_does_not_describe(draw, kind, Y, bfkl_applies):
    label = labels(draw("diffusion", kind, Y=Y)[0])[0]
    assert "HKK" not in label and ("BFKL" in label) == bfkl_applies


@pytest.mark.parametrize("name, panels", [("diffusion", 2), ("multiplicity", 2), ("cigar", 2), ("ladder", 4)])
def test_a_repeated_Y_draws_every_value(draw, name, panels):
    titles = [axes.get_title() for axes in draw(name, "heavy", Y=[40, 20])]
    assert len(titles) == panels and "$Y$ = 20" in titles[0] and "$Y$ = 40" in titles[panels // 2]


def test_acceptance_ratios_with_fits_and_residuals(draw, sample):
    summary = summary_in(sample("exact"))
    upper, lower = draw("acceptance", "exact", alpha_s=0.1)
    Y = np.array([point["Y"] for point in summary["points"][:5]])
    sigma, error = np.array([list(p["acceptance"]["sigma"].values()) for p in summary["points"][:5]]).T
    fit = summary["intercepts"][0]["acceptance"]
    label = rf"$\Delta$ = {bfkl.Estimate(fit['value'], fit['error'])}; χ²/dof = {fit['chi2']:.0f}/3†"
    assert drawn(upper, label) == [Y.tolist(), sigma.tolist()]
    assert half_bars(upper, label) == pytest.approx(error)
    line = np.polynomial.Polynomial.fit(Y, np.log(sigma * np.sqrt(Y)), 1)  # the paper's fit, made afresh
    x, curve = np.array(drawn(upper, "fit"))
    assert curve == pytest.approx(np.exp(line(x)) / np.sqrt(x))
    assert lower.lines[1].get_ydata() == pytest.approx(np.log(sigma * np.sqrt(Y)) - line(Y))


def test_points_without_a_fit_share_the_look_of_their_one_legend_entry(draw):
    first, second = (axes.lines[0] for axes in draw("acceptance", "unfitted"))
    assert (first.get_color(), first.get_marker()) == (second.get_color(), second.get_marker())


def test_intercepts_of_several_files(draw, sample):
    kinds = ["exact", "paper_fitted", "solver"]
    upper, lower = draw("intercepts", *kinds)
    places = {0.1: 0.1, "running": upper.get_xticks()[-1]}
    assert lower.get_xticklabels()[-1].get_text() == "running,\n$\\mu$ = 0.5 GeV,\nHKK scheme"
    for kind, name, label in zip(kinds, ["acceptance", "mean_ladder", "asymptotic"], [
        "Monte Carlo: fit at finite $Y$; χ²/dof = ", "HKK method: mean-ladder fit", "solver: limit",
    ]):
        rows = sorted(summary_in(sample(kind))["intercepts"], key=lambda row: places[row["alpha_s"]])
        assert drawn(upper, label) == [list(places.values()), [row[name]["value"] for row in rows]]
        assert half_bars(upper, label) == pytest.approx([row[name]["error"] for row in rows], abs=1e-15)
    marks = next(label for label in labels(upper) if label.startswith("Monte Carlo: fit at")).count("†")
    verdicts = [row["acceptance"]["describes_data"] for row in summary_in(sample("exact"))["intercepts"]]
    assert marks == verdicts.count(False) > 0
    assert drawn(upper, "Haakman, Kancheli and Koch") == [[0.05, 0.1], [0.11, 0.27]]
    x, line = np.array(drawn(upper, r"$\Delta_\mathrm{LL}"))
    assert line == pytest.approx(2.6476 * x, rel=1e-4)
    looks = [(line.get_marker(), line.get_fillstyle()) for line in upper.lines if line.get_gid()]
    assert len(set(looks)) == len(looks), "two sets of points look the same in grey"


@pytest.mark.parametrize("name, keys", [
    ("multiplicity", ["multiplicity_distribution"]),
    ("phi", ["phi_distribution"]), ("jet_multiplicity", ["jets", "multiplicity_distribution"]),
    ("jet_pt", ["jets", "pt"]), ("jet_rapidity", ["jets", "rapidity"]),
])
def test_distributions(draw, sample, name, keys):
    expected = summary_in(sample("dijets"))["points"][-1]
    for key in keys:
        expected = expected[key]
    axes, = draw(name, "dijets")
    x, value = drawn(axes, "Monte Carlo")
    assert np.array_equal(value, np.array(expected["value"], float), equal_nan=True)
    if "edges" in expected:
        assert x == pytest.approx(np.convolve(expected["edges"], [0.5, 0.5], "valid"))
    else:
        assert x[0] == 0


@pytest.mark.parametrize("name, label, estimate", [
    ("decorrelation", r"$\langle\cos2\varphi\rangle$", lambda point: point["cos_2phi"]),
    ("moment_ratios", "$C_3/C_2$", lambda point: point["cos_3phi_over_cos_2phi"]),
    ("ratio_to_born", "Monte Carlo", lambda point: point["ratio_to_born"]),
    ("jet_count", "Monte Carlo", lambda point: point["jets"]["multiplicity"]),
    ("jet_gap_fraction", "Monte Carlo", lambda point: point["jets"]["gap_fraction"]),
    ("jet_mean_gap", "Monte Carlo", lambda point: point["jets"]["mean_gap"]),
])
def test_estimates_against_Y(draw, sample, name, label, estimate):
    expected = [estimate(point) for point in summary_in(sample("dijets"))["points"]]
    axes, = draw(name, "dijets")
    assert drawn(axes, label) == [[1, 4], [found["value"] for found in expected]]
    assert half_bars(axes, label) == pytest.approx([found["error"] for found in expected])


def test_drawn_ladders_are_stored_ones(draw, sample):
    ladders = raw_ladders(sample("one_point"), 0)
    _, _, dy, qx, qy = ladders[1]
    y, log_q = drawn(draw("paths", "one_point")[0], "ladder 2")
    assert y[1::2] == pytest.approx(np.cumsum(dy)) and log_q[::2] == pytest.approx(np.log(qx**2 + qy**2))

    k, y = drawn(draw("ladder", "one_point")[1], "k")
    (_, _, dy, qx, qy), = (ladder for ladder in ladders if ladder[2][0] == y[0])
    assert y == pytest.approx(np.cumsum(dy)[:-1]) and k == pytest.approx(np.hypot(np.diff(qx), np.diff(qy)))


def test_the_cigar_shades_the_share_of_ladders_that_it_names(draw, sample):
    axes, = draw("cigar", "one_point")
    outline = axes.collections[-1].get_paths()[0].vertices
    low, high = sorted(outline[np.isclose(outline[:, 0], 10), 1])
    middles = np.array([
        np.log((qx**2 + qy**2)[np.cumsum(dy) > 10][0] / qx[0]**2)
        for _, _, dy, qx, qy in raw_ladders(sample("one_point"), 0)[:2000]
    ])
    assert np.mean((low <= middles) & (middles <= high)) == pytest.approx(0.68, abs=0.005)
    assert np.mean(middles < np.interp(10, *drawn(axes, "median"))) == pytest.approx(0.5, abs=0.005)
    width = np.sqrt(2 * 16.07 * 0.1 * 10 * 10 / 20)  # of a Brownian bridge with the variance 2 B y
    assert [line[1, 100] for line in all_drawn(axes, labels(axes)[-1])] == pytest.approx([width, -width], rel=1e-3)


def test_the_cigar_says_which_panel_it_leaves_out(sample):
    figure = bfkl.figure("cigar", sample("cancelling"))
    texts = " ".join(" ".join(text.get_text().split()) for text in figure.findobj(Text))
    assert len(figure.axes) == 1 and r"running $\alpha_s$, $\mu$ = 0.5 GeV, $Y$ = 50: left out" in texts


def test_without_ladders_the_cigar_is_the_mean_distance(draw, sample):
    axes, = draw("cigar", "no_ladders")
    profile = summary_in(sample("no_ladders"))["points"][-1]["profile"]
    assert drawn(axes, "Monte Carlo") == [profile["y"], profile["abs_log_q"]["value"]] and len(axes.lines) == 2


def test_against_a_key(draw, sample):
    light, heavy = (summary_in(sample(kind)) for kind in ("exact", "heavy"))
    axes, = draw("against_green", "heavy", "exact", against="model.mu", alpha_s=0.1, Y=[20, 50])
    assert axes.get_xlabel() == r"$\mu$ [GeV]"
    for index, label in [(1, "$Y$ = 20"), (4, "$Y$ = 50")]:
        assert drawn(axes, label) == [[0.5, 1], [s["points"][index]["green"]["value"] for s in (light, heavy)]]
    axes, = draw("against_intercepts", "heavy", "exact", against="model.mu", alpha_s=0.1)
    assert drawn(axes, "fit at finite")[1] == [s["intercepts"][0]["acceptance"]["value"] for s in (light, heavy)]


def test_a_file_without_the_key_is_a_level_at_the_shared_Y(draw, sample):
    axes, = draw("against_multiplicity", "exact", "paper", against="sampler.q_max", alpha_s=0.1)
    exact, paper = summary_in(sample("exact"))["points"][0], summary_in(sample("paper"))["points"][3]
    assert drawn(axes, "Monte Carlo")[1] == [exact["multiplicity"]["value"]] * 2
    assert drawn(axes, "HKK method") == [[100], [paper["multiplicity"]["value"]]]


def test_files_of_the_same_physics_are_numbered_or_labelled(draw):
    assert labels(draw("multiplicity", "exact", "no_ladders", "heavy", alpha_s=0.1)[0]) == [
        r"$\mu$ = 0.5 GeV, file 1", r"$\mu$ = 0.5 GeV, file 2", r"$\mu$ = 1 GeV",
    ]
    assert labels(draw("multiplicity", "no_ladders", "heavy", label=["light", "heavy"])[0]) == ["light", "heavy"]


def test_the_user_sets_labels_ranges_and_a_style_and_overlays_data(sample, tmp_path):
    (tmp_path / "mine.mplstyle").write_text("font.size: 14\naxes.prop_cycle: cycler(color=['red'])\n")
    (tmp_path / "data.csv").write_text("Y,ATLAS,error\n2,0.8,0.1\n3,0.7,0.2\n")
    figure = bfkl.figure(
        "ratio_to_born", sample("dijets"), title="Mine", xlabel=r"$\Delta y$", ylabel="R", xlim=(0, 5), ylim=(0.1, 9),
        yscale="log", size=(4, 3), style=tmp_path / "mine.mplstyle", overlay=tmp_path / "data.csv",
    )
    axes, = figure.axes
    assert (axes.get_title(), axes.get_xlabel(), axes.get_ylabel()) == ("Mine", r"$\Delta y$", "R")
    assert (axes.get_xlim(), axes.get_ylim(), axes.get_yscale(), figure.get_figwidth()) == ((0, 5), (0.1, 9), "log", 4)
    assert axes.xaxis.label.get_size() == 14 and axes.lines[0].get_color() == "#ff0000"
    assert drawn(axes, "ATLAS") == [[2, 3], [0.8, 0.7]] and half_bars(axes, "ATLAS") == pytest.approx([0.1, 0.2])
    assert figure.legends[0].get_texts()[-1].get_text() == "ATLAS"


def test_the_solvers_points_do_not_hide_the_samplers(draw):
    sampled, solved = draw("green", "exact", "solver", alpha_s=0.1)[0].lines
    assert solved.get_fillstyle() == "none" and solved.get_markersize() > 1.5 * sampled.get_markersize()
