"""Anti-kt jets of ladders' gluons, found by the code that serves [jets] in a run. Momenta are in GeV."""

import functools
import sys
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .binding import compiled
from .estimates import Floats, Integers
from .keywords import read_keywords


class JetSettings(NamedTuple):
    """None stands for the input's default."""

    radius: float | None = None
    pt_min: float | None = None

    def changed(self, radius: float | None, pt_min: float | None) -> "JetSettings":
        return JetSettings(self.radius if radius is None else radius, self.pt_min if pt_min is None else pt_min)


@dataclass(frozen=True, eq=False)
class Jets:
    """The jets of one ladder, in rising rapidity."""

    y: Floats
    pt: Floats
    px: Floats
    py: Floats

    @property
    def n(self) -> int:
        return len(self.y)


@dataclass(frozen=True, eq=False)
class ChunkJets:
    """The jets of a chunk's ladders, end to end. Ladder j has the jets offset[j]:offset[j + 1]."""

    offset: Integers
    y: Floats
    pt: Floats
    px: Floats
    py: Floats

    @property
    def n(self) -> Integers:
        return np.diff(self.offset)


def find_jets(gluon_offset: Integers, y: Floats, kx: Floats, ky: Floats, settings: JetSettings) -> ChunkJets:
    radius, pt_min = _checked(settings)
    _credit_fastjet()
    gluons = (np.ascontiguousarray(column, np.float64) for column in (y, kx, ky))
    offset, *columns = compiled().find_jets(np.ascontiguousarray(gluon_offset, np.int64), *gluons, radius, pt_min)
    return ChunkJets(np.frombuffer(offset, np.int64), *map(np.frombuffer, columns))


@functools.lru_cache
def _checked(settings: JetSettings) -> tuple[float, float]:
    """The input's reader knows the defaults and the limits, and whether FastJet is there."""
    given = {key: value for key, value in settings._asdict().items() if value is not None}
    radius, pt_min = read_keywords({"scan.alpha_s": 0.1, "scan.Y": 1, "jets": given}, "bfkl").jets
    return radius, pt_min


@functools.cache
def _credit_fastjet() -> None:
    """FastJet asks every program that uses it to show this once."""
    print(compiled().fastjet_banner(), end="", file=sys.stderr)
