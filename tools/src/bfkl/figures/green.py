"""The Green function against the momentum of one end, for several Y, beside the exact leading-order curve."""

from collections.abc import Iterator, Sequence
from operator import itemgetter

import numpy as np

from .. import theory
from ..point import Point
from ..quantities import QUANTITIES
from ..study import Series, Study
from .chart import Chart
from .layout import (
    Pen, coupling_name, curve_of, dots, drawn_couplings, drawn_series, joined, plain_coupling,
    results_first, thinned, typed_points, unhidden,
)
from .render import panel_chart
from .scales import against_keys, chart_name
from .traces import EXACT, Axis, Frame, Panel, Trace, style_of

ENDS = ("model.q_a", "model.q_b")


def charts(study: Study) -> list[Chart | None]:
    return [_chart(study, key) for key in against_keys(study) if key in ENDS]


def _chart(study: Study, key: str) -> Chart | None:
    """One panel a model. The sampler's and the solver's results for it share the panel."""
    models: dict[str, list[Series]] = {}
    shown = [series for series in drawn_series(study, [key]) if any(point.get("green") for point in series.points)]
    for alpha_s in drawn_couplings(study):
        for series in (series for series in shown if series.alpha_s == alpha_s):
            differences = study.differences(series, without=[key, "sampler.method"])
            name = joined(coupling_name([series], study.differing_keys), study.keys.text(differences, True))
            models.setdefault(name, []).append(series)
    spans = sorted({point.Y for series in shown for point in typed_points(study, series)})
    spans = spans if "scan.Y" in study.chosen_keys else thinned(spans)
    panels = [Panel(name, results_first(_traces(study, key, group, spans))) for name, group in models.items()]
    return panel_chart(
        chart_name(study, "green", key), f"The Green function against {key.removeprefix('model.')}",
        "G is averaged over the azimuth. At leading order and fixed coupling, the lines are the exact G of "
        "massless gluons, with no free parameter; the points reach them where both ends are far above μ.",
        Frame(Axis(study.keys.heading(key, for_figure=True), "log"), Axis(QUANTITIES["green"].math, "log")), panels,
    )


def _traces(study: Study, key: str, group: Sequence[Series], spans: Sequence[float]) -> Iterator[Trace]:
    end = key.removeprefix("model.")
    sources: dict[str, list[Point]] = {}
    for series in group:
        method = study.keys.text({"sampler.method": series.results.method}, for_figure=True)
        method *= "sampler.method" in study.differing_keys
        sources.setdefault(study.labels[series.file] if study.labels else method, []).extend(series.points)
    for place, Y in enumerate(spans):
        for variant, (source, all_points) in enumerate(sources.items()):
            if points := sorted((point for point in all_points if point.Y == Y), key=itemgetter(end)):
                curve = curve_of((point[end] for point in points), (point.get("green") for point in points))
                exact = _exact(points, end)
                style = unhidden(style_of(place, variant), study, points[0])
                pen = Pen(style, joined(f"$Y$ = {Y:g}", source))
                yield from [dots(curve, pen, joined=not exact), *exact]


def _exact(points: Sequence[Point], end: str) -> list[Trace]:
    alpha_s, low, high = plain_coupling(points[0]), points[0][end], points[-1][end]
    if alpha_s is None or low == high:
        return []
    other = points[0]["q_a" if end == "q_b" else "q_b"]
    near = other * np.exp([-0.04, -0.02, -0.01, 0, 0.01, 0.02, 0.04])  # G has a cusp or a pole at equal ends
    q = np.union1d(np.geomspace(low, high, 70), near[(near > low) & (near < high)])
    G = theory.green(alpha_s, points[0].Y, other, q)
    return [Trace("line", q, np.where(np.isfinite(G), G, np.nan), EXACT, "exact LL, massless gluons")]
