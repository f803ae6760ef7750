"""Draws a grid of panels with one legend under it."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from .artists import draw_trace
from .chart import Chart, legible
from .traces import GUIDE, Axis, Frame, Panel, Trace


def panel_chart(name: str, title: str, caption: str, frame: Frame, panels: Sequence[Panel]) -> Chart | None:
    """None if no panel has a result to show."""
    filled = [panel for panel in panels if panel.has_results]
    return Chart(name, title, caption, lambda: _draw(frame, filled)) if filled else None


def new_figure(width: float, height: float) -> Figure:
    figure = Figure(figsize=(width, height), layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def _draw(frame: Frame, panels: Sequence[Panel]) -> Figure:
    columns = min(len(panels), 2)
    rows = math.ceil(len(panels) / columns)
    below = any(not trace.is_empty for panel in panels for trace in panel.below)
    height = (3.7 if columns == 1 else 2.7) + 0.9 * below
    figure = new_figure(5.8 if columns == 1 else 7.2, rows * height)
    shares = [3, 1.2] if below else [1]
    grid = figure.add_gridspec(rows * len(shares), columns, height_ratios=shares * rows)
    legend: dict[str, Any] = {}
    for index, panel in enumerate(panels):
        row, column = index // columns * len(shares), index % columns
        lowest = axes = figure.add_subplot(grid[row, column])
        _fill(axes, panel.traces, frame.x, frame.y, legend)
        axes.set_title(panel.title)
        if any(not trace.is_empty for trace in panel.below):
            lowest = figure.add_subplot(grid[row + 1, column], sharex=axes)
            lowest.axhline(frame.level, color=GUIDE.colour, linewidth=0.8)
            _fill(lowest, panel.below, frame.x, Axis(frame.below), legend)
            lowest.margins(y=0.15)
            axes.tick_params(which="both", labelbottom=False)
        lowest.set_xlabel(legible(frame.x.label) if frame.x.plain else frame.x.label,
                          parse_math=not frame.x.plain)
        if panel.ticks:
            labels = [textwrap.fill(legible(text), 14) for text in panel.ticks.values()]
            lowest.set_xticks(list(panel.ticks), labels, parse_math=False)
            lowest.margins(x=0.08)
            axes.margins(x=0.08)
    add_legend(figure, legend)
    return figure


def _fill(axes: Axes, traces: Sequence[Trace], x: Axis, y: Axis, legend: dict[str, Any]) -> None:
    logarithmic = y.scale == "log" and any((trace.y > 0).any() for trace in traces)
    if logarithmic:
        traces = [replace(trace, y=np.where(trace.y > 0, trace.y, np.nan)) for trace in traces]
    for trace in traces:
        if not trace.is_empty:
            handle = draw_trace(axes, trace)
            if trace.label:
                legend.setdefault(trace.label, handle)
    axes.set_ylabel(y.label)
    if logarithmic:
        _make_logarithmic(axes, np.concatenate([trace.y for trace in traces]))
    if x.scale == "log":
        axes.set_xscale("log")
        axes.xaxis.set_minor_formatter(NullFormatter())
    else:
        axes.xaxis.set_major_locator(
            MaxNLocator(6, steps=[1, 2, 5, 10], integer=x.scale == "count", min_n_ticks=1)
        )


def _make_logarithmic(axes: Axes, values: Any) -> None:
    """The values set the range, since an error bar can reach zero. Less than a decade stays linear."""
    low, high = np.nanmin(values), np.nanmax(values)
    if high < 10 * low:
        return
    margin = (high / low) ** 0.06
    axes.set_ylim(low / margin, high * margin)
    axes.set_yscale("log")
    axes.yaxis.set_major_locator(LogLocator(numticks=7))
    axes.yaxis.set_minor_formatter(NullFormatter())
    if high > 1e3 * low:
        axes.minorticks_off()


def add_legend(figure: Figure, entries: dict[str, Any]) -> None:
    """Makes the figure taller to hold it. Labels may come from the user, so they are never mathematics."""
    width, height = figure.get_size_inches()
    for columns, characters in [(4 if len(entries) == 4 else 3, 80), (2, 80), (1, 70), (1, 35)]:
        # Matplotlib would drop a label that starts with an underscore, so the text goes in afterwards.
        legend = figure.legend(list(entries.values()), ["."] * len(entries), loc="lower center", ncol=columns)
        for text, label in zip(legend.get_texts(), entries):
            text.set(text=textwrap.fill(legible(label), characters), parse_math=False)
        box = legend.get_window_extent(figure.canvas.get_renderer())
        if box.width / figure.dpi < width - 0.2 or characters == 35:
            break
        legend.remove()
    room = box.height / figure.dpi + 0.1
    figure.set_size_inches(width, height + room)
    figure.get_layout_engine().set(rect=(0, room / (height + room), 1, height / (height + room)))
