"""Figures of the stored ladders in the plane of y and ln q²."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from .. import theory
from ..estimates import Floats, floats
from ..ladders import Ladder
from ..point import Point
from ..study import Series, Study
from . import diagram
from .chart import Chart
from .layout import RAPIDITY, Pens, diffusing_coupling, joined, panel_title, point_panels, span_name
from .render import panel_chart
from .traces import PREDICTION, SECOND_PREDICTION, Axis, Frame, Style, Trace, curve_style

_PATHS = 3
_CIGAR_LADDERS = 2000
_LEAST_CIGAR_LADDERS = 50  # effective ones


def charts(study: Study) -> list[Chart | None]:
    pens = Pens(study)
    return [diagram.chart(pens), _paths(pens), _cigar(pens)]


def _paths(pens: Pens) -> Chart | None:
    def traces(series: Series, point: Point) -> Iterator[Trace]:
        alone = len(pens.places) == 1
        for index, ladder in enumerate(islice(point.ladders(), _PATHS if alone else 1)):
            y = np.concatenate([[0], np.repeat(ladder.y, 2), [ladder.dy.sum()]])
            style, label = (curve_style(index, 0), f"ladder {index + 1}") if alone else pens.for_curve(series)
            label += ", of negative weight" * (ladder.weight < 0)
            yield Trace("band", y, np.repeat(2 * np.log(ladder.q), 2), style._replace(width=1.3 - 0.35 * index), label)
            if ladder.q.min() < 3:  # far below the paths, the line would only squeeze them
                yield Trace("line", np.array([0, point.Y]), np.zeros(2), SECOND_PREDICTION, "$|q|$ = 1 GeV")

    return panel_chart(
        "paths", "Ladders as paths", "The first ladders stored. Each jump is the emission of a gluon.",
        Frame(RAPIDITY, Axis(r"ln($q^2$ / GeV$^2$)")), point_panels(pens, lambda point: point.stored_ladders, traces),
    )


def _cigar(pens: Pens) -> Chart | None:
    """Where the stored ladders lie. With too few of them, all that is known is how far they stray."""
    def enough(point: Point) -> bool:
        return point.stored_ladders >= _LEAST_CIGAR_LADDERS

    def spread(series: Series, point: Point) -> Iterator[Trace]:
        y = np.linspace(0, point.Y, 61)
        if (quantiles := _quantiles(point, y, [0.025, 0.16, 0.5, 0.84, 0.975])) is None:
            note = "left out, as the signs of the ladders' weights cancel too far."
            case = joined(panel_title(pens.study, [series], span_name([point])), pens.name(series))
            yield Trace("line", y[:0], y[:0], PREDICTION, notes=(joined(case, note, by=": "),))
            return
        style, label = pens.for_curve(series, "median")
        yield Trace("band", y, quantiles[2], style, label)
        greys = [(0, "95%", Style("0.9", opacity=1)), (1, "68%", Style("0.76", opacity=1))]
        for side, share, look in greys if len(pens.places) == 1 else [(1, "68%", Style(style.colour, opacity=0.15))]:
            low, high = quantiles[side], quantiles[-1 - side]
            label = joined(pens.name(series), f"{share} of the ladders", by=": ")
            yield Trace("shade", y, (low + high) / 2, look, label, (high - low) / 2)
        for sign in (1, -1):  # a Gaussian's standard deviation is √(π/2) times its mean absolute value
            yield from _massless(point, sign * math.sqrt(math.pi / 2), "68% for massless gluons at large $Y$")

    def distance(series: Series, point: Point) -> Iterator[Trace]:
        curve = point.profile("abs_log_q")
        assert curve is not None
        yield Trace("band", curve.x, curve.value, *pens.for_curve(series), curve.error)
        yield from _massless(point, 1, "massless gluons at large $Y$")

    return panel_chart(
        "cigar", "The diffusion cigar",
        f"Where up to {_CIGAR_LADDERS} stored ladders lie. The gluon mass keeps them out of the infrared and a "
        "running coupling draws them towards it, so the cigar need not be symmetric.",
        Frame(RAPIDITY, Axis(r"ln($q^2/q_a^2$)")), point_panels(pens, enough, spread),
    ) or panel_chart(
        "cigar", "The diffusion cigar", "How far the momentum strays from its first value, up or down.",
        Frame(RAPIDITY, Axis(r"$\langle|\ln(q^2/q_a^2)|\rangle$")),
        point_panels(pens, lambda point: point.profiles.get("abs_log_q"), distance),
    )


def _massless(point: Point, factor: float, label: str) -> Iterator[Trace]:
    if alpha_s := diffusing_coupling(point):
        y = np.linspace(0, point.Y, 201)
        yield Trace("line", y, factor * theory.cigar(alpha_s, y, point.Y), PREDICTION, label)


def _quantiles(point: Point, y: Floats, shares: Sequence[float]) -> list[Floats] | None:
    """Of ln(q²/q_1²) at each y, by weight. None if the weights' signs cancel too far."""
    ladders = islice(point.ladders(), _CIGAR_LADDERS)
    weights, paths = map(floats, zip(*((ladder.weight, _log_momentum(ladder, y)) for ladder in ladders)))
    if (weights < 0).any() and weights.sum()**2 < _LEAST_CIGAR_LADDERS * (weights @ weights):
        return None
    order = paths.argsort(axis=0)
    below = weights[order].cumsum(axis=0) / weights.sum()
    ranked = np.take_along_axis(paths, order, axis=0)
    return [ranked[(below < share).sum(axis=0), np.arange(len(y))] for share in shares]


def _log_momentum(ladder: Ladder, y: Floats) -> Floats:
    """In a collider's bin each ladder has a span of its own, and is stretched to that of the figure."""
    q = ladder.q
    return floats(2 * np.log(q[np.searchsorted(ladder.y, y * ladder.dy.sum() / y[-1])] / q[0]))
