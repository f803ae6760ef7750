"""The summary's distributions. One that is not listed is labelled as its file describes it."""

from collections.abc import Iterator

import numpy as np

from ..contents import OWN, Declared
from ..estimates import Curve, Histogram
from ..point import Point
from ..quantities import described, unit_for_figure
from ..study import Series, Study
from .chart import Chart
from .layout import RAPIDITY, Pens, dots, point_panels
from .paper import DRAWN_HERE
from .render import panel_chart
from .traces import Axis, Frame, Trace, scale_band

# The title, the caption and the axes.
_WORDING = {
    "multiplicity": (
        "Number of rungs", "The probability that a ladder emits n gluons.",
        Frame(Axis("rungs $n$", "count"), Axis("$P(n)$"))),
    "phi": (
        "Azimuthal angle",
        "Between the ends, or between the jets furthest apart. For jets, 0 is back to back.",
        Frame(Axis(r"$|\varphi|$ [rad]"), Axis(r"d$P$/d$|\varphi|$ [rad$^{-1}$]", "log", from_zero=True))),
    "jet_multiplicity": (
        "Number of jets", "The share of events with that many anti-kt jets.",
        Frame(Axis(r"$N_\mathrm{jets}$", "count"), Axis(r"$P(N_\mathrm{jets})$"))),
    "jet_pt": (
        "Transverse momentum of jets", "Jets per event and per GeV.",
        Frame(Axis("$p_T$ [GeV]", "log"), Axis("d$N$/d$p_T$ [GeV$^{-1}$]", "log"))),
    "jet_rapidity": (
        "Rapidity of jets", "Jets per event and per unit of rapidity.",
        Frame(RAPIDITY, Axis("d$N$/d$y$ [jets per unit $y$]", from_zero=True))),
}


def charts(study: Study) -> list[Chart | None]:
    pens = Pens(study)
    wording = {name: _WORDING.get(name) or _wording(name, point.contents.distributions[name], found)
               for series in study.series for point in series.points for name, found in point.distributions.items()}
    return [_chart(pens, name, *words) for name, words in wording.items() if name not in DRAWN_HERE]


def _wording(name: str, declared: Declared, example: Curve | Histogram) -> tuple[str, str, Frame]:
    title, label = described(name, declared)
    variable = declared.variable.replace("$", r"\$")
    if isinstance(example, Curve):
        return title, "", Frame(Axis(variable, "count"), Axis(label + unit_for_figure(declared.units)))
    caption = ""
    if name.startswith(OWN):  # whose description is that of its variable
        caption = "Your own observable: entries per ladder and per unit of x."
        variable, label = f"{label}, $x$", "d$N$/d$x$"
    elif label == name.replace("_", " "):  # its description is too long for an axis
        label = f"per unit of {variable}"
    widths = np.diff(example.edges)
    spread = example.edges[0] > 0 and widths[-1] > 5 * widths[0]
    x_axis = Axis(variable + unit_for_figure(declared.variable_units), "log" if spread else "linear")
    return title, caption, Frame(x_axis, Axis(label + unit_for_figure(declared.units), "log", from_zero=True))


def _chart(pens: Pens, name: str, title: str, caption: str, frame: Frame) -> Chart | None:
    def traces(series: Series, point: Point) -> Iterator[Trace]:
        found, pen = point.distributions[name], pens(series)
        if isinstance(found, Histogram):
            half_width = np.diff(found.edges) / 2
            yield Trace("bins", found.x, found.value, *pen, found.error, half_width=half_width)
            if band := point.histogram_band(name):
                yield scale_band(found.x, half_width, *band, pen.style.colour)
        elif name == "multiplicity":
            yield Trace("steps", found.x, found.value, *pens.for_curve(series), found.error)
        else:
            yield dots(found, pen, joined=True)

    def has(point: Point) -> bool:
        return name in point.distributions and bool(np.isfinite(point.distributions[name].value).any())

    return panel_chart(name, title, caption, frame, point_panels(pens, has, traces))
