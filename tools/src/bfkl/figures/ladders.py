"""Figures of the stored ladders in the plane of y and ln q²."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from .. import theory
from ..estimates import Floats, floats
from ..ladders import Ladder
from ..point import Point
from ..study import Series, Study
from . import diagram
from .chart import Chart
from .layout import RAPIDITY, by_coupling, longest_points, pen, plain_coupling, point_panels
from .render import panel_chart
from .traces import PREDICTION, SECOND_PREDICTION, Axis, Frame, Style, Trace, style_of

_PATHS = 3
_CIGAR_LADDERS = 2000
_LEAST_CIGAR_LADDERS = 50


def charts(study: Study) -> list[Chart | None]:
    return [diagram.chart(study), _paths(study), _cigar(study)]


def _paths(study: Study) -> Chart | None:
    def traces(series: Series, point: Point) -> Iterator[Trace]:
        alone = len(study.files) == 1
        for index, ladder in enumerate(islice(point.ladders(), _PATHS if alone else 1)):
            y = np.concatenate([[0], np.repeat(ladder.y, 2), [point.Y]])
            style, label = (style_of(index), f"ladder {index + 1}") if alone else pen(study, series)
            yield Trace("path", y, np.repeat(2 * np.log(ladder.q), 2), style, label)
        yield Trace("line", np.array([0, point.Y]), np.zeros(2), SECOND_PREDICTION, "|q| = 1 GeV")

    return panel_chart(
        "paths", "Ladders as paths", "The first ladders stored. Each jump is the emission of a gluon.",
        Frame(RAPIDITY, Axis(r"ln($q^2$ / GeV$^2$)")),
        point_panels(study, lambda point: point.stored_ladders, traces),
    )


def _cigar(study: Study) -> Chart | None:
    def has_profile(point: Point) -> object:
        return point.profile("abs_log_q")

    shaded = [
        next((point for _, point in longest_points(group, has_profile)
              if point.stored_ladders >= _LEAST_CIGAR_LADDERS), None)
        for _, group in by_coupling(study)
    ]

    def traces(series: Series, point: Point) -> Iterator[Trace]:
        curve = point.profile("abs_log_q")
        assert curve is not None
        style, label = pen(study, series, "± mean of the absolute value")
        yield Trace("band", curve.x, curve.value, style, label, curve.error)
        yield Trace("band", curve.x, -curve.value, style, "", curve.error)
        if point in shaded:
            yield from _shades(point, "" if len(study.files) == 1 else f" in {study.names[series.file]}")
        if (alpha_s := plain_coupling(point)) and point["q_a"] == point["q_b"]:
            y = np.linspace(0, point.Y, 201)
            yield Trace("line", y, theory.cigar(alpha_s, y, point.Y), PREDICTION, "BFKL, massless gluons")
            yield Trace("line", y, -theory.cigar(alpha_s, y, point.Y), PREDICTION)

    return panel_chart(
        "cigar", "The diffusion cigar",
        f"How far the momentum strays between the ends. The shading shows where up to {_CIGAR_LADDERS} "
        "stored ladders lie: the gluon mass keeps them out of the infrared, so it is not symmetric.",
        Frame(RAPIDITY, Axis(r"ln($q^2/q_a^2$)")), point_panels(study, has_profile, traces),
    )


def _shades(point: Point, origin: str) -> Iterator[Trace]:
    """Weighted quantiles of ln(q²/q_1²) at each y."""
    y = np.linspace(0, point.Y, 61)
    ladders = islice(point.ladders(), _CIGAR_LADDERS)
    weights, paths = map(np.array, zip(*((ladder.weight, _log_momentum(ladder, y)) for ladder in ladders)))
    order = paths.argsort(axis=0)
    shares = weights[order].cumsum(axis=0) / weights.sum()
    ranked = np.take_along_axis(paths, order, axis=0)
    for share, colour in [(0.95, "0.9"), (0.68, "0.76")]:
        ranks = ((shares < 0.5 + side * share / 2).sum(axis=0) for side in (-1, 1))
        low, high = (ranked[rank, np.arange(len(y))] for rank in ranks)
        label = f"{share:.0%} of the ladders{origin}"
        yield Trace("shade", y, (low + high) / 2, Style(colour, opacity=1), label, (high - low) / 2)


def _log_momentum(ladder: Ladder, y: Floats) -> Floats:
    q = ladder.q
    return floats(2 * np.log(q[np.searchsorted(ladder.y, y)] / q[0]))
