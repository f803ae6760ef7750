"""Results against an input key.

Files that differ only in that key make one curve. A file without the key, such as an exact run in a study
of q_max, is a level across the panel.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .. import theory
from ..estimates import Estimate, floats
from ..intercepts import FITS
from ..point import Point
from ..study import Series, Study
from .chart import Chart
from .intercepts import DELTA
from .layout import by_coupling, coupling_title, longest_points, plain_coupling, results_first
from .render import panel_chart
from .traces import PREDICTION, Axis, Frame, Panel, Trace, style_of

_IN_GEV = ("mu", "q_a", "q_b", "lambda", "k_min", "k_min_b", "k_max", "q_max", "pt_min")
_QUANTITIES = {
    "green": ("The Green function", Axis("$G$ [GeV$^{-2}$]", "log")),
    "sigma": ("The cross section of method paper", Axis(r"$\sigma$", "log")),
    "ratio_to_born": ("The dijet cross section", Axis(r"$\sigma\,/\,\sigma_\mathrm{Born}$", "log")),
    "slope": ("The slope", Axis("d ln $G$ / d$Y$")),
    "multiplicity": ("The mean number of rungs", Axis(r"$\langle n\rangle$")),
    "cos_phi": ("The azimuthal correlation", Axis(r"$\langle\cos\varphi\rangle$")),
    "diffusion_slope": ("The slope of the diffusion", Axis(r"d$\langle|\ln(q^2/q_a^2)|\rangle^2$ / d$y$")),
    "jet_multiplicity": ("The mean number of jets", Axis("jets an event")),
}
_Group = Sequence[Series]


class _Reading(NamedTuple):
    series: Series
    key: Any
    estimate: Estimate
    systematic: float = 0
    fit: str = ""


class _Scale:
    """Where each value of the key lies. If any is text, all are evenly spaced."""

    def __init__(self, study: Study) -> None:
        assert study.against is not None
        keys = (study.against_value(series, point) for series in study.series for point in series.points)
        values = [key for key in dict.fromkeys(keys) if key is not None]
        numbers = sorted(value for value in values if not isinstance(value, str))
        texts = [value for value in values if isinstance(value, str)]
        self._places = {value: float(place) for place, value in enumerate([*numbers, *texts]) if texts}
        self.ticks = {place: str(value) for value, place in self._places.items()}
        wide = not texts and len(numbers) > 1 and 0 < 20 * numbers[0] < numbers[-1]
        unit = " [GeV]" if study.against.rpartition(".")[2] in _IN_GEV else ""
        self.axis = Axis(study.against + unit, "log" if wide else "linear", plain=True)

    def place(self, value: Any) -> float:
        return self._places[value] if self._places else float(value)


def charts(study: Study) -> list[Chart | None]:
    if study.against is None:
        return []
    scale = _Scale(study)

    def chart(name: str, title: str, axis: Axis, panel: Callable[[_Group, str], Panel]) -> Chart | None:
        return panel_chart(
            f"against_{name}", f"{title} against {study.against}", "A level is a file without this key.",
            Frame(scale.axis, axis), [panel(group, name) for group in _groups(study)],
        )

    def intercept_panel(group: _Group, name: str) -> Panel:
        readings = [
            _Reading(series, study.against_value(series), fit.estimate, fit.systematic or 0, kind)
            for series in group for kind, fit in series.intercept.fits.items() if study.against != "scan.Y"
        ]
        return _panel(study, scale, _title(group, []), readings)

    def estimate_panel(group: _Group, name: str) -> Panel:
        chosen = longest_points(group, lambda point: point.estimate(name))
        title = _title(group, [point for _, point in chosen])
        if study.against == "scan.Y":
            chosen = [(series, point) for series in group for point in series.points]
            title = _title(group, [])
        readings = [
            _Reading(series, study.against_value(series, point), estimate)
            for series, point in chosen if (estimate := point.estimate(name))
        ]
        panel = _panel(study, scale, title, readings)
        if name == "green" and study.against in ("model.q_a", "model.q_b"):
            panel.traces += _diffusion_prediction([point for _, point in chosen], study.against[-3:])
        return panel

    return [chart("intercepts", "The intercept", DELTA, intercept_panel)] + [
        chart(name, title, axis, estimate_panel) for name, (title, axis) in _QUANTITIES.items()
    ]


def _groups(study: Study) -> list[list[Series]]:
    return [study.series] if study.against == "scan.alpha_s" else [group for _, group in by_coupling(study)]


def _title(group: _Group, points: Sequence[Point]) -> str:
    if len({series.alpha_s for series in group}) == 1:
        return coupling_title(group[0].alpha_s, (point.Y for point in points))
    rapidities = {point.Y for point in points}
    return f"$Y$ = {points[0].Y:g}" if len(rapidities) == 1 else "at the largest $Y$" if points else ""


def _panel(study: Study, scale: _Scale, title: str, readings: Sequence[_Reading]) -> Panel:
    families = list(dict.fromkeys(map(study.differences, range(len(study.files)))))
    curves: dict[tuple[str, str, int | None], list[_Reading]] = {}
    for reading in readings:
        level = reading.series.file if reading.key is None else None
        curves.setdefault((study.differences(reading.series.file), reading.fit, level), []).append(reading)
    traces = []
    for (family, fit, level), members in curves.items():
        variant = FITS.index(fit) if fit else 0
        style = style_of(families.index(family) if len(families) > 1 else variant, variant)
        label = ": ".join(filter(None, [family, fit])) or members[0].series.results.method
        x = floats([0 if level is not None else scale.place(member.key) for member in members])
        order = x.argsort()
        value, error, systematic = floats([(*m.estimate, m.systematic) for m in members])[order].T
        trace = Trace("points", x[order], value, style, label, error, systematic, joined=not scale.ticks)
        traces.append(trace if level is None else replace(trace, kind="level", error=error + systematic))
    if all(trace.kind == "level" for trace in traces):
        return Panel()
    return Panel(title, results_first(traces), ticks=scale.ticks)


def _diffusion_prediction(points: Sequence[Point], end: str) -> Iterator[Trace]:
    """q_a q_b G ∝ exp(−ln²(q_a²/q_b²)/(4BY)), through the point whose ends are most alike."""
    if len(points) < 2:
        return
    anchor = min(points, key=lambda point: abs(math.log(point["q_a"] / point["q_b"])))
    if (alpha_s := plain_coupling(anchor)) is None:
        return
    other = anchor["q_a" if end == "q_b" else "q_b"]
    q = np.append(np.geomspace(min(p[end] for p in points), max(p[end] for p in points), 80), anchor[end])
    shape = np.exp(-np.log(q / other) ** 2 / (theory.diffusion_constant(alpha_s) * anchor.Y)) / q
    yield Trace("line", q[:-1], anchor["green"] * shape[:-1] / shape[-1], PREDICTION,
                "BFKL diffusion, scaled to the nearest ends")
