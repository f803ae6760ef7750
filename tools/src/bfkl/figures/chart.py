"""A named figure, which is drawn when it is asked for."""

import io
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .artists import draw_trace
from .design import Design
from .legend import add_legend, wrapped
from .wording import verdict_notes, without_quality

# Without dates, the same results give the same bytes.
_METADATA = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
_OVERLAY_MARKERS = "osD^"


@dataclass
class Drawing:
    """A figure before its legend and the user's changes."""

    figure: Figure
    panels: list[tuple[Axes, Axes]] = field(default_factory=list)  # the main axes, and those with the x axis
    legend: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # on the legend


def new_drawing(width: float, height: float) -> Drawing:
    figure = Figure(figsize=(width, height), layout="constrained")
    FigureCanvasAgg(figure)
    return Drawing(figure)


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    caption: str
    _draw: Callable[[], Drawing]
    model: str = ""  # the legend's heading

    def figure(self, design: Design = Design()) -> Figure:
        with design.look():
            figure = self._finished(design)
            _lay_out(figure)  # makes the ticks while the style holds
            return figure

    def image(self, extension: str, dpi: int = 150, design: Design = Design()) -> bytes:
        buffer = io.BytesIO()
        with design.look():
            figure = _settled(self._finished(design))
            figure.savefig(buffer, format=extension, dpi=dpi, metadata=_METADATA.get(extension))
        return buffer.getvalue()

    def _finished(self, design: Design) -> Figure:
        drawing = self._draw()
        for index, trace in enumerate(design.overlay):
            marker = _OVERLAY_MARKERS[index % len(_OVERLAY_MARKERS)]
            label = f"{trace.label} {index + 1}" if trace.label in drawing.legend else trace.label
            for axes, _ in drawing.panels:
                drawing.legend[label] = draw_trace(axes, replace(trace, style=trace.style._replace(marker=marker)))
                _include(axes, trace.y)
        for panel in drawing.panels:
            design.adjust(*panel)
        if design.title is not None and len(drawing.figure.axes) == len(set(drawing.panels[0])):
            drawing.panels[0][0].set_title(design.title)
        elif design.title is not None:
            drawing.figure.suptitle(design.title, fontsize="medium")
        if design.size is not None:
            drawing.figure.set_size_inches(*design.size)
        for axes in drawing.figure.axes:
            _wrap_title(axes)
        if design.legend != "none":
            entries = {without_quality(label) if design.legend == "short" else label: handle
                       for label, handle in drawing.legend.items()}
            add_legend(drawing.figure, entries, self.model, [*drawing.notes, *verdict_notes(list(entries))])
        return drawing.figure


def _wrap_title(axes: Axes) -> None:
    """To the panel's share of the figure's width, less the room for its y axis."""
    figure, whole = axes.figure, axes.get_title()
    room = (figure.get_figwidth() / axes.get_gridspec().ncols - 0.65) * figure.dpi
    letters = min(len(whole), 100)
    while letters > 8 and axes.title.get_window_extent(figure.canvas.get_renderer()).width > room:
        letters = int(0.85 * letters)
        axes.title.set_text("\n".join(wrapped(line, letters) for line in whole.split("\n")))


def _include(axes: Axes, values: Any) -> None:
    """A logarithmic axis has its range set, and does not follow what is added."""
    if not axes.get_autoscaley_on():
        shown = values[values > (0 if axes.get_yscale() == "log" else -math.inf)]  # and not NaN
        reach = [*axes.get_ylim(), *shown * 1.5, *shown / 1.5]
        axes.set_ylim(min(reach), max(reach))


def _lay_out(figure: Figure) -> None:
    """Matplotlib's layout takes no account of a title's width."""
    figure.get_layout_engine().execute(figure)
    for axes in figure.axes:
        if axes.get_title() and axes.title.get_window_extent(figure.canvas.get_renderer()).x1 > figure.bbox.x1 - 3:
            axes.title.set(x=1, horizontalalignment="right")


def _settled(figure: Figure) -> Figure:
    """The layout's last bits differ from run to run, and an SVG's names are hashes of them."""
    _lay_out(figure)
    figure.set_layout_engine(None)
    for axes in figure.axes:
        axes.set_position([round(bound, 5) for bound in axes.get_position(original=True).bounds])
    return figure
