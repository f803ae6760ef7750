"""Fresh ladders of one point, straight from the sampler."""

import operator
import threading
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import keywords, measure
from .binding import compiled
from .errors import BfklError, InputError
from .estimates import Coupling, Estimate, Histogram
from .files import PathLike, expanded
from .jets import JetSettings
from .ladders import CHUNK_SIZE, Chunk, Ladder

_NAME = "bfkl.Generator"
# These plan a run or its output, and change no ladder.
_RUN_TABLES = ("analysis", "observable", "output")
_RUN_KEYS = ("scan.chains", "scan.precision", "scan.intercept_precision", "scan.max_chains")
_SCAN_KEYS = ("alpha_s", "Y", "x", "seed", "samples")
# Twice what a run asks for before it trusts its errors.
_ENOUGH_BATCHES = 20
_LARGEST_SIZE = 1 << 20  # propagators, of 48 bytes each


class Generator:
    """The ladders that a run stores for the same point, seed and chain, without end and without a file.

    The tables `model`, `process`, `collider`, `sampler` and `jets` are dicts with the keys of the input:

        generator = bfkl.Generator(alpha_s=0.1, Y=50, seed=1, model={"mu": 0.5})

    Each call carries on where the last one stopped, and so does a pickled copy. Generators that differ in
    `seed` or in `chain` are independent. `samples` is that of the run to be matched, and matters only with sweeps.
    """

    def __init__(
        self, alpha_s: Coupling, Y: float | Mapping[str, Any] | None = None, *, x: float | None = None, seed: int = 1,
        chain: int = 0, samples: int | None = None, **tables: Mapping[str, Any] | None,
    ) -> None:
        _refuse_run_tables(tables)
        if seed is None:  # NumPy would choose one at random, and the input would silently take 1
            raise InputError(f"{_NAME}: seed: must be a whole number, not None")
        keys = {"scan.alpha_s": alpha_s, "scan.Y": Y, "scan.x": x, "scan.seed": seed, "scan.samples": samples, **tables}
        self._start(keywords.read_keywords(keys, _NAME), chain)
        self._warn_of_model()

    @classmethod
    def from_input(cls, path: PathLike, *, chain: int = 0, **changes: object) -> "Generator":
        """One point of an input file. `changes` are the constructor's arguments, and act like --set."""
        _refuse_run_tables(changes)
        keys: dict[str, object] = dict.fromkeys(_RUN_KEYS + _RUN_TABLES)
        keys |= {f"scan.{key}" if key in _SCAN_KEYS else key: value for key, value in changes.items()}
        generator = cls.__new__(cls)
        generator._start(keywords.read_file(str(expanded(path)), keys), chain)
        generator._warn_of_model()
        return generator

    def for_chain(self, chain: int) -> "Generator":
        """A generator at the start of another chain of this point. Give each thread or process its own."""
        generator = type(self).__new__(type(self))
        generator._start(self._config, chain)
        return generator

    @property
    def input(self) -> str:
        """The input that a run of this point would have, as TOML with every default filled in."""
        return str(self._config.toml)

    @property
    def drawn(self) -> int:
        """The ladders handed out so far."""
        return int(self._stream.taken)

    @property
    def cross_section(self) -> Estimate | None:
        """The point's main result from the trials so far, and at least some thousands. None comes with a warning.

        That is `green` in GeV⁻², for dijets `ratio_to_born`, for impact factors `convolution`, at a collider
        `cross_section` in pb, for structure functions `F2_hard`, and for method paper `sigma`.
        """
        with self._lock:
            stream = self._stream if self._stream.batches >= _ENOUGH_BATCHES else self._stream_ahead()
            estimate, unreliable, doubts = stream.summary()
        if unreliable:
            warnings.warn(f"draw more ladders. A run would say: {'. '.join(doubts)}", RuntimeWarning, stacklevel=2)
        return None if estimate is None else Estimate(*estimate)

    def chunks(self, ladders: int, size: int = CHUNK_SIZE) -> Iterator[Chunk]:
        """The next `ladders` ladders, in chunks of up to `size` propagators. A ladder is never split."""
        return self._chunks(_count("ladders", ladders, least=0), _count("size", size, least=1))

    def ladders(self, ladders: int) -> Iterator[Ladder]:
        """The same, one at a time."""
        return (ladder for chunk in self.chunks(ladders) for ladder in chunk)

    def mean(
        self, function: measure.Observable, *, ladders: int, per: measure.Per | None = None,
        weight: measure.Weight | None = None,
    ) -> Estimate:
        """As `Point.mean`, over the next `ladders` ladders."""
        return measure.mean(measure.evaluate(function, self._some_chunks(ladders), per, weight))

    def histogram(
        self, function: measure.Observable, edges: ArrayLike, *, ladders: int, per: measure.Per | None = None,
        weight: measure.Weight | None = None, density: bool = True,
    ) -> Histogram:
        """As `Point.histogram`, over the next `ladders` ladders."""
        return measure.histogram(measure.evaluate(function, self._some_chunks(ladders), per, weight), edges, density)

    def __repr__(self) -> str:
        keys = (line.replace(" = ", "=") for line in self.input.splitlines()
                if line.startswith(("alpha_s =", "Y =", "seed =")))
        return f"<Generator {' '.join(keys)} chain={self.chain}>"

    def __getstate__(self) -> tuple[str, int, tuple[object, ...]]:
        with self._lock:
            return self.input, self.chain, self._stream.position

    def __setstate__(self, state: tuple[str, int, tuple[object, ...]]) -> None:
        text, chain, position = state
        self._start(keywords.read_text(text, _NAME), chain, position)

    def _start(self, config: Any, chain: int, position: tuple[object, ...] = ()) -> None:
        if config.points != 1:
            raise InputError(f"{_NAME}: these keys give {config.points} points, and a generator samples one: choose "
                             f"one value of {' and of '.join(config.scanned_keys) or 'each key'}")
        self.chain = _count("chain", chain, least=0)
        self._config = config
        self._jet_settings = JetSettings(*config.jets)
        self._lock = threading.Lock()  # the stream samples without the GIL
        with keywords.refusals(_NAME):
            self._stream = compiled().LadderStream(config, self.chain, position)
        self._record_names: list[str] = self._stream.record_names

    def _warn_of_model(self) -> None:
        for warning in self._stream.model_warnings():
            warnings.warn(warning, RuntimeWarning, stacklevel=3)

    def _some_chunks(self, ladders: int) -> Iterator[Chunk]:
        return self.chunks(_count("ladders", ladders, least=1))

    def _chunks(self, ladders: int, size: int) -> Iterator[Chunk]:
        while ladders > 0:
            with self._lock:
                chunk = self._next_chunk(ladders, min(size, _LARGEST_SIZE))
            ladders -= len(chunk)
            yield chunk

    def _next_chunk(self, ladders: int, size: int) -> Chunk:
        stream, first = self._stream, self._stream.taken
        ladders, size = min(ladders, size), max(size, stream.next_length)
        offset, of_ladders = np.empty(ladders + 1, np.int64), np.empty((1 + len(self._record_names), ladders))
        # One block for all the long columns, which the allocator then reuses instead of mapping fresh pages.
        of_rungs = np.empty((6, size))
        offset[0] = filled = 0
        while filled < ladders and offset[filled] + stream.next_length <= size:  # Python sees Ctrl-C in this loop
            if stream.is_barren:
                raise BfklError(f"this point has no ladders: {'. '.join(stream.summary()[2])}")
            filled = stream.fill(offset, of_ladders.ravel(), of_rungs.ravel(), filled)
        if not filled:  # the first ladder is longer than `size`, and now its length is known
            return self._next_chunk(1, size)

        propagators = int(offset[filled])
        if 2 * propagators < size:  # or a small chunk would hold on to the whole block
            of_rungs = of_rungs[:, :propagators].copy()
        weight, *record = of_ladders[:, :filled].copy()
        dy, qx, qy = of_rungs[:3, :propagators]
        chunk = Chunk(first, weight, offset[:filled + 1].copy(), dy, qx, qy, self._jet_settings,
                      dict(zip(self._record_names, record)))
        return chunk.with_gluons(*of_rungs[3:, :propagators - filled])

    def _stream_ahead(self) -> Any:
        """A copy that has sampled enough for a cross section, and thrown its ladders away."""
        stream = compiled().LadderStream(self._config, self.chain, self._stream.position)
        while stream.batches < _ENOUGH_BATCHES and not stream.is_barren:
            stream.sample_batch()
        return stream


def _refuse_run_tables(tables: Mapping[str, object]) -> None:
    for name in tables:
        if name.lower().partition(".")[0] in ("scan", *_RUN_TABLES) or f"scan.{name}" in _RUN_KEYS:
            raise InputError(f"{_NAME}: {name}: has no effect on a generator, which takes alpha_s, Y, seed, chain, "
                             "samples and the tables model, process, collider, sampler and jets")


def _count(name: str, number: Any, least: int) -> int:
    """As in the input, 1e6 is a count."""
    try:
        count = int(number) if isinstance(number, float) and number.is_integer() else operator.index(number)
    except TypeError:
        count = -1
    if not least <= count < 1 << 63:
        raise InputError(f"{_NAME}: {name}: must be a whole number from {least} to 2^63 - 1, not {number!r}")
    return count
