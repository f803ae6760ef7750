"""Reads the one-dimensional estimates of a YODA 2 file, which is how Rivet 4 gives its results and the measurements."""

import gzip
import zlib
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import yaml

from .errors import FileError
from .estimates import Floats, floats
from .files import PathLike, read_input
from .uncertainty import total_errors

_KINDS = ("ESTIMATE1D", "BINNEDESTIMATE<I>", "BINNEDESTIMATE<S>")


@dataclass(frozen=True, eq=False)
class Bins:
    """A bin that is a whole number has no width. One that is a label is centred on its place, from 1."""

    low: Floats
    high: Floats
    value: Floats
    error_below: Floats
    error_above: Floats
    labels: Any = None  # an array of text

    def where(self, kept: Any) -> "Bins":
        return replace(self, **{name: column[kept] for name, column in vars(self).items() if column is not None})


def read_yoda(name: PathLike) -> dict[str, Bins | str]:
    """By path: the bins, or for any other object its type."""
    content = read_input(name)
    found: dict[str, Bins | str] = {}
    try:
        text = (gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content).decode(errors="replace")
        for block in text.replace("\r\n", "\n").split("BEGIN YODA_")[1:]:
            head, _, rest = block.partition("\n")
            kind, _, path = head.strip().partition(" ")
            body, end, _ = rest.partition("END YODA_")
            if not end:
                raise ValueError(f"{path} has no end")
            if not kind.endswith("_V3"):
                raise FileError(f"{name}: this is YODA 1, which Rivet 3 writes; use Rivet 4 and its data folder")
            kind = kind.removesuffix("_V3")
            found[path] = _bins(body, kind) if kind in _KINDS and "Edges(A1)" in body else kind
    except (OSError, EOFError, zlib.error, ValueError, LookupError, TypeError, yaml.YAMLError) as error:
        raise FileError(f"{name}: the file is damaged or cut short ({' '.join(str(error).split())})") from error
    return found


def _bins(body: str, kind: str) -> Bins:
    """The rows are the underflow, the bins and, on a continuous axis, the overflow. A masked bin has no value."""
    head, _, table = f"\n{body}".partition("\n---\n")[2].partition("# value")
    header = yaml.load(head, yaml.BaseLoader)  # which leaves every value as text
    edges, names = header["Edges(A1)"], header.get("ErrorLabels", [])
    rows = floats([line.replace("---", "nan").split() for line in table.splitlines()[1:] if line.strip()])
    if len(rows) != len(edges) + 1:
        raise ValueError(f"{len(rows)} rows do not fit {len(edges)} edges")
    rows[[int(row) for row in header.get("MaskedBins", [])]] = np.nan
    labels = np.array(edges) if kind.endswith("<S>") else None
    low = high = floats(edges if labels is None else np.arange(len(edges)) + 1)
    if kind == "ESTIMATE1D":
        low, high, rows = low[:-1], high[1:], rows[:-1]
    shifts = [(name, rows[1:, 1 + 2 * place], rows[1:, 2 + 2 * place]) for place, name in enumerate(names)]
    return Bins(low, high, rows[1:, 0], *total_errors(shifts, len(low)), labels)
