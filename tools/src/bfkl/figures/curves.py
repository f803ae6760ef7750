"""Figures with one curve a point, in which the couplings share an axis."""

from collections.abc import Callable
from typing import NamedTuple

from ..estimates import Curve, Floats
from ..point import Point
from .chart import Chart
from .layout import Pens, coupling_name, drawn_couplings, joined, panel_title, results_first, shown_points, span_name
from .render import panel_chart
from .traces import FIT, Frame, Panel, Trace, curve_style

_MOST_CURVES = 10  # on one axis; with more, each coupling gets a panel


class Finding(NamedTuple):
    curve: Curve
    text: str = ""  # for the legend
    fit: tuple[Floats, Floats] | None = None
    notes: tuple[str, ...] = ()


def curves_chart(
    pens: Pens, name: str, title: str, caption: str, frame: Frame, has: Callable[[Point], object],
    find: Callable[[Point], Finding],
) -> Chart | None:
    study, couplings, cases = pens.study, drawn_couplings(pens.study), list(pens.places)
    groups = list(pens.by_coupling())
    if overlaid := len(groups) > 1 and sum(map(len, groups)) <= _MOST_CURVES:
        groups = [[series for group in groups for series in group]]
    panels = []
    for chosen in (chosen for group in groups for chosen in shown_points(study, group, has)):
        traces = []
        several = len({point.Y for _, point in chosen}) > 1 or study.several_spans_chosen
        for series, point in chosen:
            curve, text, fit, notes = find(point)
            coupling = coupling_name([series], () if study.labels else study.differing_keys)
            model = joined(coupling * (overlaid or (len(couplings) > 1 and bool(text))), pens.name(series),
                           span_name([point]) * (several and (bool(text) or len(chosen) > 1)))
            case = cases.index(series.case)
            colour = couplings.index(series.alpha_s) if overlaid else case
            style = curve_style(colour, case if len(cases) > 1 else colour)
            label = joined(model, text, by=": ") or pens(series).label
            traces.append(Trace("band", curve.x, curve.value, style, label, curve.error, notes=notes))
            traces += [Trace("line", *fit, FIT, "fit")] if fit else []
        span = span_name(point for _, point in chosen)
        title_of_panel = span if overlaid else panel_title(study, [series for series, _ in chosen], span)
        panels.append(Panel(title_of_panel, results_first(traces)))
    return panel_chart(name, title, caption, frame, panels)
