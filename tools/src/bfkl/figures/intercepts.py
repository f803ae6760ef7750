"""The intercept against the coupling."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from matplotlib.ticker import MaxNLocator

from .. import theory
from ..estimates import floats
from ..intercepts import FITS, Fit
from ..study import Series, Study, infrared_settings
from .chart import Chart
from .layout import Pens, joined, papers_coupling, results_first
from .render import panel_chart
from .traces import PREDICTION, SECOND_PREDICTION, Axis, Frame, Panel, Style, Trace
from .wording import FIT_NAMES, with_quality

DELTA = Axis(r"intercept $\Delta$")
_MOST_MODELS_WITH_ALL_FITS = 3
_LEAST_JOINED = 6


def drawn_fits(study: Study, series: Series, models: int) -> dict[str, Fit]:
    """Among many models, the paper's fits are drawn only where there is no limit."""
    fits = series.intercept.fits
    crowded = models > _MOST_MODELS_WITH_ALL_FITS and "asymptotic" in fits
    return {name: fits[name] for name in study.fits or (["asymptotic"] if crowded else FITS) if name in fits}


def charts(study: Study) -> list[Chart | None]:
    pens = Pens(study)
    shown = [series for series in pens.series if drawn_fits(study, series, len(pens.places))]
    fixed = [series.alpha_s for series in shown if not isinstance(series.alpha_s, str)]
    quoted = any(papers_coupling(series.points[0]) for series in shown) and study.fits != ["asymptotic"]
    last = max([*fixed, *(theory.PAPER_INTERCEPTS if quoted else [])], default=1)
    running_at = 1.25 * last
    panel = Panel(traces=list(_results(pens, running_at)))
    if fixed and any(series.physics.get("process.colour") != "octet" for series in shown):
        panel.traces += _references(shown, last, quoted)
        panel.below = [_over_bfkl(trace, last) for trace in panel.traces if trace.style != PREDICTION]
    panel.traces = results_first(panel.traces)
    if len(fixed) < len(shown):
        numbers = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(0, last) if fixed else []
        running = joined("running", study.keys.text(infrared_settings(shown), for_figure=True))
        panel.ticks = {x: f"{x:g}" for x in numbers if x < 1.05 * last} | {running_at: running}
        panel.divider = 1.12 * last if fixed else None
    return [panel_chart(
        "intercepts", "Intercept against the coupling",
        "Quote the limit Y → ∞. Thin bars are statistical errors; wide ones add the systematic of the extrapolation. "
        "The legend gives each fit's χ², from left to right." + " The stars are the paper's values." * quoted,
        Frame(Axis(r"coupling $\alpha_s$"), DELTA, r"$\Delta\,/\,\Delta_\mathrm{LL}$", 1), [panel],
    )]


def _results(pens: Pens, running_at: float) -> Iterator[Trace]:
    def place(series: Series) -> float:
        return running_at if isinstance(series.alpha_s, str) else series.alpha_s

    curves: dict[tuple[int, str, str], list[Series]] = {}
    for series in sorted(pens.series, key=place):
        for name in drawn_fits(pens.study, series, len(pens.places)):
            curves.setdefault((pens.places[series.case], name, pens.name(series)), []).append(series)
    for (_, name, model), group in sorted(curves.items(), key=lambda item: (item[0][0], FITS.index(item[0][1]))):
        fits = [series.intercept.fits[name] for series in group]
        value, error, systematic = floats([(fit.value, fit.error, fit.systematic or 0) for fit in fits]).T
        style, label = pens(group[0], "" if model and len(pens.study.fits) == 1 else FIT_NAMES[name], FITS.index(name))
        yield Trace("points", floats(list(map(place, group))), value, style,
                    with_quality(label, [fit.quality for fit in fits]), error, systematic,
                    joined=len(group) >= _LEAST_JOINED and group[-1].alpha_s != "running")


def _references(shown: Sequence[Series], last: float, quoted: bool) -> Iterator[Trace]:
    if quoted:
        x, y = floats(list(theory.PAPER_INTERCEPTS.items())).T
        yield Trace("points", x, y, Style("black", "*", fill="none"), "Haakman, Kancheli and Koch (HKK)")
    x = np.linspace(1e-3, 1.04, 60) * last
    yield Trace("line", x, theory.intercept(1) * x, PREDICTION, r"$\Delta_\mathrm{LL}=4\,\ln2\cdot3\alpha_s/\pi$")
    if any((s.points[0].get("constraint"), s.points[0].get("dy_min")) == ("collinear", 0) for s in shown):
        yield Trace("line", x, theory.collinear_intercept(x), SECOND_PREDICTION, "collinear constraint, analytic")


def _over_bfkl(trace: Trace, last: float) -> Trace:
    unit = np.where(trace.x < 1.1 * last, theory.intercept(1) * trace.x, np.nan)
    return replace(trace, label="").divided_by(unit)
