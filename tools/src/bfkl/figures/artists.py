"""Puts one trace on Matplotlib's axes."""

from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.colors import to_hex

from ..output import visible
from .traces import Trace


def draw_trace(axes: Axes, trace: Trace) -> Any:
    """Gives the handle for the legend. The artist's gid is the trace's label."""
    style = trace.style
    look = dict(color=to_hex(style.colour), marker=style.marker, linestyle=style.dashes, fillstyle=style.fill,
                linewidth=style.width * rcParams["lines.linewidth"], markerfacecoloralt="white",
                gid=visible(trace.label) or None)
    if trace.kind == "line":
        return axes.plot(trace.x, trace.y, zorder=3, **look)[0]
    if trace.kind == "shade":
        return _shade(axes, trace)
    if trace.kind == "boxes":
        return _boxes(axes, trace)
    if trace.kind == "level":
        return _level(axes, trace, look | dict(marker=""))
    if trace.kind in ("band", "steps"):
        if trace.error is not None:
            _shade(axes, trace)
        return axes.plot(trace.x, trace.y, drawstyle="steps-mid" if trace.kind == "steps" else None, **look)[0]
    return _points(axes, trace, look)


def _shade(axes: Axes, trace: Trace) -> Any:
    assert trace.error is not None
    return axes.fill_between(trace.x, trace.y - trace.error, trace.y + trace.error, linewidth=0,
                             color=trace.style.colour, alpha=trace.style.opacity,
                             step="mid" if trace.kind == "steps" else None, zorder=0.3 if trace.kind == "shade" else 1)


def _boxes(axes: Axes, trace: Trace) -> Any:
    assert trace.error is not None
    x, reach = trace.x, np.full(len(trace.x), 0.02) if trace.half_width is None else trace.half_width
    outline = np.column_stack([x - reach, x + reach, x + np.nan]).ravel()  # NaN parts each box from the next
    low, high = np.repeat(trace.y - trace.error, 3), np.repeat(trace.y + trace.error, 3)
    return axes.fill_between(outline, low, high, linewidth=0, color=to_hex(trace.style.colour),
                             alpha=trace.style.opacity, gid=trace.label or None)


def _level(axes: Axes, trace: Trace, look: dict[str, Any]) -> Any:
    assert trace.error is not None
    value, error = trace.y[0], trace.error[0]
    axes.axhspan(value - error, value + error, linewidth=0, color=look["color"], alpha=trace.style.opacity)
    return axes.axhline(value, **look)


def _points(axes: Axes, trace: Trace, look: dict[str, Any]) -> Any:
    colour = look["color"]
    if trace.error is not None:
        below = trace.error if trace.error_below is None else trace.error_below
        axes.vlines(trace.x, trace.y - below, trace.y + trace.error, color=colour, linewidth=1,
                    gid=f"error of {visible(trace.label)}")
        if trace.systematic is not None and trace.systematic.any():
            reach = trace.error + trace.systematic
            axes.vlines(trace.x, trace.y - reach, trace.y + reach, color=colour, linewidth=5, alpha=0.3)
    if trace.half_width is not None:
        left, right = trace.x - trace.half_width, trace.x + trace.half_width
        axes.hlines(trace.y, left, right, color=colour, linewidth=1)
    if not trace.joined:
        look["linestyle"] = "none"
    size = 2.2 if trace.style.marker == "*" else 0.8 if len(trace.x) > 15 else 1.2
    size *= trace.style.size * rcParams["lines.markersize"]
    return axes.plot(trace.x, trace.y, markersize=size, zorder=4, **look)[0]
