"""Figures against the rapidity span Y."""

from collections.abc import Iterator

import numpy as np

from .. import theory
from ..estimates import Curve, Floats
from ..point import Point
from ..study import Series, Study
from . import intercepts
from .chart import Chart
from .layout import (
    SPAN, Pen, along_Y, by_coupling, coupling_title, dots, pen, plain_coupling, results_first, scan_panels,
)
from .render import panel_chart
from .traces import DASHES, PREDICTION, Axis, Frame, Panel, Style, Trace

_MOMENTS = {"cos_phi": "⟨cos φ⟩", "cos_2phi": "⟨cos 2φ⟩", "cos_3phi": "⟨cos 3φ⟩"}
_RATIOS = {"cos_2phi_over_cos_phi": (2, 1), "cos_3phi_over_cos_phi": (3, 1), "cos_3phi_over_cos_2phi": (3, 2)}
_DIJET_PREDICTION = "BFKL, massless gluons"


def charts(study: Study) -> list[Chart | None]:
    return [
        intercepts.chart(study),
        _acceptance(study),
        _against_Y(
            study, "ratio_to_born", "Dijet cross section", "The cross section over its Born value.",
            Axis(r"$\sigma\,/\,\sigma_\mathrm{Born}$", "log"), {"ratio_to_born": ""},
        ),
        _against_Y(
            study, "decorrelation", "Azimuthal decorrelation",
            "φ is the angle between the first and the last propagator; for dijets, 0 is back to back.",
            Axis(r"$\langle\cos m\varphi\rangle$"), _MOMENTS,
        ),
        _against_Y(
            study, "moment_ratios", "Ratios of azimuthal moments", "Of dijets, with correlated errors.",
            Axis("ratio of moments"), {name: f"C{m} / C{n}" for name, (m, n) in _RATIOS.items()},
        ),
        _against_Y(
            study, "jet_count", "Mean number of jets", "Anti-kt jets above the threshold.",
            Axis("jets an event"), {"jet_multiplicity": ""},
        ),
        _against_Y(
            study, "jet_gap_fraction", "Events without a jet", "The share with no jet between the ends.",
            Axis("gap fraction", "log"), {"jet_gap_fraction": ""},
        ),
        _against_Y(
            study, "jet_mean_gap", "Distance between jets", "The mean rapidity between neighbouring jets.",
            Axis(r"mean gap $\langle\Delta y\rangle$"), {"jet_mean_gap": ""},
        ),
    ]


def _against_Y(
    study: Study, name: str, title: str, caption: str, axis: Axis, quantities: dict[str, str]
) -> Chart | None:
    def traces(series: Series) -> Iterator[Trace]:
        Y = np.linspace(series.points[0].Y, series.points[-1].Y, 60)
        for variant, (quantity, label) in enumerate(quantities.items()):
            prediction = _dijet_prediction(series.points[0], quantity, Y) if Y[0] < Y[-1] else None
            yield dots(along_Y(series, quantity), pen(study, series, label, variant), prediction is None)
            if prediction is not None:
                yield Trace("line", Y, prediction, PREDICTION, _DIJET_PREDICTION)

    return panel_chart(name, title, caption, Frame(SPAN, axis), scan_panels(study, traces))


def _dijet_prediction(point: Point, quantity: str, Y: Floats) -> Floats | None:
    alpha_s = plain_coupling(point, "dijet")
    if alpha_s is None or point["k_min"] != point["k_min_b"] or point["k_max"] is not None:
        return None
    if quantity == "ratio_to_born":
        return theory.dijet_moment(alpha_s, 0, Y)
    orders = _RATIOS | {name: (m, 0) for m, name in enumerate(_MOMENTS, 1)}
    if quantity not in orders:
        return None
    above, below = (theory.dijet_moment(alpha_s, m, Y) for m in orders[quantity])
    return above / below


def _fitted_quantity(series: Series, fit: str) -> str:
    if fit == "mean_ladder":
        return "mean_ladder_sigma"
    if series.results.method == "solver":
        return "green" if series.points[0]["process"] == "ladder" else "ratio_to_born"
    return "sigma" if series.results.method == "paper" else "acceptance_sigma"


def _acceptance(study: Study) -> Chart | None:
    panels = []
    for alpha_s, group in by_coupling(study):
        panel = Panel(coupling_title(alpha_s))
        for series in group:
            _add_growth(study, series, panel)
        panel.traces = results_first(panel.traces)
        panels.append(panel)
    in_GeV = {s.results.method != "paper" and s.points[0]["process"] == "ladder" for s in study.series}
    unit = "" if in_GeV == {False} else " [GeV$^{-2}$]" if in_GeV == {True} else " [GeV$^{-2}$, or 1]"
    return panel_chart(
        "acceptance", "Acceptance ratios and the intercept fits",
        "The cross section σ from the acceptance ratios, or the solver's, with the fits that give Δ and "
        "their residuals. It is in GeV⁻², but a pure number for method paper and for dijets.",
        Frame(SPAN, Axis(r"$\sigma$" + unit, "log"), r"ln($\sigma$ / fit)"), panels,
    )


def _add_growth(study: Study, series: Series, panel: Panel) -> None:
    panel.traces.append(dots(along_Y(series, _fitted_quantity(series, "acceptance")), pen(study, series)))
    panel.traces.append(dots(along_Y(series, "mean_ladder_sigma"), pen(study, series, "mean ladder", 2)))
    for variant, name in enumerate(["acceptance", "asymptotic", "mean_ladder"]):
        fit = series.intercept.fits.get(name)
        if fit is None or fit.Y_min is None or fit.Y_max is None:
            continue
        Y = np.linspace(fit.Y_min, fit.Y_max, 60)
        line = Style("black", dashes=DASHES[variant + 1])
        panel.traces.append(Trace("line", Y, np.exp(fit.log_sigma(Y)), line, f"{name} fit"))
        data = along_Y(series, _fitted_quantity(series, name))
        used = (data.x >= fit.Y_min) & (data.x <= fit.Y_max) & (data.value > 0)
        x, value, error = data.x[used], data.value[used], data.error[used]
        residuals = Curve(x, np.log(value) - fit.log_sigma(x), error / value)
        style, label = pen(study, series, f"residuals of the {name} fit", variant)
        shown = label if name == "asymptotic" else ""  # the others look like the points above them
        panel.below.append(dots(residuals, Pen(style._replace(dashes=line.dashes), shown), joined=True))
