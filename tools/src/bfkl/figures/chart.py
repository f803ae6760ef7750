"""A named figure, and the look that all figures share."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

from matplotlib import font_manager, style
from matplotlib.figure import Figure

from ..output import visible

_LOOK = {
    "font.size": 10, "axes.titlesize": 10, "legend.fontsize": 9, "legend.frameon": False,
    "legend.handlelength": 3, "lines.linewidth": 1.2, "lines.markersize": 4.5, "xtick.direction": "in",
    "ytick.direction": "in", "xtick.top": True, "ytick.right": True, "axes.formatter.limits": (-4, 5),
    "axes.formatter.useoffset": False, "axes.formatter.min_exponent": 3, "pdf.fonttype": 42,
    "svg.hashsalt": "bfkl",
}
# Without dates, the same results give the same bytes.
_METADATA = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


@contextmanager
def _look() -> Iterator[None]:
    with style.context(["default", _LOOK]):
        yield


def _settled(figure: Figure) -> Figure:
    """The layout's last bits differ from run to run, and an SVG's names are hashes of them."""
    figure.get_layout_engine().execute(figure)
    figure.set_layout_engine(None)
    for axes in figure.axes:
        axes.set_position([round(bound, 5) for bound in axes.get_position(original=True).bounds])
    return figure


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    caption: str
    _draw: Callable[[], Figure]

    def figure(self) -> Figure:
        with _look():
            return self._draw()

    def image(self, extension: str, dpi: int = 150) -> bytes:
        buffer = io.BytesIO()
        with _look():
            _settled(self._draw()).savefig(buffer, format=extension, dpi=dpi, metadata=_METADATA.get(extension))
        return buffer.getvalue()


def legible(text: str) -> str:
    """Spells out what the font cannot draw. The text must be drawn with parse_math=False."""
    return visible(text, lambda character: character.isprintable() and ord(character) in _glyphs())


@cache
def _glyphs() -> frozenset[int]:
    return frozenset(font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap())
