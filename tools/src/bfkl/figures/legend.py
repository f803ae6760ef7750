"""Sets the legend and its notes under the panels, where they hide nothing. The figure grows to hold them."""

import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from matplotlib import font_manager, rcParams
from matplotlib.figure import Figure

from ..output import visible
from .design import require_drawable

_FORMULA = re.compile(r"(?<!\\)\$.*?(?<!\\)\$|\\\$")
_GAP = 0.05  # inches


def add_legend(figure: Figure, entries: Mapping[str, Any], heading: str, notes: Sequence[str]) -> None:
    if not entries:
        return
    width, height = figure.get_size_inches()
    for label in entries:
        require_drawable(label)
    renderer = figure.canvas.get_renderer()
    letters = 130 * width / font_manager.FontProperties(size=rcParams["legend.fontsize"]).get_size_in_points()
    under, footnote = _GAP, None
    if notes:
        footnote = figure.text(0.5, 0, "\n".join(wrapped(note, int(letters)) for note in notes), color="0.3",
                               horizontalalignment="center", verticalalignment="bottom",
                               fontsize=rcParams["legend.fontsize"])
        under += footnote.get_window_extent(renderer).height / figure.dpi
    for columns, line in (arrangements := list(_arrangements(list(entries), letters))):
        # Matplotlib would drop a label that starts with an underscore, so the text goes in afterwards.
        legend = figure.legend(
            list(entries.values()), ["."] * len(entries), loc="lower center", ncol=columns, borderaxespad=0,
            title=wrapped(legible(heading), int(0.9 * letters)) or None, title_fontsize=rcParams["legend.fontsize"])
        for text, label in zip(legend.get_texts(), entries):
            text.set_text(wrapped(legible(label), line))
        box = legend.get_window_extent(renderer)
        if box.width / figure.dpi < width - 2 * _GAP or (columns, line) == arrangements[-1]:
            break
        legend.remove()
    room = under + box.height / figure.dpi + _GAP
    legend.set_bbox_to_anchor((0.5, under / (height + room)))
    if footnote:
        footnote.set_y(_GAP / (height + room))
    figure.set_size_inches(width, height + room)
    figure.get_layout_engine().set(rect=(0, room / (height + room), 1, height / (height + room)))


def _arrangements(labels: Sequence[str], letters: float) -> Iterator[tuple[int, int]]:
    """Columns, and the letters in a line, from the flattest on. About `letters` fit the figure's width."""
    longest = max(len(_spelled(label)) for label in labels)
    for columns in (4 if len(labels) == 4 else 3, 2):
        if columns * longest < 1.3 * letters:
            yield columns, longest + 1
    yield from ((1, max(8, int(share * letters))) for share in (1.1, 0.9, 0.7, 0.5, 0.3))


def _spelled(label: str) -> str:
    """With a stand-in of about the same width for each formula."""
    return _FORMULA.sub("\0", label)


def wrapped(label: str, width: int) -> str:
    """Breaks at punctuation where it can, and never within a formula."""
    lines: list[str] = []
    for phrase in re.split(r"(?<=[,;:]) ", _spelled(label)):
        if lines and len(lines[-1]) + len(phrase) < width:
            lines[-1] += f" {phrase}"
        else:  # a phrase that must be broken anyway carries on the last line
            start = f"{lines.pop()} " if lines and len(phrase) > width else ""
            lines += textwrap.wrap(start + phrase, width, break_on_hyphens=False)
    formulas = iter(_FORMULA.findall(label))
    return re.sub("\0", lambda _: str(next(formulas)), "\n".join(lines))


def legible(text: str) -> str:
    """Spells out what the font cannot draw."""
    return visible(text, lambda character: character.isprintable() and ord(character) in _glyphs())


@cache
def _glyphs() -> frozenset[int]:
    return frozenset(font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap())
