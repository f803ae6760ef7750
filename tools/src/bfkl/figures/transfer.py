"""Figures against the momentum transfer t."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from .. import theory
from ..estimates import Floats, floats
from ..study import Series, Study
from .chart import Chart
from .layout import coupling_name, curve_of, joined, model_name, results_first, thinned, typed_points, unhidden
from .render import panel_chart
from .traces import PREDICTION, SECOND_PREDICTION, Axis, Frame, Panel, Style, Trace, style_of

if TYPE_CHECKING:
    from ..jpsi import Datum

_KEY = "process.t"
_TRANSFER = r"$-t$ [GeV$^2$]"


def charts(study: Study) -> list[Chart | None]:
    """A family is the series that differ only in t."""
    families: dict[Hashable, list[Series]] = {}
    for series in study.series:
        if series.physics.get(_KEY) is not None:
            others = tuple(item for item in series.physics.items() if item[0] != _KEY)
            families.setdefault((series.file, series.alpha_s, others), []).append(series)
    scans = [sorted(family, key=_transfer) for family in families.values() if len(family) > 1]
    return [_trajectory(study, scans), _cross_section(study, scans)] if scans else []


def _transfer(series: Series) -> float:
    return abs(float(series.physics[_KEY]))


def _name(study: Study, series: Series) -> str:
    return joined(coupling_name([series], study.differing_keys), model_name(study, series, [_KEY]))


def _trajectory(study: Study, scans: Sequence[list[Series]]) -> Chart | None:
    def traces(place: int, family: list[Series]) -> Iterator[Trace]:
        fits = [(_transfer(s), fit.value, fit.error, fit.systematic or 0)
                for s in family if (fit := s.intercept.asymptotic)]
        if not fits:
            return
        t, value, error, systematic = floats(fits).T
        first = family[0]
        yield Trace("points", t, value, unhidden(style_of(place), study, first.points[0]), _name(study, first), error,
                    systematic, joined=first.intercept.bfkl is None)
        if first.intercept.bfkl is None or isinstance(first.alpha_s, str):
            return
        t = np.linspace(math.sqrt(t[0]), math.sqrt(t[-1]), 101)**2
        if first.physics["process.colour"] == "octet":
            gluon = theory.gluon_trajectory(first.alpha_s, t / first.physics["model.mu"]**2)
            yield Trace("line", t, gluon, PREDICTION, r"the gluon's trajectory $\epsilon(\sqrt{-t})$")
        else:
            yield Trace("line", t, np.full_like(t, first.intercept.bfkl), SECOND_PREDICTION,
                        r"$4\,\ln2\cdot3\alpha_s/\pi$")

    return panel_chart(
        "trajectory", "The Regge trajectory",
        "The limit Y → ∞ at each t. Thin bars are statistical errors; wide ones add the systematic.",
        Frame(Axis(_TRANSFER), Axis(r"$\Delta(t)$")),
        [Panel(traces=results_first(trace for place, family in enumerate(scans) for trace in traces(place, family)))],
    )


def _cross_section(study: Study, scans: Sequence[list[Series]]) -> Chart | None:
    def panel(family: list[Series]) -> Panel:
        alpha_s, found = family[0].alpha_s, Panel(_name(study, family[0]))
        points = [(_transfer(series), point) for series in family for point in typed_points(study, series)
                  if _transfer(series) > 0 and point.get("dsigma_dt")]
        if isinstance(alpha_s, str):
            return found
        for Y in thinned(rapidities):
            if not (chosen := [(t, point.get("dsigma_dt")) for t, point in points if point.Y == Y]):
                continue
            curve = curve_of(*zip(*chosen))
            ours = Trace("points", curve.x, curve.value, style_of(thinned(rapidities).index(Y)), f"$Y$ = {Y:g}",
                         curve.error)
            massless = theory.mueller_tang(alpha_s, Y, curve.x)
            found.traces += [ours, Trace("line", curve.x, massless, PREDICTION, "massless gluons (Mueller and Tang)")]
            found.below.append(replace(ours, label="").divided_by(massless))
        return replace(found, traces=results_first(found.traces))

    rapidities = sorted({point.Y for family in scans for series in family for point in typed_points(study, series)})
    return panel_chart(
        "jet_gap_jet", "Jet–gap–jet scattering", "Two quarks exchange a colour singlet across the rapidity gap Y.",
        Frame(Axis(_TRANSFER, "log"), Axis(r"d$\sigma$/d$t$ [pb/GeV$^2$]", "log"), "over massless", 1),
        thinned([drawn for family in scans if (drawn := panel(family)).traces]),
    )


def jpsi_chart(data: Sequence["Datum"], ours: Floats, coupling: str) -> Chart:
    panel = Panel(r"$\gamma\,p\to J/\psi\;Y$ at $W$ = 100 GeV")
    for place, experiment in enumerate(dict.fromkeys(datum.experiment for datum in data)):
        t, value, down, up, predicted = floats([
            (datum.t_mean, datum.dsigma_dt, datum.err_down, datum.err_up, prediction)
            for datum, prediction in zip(data, ours) if datum.experiment == experiment
        ]).T
        measured = Trace("points", t, value, style_of(place), experiment, up, error_below=down)
        panel.traces += [measured, Trace("line", t, predicted, Style(f"C{place}"), f"BFKL with {experiment}'s cuts")]
        panel.below.append(replace(measured, label="").divided_by(predicted))
    frame = Frame(Axis(_TRANSFER, "log"), Axis(r"d$\sigma$/d$t$ [nb/GeV$^2$]", "log"), "data / BFKL", 1)
    chart = panel_chart("jpsi", "J/ψ production at large |t|", "", frame, [panel])
    assert chart is not None
    return replace(chart, model=coupling)
