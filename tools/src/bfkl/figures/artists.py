"""Puts one trace on Matplotlib's axes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..output import visible
from .traces import Trace

_MARKERS_ON_A_CURVE = 9


def draw_trace(axes: Axes, trace: Trace) -> Any:
    """Gives the handle for the legend. The artist's gid is the trace's label."""
    style = trace.style
    look = dict(color=style.colour, marker=style.marker, linestyle=style.dashes, fillstyle=style.fill,
                markerfacecoloralt="white", gid=visible(trace.label) or None)
    if trace.kind == "line":
        return axes.plot(trace.x, trace.y, zorder=3, **look)[0]
    if trace.kind == "shade":
        return _shade(axes, trace)
    if trace.kind == "level":
        return _level(axes, trace, look)
    if trace.kind in ("band", "path"):
        return _curve(axes, trace, look)
    return _points(axes, trace, look)


def _shade(axes: Axes, trace: Trace) -> Any:
    assert trace.error is not None
    return axes.fill_between(trace.x, trace.y - trace.error, trace.y + trace.error, linewidth=0,
                             color=trace.style.colour, alpha=trace.style.opacity,
                             zorder=0.3 if trace.kind == "shade" else 1)


def _level(axes: Axes, trace: Trace, look: dict[str, Any]) -> Any:
    assert trace.error is not None
    value, error = trace.y[0], trace.error[0]
    axes.axhspan(value - error, value + error, linewidth=0, color=look["color"], alpha=trace.style.opacity)
    return axes.axhline(value, **look)


def _curve(axes: Axes, trace: Trace, look: dict[str, Any]) -> Any:
    if trace.error is not None:
        _shade(axes, trace)
    known = np.flatnonzero(np.isfinite(trace.y))
    step = max(1, len(known) // _MARKERS_ON_A_CURVE)
    marked = known[int(trace.style.stagger * step)::step].tolist()
    if trace.kind == "path":
        look["linewidth"] = 0.9
    return axes.plot(trace.x, trace.y, markevery=marked, **look)[0]


def _points(axes: Axes, trace: Trace, look: dict[str, Any]) -> Any:
    colour = look["color"]
    if trace.error is not None:
        axes.vlines(trace.x, trace.y - trace.error, trace.y + trace.error, color=colour, linewidth=1,
                    gid=f"error of {visible(trace.label)}")
        if trace.systematic is not None:
            reach = trace.error + trace.systematic
            axes.vlines(trace.x, trace.y - reach, trace.y + reach, color=colour, linewidth=5, alpha=0.3)
    if trace.half_width is not None:
        left, right = trace.x - trace.half_width, trace.x + trace.half_width
        axes.hlines(trace.y, left, right, color=colour, linewidth=1)
    if not trace.joined:
        look["linestyle"] = "none"
    size = 10 if trace.style.marker == "*" else 3.5 if len(trace.x) > 15 else 5.5
    return axes.plot(trace.x, trace.y, markersize=size, linewidth=0.8, zorder=4, **look)[0]
