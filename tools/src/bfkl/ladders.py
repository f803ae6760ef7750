"""Ladders as NumPy arrays. Momenta are in GeV."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .estimates import Floats, Integers
from .jets import ChunkJets, Jets, JetSettings, find_jets

CHUNK_SIZE = 1 << 16  # propagators; the arrays then stay in the processor's cache
_WEIGHT_PREFIX = "weight_"

Value = TypeVar("Value", float, Floats)


class _Recorded(Generic[Value]):
    """What an event has beside its ladder: `record` holds the columns of /events, and is empty without a collider."""

    weight: Value
    record: Mapping[str, Value]

    @property
    def weights(self) -> dict[str, Value]:
        """`weight` as "Default", and the further weights in the same unit, by their names in the event files."""
        return {"Default": self.weight} | {name.removeprefix(_WEIGHT_PREFIX): value
                                           for name, value in self.record.items() if name.startswith(_WEIGHT_PREFIX)}

    @property
    def y_a(self) -> Value | None:
        """Where the ladder's y = 0 lies in the laboratory."""
        return self.record.get("y_a")

    @property
    def azimuth(self) -> Value | None:
        """The angle by which the event files turn the ladder about the beams."""
        return self.record.get("azimuth")

    @property
    def flavours(self) -> Integers | None:
        """The PDG numbers of the first and the second end, along the last axis."""
        if "flavour_a" not in self.record:
            return None
        return np.array([self.record["flavour_a"], self.record["flavour_b"]], np.int64).T


@dataclass(frozen=True, eq=False)
class Ladder(_Recorded[float]):
    """`dy` and `q...` belong to the n + 1 propagators, `y` and `k...` to the n gluons between them."""

    weight: float
    dy: Floats
    qx: Floats
    qy: Floats
    jet_settings: JetSettings = field(default=JetSettings(), repr=False)
    record: Mapping[str, float] = field(default_factory=dict, repr=False)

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
        """As `Chunk.jets`."""
        record = {name: np.array([value]) for name, value in self.record.items()}
        jets = Chunk(0, np.array([self.weight]), np.array([0, len(self.dy)]), self.dy, self.qx, self.qy,
                     self.jet_settings, record).jets(radius, pt_min)
        return Jets(jets.y, jets.pt, jets.px, jets.py)


@dataclass(frozen=True, eq=False)
class Chunk(_Recorded[Floats]):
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
    record: Mapping[str, Floats] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return len(self.weight)

    def __iter__(self) -> Iterator[Ladder]:
        offset = self.offset.tolist()
        rows = zip(*(column.tolist() for column in (self.weight, *self.record.values())))
        for (weight, *record), start, end in zip(rows, offset, offset[1:]):
            yield Ladder(weight, self.dy[start:end], self.qx[start:end], self.qy[start:end], self.jet_settings,
                         dict(zip(self.record, record)))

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
        """Of each ladder's gluons. The settings default to those under [jets] in the ladders' input.

        A record that defines jets, as that of jet events does, gives the defaults instead. Its jets are among all
        partons, and within its y_max.
        """
        if "Q" in self.record:
            raise InputError('with process.kind = "elastic" the rungs are not emitted, so there are no jets')
        is_recorded = "jet_radius" in self.record
        defaults = self.jet_settings
        if is_recorded:
            defaults = JetSettings(float(self.record["jet_radius"][0]), float(self.record["jet_pt_min"][0]))
        settings = defaults.changed(radius, pt_min)
        if settings not in self._found_jets:
            self._found_jets[settings] = (self._recorded_jets(settings) if is_recorded
                                          else find_jets(self.gluon_offset, self.y, self.kx, self.ky, settings))
        return self._found_jets[settings]

    def _recorded_jets(self, settings: JetSettings) -> ChunkJets:
        first, last = self.offset[:-1], self.offset[1:] - 1
        places = np.column_stack([self.gluon_offset[:-1], self.gluon_offset[1:]]).ravel()

        def with_ends(of_gluons: Floats, of_first: Floats, of_last: Floats) -> Floats:
            return np.insert(of_gluons, places, np.column_stack([of_first, of_last]).ravel())

        jets = find_jets(self.offset + np.arange(len(self.offset)),
                         with_ends(self.y, np.zeros(len(self)), self.record["Y"]),
                         with_ends(self.kx, -self.qx[first], self.qx[last]),
                         with_ends(self.ky, -self.qy[first], self.qy[last]), settings)
        seen = np.abs(jets.y + self.record["y_a"].repeat(jets.n)) < self.record["jet_y_max"].repeat(jets.n)
        offset = np.concatenate([[0], seen.cumsum()])[jets.offset]
        return ChunkJets(offset, jets.y[seen], jets.pt[seen], jets.px[seen], jets.py[seen])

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
