"""What Matplotlib is given to draw is what the file holds."""

import contextlib

import numpy as np
import pytest

import bfkl
from bfkl.figures import charts
from bfkl.study import Study
from program import summary_in
from samples import raw_ladders


@pytest.fixture
def draw(sample):
    """Gives the axes of a figure of some sample files."""
    with contextlib.ExitStack() as stack:
        def axes(name, *kinds, **choices):
            study = Study([stack.enter_context(bfkl.open(sample(kind))) for kind in kinds], **choices)
            return next(chart for chart in charts(study) if chart.name == name).figure().axes

        yield axes


def drawn(axes, label):
    line, = (line for line in axes.lines if line.get_gid() == label)
    return [np.asarray(data).tolist() for data in line.get_data()]


def half_bars(axes, label):
    bars, = (bars for bars in axes.collections if bars.get_gid() == f"error of {label}")
    return [(high - low) / 2 for (_, low), (_, high) in bars.get_segments()]


def band_edges(axes):
    return axes.collections[0].get_paths()[0].vertices[:, 1]


@pytest.mark.parametrize("name", ["density", "hard_fraction", "multi_regge_fraction"])
def test_profiles_with_their_bands(draw, sample, name):
    points = summary_in(sample("exact"))["points"]
    for axes, point in zip(draw(name, "exact"), (points[4], points[9]), strict=True):
        value, error = (np.array(column, float) for column in point["profile"][name].values())
        assert np.array_equal(drawn(axes, "exact.h5"), [point["profile"]["y"], value], equal_nan=True)
        assert set(band_edges(axes)) == {edge for edge in [*value - error, *value + error] if edge == edge}


def test_diffusion_and_density_with_fits_and_predictions(draw, sample):
    point = summary_in(sample("exact"))["points"][3]
    fits = {name: fit["value"] for name, fit in point["fits"].items() if isinstance(fit, dict)}
    fixed, running = draw("diffusion", "exact", rapidities=[40])
    value, error = np.array(list(point["profile"]["abs_log_q"].values()))
    assert drawn(fixed, "exact.h5")[1] == (value**2).tolist()
    assert band_edges(fixed).max() == (value**2 + 2 * value * error).max()
    y, line = np.array(drawn(fixed, "fit"))
    assert y.tolist() == [point["fits"]["y_min"], point["fits"]["y_max"]]
    assert line == pytest.approx(fits["diffusion_offset"] + fits["diffusion_slope"] * y)
    y, line = np.array(drawn(fixed, "BFKL, C y"))
    assert line == pytest.approx(20.5 * 0.1 * y, rel=3e-3)
    assert {line.get_gid() for line in running.lines} == {"exact.h5", "fit"}

    fixed, _ = draw("density", "exact", rapidities=[40])
    y, line = np.array(drawn(fixed, "fit"))
    assert line == pytest.approx(fits["c0"] + fits["c1"] * np.sqrt(y))
    assert max(drawn(fixed, "BFKL at large Y")[1]) == pytest.approx(1.6 * 0.1**1.5 * 10**0.5)


@pytest.mark.parametrize("kind", ["dy_min", "collinear"])
def test_no_prediction_is_drawn_for_a_model_that_it_does_not_describe(draw, kind):
    axes, = draw("density", kind)
    assert {line.get_gid() for line in axes.lines} == {f"{kind}.h5", "fit"}


def test_acceptance_ratios_with_fits_and_residuals(draw, sample):
    summary = summary_in(sample("exact"))
    upper, lower = draw("acceptance", "exact", couplings=[0.1])
    Y = np.array([point["Y"] for point in summary["points"][:5]])
    sigma, error = np.array([list(p["acceptance"]["sigma"].values()) for p in summary["points"][:5]]).T
    assert drawn(upper, "exact.h5") == [Y.tolist(), sigma.tolist()]
    assert half_bars(upper, "exact.h5") == pytest.approx(error)
    line = np.polynomial.Polynomial.fit(Y, np.log(sigma * np.sqrt(Y)), 1)  # the paper's fit, made afresh
    x, curve = np.array(drawn(upper, "acceptance fit"))
    assert curve == pytest.approx(np.exp(line(x)) / np.sqrt(x))
    assert lower.lines[1].get_ydata() == pytest.approx(np.log(sigma * np.sqrt(Y)) - line(Y))


def test_intercepts_of_several_files(draw, sample):
    kinds = ["exact", "paper", "solver"]
    upper, lower = draw("intercepts", *kinds)
    places = {0.1: 0.1, "running": upper.get_xticks()[-1]}
    assert lower.get_xticklabels()[-1].get_text() == "running"
    for kind, name in zip(kinds, ["acceptance", "mean_ladder", "asymptotic"]):
        rows = summary_in(sample(kind))["intercepts"]
        label = f"{kind}.h5 ({kind}): {name}"
        assert drawn(upper, label) == [[places[r["alpha_s"]] for r in rows], [r[name]["value"] for r in rows]]
        assert half_bars(upper, label) == pytest.approx([row[name]["error"] for row in rows], abs=1e-15)
    assert drawn(upper, "Haakman, Kancheli and Koch") == [[0.05, 0.1], [0.11, 0.27]]
    x, line = np.array(drawn(upper, "BFKL, 4 ln 2 · 3αₛ/π"))
    assert line == pytest.approx(2.6476 * x, rel=1e-4)
    looks = [(line.get_marker(), line.get_fillstyle()) for line in upper.lines]
    assert len(set(looks)) == len(looks), "two sets of points look the same in grey"


@pytest.mark.parametrize("name, keys", [
    ("multiplicity", ["multiplicity_distribution"]), ("rung_interval", ["rung_interval"]),
    ("phi", ["phi_distribution"]), ("jet_multiplicity", ["jets", "multiplicity_distribution"]),
    ("jet_pt", ["jets", "pt"]), ("jet_rapidity", ["jets", "rapidity"]),
])
def test_distributions(draw, sample, name, keys):
    expected = summary_in(sample("dijets"))["points"][-1]
    for key in keys:
        expected = expected[key]
    axes, = draw(name, "dijets")
    x, value = drawn(axes, "dijets.h5")
    assert len(value) == len(expected["value"]) or (name == "rung_interval" and len(value) > 10)
    assert np.nan_to_num(value).tolist() == expected["value"][:len(value)]
    if "edges" in expected:
        assert x == pytest.approx(np.convolve(expected["edges"], [0.5, 0.5], "valid"))
    else:
        assert x[0] == (name == "rung_interval")


@pytest.mark.parametrize("name, label, estimate", [
    ("decorrelation", "⟨cos 2φ⟩", lambda point: point["cos_2phi"]),
    ("moment_ratios", "C3 / C2", lambda point: point["cos_3phi_over_cos_2phi"]),
    ("ratio_to_born", "dijets.h5", lambda point: point["ratio_to_born"]),
    ("jet_count", "dijets.h5", lambda point: point["jets"]["multiplicity"]),
    ("jet_gap_fraction", "dijets.h5", lambda point: point["jets"]["gap_fraction"]),
    ("jet_mean_gap", "dijets.h5", lambda point: point["jets"]["mean_gap"]),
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
    profile = summary_in(sample("one_point"))["points"][0]["profile"]
    assert drawn(axes, "± mean of the absolute value") == [profile["y"], profile["abs_log_q"]["value"]]
    outline = axes.collections[-1].get_paths()[0].vertices
    low, high = sorted(outline[np.isclose(outline[:, 0], 10), 1])
    middles = np.array([
        np.log((qx**2 + qy**2)[np.cumsum(dy) > 10][0] / qx[0]**2)
        for _, _, dy, qx, qy in raw_ladders(sample("one_point"), 0)[:2000]
    ])
    assert np.mean((low <= middles) & (middles <= high)) == pytest.approx(0.68, abs=0.005)


def test_against_a_key(draw, sample):
    light, heavy = (summary_in(sample(kind)) for kind in ("exact", "heavy"))
    axes, = draw("against_green", "heavy", "exact", against="model.mu", couplings=[0.1])
    assert axes.get_xlabel() == "model.mu [GeV]"
    assert drawn(axes, "exact") == [[0.5, 1], [s["points"][4]["green"]["value"] for s in (light, heavy)]]
    axes, = draw("against_intercepts", "heavy", "exact", against="model.mu", couplings=[0.1])
    assert drawn(axes, "acceptance")[1] == [s["intercepts"][0]["acceptance"]["value"] for s in (light, heavy)]


def test_a_file_without_the_key_is_a_level_at_the_shared_Y(draw, sample):
    axes, = draw("against_multiplicity", "exact", "paper", against="sampler.q_max", couplings=[0.1])
    exact, paper = summary_in(sample("exact"))["points"][0], summary_in(sample("paper"))["points"][3]
    assert drawn(axes, "exact")[1] == [exact["multiplicity"]["value"]] * 2
    assert drawn(axes, "paper") == [[100], [paper["multiplicity"]["value"]]]
