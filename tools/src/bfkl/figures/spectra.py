"""The summary's distributions."""

from collections.abc import Iterator

import numpy as np

from ..estimates import Histogram
from ..point import Point
from ..study import Series, Study
from .chart import Chart
from .layout import RAPIDITY, Pens, dots, point_panels
from .render import panel_chart
from .traces import Axis, Frame, Trace


def charts(study: Study) -> list[Chart | None]:
    pens = Pens(study)
    return [
        _chart(
            pens, "multiplicity", "Number of rungs", "The probability that a ladder emits n gluons.",
            Frame(Axis("rungs $n$", "count"), Axis("$P(n)$")),
        ),
        _chart(
            pens, "phi", "Azimuthal angle between the ends", "For dijets, 0 is back to back.",
            Frame(Axis(r"$|\varphi|$ [rad]"), Axis(r"d$P$/d$|\varphi|$ [rad$^{-1}$]", "log", from_zero=True)),
        ),
        _chart(
            pens, "jet_multiplicity", "Number of jets", "The share of events with that many anti-kt jets.",
            Frame(Axis(r"$N_\mathrm{jets}$", "count"), Axis(r"$P(N_\mathrm{jets})$")),
        ),
        _chart(
            pens, "jet_pt", "Transverse momentum of jets", "Jets per event and per GeV.",
            Frame(Axis("$p_T$ [GeV]", "log"), Axis("d$N$/d$p_T$ [GeV$^{-1}$]", "log")),
        ),
        _chart(
            pens, "jet_rapidity", "Rapidity of jets", "Jets per event and per unit of rapidity.",
            Frame(RAPIDITY, Axis("d$N$/d$y$ [jets per unit $y$]", from_zero=True)),
        ),
    ]


def _chart(pens: Pens, name: str, title: str, caption: str, frame: Frame) -> Chart | None:
    def traces(series: Series, point: Point) -> Iterator[Trace]:
        found = point.distribution(name)
        if isinstance(found, Histogram):
            yield Trace("bins", found.x, found.value, *pens(series), found.error, half_width=np.diff(found.edges) / 2)
        elif found and name == "multiplicity":
            yield Trace("steps", found.x, found.value, *pens.for_curve(series), found.error)
        elif found:
            yield dots(found, pens(series), joined=True)

    panels = point_panels(pens, lambda point: point.distribution(name), traces)
    return panel_chart(name, title, caption, frame, panels)
