"""The summary's distributions."""

from collections.abc import Iterator

import numpy as np

from ..estimates import Curve, Histogram
from ..point import Point
from ..study import Series, Study
from .chart import Chart
from .layout import RAPIDITY, pen, point_panels
from .render import panel_chart
from .traces import Axis, Frame, Trace

_LEAST_SHARE = 1e-3


def charts(study: Study) -> list[Chart | None]:
    return [
        _chart(
            study, "rung_interval", "Rapidity between rungs",
            "The paper's Fig. 4: the mean interval before rung N, over the ladders that have one. It ends "
            "where fewer than one ladder in a thousand do.",
            Frame(Axis("rung number $N$", "count"), Axis(r"rapidity interval $\langle\delta y_N\rangle$")),
        ),
        _chart(
            study, "multiplicity", "Number of rungs", "The probability that a ladder emits n gluons.",
            Frame(Axis("rungs $n$", "count"), Axis("$P(n)$")),
        ),
        _chart(
            study, "phi", "Azimuthal angle between the dijets", "0 is back to back.",
            Frame(Axis(r"$|\varphi|$ [rad]"), Axis(r"d$P$/d$|\varphi|$ [rad$^{-1}$]", "log")),
        ),
        _chart(
            study, "jet_multiplicity", "Number of jets", "The share of events with that many anti-kt jets.",
            Frame(Axis("jets", "count"), Axis("share of events")),
        ),
        _chart(
            study, "jet_pt", "Transverse momentum of jets", "Jets an event and GeV.",
            Frame(Axis("$p_T$ [GeV]", "log"), Axis("d$N$/d$p_T$ [GeV$^{-1}$]", "log")),
        ),
        _chart(
            study, "jet_rapidity", "Rapidity of jets", "Jets an event and unit of rapidity.",
            Frame(RAPIDITY, Axis("d$N$/d$y$ [jets per unit $y$]")),
        ),
    ]


def _chart(study: Study, name: str, title: str, caption: str, frame: Frame) -> Chart | None:
    def traces(series: Series, point: Point) -> Iterator[Trace]:
        found = point.distribution(name)
        drawn_with = pen(study, series)
        if isinstance(found, Histogram):
            yield Trace("bins", found.x, found.value, *drawn_with, found.error,
                        half_width=np.diff(found.edges) / 2)
        elif found:
            shown = slice(_common_rungs(point, found) if name == "rung_interval" else None)
            x, value, error = found.x[shown], found.value[shown], found.error[shown]
            yield Trace("band" if len(x) > 12 else "points", x, value, *drawn_with, error, joined=True)

    panels = point_panels(study, lambda point: point.distribution(name), traces)
    return panel_chart(name, title, caption, frame, panels)


def _common_rungs(point: Point, intervals: Curve) -> int:
    """Beyond this many rungs the means rest on a handful of ladders, whose scatter would set the scale."""
    shares = point.distribution("multiplicity")
    if shares is None:
        return len(intervals.x)
    at_least = np.nancumsum(shares.value[:0:-1])
    return max(1, int((at_least >= _LEAST_SHARE).sum()))
