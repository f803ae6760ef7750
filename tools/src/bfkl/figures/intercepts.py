"""The intercept against the coupling."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from matplotlib.ticker import MaxNLocator

from .. import theory
from ..estimates import floats
from ..intercepts import FITS
from ..study import Study
from .chart import Chart
from .layout import pen
from .render import panel_chart
from .traces import PREDICTION, SECOND_PREDICTION, Axis, Frame, Panel, Style, Trace

DELTA = Axis(r"intercept $\Delta$")


def chart(study: Study) -> Chart | None:
    fixed = [alpha_s for alpha_s in study.couplings if not isinstance(alpha_s, str)]
    last = max([*fixed, *theory.PAPER_INTERCEPTS])
    running_at = 1.25 * last
    panel = Panel(traces=list(_results(study, running_at)))
    if not panel.has_results:
        return None
    if fixed:
        panel.traces += _references(study, last)
        panel.below = [_over_bfkl(trace, last) for trace in panel.traces if trace.style != PREDICTION]
    if "running" in study.couplings:
        numbers = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(0, last) if fixed else []
        panel.ticks = {x: f"{x:g}" for x in numbers if x < 1.05 * last} | {running_at: "running"}
    return panel_chart(
        "intercepts", "Intercept against the coupling",
        "Thin bars are statistical errors; wide ones add the systematic of the extrapolation to infinite Y. "
        "The paper's values are those of hep-ph/9610528, for its own settings.",
        Frame(Axis(r"coupling $\alpha_s$"), DELTA, r"$\Delta$ / BFKL", 1), [panel],
    )


def _results(study: Study, running_at: float) -> Iterator[Trace]:
    for file in range(len(study.files)):
        for variant, name in enumerate(FITS):
            group = [s for s in study.series if s.file == file and name in s.intercept.fits]
            if group:
                x = floats([running_at if s.alpha_s == "running" else s.alpha_s for s in group])
                fits = [series.intercept.fits[name] for series in group]
                value, error, systematic = floats([(f.value, f.error, f.systematic or 0) for f in fits]).T
                yield Trace("points", x, value, *pen(study, group[0], name, variant), error, systematic)


def _references(study: Study, last: float) -> Iterator[Trace]:
    x, y = floats(list(theory.PAPER_INTERCEPTS.items())).T
    yield Trace("points", x, y, Style("black", "*", fill="none"), "Haakman, Kancheli and Koch")
    x = np.linspace(1e-3, 1.04, 60) * last
    yield Trace("line", x, theory.intercept(1) * x, PREDICTION, "BFKL, 4 ln 2 · 3αₛ/π")
    if any(series.points[0]["constraint"] == "collinear" for series in study.series):
        yield Trace("line", x, theory.collinear_intercept(x), SECOND_PREDICTION, "BFKL, collinear constraint")


def _over_bfkl(trace: Trace, last: float) -> Trace:
    unit = np.where(trace.x < 1.1 * last, theory.intercept(1) * trace.x, np.nan)
    error, systematic = (None if bar is None else bar / unit for bar in (trace.error, trace.systematic))
    return replace(trace, y=trace.y / unit, error=error, systematic=systematic, label="")
