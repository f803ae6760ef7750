"""The input's keys: where a point's row holds each, how a physicist writes it, and how a user may type it."""

import difflib
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeGuard

from .errors import NotFound
from .estimates import Json
from .output import visible

PHYSICS_KEYS = ("model.", "process.", "collider.", "jets.", "sampler.method", "sampler.q_max")
SCAN_KEYS = ("scan.alpha_s", "scan.Y")

_WORDS = {
    "sampler.method": {"exact": "Monte Carlo", "paper": "the paper's method", "solver": "solver"},
    "model.kernel": {"ll": "LL", "nll": "NLL", "nll_resummed": "resummed NLL"},
    "model.constraint": {"none": "no constraint", "collinear": "collinear constraint"},
    "process.kind": {"ladder": "fixed ends", "dijet": "dijets", "impact": "impact factors",
                     "dis": "deep-inelastic scattering"},
    "model.running.scheme": {"paper": "scheme paper", "local": "scheme local"},
    "collider.beams": {"pp": "pp", "ppbar": "p anti-p"},
    "collider.energy": {"all": "energy of all partons", "jets": "energy of the two jets"},
}
# A figure may be copied into another paper, so it names this one by its authors.
_FIGURE_WORDS = {
    "sampler.method": {"paper": "HKK method"},
    "model.running.scheme": {"paper": "HKK scheme", "local": "local scheme"},
    "collider.beams": {"pp": "$pp$", "ppbar": r"$p\bar{p}$"},
    **{f"process.{end}.photon": {"T": r"$\gamma^*_T$", "L": r"$\gamma^*_L$"} for end in "ab"},
}


class Key(NamedTuple):
    column: str  # of /points, if it has one
    symbol: str
    math: str  # for Matplotlib
    units: str = ""


class Keys(dict[str, Key]):
    """A file's table of keys. One that it does not list still works everywhere, and is shown by its name."""

    def __missing__(self, name: str) -> Key:
        short = name.rpartition(".")[2]
        return Key("", short, short)

    def heading(self, name: str, for_figure: bool = False) -> str:
        """As in "μ [GeV]"."""
        key = self[name]
        return (key.math if for_figure else key.symbol) + (f" [{units}]" if (units := _units(key, for_figure)) else "")

    def text(self, settings: Json, for_figure: bool = False) -> str:
        """As in "resummed NLL, μ = 0.5 GeV"."""
        return ", ".join(self._assignment(name, value, for_figure) for name, value in settings.items())

    def _assignment(self, name: str, value: Any, for_figure: bool) -> str:
        if name in _WORDS:
            return in_symbols(name, value) if for_figure else in_words(name, value)
        units = "" if isinstance(value, str) else _units(self[name], for_figure)
        if not for_figure:
            return f"{self[name].symbol} = {in_words(name, value)} {units}".rstrip()
        text = f"{float(f'{value:.4g}'):g}" if isinstance(value, float) else in_symbols(name, value)
        return f"{self[name].math} = {text} {units}".rstrip()


def _units(key: Key, for_figure: bool) -> str:
    return "" if key.units == "1" else raised(key.units) if for_figure else key.units


def raised(units: str) -> str:
    """For Matplotlib, with powers raised, as in GeV^-1."""
    return re.sub(r"\^(-?\d+)", r"$^{\1}$", units.replace("$", r"\$"))


def in_words(key: str, value: Any) -> str:
    """A value alone, as in "resummed NLL" or "0.25"."""
    return f"{value:.10g}" if isinstance(value, float) else _WORDS.get(key, {}).get(str(value), str(value))


def in_symbols(key: str, value: Any) -> str:
    """The same for Matplotlib."""
    return _FIGURE_WORDS.get(key, {}).get(str(value)) or in_words(key, value).replace("$", r"\$")


def resolve(typed: str, keys: Sequence[str]) -> str:
    """Any letter case will do, and so will a key without its tables, unless that fits several."""
    spellings: dict[str, list[str]] = {}
    for key in dict.fromkeys(keys):
        parts = key.lower().split(".")
        for start in range(len(parts)):
            spellings.setdefault(".".join(parts[start:]), []).append(key)
    found = spellings.get(typed.strip().lower(), [])
    if len(found) == 1:
        return found[0]
    if found:
        raise NotFound(f"the key {typed} may be {' or '.join(found)}")
    near = difflib.get_close_matches(typed.lower(), spellings, n=1, cutoff=0.75)
    hint = f"did you mean {spellings[near[0]][0]}?" if near else f"there are {', '.join(keys)}"
    raise NotFound(f"no input has the key {typed}; {hint}")


def same_value(key: str, value: Any, typed: Any) -> bool:
    """Forgives rounding, as in 3 * 0.1, a number given as text, and letter case. Text may be as outputs give it."""
    try:
        return math.isclose(float(value), float(typed), rel_tol=1e-12)
    except (TypeError, ValueError):
        text, wanted = str(value).lower(), str(typed).lower()
        printed = text, visible(text), f"'{text}", in_words(key, value).lower()
        return wanted in printed or (text.startswith("/") and text.endswith(f"/{wanted}"))


def rounds_to(number: Any, typed: Any) -> bool:
    """Whether four digits or more were typed, and they are the number's first, as 3.162 is of √10."""
    try:
        number, typed = float(number), float(typed)
    except (TypeError, ValueError):
        return False
    return float(f"{typed:.3g}") != typed and any(float(f"{number:.{digits}g}") == typed for digits in range(4, 14))


def listed(values: Iterable[Any], most: int = 12) -> str:
    texts = [f"{value:.12g}" if isinstance(value, float) else str(value) for value in values]
    return ", ".join(texts if len(texts) <= most else [*texts[:most - 1], "...", texts[-1]])


def is_table(value: object) -> TypeGuard[Mapping[str, object]]:
    """Bins and ranges are values, not tables."""
    return isinstance(value, Mapping) and not {"edges", "from"} & value.keys()


def flatten(table: Json, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Nested tables as dotted keys. An empty one stays, since it may switch something on."""
    for key, value in table.items():
        if is_table(value) and value:
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value
