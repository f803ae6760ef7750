"""Curves against the rapidity y along the ladder. One that is not listed is labelled as its file describes it."""

from ..contents import Declared
from ..quantities import described, unit_for_figure
from ..study import Study
from .chart import Chart
from .curves import Finding, curves_chart
from .layout import RAPIDITY, Pens
from .paper import DRAWN_HERE
from .traces import Axis, Frame

# The title, the caption and the axis's label.
_WORDING = {
    "hard_fraction": (
        "Is the ladder perturbative?", "The share of propagators at y whose transverse momentum is over 1 GeV.",
        "share with $|q|$ > 1 GeV"),
    "multi_regge_fraction": (
        "Does multi-Regge kinematics hold?",
        "The share of rungs near y that follow a rapidity interval of more than 1.", r"share with $\delta y$ > 1"),
}


def charts(study: Study) -> list[Chart | None]:
    declared = {name: found for results in study.files for name, found in results.contents.profiles.items()}
    return [_chart(Pens(study), name, found) for name, found in declared.items() if name not in DRAWN_HERE]


def _chart(pens: Pens, name: str, declared: Declared) -> Chart | None:
    title, label = described(name, declared)
    title, caption, label = _WORDING.get(name, (title, "", label + unit_for_figure(declared.units)))
    return curves_chart(pens, name, title, caption, Frame(RAPIDITY, Axis(label, from_zero=True)),
                        lambda point: point.profiles.get(name), lambda point: Finding(point.profiles[name]))
