"""Reads what Rivet wrote, and sets it beside the measurement that Rivet ships with the analysis."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from .errors import FileError, NotFound
from .estimates import Floats, floats
from .files import PathLike, expanded, read_input
from .tables import Row, Table, cells_of
from .yoda import Bins, read_yoda

_PLOT = re.compile(r"BEGIN PLOT (\S+)\s(.*?)END PLOT", re.DOTALL)
# /NAME:OPTION=VALUE/HISTOGRAM. Rivet's raw sums, an analysis's scratch and the varied weights do not match.
_RESULT = re.compile(r"/(?!RAW/|REF/|TMP/)((\w+)(?::[^/]+)?)/(?!_|TMP/)(.*[^\]])")


@dataclass(frozen=True, eq=False)
class Comparison:
    analysis: str  # with its options
    histogram: str
    ours: Bins
    band: tuple[Floats, Floats] | None  # the least and the greatest value among all weights of the events
    data: Bins
    plot: dict[str, str]  # Rivet's Title, XLabel, YLabel and LogY

    @property
    def name(self) -> str:
        return re.sub(r"[^\w.=+-]", "_", f"{self.analysis}_{self.histogram}")


def read_comparisons(
    name: PathLike, folder: PathLike, only: Sequence[str], least_x: float,
) -> tuple[list[Comparison], list[str]]:
    """Also what cannot be drawn, and why. `folder` is Rivet's, with NAME.yoda.gz and NAME.plot of each analysis."""
    results = read_yoda(name)
    if not (found := [match for match in map(_RESULT.fullmatch, results) if match]):
        raise FileError(f"{name}: no histogram of an analysis; give the .yoda file that Rivet 4 wrote")
    present = list(dict.fromkeys(match[3] for match in found))
    if absent := [histogram for histogram in only if histogram not in present]:
        raise NotFound(f"{name} has no histogram {absent[0]}, only {', '.join(present)}")
    measured = cache(lambda analysis: _measurements(expanded(folder), analysis))
    comparisons: list[Comparison] = []
    left_out: dict[str, list[str]] = {}
    for path, with_options, analysis, histogram in (m.group(0, 1, 2, 3) for m in found if m[3] in only or not only):
        ours, data = results[path], measured(analysis).get(f"/REF/{analysis}/{histogram}")
        if isinstance(ours, str):
            obstacle = f"this {ours} is no estimate in the bins of one axis"
        elif not isinstance(data, Bins):
            obstacle = f"{folder} has no such measurement"
        elif not _same_bins(ours, data):
            obstacle = "the measurement has other bins"
        elif not (kept := (ours.low >= least_x) | (ours.labels is not None)).any():
            obstacle = "no bin lies above --from"
        else:
            ours = _without_unreached_bins(ours)
            weights = floats([bins.value[kept] for other, bins in results.items()
                              if other.partition("[")[0] == path and isinstance(bins, Bins)])
            weights[:, np.isnan(ours.value[kept])] = np.nan
            band = (weights.min(axis=0), weights.max(axis=0)) if len(weights) > 1 else None
            plot = _plot_fields(expanded(folder) / f"{analysis}.plot", f"/{analysis}/{histogram}")
            comparisons.append(Comparison(with_options, histogram, ours.where(kept), band, data.where(kept), plot))
            if np.isfinite([ours.value[kept], data.value[kept]]).any():
                continue
            obstacle = "no bin has a value"
        left_out.setdefault(obstacle, []).append(path)
    notes = [f"left out, as {obstacle}: {', '.join(paths)}" for obstacle, paths in left_out.items()]
    if not comparisons:
        raise FileError(f"{name}: every histogram is {'; '.join(notes)}")
    return comparisons, notes


def comparison_table(comparisons: Sequence[Comparison]) -> Table:
    def rows(found: Comparison) -> Iterator[Row]:
        ours, data = found.ours, found.data
        band = found.band or (ours.value * np.nan,) * 2
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.where(data.value != 0, ours.value / data.value, np.nan)
        columns = [ours.low, ours.high, ours.value, (ours.error_below + ours.error_above) / 2, *band, data.value,
                   data.error_below, data.error_above, ratio]
        labels = [None] * len(ratio) if ours.labels is None else ours.labels.tolist()
        return ([found.analysis, found.histogram, *cells] for cells in zip(*map(cells_of, columns), labels))

    names = ["analysis", "histogram", "x_low", "x_high", "value", "error", "band_low", "band_high", "data",
             "data_error_below", "data_error_above", "ratio", "label"]
    return Table(names, (row for found in comparisons for row in rows(found)))


def _without_unreached_bins(ours: Bins) -> Bins:
    """Rivet gives a bin no error if no event reached it, or if all fell on one side of a share."""
    lacking = (ours.error_above == 0) & (ours.error_below == 0) & ours.error_above.any()
    return replace(ours, **{part: np.where(lacking, np.nan, getattr(ours, part))
                            for part in ("value", "error_below", "error_above")})


def _same_bins(ours: Bins, data: Bins) -> bool:
    alike = len(ours.low) == len(data.low) and np.array_equal(ours.labels, data.labels)
    return alike and np.allclose([ours.low, ours.high], [data.low, data.high], atol=0)


def _measurements(folder: Path, analysis: str) -> dict[str, Bins | str]:
    if not folder.is_dir():
        raise FileError(f"{folder}: no such folder; give Rivet's, from rivet-config --datadir")
    paths = [path for end in ("yoda", "yoda.gz") if (path := folder / f"{analysis}.{end}").exists()]
    return read_yoda(paths[0]) if paths else {}


def _plot_fields(path: Path, histogram: str) -> dict[str, str]:
    """Each block of a .plot file holds for the histograms that its pattern matches."""
    text = read_input(path).decode(errors="replace") if path.exists() else ""
    blocks = (body for pattern, body in _PLOT.findall(text) if re.match(pattern, histogram))
    return dict(re.findall(r"^(\w+)=(.*)", "\n".join(blocks), re.MULTILINE))
