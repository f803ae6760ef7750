"""Shares against the rapidity y along the ladder."""

from collections.abc import Iterator

from ..point import Point
from ..study import Series, Study
from .chart import Chart
from .layout import RAPIDITY, Pens, point_panels
from .render import panel_chart
from .traces import Axis, Frame, Trace


def charts(study: Study) -> list[Chart | None]:
    pens = Pens(study)
    return [
        _chart(
            pens, "hard_fraction", "Is the ladder perturbative?",
            "The share of propagators at y whose transverse momentum is over 1 GeV.", "share with $|q|$ > 1 GeV",
        ),
        _chart(
            pens, "multi_regge_fraction", "Does multi-Regge kinematics hold?",
            "The share of rungs near y that follow a rapidity interval of more than 1.", r"share with $\delta y$ > 1",
        ),
    ]


def _chart(pens: Pens, name: str, title: str, caption: str, y_label: str) -> Chart | None:
    def traces(series: Series, point: Point) -> Iterator[Trace]:
        curve = point.profile(name)
        assert curve is not None
        yield Trace("band", curve.x, curve.value, *pens.for_curve(series), curve.error)

    panels = point_panels(pens, lambda point: point.profile(name), traces)
    return panel_chart(name, title, caption, Frame(RAPIDITY, Axis(y_label)), panels)
