"""The figures of a fit."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from matplotlib.ticker import MaxNLocator, NullFormatter

from ..estimates import Floats, floats
from ..figures import Chart
from ..figures.artists import draw_trace
from ..figures.chart import Drawing, new_drawing
from ..figures.render import panel_chart
from ..figures.traces import GUIDE, PREDICTION, Axis, Frame, Panel, Style, Trace, curve_style, style_of
from .findings import GLUON_K2, GLUON_X, gluon, slopes
from .fitting import Fit
from .measurements import Measurements
from .model import Prediction

_MOST_PANELS = 48


def chart(name: str, found: Fit, charm: Measurements) -> Chart | None:
    """None if the points leave it nothing to show."""
    credit = found.data.credit.replace("$", r"\$")
    verdict = rf"$\chi^2$ = {found.chi2:.1f} for {len(found.data)} points. Data: {credit}"
    if name == "slope":
        return _slope(found, verdict)
    if name == "gluon":
        return _gluon(found)
    if name == "ratio":
        return _grid(name, "data / fit", _ratios(found), verdict)
    if name == "charm":
        panels = _over_data(found, charm, Prediction.sigma_r_charm, "model, not fitted to these points")
        return _grid(name, r"$\sigma_r^{c\bar c}$", panels, f"Charm, not fitted. Data: {charm.credit}")
    return _grid(name, r"$\sigma_r$", _over_data(found, found.data, Prediction.sigma_r, "fit"), verdict)


def _grid(name: str, y_label: str, panels: list[Panel], heading: str) -> Chart | None:
    """A panel for each Q², all with the same axes."""
    def draw() -> Drawing:
        columns = min(len(panels), 3 if len(panels) < 10 else 4)
        rows = math.ceil(len(panels) / columns)
        drawing = new_drawing(7.2, 0.6 + (1.7 if rows > 2 else 2.3) * rows)
        grid = drawing.figure.add_gridspec(rows, columns, hspace=0, wspace=0)
        for index, panel in enumerate(panels):
            first = drawing.panels[0][0] if index else None
            axes = drawing.figure.add_subplot(grid[index], sharex=first, sharey=first, xscale="log")
            for trace in panel.traces:
                handle = draw_trace(axes, trace)
                if trace.label:
                    drawing.legend.setdefault(trace.label, handle)
            axes.text(0.06, 0.06, panel.title, transform=axes.transAxes, fontsize="small")
            is_lowest, is_first = index // columns == rows - 1, index % columns == 0
            axes.tick_params(labelbottom=is_lowest, labelleft=is_first)
            axes.set(xlabel="$x$" * is_lowest, ylabel=y_label * is_first)
            drawing.panels.append((axes, axes))
        low, high = axes.get_xlim()
        axes.set_xlim(min(low, 10**math.floor(math.log10(high) - 1) / 1.2), high)  # two ticks at the least
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        return drawing

    return Chart(name, name, "", draw, heading) if panels else None


def _panels(data: Measurements) -> Iterator[tuple[Panel, list[Measurements]]]:
    """For each Q², or the fullest if they are too many: its points by energy, since σ_r depends on that too."""
    energies = floats([float(f"{np.sqrt(Q2 / (x * y)):.3g}") if y else 0 for x, Q2, y in zip(data.x, data.Q2, data.y)])
    if len(set(energies)) > 6:  # y was rounded too far to tell them
        energies[:] = 0
    scales, counts = np.unique(data.Q2, return_counts=True)
    for Q2 in sorted(scales[np.argsort(-counts, kind="stable")[:_MOST_PANELS]]):
        panel, groups = Panel(f"$Q^2$ = {Q2:g} GeV$^2$"), []
        for index, energy in enumerate(sorted(set(energies), reverse=True)):
            if len(points := data[(data.Q2 == Q2) & (energies == energy)]):
                label = rf"$\sqrt{{s}}$ = {energy:g} GeV" if energy else "data"
                style = style_of(index)._replace(size=0.7 if len(points) > 15 else 0.47)
                panel.traces.append(Trace("points", points.x, points.sigma_r, style, label, points.error))
                groups.append(points[np.argsort(points.x)])
        yield panel, groups


def _over_data(
    found: Fit, data: Measurements, sigma_r: Callable[[Prediction, Floats], Floats], label: str,
) -> list[Panel]:
    panels = []
    for panel, groups in _panels(data):
        for points in groups:
            x = np.geomspace(points.x[0] / 1.04, min(points.x[-1] * 1.04, 0.999), 10)
            y = np.minimum(np.interp(x, points.x, points.x * points.y) / x, 1)
            curve = sigma_r(found.model.predict(found.values, x, np.full(len(x), points.Q2[0])), y)
            panel.traces.append(Trace("line", x, curve, Style("black", width=0.6), label))
        panels.append(panel)
    return panels


def _ratios(found: Fit) -> list[Panel]:
    data = found.data
    fitted = found.model.predict(found.values, data.x, data.Q2).sigma_r(data.y)
    divided = replace(data, sigma_r=data.sigma_r / fitted, uncorrelated=data.uncorrelated / fitted,
                      shifted=data.shifted / fitted)
    one = Trace("line", floats([data.x.min(), data.x.max()]), np.ones(2), GUIDE)
    return [Panel(panel.title, [*panel.traces, one]) for panel, _ in _panels(divided)]


def _slope(found: Fit, heading: str) -> Chart | None:
    measured, modelled = slopes(found)
    traces = [Trace("points", measured.x, measured.value, Style("black", "o"), "data", measured.error),
              Trace("band", modelled.x, modelled.value, curve_style(0, 0), "fit, at the same $x$", modelled.error)]
    if found.intercept:
        traces.append(Trace("line", modelled.x, np.full(len(modelled.x), found.intercept.value), PREDICTION,
                            r"$\Delta$, the limit $x \to 0$"))
    frame = Frame(Axis("$Q^2$ [GeV$^2$]", "log"), Axis(r"$d\,\ln\,F_2\,/\,d\,\ln(1/x)$"), columns=1)
    drawn = panel_chart("slope", "slope", "", frame, [Panel("", traces)])
    return drawn and replace(drawn, model=heading)


def _gluon(found: Fit) -> Chart | None:
    value, error = gluon(found, "unintegrated_gluon")
    traces = [Trace("band", GLUON_K2, value[row], curve_style(row // 2, row // 2),
                    f"$x = 10^{{{np.log10(GLUON_X[row]):.0f}}}$", error[row]) for row in range(0, len(GLUON_X), 2)]
    frame = Frame(Axis("$k^2$ [GeV$^2$]", "log"), Axis("$f(x, k^2)$", from_zero=True), columns=1)
    drawn = panel_chart("gluon", "gluon", "", frame, [Panel("", traces)])
    return drawn and replace(drawn, model="The unintegrated gluon, with the fit's errors but not the model's own")
