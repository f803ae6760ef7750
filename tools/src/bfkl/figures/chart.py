"""A named figure, which is drawn when it is asked for."""

import io
import re
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ..output import visible
from .artists import draw_trace
from .design import Design, require_drawable

# Without dates, the same results give the same bytes.
_METADATA = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
_OVERLAY_MARKERS = "PXd*"


@dataclass
class Drawing:
    """A figure before its legend and the user's changes."""

    figure: Figure
    panels: list[tuple[Axes, Axes]] = field(default_factory=list)  # the main axes, and those with the x axis
    legend: dict[str, Any] = field(default_factory=dict)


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

    def figure(self, design: Design = Design()) -> Figure:
        with design.look():
            figure = self._finished(design)
            figure.get_layout_engine().execute(figure)  # makes the ticks while the style holds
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
        _add_legend(drawing.figure, drawing.legend)
        return drawing.figure


def _include(axes: Axes, values: Any) -> None:
    """A logarithmic axis has its range set, and does not follow what is added."""
    if not axes.get_autoscaley_on():
        shown = values[values > 0] if axes.get_yscale() == "log" else values
        reach = [*axes.get_ylim(), *shown * 1.5, *shown / 1.5]
        axes.set_ylim(min(reach), max(reach))


def _settled(figure: Figure) -> Figure:
    """The layout's last bits differ from run to run, and an SVG's names are hashes of them."""
    figure.get_layout_engine().execute(figure)
    figure.set_layout_engine(None)
    for axes in figure.axes:
        axes.set_position([round(bound, 5) for bound in axes.get_position(original=True).bounds])
    return figure


def _add_legend(figure: Figure, entries: dict[str, Any]) -> None:
    """Under the panels, where it hides nothing. The figure grows to hold it."""
    if not entries:
        return
    width, height = figure.get_size_inches()
    for label in entries:
        require_drawable(label)
    letters = max(len(_spelled(label)) for label in entries)
    columns = [count for count in (4 if len(entries) == 4 else 3, 2) if count * letters < 20 * width]
    for count, line in [*((count, 200) for count in columns), *((1, int(n * width)) for n in (17, 14, 11, 8, 5))]:
        # Matplotlib would drop a label that starts with an underscore, so the text goes in afterwards.
        legend = figure.legend(list(entries.values()), ["."] * len(entries), loc="lower center", ncol=count)
        for text, label in zip(legend.get_texts(), entries):
            text.set_text(wrapped(legible(label), line))
        box = legend.get_window_extent(figure.canvas.get_renderer())
        if box.width / figure.dpi < width - 0.1 or line == int(5 * width):
            break
        legend.remove()
    room = box.height / figure.dpi + 0.1
    figure.set_size_inches(width, height + room)
    figure.get_layout_engine().set(rect=(0, room / (height + room), 1, height / (height + room)))


_FORMULA = re.compile(r"(?<!\\)\$.*?(?<!\\)\$|\\\$")


def _spelled(label: str) -> str:
    """With a stand-in of about the same width for each formula."""
    return _FORMULA.sub("\0", label)


def wrapped(label: str, width: int) -> str:
    """Breaks at punctuation where it can, and never within a formula."""
    lines: list[str] = []
    for phrase in re.split(r"(?<=[,;:]) ", _spelled(label)):
        if lines and len(lines[-1]) + len(phrase) < width:
            lines[-1] += f" {phrase}"
        else:
            lines += textwrap.wrap(phrase, width, break_on_hyphens=False)
    formulas = iter(_FORMULA.findall(label))
    return re.sub("\0", lambda _: str(next(formulas)), "\n".join(lines))


def legible(text: str) -> str:
    """Spells out what the font cannot draw."""
    return visible(text, lambda character: character.isprintable() and ord(character) in _glyphs())


@cache
def _glyphs() -> frozenset[int]:
    return frozenset(font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap())
