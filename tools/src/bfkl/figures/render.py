"""Draws a grid of panels with one legend under it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import (
    FixedLocator, LogFormatterSciNotation, LogLocator, MaxNLocator, NullFormatter, NullLocator, StrMethodFormatter,
)

from ..estimates import Floats
from .artists import draw_trace
from .chart import Chart, Drawing, new_drawing
from .legend import legible, wrapped
from .traces import GUIDE, Axis, Frame, Panel, Trace


def panel_chart(name: str, title: str, caption: str, frame: Frame, panels: Sequence[Panel]) -> Chart | None:
    """None if no panel has a result to show. A panel without one is left out, but its notes stay to say why."""
    filled = [panel for panel in panels if panel.has_results]
    notes = {note for panel in panels for trace in panel.traces for note in trace.notes
             if panel.has_results or trace.kind == "line"}
    return Chart(name, title, caption, lambda: _draw(frame, filled, notes)) if filled else None


def _draw(frame: Frame, panels: Sequence[Panel], notes: set[str]) -> Drawing:
    columns = min(len(panels), frame.columns)
    rows = math.ceil(len(panels) / columns)
    below = any(not trace.is_empty for panel in panels for trace in panel.below)
    height = (3.7 if columns == 1 else 2.7) + 0.9 * below
    drawing = new_drawing(5.8 if columns == 1 else 7.2, rows * height)
    figure, shares = drawing.figure, [3, 1.2] if below else [1]
    grid = figure.add_gridspec(rows * len(shares), columns, height_ratios=shares * rows)
    for index, panel in enumerate(panels):
        row, column = index // columns * len(shares), index % columns
        lowest = axes = figure.add_subplot(grid[row, column])
        _fill(axes, panel.traces, frame.y, drawing.legend)
        axes.set_title(legible(panel.title))
        if any(not trace.is_empty for trace in panel.below):
            lowest = figure.add_subplot(grid[row + 1, column], sharex=axes)
            lowest.axhline(frame.level, color=GUIDE.colour, linewidth=0.8)
            _fill(lowest, panel.below, Axis(frame.below), drawing.legend)
            lowest.margins(y=0.15)
            axes.tick_params(which="both", labelbottom=False)
        _set_x_axis(lowest, frame.x)
        if column:
            axes.set_ylabel("")
            lowest.set_ylabel("")
        if index + columns < len(panels):
            lowest.set_xlabel("")
        for part in dict.fromkeys([axes, lowest]) if panel.divider is not None else ():
            part.axvline(panel.divider, color="black", linewidth=0.8)
        if panel.ticks:
            lowest.set_xticks(list(panel.ticks), [wrapped(legible(text), 13) for text in panel.ticks.values()])
            low, high = min(*panel.ticks, axes.dataLim.x0), max(*panel.ticks, axes.dataLim.x1)
            margin = (high - low) * (0.5 / max(len(panel.ticks) - 1, 1) if panel.divider is None else 0.1) or 1
            axes.set_xlim(low - margin, high + margin)
        drawing.panels.append((axes, lowest))
    traces = [trace for panel in panels for trace in panel.traces]
    for label in dict.fromkeys(trace.label for trace in traces if trace.kind in ("line", "shade", "boxes")):
        if label in drawing.legend:  # after the results of all panels
            drawing.legend[label] = drawing.legend.pop(label)
    drawing.notes += sorted(notes, reverse=True)
    if any(_shows_systematic(panel, axes) for panel, (axes, _) in zip(panels, drawing.panels)):
        drawing.notes.append("Wide, pale bars add the systematic error.")
    return drawing


def _shows_systematic(panel: Panel, axes: Axes) -> bool:
    """Whether such a bar is long enough to come out from behind its marker."""
    least = 0.005 * np.ptp(axes.get_ylim())
    return any(trace.systematic is not None and (trace.systematic > least).any() for trace in panel.traces)


def _fill(axes: Axes, traces: Sequence[Trace], y: Axis, legend: dict[str, Any]) -> None:
    results = np.concatenate([trace.y for trace in traces if trace.kind != "line"] or [np.empty(0)])
    values = np.concatenate([trace.y for trace in traces])
    values = values[np.isfinite(values) & (values != 0)]
    signed = bool((results < 0).any())
    least_ratio = 10 if y.scale == "log" else 100 if y.scale == "steep" and not signed else math.inf
    wide = len(values) > 0 and np.abs(values).max() >= least_ratio * np.abs(values).min()
    if wide and not signed:
        traces = [replace(trace, y=np.where(trace.y > 0, trace.y, np.nan)) for trace in traces]
    for trace in traces:
        if not trace.is_empty:
            handle = draw_trace(axes, trace)
            if trace.label:
                legend.setdefault(trace.label, handle)
    axes.set_ylabel(wrapped(y.label, 30))
    if signed and y.scale == "log":
        axes.axhline(0, color=GUIDE.colour, linewidth=0.8, zorder=0.5)
    if wide:
        (_make_signed_logarithmic if signed else _make_logarithmic)(axes, values)
    elif y.from_zero and axes.get_ylim()[0] > 0:
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])


def _set_x_axis(axes: Axes, x: Axis) -> None:
    axes.set_xlabel(x.label)
    if x.scale != "log":
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=x.scale == "count", min_n_ticks=1))
        return
    axes.set_xscale("log")
    axes.xaxis.set_minor_formatter(NullFormatter())
    low, high = axes.get_xlim()
    if high < 100 * low:  # too few powers of ten to read it by
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)) if high > 5 * low else MaxNLocator(5))
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))


def _make_logarithmic(axes: Axes, values: Floats) -> None:
    """The values set the range, since an error bar can reach zero."""
    low, high = values[values > 0].min(), values.max()
    margin = high**0.06 / low**0.06
    axes.set_ylim(low / margin, high * margin)
    axes.set_yscale("log")
    axes.yaxis.set_major_locator(LogLocator(numticks=7))
    axes.yaxis.set_minor_formatter(NullFormatter())
    if high < 100 * low:  # too few powers of ten to read it by
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        powers = LogFormatterSciNotation(minor_thresholds=(math.inf, math.inf))
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}") if 1e-3 < low < 1e3 else powers)
    if high > 1e3 * low:
        axes.yaxis.set_minor_locator(NullLocator())


def _make_signed_logarithmic(axes: Axes, values: Floats) -> None:
    """A negative value is a result. Each sign gets a logarithmic axis, and a linear stretch joins the two."""
    first, last = math.floor(np.log10(np.abs(values).min())), math.ceil(np.log10(np.abs(values).max()))
    step = math.ceil((last - first + 1) / 5)
    axes.set_yscale("symlog", linthresh=10.0**first, linscale=0.8 * step)
    margin = 10 ** (0.3 * step)
    axes.set_ylim(values.min() * margin, max(values.max(), 10.0**first / margin) * margin)
    powers = 10.0 ** np.arange(first, last + 1, step)
    axes.yaxis.set_major_locator(FixedLocator([*-powers[::-1], 0, *powers]))
    axes.yaxis.set_minor_locator(NullLocator())
