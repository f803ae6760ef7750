"""Our result over an experiment's, with their ratio below."""

import re
from dataclasses import replace

import numpy as np

from ..rivet import Comparison
from .chart import Chart
from .design import drawable
from .layout import joined
from .render import panel_chart
from .traces import Axis, Frame, Panel, Style, Trace, scale_band


def chart(found: Comparison, label: str) -> Chart | None:
    ours, data = found.ours, found.data
    x, half_width = (ours.low + ours.high) / 2, (ours.high - ours.low) / 2
    measured = Trace("bins", x, data.value, Style("black", "o"), found.analysis.partition("_")[0], data.error_above,
                     half_width=half_width, error_below=data.error_below)
    traces = [measured, Trace("bins", x, ours.value, Style("C1", "s", fill="none"), label, ours.error_above,
                              half_width=half_width, error_below=ours.error_below)]
    traces += (scale_band(x, np.where(half_width > 0, half_width, 0.1), *band, "C1", source)
               for source, band in found.bands.items())
    unit = np.where(data.value > 0, data.value, np.nan)
    below = [replace(trace, label="").divided_by(unit) for trace in traces]
    if measured.is_empty:
        traces, below = traces[1:], []
    x_label, y_label, title = (drawable(found.plot.get(field, "")) for field in ("XLabel", "YLabel", "Title"))
    y_axis = Axis(y_label or found.histogram, "linear" if found.plot.get("LogY") == "0" else "log")
    options = found.analysis.partition(":")[2].replace("$", r"\$")
    heading = re.sub(r", Figure \w+$", "", title) or found.analysis.partition(":")[0]
    panel = Panel(joined(heading, options), traces, below)
    if ours.labels is not None:
        panel.ticks = dict(zip(x.tolist(), map(drawable, ours.labels)))
    return panel_chart(found.name, title, "", Frame(Axis(x_label), y_axis, "ours / data", 1), [panel])
