"""Results against an input key.

Points that differ only in that key make one curve, from one file or several. A model without the key, such as
an exact run in a study of q_max, is a level across the panel.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from ..estimates import Estimate, floats
from ..intercepts import FITS
from ..quality import Quality
from ..quantities import QUANTITIES, Quantity, other_quantities
from ..study import Series, Study, infrared_settings, value_of
from .chart import Chart
from .green import ENDS
from .intercepts import DELTA, drawn_fits
from .layout import (
    Chosen, coupling_name, drawn_couplings, drawn_series, joined, model_name, panel_title,
    results_first, shown_points, source_name, span_name, typed_points, unhidden,
)
from .render import panel_chart
from .scales import Scale, against_keys, chart_name
from .traces import Axis, Frame, Panel, Trace, style_of
from .wording import FIT_NAMES, with_quality


class _Reading(NamedTuple):
    series: Series
    key: Any
    estimate: Estimate
    systematic: float = 0
    quality: Quality | None = None
    variant: int = 0  # of several curves of one model
    variant_name: str = ""


def charts(study: Study) -> Iterator[Chart | None]:
    quantities = {name: found for name, found in (QUANTITIES | other_quantities(study)).items() if found.title}
    for key in against_keys(study):
        plotter = _Plotter(study, key)
        if key not in ("scan.Y", study.abscissa):
            yield plotter.intercepts()
        for name, quantity in quantities.items():
            if name != "green" or key not in ENDS:  # which has a figure of its own
                yield plotter.estimates(name, quantity)


class _Plotter:
    def __init__(self, study: Study, key: str) -> None:
        self._study, self._key = study, key
        self._along_scan = key in ("scan.Y", study.abscissa)
        shown = drawn_series(study, [key])
        self._scale = Scale(study, key, (value_of(key, s, point) for s in shown for point in typed_points(study, s)))
        self._families = list(dict.fromkeys(map(self._family, shown)))
        self._groups = [shown] if key == "scan.alpha_s" else [
            group for alpha_s in drawn_couplings(study) if (group := [s for s in shown if s.alpha_s == alpha_s])
        ]

    def intercepts(self) -> Chart | None:
        def panel(group: Sequence[Series]) -> Panel:
            readings = [
                _Reading(series, value_of(self._key, series), fit.estimate, fit.systematic or 0, fit.quality,
                         FITS.index(name), FIT_NAMES[name])
                for series in group for name, fit in drawn_fits(self._study, series, len(self._families)).items()
            ]
            return self._panel(group, "", readings)

        return self._chart("intercepts", "The intercept", DELTA, list(map(panel, self._groups)))

    def estimates(self, name: str, quantity: Quantity) -> Chart | None:
        def panel(group: Sequence[Series]) -> Panel:
            sets = self._points(group, name)
            spans = [span_name(point for _, point in chosen) * (not self._along_scan) for chosen in sets]
            readings = [
                _Reading(series, value_of(self._key, series, point), estimate, 0,
                         point.fit_quality("diffusion") if name == "diffusion_slope" else None,
                         variant, spans[variant] * (len(sets) > 1))
                for variant, chosen in enumerate(sets) for series, point in chosen
                if (estimate := point.get(name))
            ]
            return self._panel(group, spans[0] if len(sets) == 1 else "", readings)

        mains = {series.points[0].main for series in self._study.series}
        growing = "$G$" if mains == {"green"} else "amplitude" if mains == {"amplitude"} else r"$\sigma$"
        label = quantity.math.replace("$G$", growing) if name == "slope" else quantity.math
        axis = Axis(label, "log" if quantity.logarithmic else "linear")
        return self._chart(name, quantity.title, axis, list(map(panel, self._groups)))

    def _points(self, group: Sequence[Series], name: str) -> list[Chosen]:
        """One list for each Y, unless Y is the key."""
        if self._along_scan:
            return [[(series, point) for series in group for point in typed_points(self._study, series)]]
        pairs = list(chain(*shown_points(self._study, group, lambda point: point.get(name))))
        return [[pair for pair in pairs if pair[1].Y == Y] for Y in sorted({point.Y for _, point in pairs})]

    def _chart(self, name: str, title: str, axis: Axis, panels: Sequence[Panel]) -> Chart | None:
        levels = any(trace.kind == "level" for panel in panels for trace in panel.traces)
        return panel_chart(
            chart_name(self._study, name, self._key), f"{title} against {self._study.keys[self._key].symbol}",
            "A level is a model without this parameter." * levels, Frame(self._scale.axis, axis), panels,
        )

    def _family(self, series: Series) -> Hashable:
        return self._name(series), tuple(self._study.differences(series, [self._key]).items())

    def _name(self, series: Series) -> str:
        return model_name(self._study, series, [self._key])

    def _panel(self, group: Sequence[Series], span: str, readings: Sequence[_Reading]) -> Panel:
        curves: dict[Hashable, list[_Reading]] = {}
        for reading in readings:
            level = reading.series if reading.key is None else None
            curves.setdefault((self._family(reading.series), reading.variant, level), []).append(reading)
        traces = list(map(self._trace, curves.values()))
        if all(reading.key is None for reading in readings):
            return Panel()
        if self._key != "scan.alpha_s":
            return Panel(panel_title(self._study, group, span), results_first(traces), ticks=self._scale.ticks)
        running = joined("running", self._study.keys.text(infrared_settings(group), for_figure=True))
        ticks = {place: running if text == "running" else text for place, text in self._scale.ticks.items()}
        return Panel(span, results_first(traces), ticks=ticks)

    def _trace(self, members: Sequence[_Reading]) -> Trace:
        first = members[0]
        place = self._families.index(self._family(first.series)) if len(self._families) > 1 else first.variant
        label = joined(self._name(first.series), first.variant_name, by=": ")
        label = label or source_name(first.series) * (self._key != "sampler.method")
        members = sorted(members, key=lambda member: 0 if member.key is None else self._scale.place(member.key))
        x = floats([0 if member.key is None else self._scale.place(member.key) for member in members])
        value, error, systematic = floats([(*member.estimate, member.systematic) for member in members]).T
        qualities = [member.quality for member in members]
        if any(qualities) and len(self._groups) > 1:  # the panels share the legend, but not their χ²
            label = joined(coupling_name([first.series], self._study.differing_keys), label)
        style = unhidden(style_of(place, first.variant), self._study, first.series.points[0])
        trace = Trace("points", x, value, style, with_quality(label, qualities), error, systematic,
                      joined=not self._scale.ticks)
        return replace(trace, kind="level", error=error + systematic) if first.key is None else trace
