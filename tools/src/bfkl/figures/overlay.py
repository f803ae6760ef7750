"""The user's own points, from a table as a spreadsheet or a script saves it."""

import codecs
import csv
import math
from collections.abc import Iterator

from ..errors import FileError
from ..estimates import floats
from ..paths import PathLike, read_input
from .traces import Style, Trace


def read_overlay(name: PathLike) -> Trace:
    """The columns are x, y and perhaps y's error: those with these headings, or else the first ones.

    Lines of text may come before the numbers. In the second case the heading of y names the points.
    """
    path, content = read_input(name)
    headings: list[str] = []
    rows: list[list[float]] = []
    for number, cells in _lines(_decoded(content)):
        if not rows and sum(map(_is_number, cells)) < min(2, len(cells)) and not _is_number(cells[0]):
            headings = cells
            continue
        named = [heading.lower() for heading in headings]
        places = [named.index(column) for column in ("x", "y", "error") if column in named]
        if "x" not in named or "y" not in named:
            places = list(range(len(rows[0]) if rows else len(cells)))
            if not 2 <= len(places) <= 3 or len(cells) != len(places):
                raise FileError(f"{path}:{number}: {len(cells)} columns; give the same two or three in each row, "
                                "or head the ones to draw x, y and error")
        wanted = [cells[place] if place < len(cells) else "" for place in places]
        if (wrong := next((cell for cell in wanted if not _is_number(cell)), None)) is not None:
            raise FileError(f"{path}:{number}: {wrong!r} is not a finite number")
        rows.append([_number(cell) for cell in wanted])
        if len(wanted) == 3 and rows[-1][2] < 0:
            raise FileError(f"{path}:{number}: an error cannot be negative")
    if not rows:
        raise FileError(f"{path}: no row of numbers")
    x, y, *error = floats(rows).T
    has_name = len(headings) == len(rows[0]) and "y" not in map(str.lower, headings[1:])
    return Trace("points", x, y, Style("black"), headings[1] if has_name else "data", error[0] if error else None)


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("latin-1")


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """The number and cells of each line that has any. The last line shows what separates them."""
    lines = [(number, line.strip()) for number, line in enumerate(text.replace("\0", " ").splitlines(), 1)]
    lines = [(number, line) for number, line in lines if line.strip(';,"\t ') and not line.startswith("#")]
    last = lines[-1][1] if lines else ""
    spaced = len(last.split()) > 1 and all(map(_is_number, last.split()))  # any commas are decimal then
    separator = next((mark for mark in (";\t" if spaced else ";\t,") if mark in last), " ")
    for number, line in lines:
        cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
        while cells and not cells[-1]:
            cells.pop()
        yield number, cells


def _number(cell: str) -> float:
    return float(cell.replace(",", ".").replace("−", "-"))


def _is_number(cell: str) -> bool:
    try:
        return math.isfinite(_number(cell)) and not cell.endswith(",")
    except ValueError:
        return False
