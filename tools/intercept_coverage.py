"""Checks `asymptotic` against the solver's intercept, on seeded scans from across the limits.

Each scan runs twice: as drawn, and with scan.intercept_precision. The exit status is 1 if an intercept is not covered,
or if more than 5% are null with that key.
"""

import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = Path(os.environ.get("BFKLMPI", ROOT / "build" / "bfklmpi")).resolve()
MU = 0.5
LARGEST_NULL_SHARE = 0.05

Keys = dict[str, Any]


@dataclass(frozen=True)
class Scan:
    kernel: Keys  # all that the intercept depends on
    ends: Keys
    rapidities: list[float]
    seed: int


@dataclass(frozen=True)
class Outcome:
    value: float
    error: float
    systematic: float
    exact: float

    def is_within(self, errors: float) -> bool:
        return abs(self.value - self.exact) <= self.systematic + errors * self.error

    @property
    def precision(self) -> float:
        return (self.error + self.systematic) / abs(self.value)


def log_uniform(draw: random.Random, low: float, high: float) -> float:
    return float(f"{low * (high / low) ** draw.random():.3g}")


def draw_kernel(draw: random.Random) -> tuple[Keys, float]:
    """The keys, and the largest value of the coupling."""
    keys: Keys = {}
    if draw.random() < 0.4:
        keys["scan.alpha_s"] = "running"
        keys["model.running.lambda"] = log_uniform(draw, 0.02, 5)
        alpha = 4 * math.pi / 9 / math.log(10.3)
    else:
        alpha = keys["scan.alpha_s"] = log_uniform(draw, 0.01, 0.6)
    if draw.random() < 0.25:
        keys["model.dy_min"] = log_uniform(draw, 0.01, 3)
    variant = draw.random()
    if variant < 0.2:
        keys["model.constraint"] = "collinear"
    elif variant < 0.3 and "model.dy_min" not in keys and (alpha < 0.25 or keys["scan.alpha_s"] == "running"):
        keys["model.kernel"] = "nll_resummed"
    if keys["scan.alpha_s"] == "running" and "model.kernel" not in keys:
        keys["model.running.scheme"] = "paper" if draw.random() < 0.5 else "local"
    return keys, alpha


def draw_ends(draw: random.Random) -> tuple[Keys, float]:
    """The keys, and the larger momentum."""
    reach = 1e6 if draw.random() < 0.3 else 1e3
    q_a = MU * log_uniform(draw, 1e-3, reach)
    q_b = q_a if draw.random() < 0.5 else MU * log_uniform(draw, 1e-3, reach)
    kind = draw.random()
    keys: Keys = {"model.q_a": q_a, "model.q_b": q_b}
    if kind < 0.3:
        keys = {"process.kind": "dijet", "process.k_min": q_a, "process.k_min_b": q_b}
    elif kind < 0.4:
        keys = {"process.kind": "impact", "process.a.photon": "T", "process.a.Q": q_a,
                "process.b.photon": "L", "process.b.Q": q_b}
    return keys, max(q_a, q_b)


def draw_scan(seed: int) -> Scan:
    draw = random.Random(seed)
    kernel, alpha = draw_kernel(draw)
    ends, hardest = draw_ends(draw)
    shortest = 2.2 * kernel.get("model.dy_min", 0) + 1.1 * math.log1p(hardest / MU) * ("model.constraint" in kernel)
    last = max(log_uniform(draw, 1.5, 60) / alpha, 2 * shortest)
    first = max(last / log_uniform(draw, 1.3, 12), shortest)
    count = 3 + int(4 * draw.random())
    is_even = draw.random() < 0.5
    shares = [i / (count - 1) if is_even or i in (0, count - 1) else draw.random() for i in range(count)]
    return Scan(kernel, ends, sorted({float(f"{first + share * (last - first):.3g}") for share in shares}), seed + 1)


def asymptotic(command: str, keys: Keys) -> dict[str, float] | None:
    with tempfile.TemporaryDirectory() as folder:
        text = "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
        Path(folder, "scan.toml").write_text(text)
        run = subprocess.run([PROGRAM, command, "scan.toml", "--json", "-"], cwd=folder, capture_output=True, text=True)
    if run.returncode != 0:
        raise RuntimeError(f"bfklmpi {command} failed on\n{text}{run.stderr}")
    fit: dict[str, float] | None = json.loads(run.stdout)["intercepts"][0]["asymptotic"]
    return fit


def exact_intercept(kernel: Keys) -> float:
    """From the spectrum, in which the ends and Y play no part."""
    fit = asymptotic("solve", {**kernel, "scan.Y": 1 + 2.5 * kernel.get("model.dy_min", 0)})
    if fit is None:
        raise RuntimeError(f"the solver has no intercept for {kernel}")
    return fit["value"]


def sample(scan: Scan, exact: float, precision: float | None) -> Outcome | None:
    keys = {**scan.kernel, **scan.ends, "scan.Y": scan.rapidities, "scan.seed": scan.seed, "scan.chains": 2,
            "scan.samples": 4000, "output.ladders": 0}
    if precision is not None:
        keys |= {"scan.intercept_precision": precision, "scan.max_chains": 16}
    fit = asymptotic("run", keys)
    return Outcome(fit["value"], fit["error"], fit["systematic"], exact) if fit else None


def describe(outcome: Outcome | None) -> str:
    if outcome is None:
        return "null"
    verdict = "" if outcome.is_within(3) else " NOT COVERED"
    return f"{outcome.value:.6g} +- {outcome.error:.2g} +- {outcome.systematic:.2g}{verdict}"


def summarise(title: str, outcomes: list[Outcome | None], precision: float) -> str:
    found = [outcome for outcome in outcomes if outcome]
    return (f"{title}: {len(outcomes)} scans, {len(outcomes) - len(found)} null, "
            f"{sum(outcome.is_within(3) for outcome in found)} within systematic + 3 errors, "
            f"{sum(outcome.is_within(1) for outcome in found)} within systematic + 1 error, "
            f"{sum(outcome.precision <= precision for outcome in found)} as precise as {precision:g}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scans", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--precision", type=float, default=0.02, help="scan.intercept_precision")
    arguments = parser.parse_args()

    plain: list[Outcome | None] = []
    extended: list[Outcome | None] = []
    for seed in range(arguments.first_seed, arguments.first_seed + arguments.scans):
        scan = draw_scan(seed)
        exact = exact_intercept(scan.kernel)
        plain.append(sample(scan, exact, None))
        extended.append(sample(scan, exact, arguments.precision))
        print(f"{seed}: exact {exact:.6g}; as drawn {describe(plain[-1])}; extended {describe(extended[-1])}; "
              f"{json.dumps({**scan.kernel, **scan.ends, 'scan.Y': scan.rapidities})}", flush=True)
    print(summarise("as drawn", plain, arguments.precision))
    print(summarise("with intercept_precision", extended, arguments.precision))
    is_covered = all(outcome.is_within(3) for outcome in plain + extended if outcome)
    return 0 if is_covered and extended.count(None) <= LARGEST_NULL_SHARE * len(extended) else 1


if __name__ == "__main__":
    sys.exit(main())
