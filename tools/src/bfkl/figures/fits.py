"""The cross section against Y, with the fits that give the intercept and their residuals."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..contents import Declared
from ..estimates import Curve
from ..intercepts import Fit
from ..point import Point
from ..quantities import unit_for_figure
from ..study import Series, Study
from .chart import Chart
from .layout import SPAN, Pen, Pens, along_Y, coupling_name, dots, drawn_couplings, joined, panel_title, results_first
from .render import panel_chart
from .traces import FIT, Axis, Frame, Panel, Trace, style_of
from .wording import FIT_NAMES, typeset, with_quality

_RESIDUAL = r"ln($\sigma$ / fit)"


def charts(study: Study) -> list[Chart | None]:
    pens = Pens(study)
    main = {series.points[0].main: series.results.contents for series in pens.series if series.results.intercepts}
    units = sorted({contents.scalars.get(name, Declared()).units for name, contents in main.items()})
    unit = unit_for_figure(", or ".join(units[::-1]) or "1")
    over_born = set(main) == {"ratio_to_born"}
    sigma = r"(\sigma/\sigma_\mathrm{Born})" if over_born else r"\sigma"
    return [
        panel_chart(
            "asymptotic", "The extrapolation to infinite Y",
            "The cross section from the acceptance ratios, with the fitted exponential divided out. Ladders that "
            "the run added for the intercept are among the points. Residuals are in standard deviations.",
            Frame(SPAN._replace(scale="log"), Axis(rf"${sigma}\,e^{{-\Delta Y}}${unit}", "log"), "pull"),
            _panels(pens, _add_limit),
        ),
        panel_chart(
            "acceptance", "The paper's fit, at finite Y",
            "The cross section σ from the acceptance ratios, or the solver's. Where there are enough points, the "
            "fit ln σ = c + ΔY − ½ ln Y is drawn with its residuals.",
            Frame(SPAN, Axis(f"${sigma.strip('()')}${unit}", "log"), _RESIDUAL), _panels(pens, _add_papers_fits),
        ),
    ]


def _panels(pens: Pens, add: Callable[[Pens, Series, Panel], None]) -> list[Panel]:
    panels = []
    for group in pens.by_coupling():
        panels.append(panel := Panel(panel_title(pens.study, group)))
        for series in (series for series in group if series.results.intercepts):
            add(pens, series, panel)
        panel.traces = results_first(panel.traces)
    return panels


def _cross_section(series: Series, points: Sequence[Point], fit: str) -> Curve:
    """The one that was fitted."""
    if fit == "mean_ladder":
        return along_Y(points, "mean_ladder_sigma")
    first = series.points[0]
    return along_Y(points, "acceptance_sigma" if first.is_sampled and first.main != "sigma" else first.main)


def _pen(pens: Pens, series: Series, name: str, fit: Fit | None) -> Pen:
    """Its label gives the result, and names the coupling, since all panels share the legend."""
    style, label = pens(series, FIT_NAMES[name] * (name == "mean_ladder"), name == "mean_ladder")
    if fit is None:
        return Pen(style, label)
    if len(pens.places) == 1:  # the colour then ties each line of the legend to its panel
        style = style_of(drawn_couplings(pens.study).index(series.alpha_s), name == "mean_ladder")
    coupling = coupling_name([series], pens.study.differing_keys) * (len(pens.study.couplings) > 1)
    model = joined(coupling, pens.name(series), "mean ladder" * (name == "mean_ladder"))
    result = rf"$\Delta$ = {typeset(fit.estimate, fit.systematic)}"
    return Pen(style, with_quality(joined(model, result, by=": "), [fit.quality]))


def _sign(data: Curve) -> float:
    """The fits are to ln |σ|, since an impact factor may be negative."""
    return -1 if np.nansum(data.value) < 0 else 1


def _residuals(data: Curve, fit: Fit) -> Curve:
    assert fit.Y_min is not None and fit.Y_max is not None
    used = (data.x >= fit.Y_min) & (data.x <= fit.Y_max) & (data.value != 0)
    x, value, error = data.x[used], np.abs(data.value[used]), data.error[used]
    return Curve(x, np.log(value) - fit.log_sigma(x), error / value)


def _add_papers_fits(pens: Pens, series: Series, panel: Panel) -> None:
    for name in ("acceptance", "mean_ladder"):
        fit = series.intercept.fits.get(name)
        data = _cross_section(series, [point for point in series.points if not point.added], name)
        pen = _pen(pens, series, name, fit)
        panel.traces.append(dots(data, pen))
        if fit and fit.Y_min is not None and fit.Y_max is not None:
            Y = np.linspace(fit.Y_min, fit.Y_max, 60)
            panel.traces.append(Trace("line", Y, _sign(data) * np.exp(fit.log_sigma(Y)), FIT, "fit"))
            panel.below.append(dots(_residuals(data, fit), pen._replace(label=""), joined=True))


def _add_limit(pens: Pens, series: Series, panel: Panel) -> None:
    fit = series.intercept.asymptotic
    if fit is None or fit.Y_min is None or fit.Y_max is None:
        return
    data, pen = _cross_section(series, series.points, "asymptotic"), _pen(pens, series, "asymptotic", fit)
    decay = np.exp(-fit.value * data.x)
    Y = np.geomspace(fit.Y_min, fit.Y_max, 60)
    notes = ("The first error is statistical, and the second that of the extrapolation.",) * bool(fit.systematic)
    panel.traces += [replace(dots(Curve(data.x, data.value * decay, data.error * decay), pen), notes=notes),
                     Trace("line", Y, _sign(data) * np.exp(fit.log_sigma(Y) - fit.value * Y), FIT, "fit")]
    found = _residuals(data, fit)
    with np.errstate(divide="ignore", invalid="ignore"):
        pulls = Curve(found.x, found.value / found.error, np.ones(len(found.x)))
    panel.below.append(dots(pulls, pen._replace(label="")))
