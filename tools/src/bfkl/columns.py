"""Reads the group /points, whatever columns it has."""

import math
from collections.abc import Collection, Sequence
from typing import Any

import h5py
from numpy.typing import NDArray

from . import checksums, witnesses
from .estimates import Json

# What every file has, after alpha_s and Y. Exports keep this order, and put all other columns after it.
ESTIMATES = (
    "green", "ratio_to_born", "sigma", "mean_ladder_sigma", "acceptance_sigma", "slope", "multiplicity",
    "cos_phi", "cos_2phi", "cos_3phi", "cos_2phi_over_cos_phi", "cos_3phi_over_cos_phi",
    "cos_3phi_over_cos_2phi", "diffusion_slope", "diffusion_offset", "c0", "c1", "jet_multiplicity",
    "jet_mean_gap", "jet_gap_fraction",
)
COLUMNS = (
    *(column for name in ESTIMATES for column in (name, f"{name}_error")), "multiplicity_sd",
    "effective_ladders", "chains", "accepted", "total", "bound", "method", "q_max", "mu", "q_a", "q_b",
    "dy_min", "constraint", "running", "lambda", "a", "n_f", "scheme", "process", "k_min", "k_min_b", "k_max",
)
# What a file stands for that was written before these columns were.
_LATER_COLUMNS = dict(kernel="ll", added=False) | dict.fromkeys([
    "convolution", "convolution_error", "cross_section", "cross_section_error", "negative_share",
])


def read_rows(group: h5py.Group, summary: Json, runs: Sequence[Json]) -> list[Json]:
    """None is a cell that does not apply. Finds on opening what would otherwise fail halfway through."""
    summaries, datasets = summary["points"], dict(group)
    for name in [*COLUMNS, *datasets]:
        whole = isinstance(name, str) and name in datasets and datasets[name].shape == (len(summaries),)
        if not (summaries and whole):
            raise ValueError(f"/points/{name} does not have {len(summaries)} rows")
    arrays = {name: dataset[:] for name, dataset in datasets.items()}
    has_checksum = {name: checksums.check_column(name, datasets[name], arrays[name]) for name in arrays}
    rows: list[Json] = [_LATER_COLUMNS | dict(zip(arrays, cells)) for cells in zip(*map(_cells, arrays.values()))]
    for point in summaries:
        if missing := {"profile", "fits", "metropolis", "jets", "multiplicity_distribution"} - point.keys():
            raise ValueError(f"a point in /summary lacks {min(missing)}")
    witnesses.check_rows(rows, has_checksum, [*COLUMNS, *_LATER_COLUMNS], summary, runs)
    return rows


def read_units(summary: Json, columns: Collection[str]) -> dict[str, str]:
    """Of each estimate beyond ESTIMATES that is not a pure number."""
    units = {witnesses.column_of(name): found["units"] for name, found in (summary.get("quantities") or {}).items()}
    return {name: unit for name, unit in units.items()
            if name not in COLUMNS and f"{name}_error" in columns and unit != "1"}


def _cells(array: NDArray[Any]) -> list[Any]:
    if array.dtype.kind in "OS":
        return [cell.decode() or None for cell in array]
    if array.itemsize == 1:  # a truth value, even if the names FALSE and TRUE are damaged
        return [bool(cell) for cell in array.tolist()]
    return [None if math.isnan(cell) else cell for cell in array.tolist()]
