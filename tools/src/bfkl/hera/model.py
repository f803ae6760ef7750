"""The model that is fitted: its parameters, its input, and what the solver makes of it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..errors import BfklError
from ..estimates import Estimate, Floats, floats
from ..solver import solve

Values = Mapping[str, float]


class Parameter(NamedTuple):
    key: str  # of the input
    start: float  # or its value, while it is held
    least: float  # the range in which it is fitted
    most: float
    units: str = ""


PARAMETERS = {
    "mu": Parameter("model.mu", 2, 0.01, 20, "GeV"),
    "A": Parameter("process.proton.A", 1, 1e-9, 1e6),
    "q0": Parameter("process.proton.q0", 1, 0.02, 20, "GeV"),
    "soft": Parameter("process.proton.soft", 0.05, 0, 100),
    "delta": Parameter("process.proton.delta", 2, 0.5, 50),
    "lambda": Parameter("model.running.lambda", 0.15, 0.001, 5, "GeV"),
    "a": Parameter("model.running.a", 10.3, 5, 1e4),
    "alpha_s": Parameter("scan.alpha_s", 0.2, 0.01, 0.6),
}
FREE = ("mu", "A", "q0", "soft")
LINEAR = ("A", "soft")
_SOLVED = ("F2", "F2_hard", "FL", "F2_charm", "FL_charm", "unintegrated_gluon", "xg")


class Prediction(NamedTuple):
    """At several points (x, Q²). NaN marks what the solver could not give."""

    F2: Floats
    FL: Floats
    F2_charm: Floats
    FL_charm: Floats
    unintegrated_gluon: Floats  # at k² = Q²
    xg: Floats
    intercept: Estimate | None
    warnings: list[str]

    def sigma_r(self, y: Floats) -> Floats:
        return floats(self.F2 - longitudinal_weight(y) * self.FL)

    def sigma_r_charm(self, y: Floats) -> Floats:
        return floats(self.F2_charm - longitudinal_weight(y) * self.FL_charm)


def longitudinal_weight(y: Floats) -> Floats:
    return floats(y**2 / (1 + (1 - y)**2))


@dataclass(frozen=True)
class Model:
    """`values` replace those of PARAMETERS: a free parameter starts there, and any other stays there."""

    kernel: str = "nll_resummed"
    running: bool = True
    free: tuple[str, ...] = FREE
    values: Values = field(default_factory=dict)
    _solved: dict[Any, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        for name in (*self.free, *self.values):
            if name not in self.start:
                coupling = "the running" if self.running else "a fixed"
                raise BfklError(f"no parameter {name}; with {coupling} coupling there are {', '.join(self.start)}")
        for name in self.free:
            _, _, least, most, _ = PARAMETERS[name]
            if self.free.count(name) > 1:
                raise BfklError(f"{name} is named twice among the free parameters")
            if not least <= self.start[name] <= most:
                raise BfklError(f"{name} is fitted from {least:g} to {most:g}, and must start within that range")

    @property
    def start(self) -> dict[str, float]:
        unused = ("alpha_s",) if self.running else ("lambda", "a")
        return {name: self.values.get(name, each.start) for name, each in PARAMETERS.items() if name not in unused}

    def keys(self, values: Values) -> dict[str, Any]:
        """The input, but for x and Q²."""
        return {"scan.alpha_s": "running", "process.kind": "dis", "model.kernel": self.kernel,
                **{PARAMETERS[name].key: float(value) for name, value in values.items()}}

    def predict(self, values: Values, x: Floats, Q2: Floats) -> Prediction:
        """Everything is linear in A and `soft`, so they need no solution of their own."""
        A, soft, unit = values["A"], values["soft"], {**values, "A": 1.0, "soft": 1.0}
        request = (*unit.items(), x.tobytes(), Q2.tobytes())
        if request not in self._solved:
            self._solved[request] = self._solve(unit, x, Q2)
        (F2, hard, *others), intercept, warnings = self._solved[request]
        FL, F2_charm, FL_charm, gluon, xg = A * floats(others)
        return Prediction(A * hard + soft * (F2 - hard), FL, F2_charm, FL_charm, gluon, xg, intercept, warnings)

    def _solve(self, values: Values, x: Floats, Q2: Floats) -> tuple[Floats, Estimate | None, list[str]]:
        """A scan is a grid, so each list of x has its own. The solver keeps the evolved proton between scans."""
        grids = defaultdict(list)
        for scale in np.unique(Q2):
            grids[tuple(np.unique(x[Q2 == scale]))].append(scale)
        table = np.empty((len(_SOLVED), len(x)))
        warnings: list[str] = []
        for distinct, scales in grids.items():
            scan = solve(**_keywords({**self.keys(values), "scan.x": distinct, "process.Q2": scales}))
            for scale in scales:
                points = sorted((point for point in scan.points if point["Q2"] == scale), key=lambda point: -point.Y)
                cells = floats([[point[name] for point in points] for name in _SOLVED])
                table[:, Q2 == scale] = cells[:, np.searchsorted(distinct, x[Q2 == scale])]
            warnings += [warning for point in scan.points for warning in point.warnings]
        asymptotic = scan.intercepts[0].asymptotic
        return table, asymptotic.estimate if asymptotic else None, list(dict.fromkeys(warnings))


def _keywords(keys: Mapping[str, Any]) -> dict[str, Any]:
    """`solve` takes the keys of [scan] by their own names, and each other table as a dictionary."""
    found: dict[str, Any] = {}
    for key, value in keys.items():
        table, _, name = key.partition(".")
        (found if table == "scan" else found.setdefault(table, {}))[name] = value
    return found
