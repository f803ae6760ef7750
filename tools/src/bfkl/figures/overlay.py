"""The user's own points. The program's reader gives a table's cells, and its headings say which to draw."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..binding import compiled
from ..errors import FileError
from ..estimates import Floats, floats
from ..files import PathLike, read_input
from ..output import visible
from ..uncertainty import Source, total_errors
from .design import drawable
from .traces import Style, Trace

_ERROR = re.compile(r"±|\+/?-|\b(([xy]?err|stat|sys|syst|error|unc)s?|uncert\w*|statistical|systematics?|std|sd)\b")
_SIDE = re.compile(r"(.*?) ?(?:(\+|\b(?:plus|up|upper|high|max))|(-|\b(?:minus|down|lower|low|min)))")


def read_overlays(names: Iterable[PathLike]) -> list[Trace]:
    """A file from HEPData has a table for each measured quantity, and notes above each that tell them apart."""
    traces = []
    for name in names:
        try:
            tables = compiled().parse_tables(read_input(name), visible(str(name)))
            found = [_Columns(table, str(name)).trace() for table in tables]
        except compiled().InputError as error:
            raise FileError(str(error)) from None
        shared = set.intersection(*(set(table.notes) for table in tables))
        for table, trace in zip(tables, found):
            own = [note for note in table.notes if note not in shared and re.match(r"#: [^:]*,", note)]
            label = ", ".join([trace.label, *(re.sub(r",+", " ", note[3:], count=1).strip(",") for note in own)])
            traces.append(replace(trace, label=drawable(label, dollar=r"\$")))
    return traces


def read_overlay(name: PathLike) -> Trace:
    if len(traces := read_overlays([name])) > 1:
        raise FileError(f"{name}: {len(traces)} tables, where one was expected")
    return traces[0]


class _Columns:
    def __init__(self, table: Any, file: str) -> None:
        self._table, self._file = table, file
        self._hepdata = any(note.startswith("#:") for note in table.notes)
        self._names = [" ".join(name.lower().replace("_", " ").split()) for name in table.header] or [""] * table.width
        sides = {column: side for column, name in enumerate(self._names) if (side := _SIDE.fullmatch(name))}
        # Each pair, such as "stat +" and "stat -" or "x low" and "x high", as its name and its upper and lower column.
        pairs = [(one[1], upper, lower) for upper, one in sides.items() for lower, other in sides.items()
                 if one[2] and other[3] and one[1] == other[1] and abs(upper - lower) == 1]
        self._edges = [pair for pair in pairs if sides[pair[1]][2] in ("high", "max", "upper")
                       and (self._hepdata or not _ERROR.search(pair[0]))]
        self._errors = [pair for pair in pairs if pair not in self._edges]
        single = [column for column in range(table.width) if not any(column in pair[1:] for pair in pairs)]
        if not self._hepdata and any(_ERROR.search(name) for name in self._names):
            self._errors += [(name, column, column) for column in single
                             if _ERROR.search(name := self._names[column]) or (name == "total" and column > 1)]
        self._plain = [column for column in single if not any(column in pair[1:] for pair in self._errors)]

    def trace(self) -> Trace:
        x_column, y_column = self._axes()
        y = floats(self._table.numbers(y_column, optional=self._hepdata))
        x = None if x_column is None else floats(self._table.numbers(x_column))
        half_width = None
        for name, upper, lower in self._edges:
            if x_column is None or name in ("", "bin", self._names[x_column]):
                high, low = floats(self._table.numbers(upper)), floats(self._table.numbers(lower))
                x = (low + high) / 2 if x is None else x
                half_width = (high - low) / 2 if np.allclose(x, (low + high) / 2) else None
        assert x is not None
        sources = [self._source(*error, y_column, y) for error in self._errors if self._is_of(error[0], y_column)]
        below, above = total_errors(sources, len(y)) if sources else (None, None)
        label = self._table.header[y_column] if self._names[y_column] not in ("", "y") else "data"
        return Trace("points", x, y, Style("black"), label, above, half_width=half_width, error_below=below)

    def _axes(self) -> tuple[int | None, int]:
        """The columns of x, unless only its bins are given, and of y."""
        plain = [column for column in self._plain if len(self._plain) <= 2 or not self._holds_words(column)]
        named = {name: self._table.column(name) for name in ("x", "y", "value") if name in self._names}
        if self._hepdata:  # the value comes after the variables, of which all but one must be constant
            plain = [c for c in plain[:-1] if len(set(self._table.texts(c))) > 1 or len(plain) == 2] + plain[-1:]
        elif self._table.width == len(plain) == 3 and not {*named.values()} & {plain[2]} and self._names[2] != "dx":
            self._errors = [("error", plain.pop(), 2)]
        if "x" in named and len(named) > 1 and not self._hepdata:
            return named["x"], named["y" if "y" in named else "value"]
        binned = [name for name, _, _ in self._edges] + ["x"] * (not self._hepdata)
        if len(plain) == 2 and self._names[plain[1]] in binned and self._names[plain[0]] not in binned:
            return plain[1], plain[0]
        if len(plain) == 2 and all(upper > plain[0] for _, upper, _ in self._errors):  # or their order is in doubt
            return plain[0], plain[1]
        if len(plain) == len(self._edges) == 1:
            return None, plain[0]
        raise FileError(f"{self._file}:{self._table.header_line}: which of these {self._table.width} columns are x and "
                        "y? Give two, and perhaps y's error as a third, or head them x, y and error")

    def _holds_words(self, column: int) -> bool:
        """Such as remarks, and not numbers that went wrong."""
        cells = [cell for cell in self._table.texts(column) if cell]
        return bool(cells) and not any(re.match(r"[-+−.#\d]|n/?a$|nan$|inf", cell.lower()) for cell in cells)

    def _is_of(self, error: str, y_column: int) -> bool:
        """Unless its heading names another column, as "x error" does."""
        others = (re.escape(self._names[column]) for column in self._plain if column != y_column)
        return self._hepdata or not any(re.match(rf"{other}( |err)|.* {other}$", error) for other in others if other)

    def _source(self, name: str, upper: int, lower: int, y_column: int, y: Floats) -> Source:
        """HEPData gives signed shifts. Elsewhere the lower of two errors may be given as a size."""
        share = 0.01 if "%" in name or "percent" in name else 1 if re.search(r"\brel", name) else None
        up, down = (floats(self._table.numbers(column, self._hepdata or upper != lower, y_column))
                    for column in (upper, lower))
        if share and not self._hepdata and not any("%" in cell for cell in self._table.texts(upper)):
            up, down = up * share * np.abs(y), down * share * np.abs(y)
        if upper == lower and (up < 0).any():
            raise FileError(f"{self._file}:{self._table.lines[int((up < 0).argmax())]}: an error cannot be negative")
        return name or "error", up, down if self._hepdata or (down < 0).any() else -down
