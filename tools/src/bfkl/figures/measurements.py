"""Our result over an experiment's, with their ratio below."""

import re
from dataclasses import replace

import numpy as np

from ..errors import BfklError
from ..rivet import Comparison
from .chart import Chart
from .design import require_drawable
from .render import panel_chart
from .traces import Axis, Frame, Panel, Style, Trace, scale_band


def chart(found: Comparison, label: str) -> Chart | None:
    ours, data = found.ours, found.data
    x, half_width = (ours.low + ours.high) / 2, (ours.high - ours.low) / 2
    measured = Trace("bins", x, data.value, Style("black", "o"), found.analysis.partition("_")[0], data.error_above,
                     half_width=half_width, error_below=data.error_below)
    traces = [measured, Trace("bins", x, ours.value, Style("C1", "s", fill="none"), label, ours.error_above,
                              half_width=half_width, error_below=ours.error_below)]
    if found.band:
        traces.append(scale_band(x, half_width, *found.band, "C1"))
    unit = np.where(data.value > 0, data.value, np.nan)
    below = [replace(trace, label="").divided_by(unit) for trace in traces]
    x_label, y_label, title = (_drawable(found.plot.get(field, "")) for field in ("XLabel", "YLabel", "Title"))
    y_axis = Axis(y_label or found.histogram, "linear" if found.plot.get("LogY") == "0" else "log")
    panel = Panel(re.sub(r", Figure \w+$", "", title) or found.analysis, traces, below)
    return panel_chart(found.name, title, "", Frame(Axis(x_label), y_axis, "ours / data", 1), [panel])


def _drawable(latex: str) -> str:
    """Rivet's labels are LaTeX, of which Matplotlib knows a part."""
    text = latex.replace(r"\text{", r"\mathrm{").replace(r"\,", " ").strip()
    try:
        require_drawable(text)
    except BfklError:
        return text.replace("$", "")
    return text
