"""The bands of Rivet's histograms, which it fills once for each weight of the events."""

import re
from collections import defaultdict
from typing import Any, TypeAlias

import numpy as np

from .binding import compiled
from .errors import FileError
from .estimates import Floats, floats
from .files import PathLike
from .hdf5 import Source
from .yoda import Bins

Band: TypeAlias = tuple[Floats, Floats]

_WEIGHTED = re.compile(r"(.*)\[(.*)\]")
_MEMBER = re.compile(r"MUR.*_MUF.*_(?:PDF|MEMBER)(\d+)")


class Bands:
    def __init__(self, results: dict[str, Bins | str], run: PathLike | None) -> None:
        self._scales: dict[str, list[Floats]] = defaultdict(list)
        self._members: dict[str, dict[int, Floats]] = defaultdict(dict)
        for path, bins in results.items():
            if isinstance(bins, Bins) and (weighted := _WEIGHTED.fullmatch(path)):
                if member := _MEMBER.fullmatch(weighted[2]):
                    self._members[weighted[1]][int(member[1])] = bins.value
                else:
                    self._scales[weighted[1]].append(bins.value)
        count = max(map(len, self._members.values()), default=0)
        self._set = _stored_set(run, count) if count and run else None
        self.notes = ["the band of the parton densities needs --run, with the events' result file"] * (
            count > 0 and not run)

    def of(self, path: str, kept: Any, central: Floats) -> dict[str, Band]:
        """In the `kept` bins. "scale" is the range of all weights but the members', and "pdf" follows their rule."""
        bands: dict[str, Band] = {}
        if path in self._scales:
            values = floats([central, *(varied[kept] for varied in self._scales[path])])
            bands["scale"] = values.min(axis=0), values.max(axis=0)
        if self._set and path in self._members:
            members = floats([varied[kept] for _, varied in sorted(self._members[path].items())])
            ranges = floats([self._set.uncertainty_range(in_bin) for in_bin in members.T.tolist()])
            low, high = np.where(np.isnan(central), np.nan, ranges.T)
            bands["pdf"] = low, high
        return bands


def _stored_set(run: PathLike, members: int) -> Any:
    source = Source(run)
    try:
        with source.reading() as file:
            stored = [compiled().PartonTables(tables[:].astype(float)) for tables in file.get("partons", {}).values()]
    finally:
        source.close()
    fitting = [tables for tables in stored if tables.members == members]
    if len(fitting) != 1:
        raise FileError(f"{run} has {len(fitting)} sets of parton densities with the {members} members of the "
                        "histograms; give the result file that the events came from")
    return fitting[0]
