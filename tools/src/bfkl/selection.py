"""Chooses points by the values of the input's keys."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .errors import NotFound
from .keys import SCAN_KEYS, listed, resolve, rounds_to, same_value
from .output import visible
from .point import Point


def wishes_of(typed: Iterable[tuple[str, Any]], keys: Sequence[str]) -> dict[str, list[Any]]:
    """The values wanted of each key, under its full name. None asks for nothing."""
    wishes: dict[str, list[Any]] = {}
    for name, wanted in typed:
        several = isinstance(wanted, Iterable) and not isinstance(wanted, str)
        if values := list(wanted) if several else [] if wanted is None else [wanted]:
            wishes.setdefault(resolve(name, keys), []).extend(values)
    return wishes


def select(points: Sequence[Point], wishes: Mapping[str, Sequence[Any]]) -> list[Point]:
    """Every value asked for must be there. A key does not narrow down the points that it has no meaning for."""
    for key, wanted in wishes.items():
        values = [point.setting(key) for point in points]
        present = list({str(value): value for value in values if value is not None}.values())
        kept = [found for value in wanted for found in _matches(key, value, present)]
        points = [point for point, value in zip(points, values) if value is None or value in kept]
    return list(points)


def _matches(key: str, wanted: Any, present: Sequence[Any]) -> list[Any]:
    """Text that is no value as a whole may be a list, as in 0.5,1 or ["a,b", c]."""
    if isinstance(wanted, str) and wanted in present:
        return [wanted]
    if found := [value for value in present if same_value(key, value, wanted)]:
        return found
    if isinstance(wanted, str) and (parts := _parts(wanted)) not in ([], [wanted]):
        return [value for part in parts for value in _matches(key, part, present)]
    if len(found := [value for value in present if rounds_to(value, wanted)]) == 1:
        return found
    name = key.removeprefix("scan.") if key in SCAN_KEYS else key
    offer = f", only {listed(present)}" if present else ": the key applies to none of them"
    raise NotFound(f"no point has {name} = {listed([wanted])}{offer}")


def _parts(text: str) -> list[str]:
    cells = next(csv.reader([visible(text).strip(" []")], skipinitialspace=True))
    return [cell.strip(" '") for cell in cells]
