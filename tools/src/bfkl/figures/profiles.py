"""Shares against the rapidity y along the ladder."""

from ..point import Point
from ..study import Study
from .chart import Chart
from .curves import Finding, curves_chart
from .layout import RAPIDITY, Pens
from .traces import Axis, Frame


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
    def find(point: Point) -> Finding:
        curve = point.profile(name)
        assert curve is not None
        return Finding(curve)

    frame = Frame(RAPIDITY, Axis(y_label, from_zero=True))
    return curves_chart(pens, name, title, caption, frame, lambda point: point.profile(name), find)
