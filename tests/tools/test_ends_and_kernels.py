"""Impact factors and the next-to-leading kernels, whose weights and results may be negative."""

import numpy as np
import pytest

import bfkl
from drawings import EXACT, all_drawn, drawn, labels
from program import summary_in


def test_a_negative_green_function_is_drawn_and_no_leading_order_curve_beside_it(draw, tables_of, sample):
    points = summary_in(sample("kernels"))["points"]
    leading, next_to_leading = draw("green_against_q_b", "kernels")
    G = [point["green"]["value"] for point in points[3:]]
    assert G[-1] < 0 and drawn(next_to_leading, "$Y$ = 2")[1] == G
    assert next_to_leading.get_yscale() == "symlog" and next_to_leading.get_ylim()[0] < G[-1]
    assert EXACT in labels(leading) and EXACT not in labels(next_to_leading)
    assert drawn(draw("green_against_kernel", "kernels")[0], "$q_b$ = 350 GeV")[1][1] == G[-1]
    shares = [f"{point['negative_share']:.4g}" for point in points[3:]]
    assert tables_of(sample("kernels")).cells("negative share") == shares


def first_log_q(chunk):
    return np.log(chunk.q[chunk.offset[:-1]])


def test_signed_ladders_give_the_summarys_means(sample, draw):
    with bfkl.open(sample("negative")) as results:
        point = results.points[-1]
        weights = np.concatenate([chunk.weight for chunk in point.chunks()])
        assert point.convolution.value < 0 and 0.05 < np.mean(weights > 0) < 0.5
        assert point.negative_share == pytest.approx(np.mean(weights < 0))
        found, expected = point.mean(first_log_q, per="ladder"), point.log_q_a
        unsigned = np.average(np.concatenate(list(map(first_log_q, point.chunks()))), weights=np.abs(weights))
        assert abs(found.value - expected.value) < 4 * np.hypot(found.error, expected.error) < unsigned - expected.value
        assert drawn(draw("convolution", "negative")[0], "Monte Carlo")[1][-1] == point["convolution"]
    upper, lower = draw("acceptance", "negative")
    assert max(drawn(upper, "fit")[1]) < 0 and np.abs(lower.lines[1].get_ydata()).max() < 1


def test_massive_quarks_get_no_curve_of_massless_ones(draw):
    axes, = draw("ratio_to_born", "charmed_photons")
    assert drawn(axes, r"end $a$ = $\gamma^*_L$") and not list(all_drawn(axes, EXACT))


def test_structure_functions_are_shown_against_x(draw, tables_of, sample):
    points = summary_in(sample("dis"))["points"]
    assert tables_of(sample("dis")).cells("F₂") == [str(bfkl.Estimate(**point["F2"])) for point in points]
    axes, = draw("FL", "dis")
    assert axes.get_ylabel() == "$F_L$" and axes.get_xscale() == "log"
    assert sorted(zip(*drawn(axes, "$Q^2$ = 45"))) == sorted((point["x"], point["FL"]["value"]) for point in points[2:])


def test_photons_are_shown_as_dijets_are(draw, tables_of, sample):
    points = summary_in(sample("photons"))["points"]
    page = tables_of(sample("photons"))
    for name, heading in [("convolution", "convolution [GeV⁻²]"), ("ratio_to_born", "ratio to Born")]:
        assert page.cells(heading) == [str(bfkl.Estimate(**point[name])) for point in points]
        axes, = draw(name, "photons")
        assert drawn(axes, r"end $a$ = $\gamma^*_L$") == [[1, 4], [point[name]["value"] for point in points[2:]]]
    for (_, exact), point in zip(all_drawn(axes, EXACT), points[1::2], strict=True):
        assert abs(exact[-1] - point["ratio_to_born"]["value"]) < 4 * point["ratio_to_born"]["error"]
    assert {"moment_ratios", "phi", "convolution_against_a_photon"} <= set(bfkl.figure_names(sample("photons")))
