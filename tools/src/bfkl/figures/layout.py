"""Most figures have one panel a coupling, and in it one style a file."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..estimates import Coupling, Curve, Estimate, floats
from ..point import Point
from ..study import Series, Study
from .traces import Axis, Panel, Style, Trace, style_of

_MOST_PANELS = 6

RAPIDITY = Axis("rapidity $y$")
SPAN = Axis("rapidity span $Y$")


class Pen(NamedTuple):
    style: Style
    label: str


def pen(study: Study, series: Series, quantity: str = "", variant: int = 0) -> Pen:
    """With one file, the quantities of a panel get the colours and markers that files would."""
    if len(study.files) == 1:
        return Pen(style_of(variant, variant), quantity or study.label(0))
    label = study.label(series.file)
    return Pen(style_of(series.file, variant), f"{label}: {quantity}" if quantity else label)


def drawn_couplings(study: Study) -> list[Coupling]:
    """Too many for a page are thinned out evenly, unless the user chose them."""
    couplings = sorted(study.couplings, key=lambda alpha_s: np.inf if alpha_s == "running" else alpha_s)
    if study.couplings_were_chosen or len(couplings) <= _MOST_PANELS:
        return couplings
    return [couplings[round(place)] for place in np.linspace(0, len(couplings) - 1, _MOST_PANELS)]


def coupling_title(alpha_s: Coupling, rapidities: Iterable[float] = ()) -> str:
    title = "running coupling" if isinstance(alpha_s, str) else rf"$\alpha_s$ = {alpha_s:g}"
    spans = sorted(set(rapidities))
    if len(spans) > 2:
        return f"{title}, $Y$ = {spans[0]:g} to {spans[-1]:g}"
    return f"{title}, $Y$ = {' and '.join(f'{Y:g}' for Y in spans)}" if spans else title


def by_coupling(study: Study) -> Iterator[tuple[Coupling, list[Series]]]:
    for alpha_s in drawn_couplings(study):
        yield alpha_s, [series for series in study.series if series.alpha_s == alpha_s]


def longest_points(group: Sequence[Series], has: Callable[[Point], object]) -> list[tuple[Series, Point]]:
    """Of the points that have something to show: those at the largest Y that all files share, or else each
    file's last."""
    candidates = [(series, found) for series in group if (found := list(filter(has, series.points)))]
    if not candidates:
        return []
    shared = set.intersection(*({point.Y for point in found} for _, found in candidates))
    return [(series, [p for p in found if p.Y in shared or not shared][-1]) for series, found in candidates]


def point_panels(
    study: Study, has: Callable[[Point], object], traces: Callable[[Series, Point], Iterable[Trace]]
) -> list[Panel]:
    """Panels that show one point of each file."""
    panels = []
    for alpha_s, group in by_coupling(study):
        chosen = longest_points(group, has)
        drawn = [trace for series, point in chosen for trace in traces(series, point)]
        panels.append(Panel(coupling_title(alpha_s, (point.Y for _, point in chosen)), results_first(drawn)))
    return panels


def scan_panels(study: Study, traces: Callable[[Series], Iterable[Trace]]) -> list[Panel]:
    """Panels against Y."""
    return [
        Panel(coupling_title(alpha_s), results_first(trace for series in group for trace in traces(series)))
        for alpha_s, group in by_coupling(study)
    ]


def results_first(traces: Iterable[Trace]) -> list[Trace]:
    """The order of the legend. A prediction that files share is kept once, or its dashes would blur."""
    distinct = {(t.kind, t.label, t.style, t.x.tobytes(), t.y.tobytes()): t for t in traces}
    return sorted(distinct.values(), key=lambda trace: trace.kind == "line")


def curve_of(x: Iterable[float], estimates: Iterable[Estimate | None]) -> Curve:
    value, error = floats([estimate or (None, None) for estimate in estimates]).reshape(-1, 2).T
    return Curve(floats(list(x)), value, error)


def along_Y(series: Series, name: str) -> Curve:
    return curve_of((point.Y for point in series.points), (point.estimate(name) for point in series.points))


def dots(curve: Curve, drawn_with: Pen, joined: bool = False) -> Trace:
    return Trace("points", curve.x, curve.value, *drawn_with, curve.error, joined=joined)


def plain_coupling(point: Point, process: str = "ladder") -> float | None:
    """The coupling, if the point's model is one that analytic BFKL describes."""
    plain = point["process"] == process and point["constraint"] == "none" and not point["dy_min"]
    return point.alpha_s if plain and not isinstance(point.alpha_s, str) else None
