"""Reads what Rivet wrote, and sets it beside the measurement that Rivet ships with the analysis."""

import gzip
import json
import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .errors import FileError, NotFound
from .estimates import Floats, floats
from .paths import PathLike, expanded, find_input, read_input
from .tables import Row, Table, cells_of

_ESTIMATES = re.compile(r"^BEGIN YODA_ESTIMATE1D_V3 ([^\n]+)\n(.*?)^END ", re.MULTILINE | re.DOTALL)
_PLOT = re.compile(r"BEGIN PLOT (\S+)\n(.*?)END PLOT", re.DOTALL)
_OWN_PATH = re.compile(r"/(\w+)/(d\d+-x\d+-y\d+)")


@dataclass(frozen=True, eq=False)
class Bins:
    """Each error is all sources in quadrature."""

    low: Floats
    high: Floats
    value: Floats
    error_below: Floats
    error_above: Floats

    def where(self, kept: object) -> "Bins":
        return Bins(*(column[kept] for column in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Comparison:
    analysis: str
    histogram: str
    ours: Bins
    band: tuple[Floats, Floats] | None  # the least and the greatest value among all weights of the events
    data: Bins
    plot: dict[str, str]  # Rivet's Title, XLabel, YLabel and LogY

    @property
    def name(self) -> str:
        return f"{self.analysis}_{self.histogram}"


def read_comparisons(name: PathLike, folder: PathLike, only: Sequence[str], least_x: float) -> list[Comparison]:
    """`folder` is Rivet's, with NAME.yoda.gz and NAME.plot of each analysis. Bins below `least_x` are left out."""
    results = read_yoda(path := find_input(name))
    found = [(match[1], match[2]) for match in map(_OWN_PATH.fullmatch, results) if match]
    if not found:
        raise FileError(f"{path}: no histogram of an analysis; give the .yoda file that Rivet 4 wrote")
    for histogram in only:
        if histogram not in (present := [histogram for _, histogram in found]):
            raise NotFound(f"{path} has no histogram {histogram}, only {', '.join(present)}")
    comparisons = []
    for analysis in dict.fromkeys(analysis for analysis, _ in found):
        measured, plots = _measurements(expanded(folder), analysis)
        for histogram in (h for owner, h in found if owner == analysis and (h in only or not only)):
            key = f"/{analysis}/{histogram}"
            ours, data = results[key], measured.get(f"/REF{key}")
            if data is None or len(data.low) != len(ours.low) or not np.allclose(data.low, ours.low):
                raise FileError(f"{folder} has no measurement with the bins of {key}")
            kept = ours.low >= least_x
            weights = floats([bins.value[kept] for other, bins in results.items() if other.partition("[")[0] == key])
            band = (weights.min(axis=0), weights.max(axis=0)) if len(weights) > 1 else None
            plot = {field: text for pattern, fields in plots if re.match(pattern, key) for field, text in fields}
            comparisons.append(Comparison(analysis, histogram, ours.where(kept), band, data.where(kept), plot))
    return comparisons


def comparison_table(comparisons: Sequence[Comparison]) -> Table:
    def rows(found: Comparison) -> Iterator[Row]:
        ours, data = found.ours, found.data
        band = found.band or (ours.value * np.nan,) * 2
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.where(data.value != 0, ours.value / data.value, np.nan)
        columns = [ours.low, ours.high, ours.value, (ours.error_below + ours.error_above) / 2, *band, data.value,
                   data.error_below, data.error_above, ratio]
        return ([found.analysis, found.histogram, *cells] for cells in zip(*map(cells_of, columns)))

    names = ["analysis", "histogram", "x_low", "x_high", "value", "error", "band_low", "band_high", "data",
             "data_error_below", "data_error_above", "ratio"]
    return Table(names, (row for found in comparisons for row in rows(found)))


def read_yoda(name: PathLike) -> dict[str, Bins]:
    """The one-dimensional estimates with numeric bins, by their paths. Rivet's final results are all estimates."""
    path, content = read_input(name)
    try:
        text = (gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content).decode(errors="replace")
        if text.count("BEGIN YODA_") != text.count("END YODA_"):
            raise ValueError("its last object has no end")
        return {key: bins for key, body in _ESTIMATES.findall(text) if (bins := _bins(body))}
    except (OSError, EOFError, zlib.error, ValueError) as error:
        raise FileError(f"{path}: the file is damaged or cut short ({error})") from error


def _bins(body: str) -> Bins | None:
    found = re.search(r"^Edges\(A1\): (\[[^\"\n]*\])$", body, re.MULTILINE)
    lines = body.partition("\n# value")[2].splitlines()[1:]
    if not found or len(lines) != len(edges := floats(json.loads(found[1]))) + 1:
        return None  # its axis is a list of labels, which has no underflow
    rows = floats([line.replace("---", "0").split() for line in lines[1:-1]])
    down, up = rows[:, 1::2], rows[:, 2::2]  # both of a source's shifts may have the same sign
    below, above = np.minimum(np.minimum(down, up), 0), np.maximum(np.maximum(down, up), 0)
    return Bins(edges[:-1], edges[1:], rows[:, 0], np.linalg.norm(below, axis=1), np.linalg.norm(above, axis=1))


def _measurements(folder: Path, analysis: str) -> tuple[dict[str, Bins], list[tuple[str, list[tuple[str, str]]]]]:
    plain, labels = folder / f"{analysis}.yoda", folder / f"{analysis}.plot"
    measured = read_yoda(plain if plain.exists() else f"{plain}.gz")
    text = read_input(labels)[1].decode(errors="replace") if labels.exists() else ""
    return measured, [(key, re.findall(r"^(\w+)=(.*)", body, re.MULTILINE)) for key, body in _PLOT.findall(text)]
