"""Reads what Rivet wrote, and sets it beside the measurement that Rivet ships with the analysis."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from .errors import FileError, NotFound
from .files import PathLike, expanded, read_input
from .rivet_bands import Band, Bands
from .tables import Row, Table, cells_of
from .yoda import Bins, read_yoda

_PLOT = re.compile(r"BEGIN PLOT (\S+)\s(.*?)END PLOT", re.DOTALL)
# /NAME:OPTION=VALUE/HISTOGRAM. Rivet's raw sums, an analysis's scratch and the varied weights do not match.
_RESULT = re.compile(r"/(?!RAW/|REF/|TMP/)((\w+)(?::[^/]+)?)/(?!_|TMP/)(.*[^\]])")
_SEPARATION = re.compile(r"^\W*Delta\W*(y|eta)\b")  # an axis's label, such as $|\Delta{}y|$


@dataclass(frozen=True, eq=False)
class Comparison:
    analysis: str  # with its options
    histogram: str
    ours: Bins
    bands: dict[str, Band]  # by their source: "scale" or "pdf"
    data: Bins
    plot: dict[str, str]  # Rivet's Title, XLabel, YLabel and LogY

    @property
    def name(self) -> str:
        return re.sub(r"[^\w.=+-]", "_", f"{self.analysis}_{self.histogram}")


@dataclass(frozen=True)
class Choice:
    """What to draw."""

    only: Sequence[str] = ()
    least_x: float = -math.inf
    least_dy: float = -math.inf  # holds only where x is the rapidity between jets
    unmeasured: bool = False  # whether histograms without a measurement count

    def bins(self, ours: Bins, x_label: str) -> Any:
        least = max(self.least_x, self.least_dy if _SEPARATION.search(x_label) else -math.inf)
        return (ours.low >= least) | (ours.labels is not None)


def read_comparisons(
    name: PathLike, folder: PathLike, choice: Choice = Choice(), run: PathLike | None = None,
) -> tuple[list[Comparison], list[str]]:
    """Also what cannot be drawn, and why. `folder` is Rivet's, with NAME.yoda.gz and NAME.plot of each analysis.

    `run` is the result file of the events, which has the rule for the errors of its parton densities.
    """
    results = read_yoda(name)
    if not (found := [match for match in map(_RESULT.fullmatch, results) if match]):
        raise FileError(f"{name}: no histogram of an analysis; give the .yoda file that Rivet 4 wrote")
    present = list(dict.fromkeys(match[3] for match in found))
    if absent := [histogram for histogram in choice.only if histogram not in present]:
        raise NotFound(f"{name} has no histogram {absent[0]}, only {', '.join(present)}")
    measured = cache(lambda analysis: _measurements(expanded(folder), analysis))
    bands = Bands(results, run)
    comparisons: list[Comparison] = []
    left_out: dict[str, list[str]] = {}
    for match in (match for match in found if match[3] in choice.only or not choice.only):
        path, with_options, analysis, histogram = match.group(0, 1, 2, 3)
        ours, data = results[path], measured(analysis).get(f"/REF/{analysis}/{histogram}")
        plot = _plot_fields(expanded(folder) / f"{analysis}.plot", f"/{analysis}/{histogram}")
        if data is None and choice.unmeasured and isinstance(ours, Bins):
            data = _blanked(ours, True)
        if isinstance(ours, str):
            obstacle = f"this {ours} is no estimate in the bins of one axis"
        elif not isinstance(data, Bins):
            obstacle = f"{folder} has no such measurement"
        elif not _same_bins(ours, data):
            obstacle = "the measurement has other bins"
        elif not (kept := choice.bins(ours, plot.get("XLabel", ""))).any():
            obstacle = "no bin lies above --from"
        else:
            ours = _without_unreached_bins(ours).where(kept)
            comparisons.append(Comparison(with_options, histogram, ours, bands.of(path, kept, ours.value),
                                          data.where(kept), plot))
            if np.isfinite([ours.value, data.value[kept]]).any():
                continue
            obstacle = "no bin has a value"
        left_out.setdefault(obstacle, []).append(path)
    notes = [f"left out, as {obstacle}: {', '.join(paths)}" for obstacle, paths in left_out.items()]
    if not comparisons:
        raise FileError(f"{name}: every histogram is {'; '.join(notes)}")
    return comparisons, notes + bands.notes


def comparison_table(comparisons: Sequence[Comparison]) -> Table:
    def rows(found: Comparison) -> Iterator[Row]:
        ours, data = found.ours, found.data
        scale, pdf = (found.bands.get(source, (ours.value * np.nan,) * 2) for source in ("scale", "pdf"))
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.where(data.value != 0, ours.value / data.value, np.nan)
        columns = [ours.low, ours.high, ours.value, (ours.error_below + ours.error_above) / 2, *scale, data.value,
                   data.error_below, data.error_above, ratio]
        labels = [None] * len(ratio) if ours.labels is None else ours.labels.tolist()
        return ([found.analysis, found.histogram, *cells]
                for cells in zip(*map(cells_of, columns), labels, *map(cells_of, pdf if has_members else ())))

    has_members = any("pdf" in found.bands for found in comparisons)
    names = ["analysis", "histogram", "x_low", "x_high", "value", "error", "band_low", "band_high", "data",
             "data_error_below", "data_error_above", "ratio", "label", *["pdf_low", "pdf_high"] * has_members]
    return Table(names, (row for found in comparisons for row in rows(found)))


def _blanked(bins: Bins, lacking: Any) -> Bins:
    return replace(bins, **{part: np.where(lacking, np.nan, getattr(bins, part))
                            for part in ("value", "error_below", "error_above")})


def _without_unreached_bins(ours: Bins) -> Bins:
    """Rivet gives a bin no error if no event reached it, or if all fell on one side of a share."""
    lacks_error = (ours.error_above == 0) & (ours.error_below == 0)
    return _blanked(ours, lacks_error & (ours.error_above.any() | (ours.value == 0)))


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
