"""The input's keys: where a point's row holds each, how a physicist writes it, and how a user may type it."""

import difflib
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from .errors import NotFound
from .estimates import Json


class Key(NamedTuple):
    column: str  # of /points, if it has one
    text: str
    math: str  # for Matplotlib; without spaces, so that it is never broken across lines
    unit: str = ""


# A key that is not listed still works everywhere, and is shown by its name.
KEYS = {
    "scan.alpha_s": Key("", "αₛ", r"$\alpha_s$"),
    "scan.Y": Key("Y", "Y", "$Y$"),
    "sampler.method": Key("method", "method", "method"),
    "sampler.q_max": Key("q_max", "q_max", r"$q_\mathrm{max}$", "GeV"),
    "model.kernel": Key("kernel", "kernel", "kernel"),
    "model.constraint": Key("constraint", "constraint", "constraint"),
    "process.kind": Key("process", "ends", "ends"),
    "model.mu": Key("mu", "μ", r"$\mu$", "GeV"),
    "model.q_a": Key("q_a", "q_a", "$q_a$", "GeV"),
    "model.q_b": Key("q_b", "q_b", "$q_b$", "GeV"),
    "model.dy_min": Key("dy_min", "δy_min", r"$\delta\,\!y_\mathrm{min}$"),
    "model.n_f": Key("n_f", "n_f", "$n_f$"),
    "model.running.lambda": Key("lambda", "Λ", r"$\Lambda$", "GeV"),
    "model.running.a": Key("a", "a", "$a$"),
    "model.running.scheme": Key("scheme", "scheme", "scheme"),
    "process.k_min": Key("k_min", "k_min", r"$k_\mathrm{min}$", "GeV"),
    "process.k_min_b": Key("k_min_b", "k_min,b", r"$k_{\mathrm{min},b}$", "GeV"),
    "process.k_max": Key("k_max", "k_max", r"$k_\mathrm{max}$", "GeV"),
    "process.a.photon": Key("", "photon a", "end $a$"),
    "process.a.Q": Key("", "Q_a", "$Q_a$", "GeV"),
    "process.a.table": Key("", "Φ_a", r"$\Phi_a$"),
    "process.b.photon": Key("", "photon b", "end $b$"),
    "process.b.Q": Key("", "Q_b", "$Q_b$", "GeV"),
    "process.b.table": Key("", "Φ_b", r"$\Phi_b$"),
    "collider.sqrt_s": Key("sqrt_s", "√s", r"$\sqrt{s}$", "GeV"),
    "collider.beams": Key("beams", "beams", "beams"),
    "collider.y_max": Key("y_max", "y_max", r"$y_\mathrm{max}$"),
    "collider.pdf": Key("pdf", "PDF", "PDF"),
    "collider.energy": Key("energy", "energy", "energy"),
    "collider.xi_r": Key("xi_r", "ξ_R", r"$\xi_R$"),
    "collider.xi_f": Key("xi_f", "ξ_F", r"$\xi_F$"),
    "jets.radius": Key("", "R", "$R$"),
    "jets.pt_min": Key("", "p_T,min", r"$p_{T,\mathrm{min}}$", "GeV"),
}
PHYSICS_KEYS = ("model.", "process.", "collider.", "jets.", "sampler.method", "sampler.q_max")
SCAN_KEYS = ("scan.alpha_s", "scan.Y")

_OTHER_NAMES = {"model.running.n_f": "model.n_f"}
_WORDS = {
    "sampler.method": {"exact": "Monte Carlo", "paper": "the paper's method", "solver": "solver"},
    "model.kernel": {"ll": "LL", "nll": "NLL", "nll_resummed": "resummed NLL"},
    "model.constraint": {"none": "no constraint", "collinear": "collinear constraint"},
    "process.kind": {"ladder": "fixed ends", "dijet": "dijets", "impact": "impact factors"},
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


def main_name(key: str) -> str:
    return _OTHER_NAMES.get(key, key)


def describe(key: str) -> Key:
    short = key.rpartition(".")[2]
    return KEYS.get(main_name(key), Key("", short, short))


def in_words(key: str, value: Any) -> str:
    """A value alone, as in "resummed NLL" or "0.25"."""
    return f"{value:.10g}" if isinstance(value, float) else _WORDS.get(key, {}).get(str(value), str(value))


def in_symbols(key: str, value: Any) -> str:
    """The same for Matplotlib."""
    return _FIGURE_WORDS.get(key, {}).get(str(value)) or in_words(key, value).replace("$", r"\$")


def assignment(key: str, value: Any, for_figure: bool = False) -> str:
    """As in "μ = 0.5 GeV"."""
    if key in _WORDS:
        return in_symbols(key, value) if for_figure else in_words(key, value)
    found = describe(key)
    unit = "" if isinstance(value, str) else found.unit
    if not for_figure:
        return f"{found.text} = {in_words(key, value)} {unit}".rstrip()
    text = f"{float(f'{value:.4g}'):g}" if isinstance(value, float) else in_symbols(key, value)
    return f"{found.math} = {text} {unit}".rstrip()


def resolve(typed: str, keys: Sequence[str]) -> str:
    """Any letter case will do, and so will a key without its tables, unless that fits several."""
    names = [*keys, *(other for other, key in _OTHER_NAMES.items() if key in keys)]
    names += map(main_name, keys)
    spellings: dict[str, list[str]] = {}
    for key in dict.fromkeys(names):
        parts = key.lower().split(".")
        for start in range(len(parts)):
            spellings.setdefault(".".join(parts[start:]), []).append(key)
    found = spellings.get(typed.strip().lower(), [])
    if len(set(map(main_name, found))) == 1:
        return found[0]
    if found:
        raise NotFound(f"the key {typed} may be {' or '.join(found)}")
    near = difflib.get_close_matches(typed.lower(), spellings, n=1, cutoff=0.75)
    hint = f"did you mean {spellings[near[0]][0]}?" if near else f"there are {', '.join(keys)}"
    raise NotFound(f"no input has the key {typed}; {hint}")


def same_value(a: Any, b: Any) -> bool:
    """Forgives rounding, as in 3 * 0.1, a number given as text, and letter case."""
    try:
        return math.isclose(float(a), float(b), rel_tol=1e-12)
    except (TypeError, ValueError):
        return str(a).lower() == str(b).lower()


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


def flatten(table: Json, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Nested tables as dotted keys. A range of the input stays one value."""
    for key, value in table.items():
        if isinstance(value, dict) and not value.keys() & {"from", "edges"}:
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
