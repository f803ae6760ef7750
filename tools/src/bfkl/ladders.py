"""Ladders as NumPy arrays. Momenta are in GeV."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .estimates import Floats, Integers
from .jets import ChunkJets, Jets, JetSettings, find_jets

CHUNK_SIZE = 1 << 16  # propagators; the arrays then stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Ladder:
    """`dy` and `q...` belong to the n + 1 propagators, `y` and `k...` to the n gluons between them."""

    weight: float
    dy: Floats
    qx: Floats
    qy: Floats
    jet_settings: JetSettings = field(default=JetSettings(), repr=False)
    y_a: float | None = None  # see Chunk

    @property
    def n(self) -> int:
        return len(self.dy) - 1

    @property
    def q(self) -> Floats:
        return _magnitude(self.qx, self.qy)

    @property
    def y(self) -> Floats:
        return self.dy[:-1].cumsum()

    @property
    def kx(self) -> Floats:
        return self.qx[:-1] - self.qx[1:]

    @property
    def ky(self) -> Floats:
        return self.qy[:-1] - self.qy[1:]

    @property
    def k(self) -> Floats:
        return _magnitude(self.kx, self.ky)

    def jets(self, radius: float | None = None, pt_min: float | None = None) -> Jets:
        """Of the gluons. The settings default to those under [jets] in the ladder's input."""
        jets = find_jets(np.array([0, self.n]), self.y, self.kx, self.ky, self.jet_settings.changed(radius, pt_min))
        return Jets(jets.y, jets.pt, jets.px, jets.py)


@dataclass(frozen=True, eq=False)
class Chunk:
    """Whole ladders, end to end, with the fields of a Ladder. Iterating gives each as a Ladder.

    Ladder j has the propagators offset[j]:offset[j + 1] and the gluons gluon_offset[j]:gluon_offset[j + 1].
    """

    first: int  # the first ladder's row in /ladders, or its number in a generator's chain
    weight: Floats
    offset: Integers
    dy: Floats
    qx: Floats
    qy: Floats
    jet_settings: JetSettings = field(default=JetSettings(), repr=False)
    y_a: Floats | None = None  # from a generator at a collider: where each ladder's y = 0 lies in the laboratory

    def __len__(self) -> int:
        return len(self.weight)

    def __iter__(self) -> Iterator[Ladder]:
        offset = self.offset.tolist()
        places = [None] * len(self) if self.y_a is None else self.y_a.tolist()
        for weight, start, end, y_a in zip(self.weight.tolist(), offset, offset[1:], places):
            yield Ladder(weight, self.dy[start:end], self.qx[start:end], self.qy[start:end], self.jet_settings, y_a)

    def with_gluons(self, y: Floats, kx: Floats, ky: Floats) -> "Chunk":
        """For a source that has these already, which spares working them out from the propagators."""
        chunk = replace(self)
        vars(chunk).update(y=y, kx=kx, ky=ky)
        return chunk

    @cached_property
    def n(self) -> Integers:
        return self.offset[1:] - self.offset[:-1] - 1

    @cached_property
    def gluon_offset(self) -> Integers:
        return self.offset - np.arange(len(self.offset))

    @cached_property
    def q(self) -> Floats:
        return _magnitude(self.qx, self.qy)

    @cached_property
    def y(self) -> Floats:
        # Each ladder's last step leads back to 0, so the running sum stays small and keeps its digits.
        steps = self.dy.copy()
        steps[self.offset[1:] - 1] -= np.add.reduceat(self.dy, self.offset[:-1])
        return self._of_gluons(steps.cumsum(out=steps)[:-1])

    @cached_property
    def kx(self) -> Floats:
        return self._of_gluons(self.qx[:-1] - self.qx[1:])

    @cached_property
    def ky(self) -> Floats:
        return self._of_gluons(self.qy[:-1] - self.qy[1:])

    @cached_property
    def k(self) -> Floats:
        return _magnitude(self.kx, self.ky)

    def jets(self, radius: float | None = None, pt_min: float | None = None) -> ChunkJets:
        """Of each ladder's gluons. The settings default to those under [jets] in the ladders' input."""
        settings = self.jet_settings.changed(radius, pt_min)
        if settings not in self._found_jets:
            self._found_jets[settings] = find_jets(self.gluon_offset, self.y, self.kx, self.ky, settings)
        return self._found_jets[settings]

    @cached_property
    def _found_jets(self) -> dict[JetSettings, ChunkJets]:
        return {}

    @cached_property
    def _emits(self) -> NDArray[np.bool_]:
        """Whether a gluon lies between each propagator and the next, or the end of a ladder."""
        emits = np.ones(len(self.dy) - 1, dtype=np.bool_)
        emits[self.offset[1:-1] - 1] = False
        return emits

    def _of_gluons(self, between_propagators: Floats) -> Floats:
        return between_propagators[self._emits]


def _magnitude(x: Floats, y: Floats) -> Floats:
    return np.sqrt(x * x + y * y)
