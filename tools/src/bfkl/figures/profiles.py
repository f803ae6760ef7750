"""Figures against the rapidity y along the ladder."""

from collections.abc import Iterator

import numpy as np

from .. import theory
from ..point import Point
from ..study import Series, Study
from .chart import Chart
from .layout import RAPIDITY, pen, plain_coupling, point_panels
from .render import panel_chart
from .traces import FIT, PREDICTION, Axis, Frame, Trace


def charts(study: Study) -> list[Chart | None]:
    return [
        _chart(
            study, "diffusion", "abs_log_q", "Diffusion in transverse momentum",
            "The paper's Fig. 2, with its error band and the fitted line. BFKL predicts the slope "
            "C = 20.5 αₛ for massless gluons at large Y.", r"$\langle|\ln(q^2/q_a^2)|\rangle^2$",
        ),
        _chart(
            study, "density", "density", "Density of rungs",
            "The paper's Fig. 3, with its error band and the fit C₀ + C₁√y. The paper's BFKL estimate, "
            "1.6 αₛ^(3/2) √(y(Y − y)/Y), has no constant term.",
            r"$\rho$ [rungs per unit $y$]",
        ),
        _chart(
            study, "hard_fraction", "hard_fraction", "Is the ladder perturbative?",
            "The share of propagators at y whose transverse momentum is over 1 GeV.",
            "share with $|q|$ > 1 GeV",
        ),
        _chart(
            study, "multi_regge_fraction", "multi_regge_fraction", "Does multi-Regge kinematics hold?",
            "The share of rungs near y that follow a rapidity interval of more than 1.",
            r"share with $\delta y$ > 1",
        ),
    ]


def _chart(study: Study, name: str, profile: str, title: str, caption: str, y_label: str) -> Chart | None:
    def traces(series: Series, point: Point) -> Iterator[Trace]:
        curve = point.profile(profile)
        assert curve is not None
        value, error = curve.value, curve.error
        if name == "diffusion":
            value, error = value**2, 2 * value * error
            yield from _diffusion_lines(point, float(np.nanmax(value, initial=0)))
        elif name == "density":
            yield from _density_lines(point)
        yield Trace("band", curve.x, value, *pen(study, series), error)

    panels = point_panels(study, lambda point: point.profile(profile), traces)
    return panel_chart(name, title, caption, Frame(RAPIDITY, Axis(y_label)), panels)


def _diffusion_lines(point: Point, highest: float) -> Iterator[Trace]:
    if point["diffusion_slope"] is not None and point["diffusion_offset"] is not None:
        y = np.array([point.summary["fits"][end] for end in ("y_min", "y_max")])
        yield Trace("line", y, point["diffusion_offset"] + point["diffusion_slope"] * y, FIT, "fit")
    if alpha_s := plain_coupling(point):
        slope = theory.diffusion_slope(alpha_s)
        y = np.array([0, min(point.Y / 2, 1.2 * highest / slope)])  # it stops before it would set the scale
        yield Trace("line", y, slope * y, PREDICTION, "BFKL, C y")


def _density_lines(point: Point) -> Iterator[Trace]:
    if point["c0"] is not None and point["c1"] is not None:
        y = np.linspace(point.summary["fits"]["y_min"], point.summary["fits"]["y_max"], 60)
        yield Trace("line", y, point["c0"] + point["c1"] * np.sqrt(y), FIT, "fit")
    if alpha_s := plain_coupling(point):
        y = np.linspace(0, point.Y, 201)
        yield Trace("line", y, theory.rung_density(alpha_s, y, point.Y), PREDICTION, "BFKL at large Y")
