"""Reads the group /points, whatever columns it has."""

import math
from collections.abc import Iterator
from typing import Any

import h5py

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
# The objects in a point's summary whose fields are columns too, and how those columns' names start.
_PREFIXES = {"fits": "fits_", "acceptance": "acceptance_", "jets": "jet_", "metropolis": "metropolis_"}
_WITHOUT_PREFIX = ("accepted", "total", "bound", "c0", "c1", "diffusion_", "density_")


def read_rows(group: h5py.Group, summaries: list[Json]) -> list[Json]:
    """None is a cell that does not apply. Finds on opening what would otherwise fail halfway through."""
    columns = {name: _cells(dataset) for name, dataset in group.items()}
    if not summaries or columns["Y"] != [summary["Y"] for summary in summaries]:
        raise ValueError("/points and /summary hold different points")
    for name in [*COLUMNS, *columns]:
        if len(columns.get(name, ())) != len(summaries):
            raise ValueError(f"/points/{name} does not have {len(summaries)} rows")
    rows: list[Json] = [_LATER_COLUMNS | dict(zip(columns, cells)) for cells in zip(*columns.values())]
    for index, (row, summary) in enumerate(zip(rows, summaries)):
        if missing := {"profile", "fits", "metropolis", "jets", "multiplicity_distribution"} - summary.keys():
            raise ValueError(f"a point in /summary lacks {min(missing)}")
        for name, number in _numbers(summary):
            if name in columns and row[name] != number:
                raise ValueError(f"/points/{name} and /summary differ in row {index}")
    return rows


def read_units(group: h5py.Group) -> dict[str, str]:
    """Of each estimate beyond ESTIMATES that is not a pure number."""
    names = [name for name in group if name not in COLUMNS and f"{name}_error" in group]
    return {name: unit for name in names if (unit := str(group[name].attrs.get("units", "1"))) != "1"}


def _cells(dataset: h5py.Dataset) -> list[Any]:
    cells = (dataset.asstr() if h5py.check_string_dtype(dataset.dtype) else dataset)[:].tolist()
    return [None if cell == "" or (isinstance(cell, float) and math.isnan(cell)) else cell for cell in cells]


def _numbers(summary: Json) -> Iterator[tuple[str, Any]]:
    """A point's scalars under their columns' names. The file holds each twice, which guards both copies."""
    grouped = {name if name.startswith(_WITHOUT_PREFIX) else prefix + name: field
               for group, prefix in _PREFIXES.items() for name, field in (summary.get(group) or {}).items()}
    for name, field in (grouped | dict(summary)).items():
        if isinstance(field, (int, float)):
            yield name, field
        elif isinstance(field, dict) and isinstance(field.get("value"), (int, float)):
            yield name, field["value"]
            yield f"{name}_error", field["error"]
