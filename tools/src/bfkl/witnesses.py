"""Checks the columns of /points that have no checksum, as in older files, against /summary and /inputs.

Those two say everything a second time. Damage raises ValueError.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any

from .estimates import Json
from .keys import KEYS, main_name

# The objects in a point's summary whose fields are columns too, and how those columns' names start.
_PREFIXES = {"jets": "jet_"} | {group: f"{group}_" for group in ("fits", "acceptance", "metropolis", "observable")}
_WITHOUT_PREFIX = ("accepted", "total", "bound", "c0", "c1", "diffusion_", "density_")

_KEY_OF = {found.column: key for key, found in KEYS.items() if found.column and key != "scan.Y"}
_KEY_OF |= {"impact_a_Q": "process.a.Q", "impact_b_Q": "process.b.Q"}
_OTHER_COLUMNS = ("alpha_s", "running", "alpha_from_pdf", "Y", "added", "chains", "settings", "impact_a", "impact_b")
# An input may leave these out though they have a value.
_DEFAULTED = ("kernel", "mu", "k_min_b", "n_f", "method")
_APPLIES: dict[str, Callable[[Json], object]] = {
    **dict.fromkeys(["q_a", "q_b"], lambda row: row["process"] == "ladder"),
    **dict.fromkeys(["k_min", "k_min_b", "k_max"], lambda row: row["process"] == "dijet"),
    **dict.fromkeys(["lambda", "a"], lambda row: row["running"]),
    "scheme": lambda row: row["running"] and row["kernel"] == "ll",
    "n_f": lambda row: row["running"] or row["kernel"] != "ll",
    "q_max": lambda row: row["method"] == "paper",
    "impact_a_Q": lambda row: row.get("impact_a") in ("photon T", "photon L"),
    "impact_b_Q": lambda row: row.get("impact_b") in ("photon T", "photon L"),
}


def column_of(quantity: str) -> str:
    """Of a result's name in the summary's `quantities`, such as "fits.c0"."""
    group, _, name = quantity.partition(".")
    if group not in _PREFIXES:
        return quantity.replace(".", "_")
    return name if name.startswith(_WITHOUT_PREFIX) and group != "observable" else _PREFIXES[group] + name


def check_rows(rows: Sequence[Json], has_checksum: Mapping[str, bool], usual: Collection[str], summary: Json,
               runs: Sequence[Json]) -> None:
    """`has_checksum` names the file's columns, `usual` those that every row has, and `runs` are the flat inputs."""
    present, sound = set(has_checksum), {name for name, has in has_checksum.items() if has}
    results = {*usual, *(column_of(name) + end for name in summary.get("quantities") or {} for end in ("", "_error"))}
    known = {*results, *_KEY_OF, *_OTHER_COLUMNS}
    for name in present - known - sound:  # a user may have added a column
        if any(_one_letter_apart(name, lost) for lost in known - present):
            raise ValueError(f"the name of /points/{name} is garbled")
    results = results.intersection(rows[0]).difference(_KEY_OF, _OTHER_COLUMNS, sound)
    stated = [{main_name(key): value for key, value in run.items()} for run in runs]
    seen = set()
    for index, (row, point) in enumerate(zip(rows, summary["points"])):
        expected = dict(_scalars(point))
        if "quantities" in summary and (lost := expected.keys() - present):
            raise ValueError(f"/points lacks {min(lost)}")
        for name in results.union(expected).intersection(row):
            if name not in sound and not _agrees(row[name], expected.get(name)):
                raise ValueError(f"/points/{name} and /summary differ in row {index}")
        settings = point.get("settings") or {}
        if (model := (*map(row.get, _KEY_OF), row["running"], str(settings))) not in seen:
            seen.add(model)
            for name in _KEY_OF.keys() - sound:
                if not _fits_input(name, row, settings, stated):
                    raise ValueError(f"/points/{name} and /inputs differ in row {index}")
        ends: set[str | None] = {"photon T", "photon L", "table"} if row["process"] == "impact" else {None}
        if not {row.get(name) for name in ("impact_a", "impact_b") if name not in sound} <= ends:
            raise ValueError(f"/points has an unknown impact factor in row {index}")


def _one_letter_apart(a: str, b: str) -> bool:
    return len(a) == len(b) and sum(x != y for x, y in zip(a, b)) == 1


def _agrees(cell: Any, expected: Any) -> bool:
    """A count is 0 where the summary has null."""
    return bool(cell == expected) or (expected is None and isinstance(cell, int) and cell == 0)


def _scalars(point: Json) -> Iterator[tuple[str, Any]]:
    """Those that are not null, under their columns' names."""
    grouped = {column_of(f"{group}.{name}"): field
               for group in _PREFIXES for name, field in (point.get(group) or {}).items()}
    yield "running", point["alpha_s"] == "running"
    yield "alpha_s", None if isinstance(point["alpha_s"], str) else point["alpha_s"]
    if "Y_low" in point:  # the file knows of colliders
        yield "alpha_from_pdf", point["alpha_s"] == "pdf"
    for name, field in (grouped | dict(point)).items():
        if isinstance(field, (int, float)):
            yield name, field
        elif isinstance(field, dict) and isinstance(field.get("value"), (int, float)):
            yield name, field["value"]
            yield f"{name}_error", field["error"]


def _fits_input(name: str, row: Json, settings: Json, runs: Sequence[Json]) -> bool:
    key, cell = _KEY_OF[name], row.get(name)
    if name in _APPLIES and not _APPLIES[name](row):
        return cell is None
    values = [run[key] for run in runs if key in run]
    if name == "xi_r" and row.get("sqrt_s") and not row.get("alpha_from_pdf"):
        return cell in (1, *values)  # any other coupling ignores the key
    if cell is None:
        return len(values) < len(runs) or (name == "k_max" and "none" in (settings.get(key), *values))
    if settings.get(key) is not None:
        values = [settings[key]]
    elif len(values) < len(runs) or any(isinstance(value, dict) for value in values):
        return bool(values) or name in _DEFAULTED
    values = [one for value in values for one in (value if isinstance(value, list) else [value])]
    return cell in values or (cell == "solver" and name == "method")
