"""Prints the table of docs/validation.md. Its runs go into the working directory, and are reused from there."""

import argparse
import math
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tools" / "src"))

import bfkl  # noqa: E402
from bfkl import theory  # noqa: E402
from bfkl.estimates import Coupling  # noqa: E402
from bfkl.files import expanded  # noqa: E402
from bfkl.output import replacing, tell  # noqa: E402

Y = 50
Cell = bfkl.Estimate | str | None
Reading = Callable[[bfkl.Results], Cell]


def run(job: str, solve: bool = False, *settings: str) -> bfkl.Results:
    output = f"{job}{'-solve' * solve}.h5"
    command = [ROOT / "jobs" / "run.sh", *["solve"] * solve, ROOT / "jobs" / f"{job}.toml", "--output", output]
    subprocess.run([*map(str, command), *(f"--set={setting}" for setting in settings)], check=True,
                   stdout=subprocess.DEVNULL)
    return bfkl.open(output)


def intercept(alpha_s: Coupling, name: str, **keys: float) -> Reading:
    def read(results: bfkl.Results) -> Cell:
        fit = results.intercept(alpha_s, keys).fits.get(name)
        if fit and fit.systematic:
            return f"{fit.estimate} ± {np.format_float_positional(fit.systematic, 2, fractional=False)}"
        return fit.estimate if fit else None

    return read


def estimate(alpha_s: Coupling, name: str) -> Reading:
    return lambda results: results.point(alpha_s, Y).estimate(name)


def middle_interval(alpha_s: Coupling) -> Reading:
    def read(results: bfkl.Results) -> Cell:
        density = results.point(alpha_s, Y).profile("density")
        assert density
        value, error = density.value[len(density.x) // 2], density.error[len(density.x) // 2]
        return bfkl.Estimate(1 / value, error / value**2)

    return read


def paper_rows() -> Iterator[tuple[str, Coupling, str, Reading, float | None]]:
    """The quantity, its coupling, the paper's number, our reading of it, and analytic BFKL."""
    for alpha_s, quoted in theory.PAPER_INTERCEPTS.items():
        bfkl_value = theory.intercept(alpha_s)
        yield "Δ, `acceptance`", alpha_s, str(quoted), intercept(alpha_s, "acceptance"), bfkl_value
        yield "Δ, `mean_ladder`", alpha_s, "similar", intercept(alpha_s, "mean_ladder"), bfkl_value
        yield "Δ, `asymptotic`", alpha_s, "", intercept(alpha_s, "asymptotic"), bfkl_value
    yield "Δ, `acceptance`", "running", "no value", intercept("running", "acceptance"), None
    yield "Δ, `asymptotic`", "running", "no value", intercept("running", "asymptotic"), None
    for alpha_s, text in ((0.01, "about 6"), (0.05, "about 20")):
        yield "⟨n⟩", alpha_s, text, estimate(alpha_s, "multiplicity"), None
    for alpha_s, text in ((0.05, "0.31"), (0.1, "0.51")):
        yield "Slope of Fig. 2", alpha_s, text, estimate(alpha_s, "diffusion_slope"), theory.diffusion_slope(alpha_s)
    for alpha_s, text in ((0.05, "0.022"), (0.1, "0.058")):
        yield "C₁ of Fig. 3", alpha_s, text, estimate(alpha_s, "c1"), 1.6 * alpha_s**1.5
    for alpha_s, text in ((0.05, "3.0"), (0.1, "1.5")):
        yield "δy, as 1/ρ(Y/2)", alpha_s, text, middle_interval(alpha_s), None


def diffusion_constant(results: bfkl.Results, span: float) -> bfkl.Estimate:
    """B / alpha_s, from the line of ln(q_b G) against ln^2(q_a^2 / q_b^2), whose slope is -1 / (4 B Y)."""
    points = [point for point in results.points if point.Y == span]
    greens = np.array([point.green for point in points])
    x = np.array([4 * math.log(point["q_a"] / point["q_b"]) ** 2 for point in points])
    weights = (x - x.mean()) / ((x - x.mean()) ** 2).sum()
    slope = weights @ np.log(greens[:, 0] * [point["q_b"] for point in points])
    value = -1 / (4 * slope * span * 0.1)
    return bfkl.Estimate(value, value * float(np.linalg.norm(weights * greens[:, 1] / greens[:, 0])) / -slope)


def diffusion_limit(solve: bool) -> bfkl.Estimate:
    """Extrapolated in 1/Y."""
    results = run("diffusion", solve)
    half, whole = diffusion_constant(results, Y / 2), diffusion_constant(results, Y)
    return bfkl.Estimate(2 * whole.value - half.value, math.hypot(2 * whole.error, half.error))


def rows() -> Iterator[list[object]]:
    methods = [run("paper_method"), run("paper_exact", False, "scan.intercept_precision=1e-3"),
               run("paper_exact", solve=True)]
    for name, alpha_s, quoted, read, analytic in paper_rows():
        yield [name, alpha_s, quoted, *map(read, methods), analytic and f"{analytic:.4g}"]
    for q_max in (30, 1000, 100_000):
        fit = intercept(0.1, "acceptance", q_max=q_max)(run("q_max"))
        yield [f"Δ, `acceptance`, q_max = {q_max}", 0.1, "no change", fit, "", "", ""]
    studies: list[tuple[str, float, Coupling, str]] = [
        ("mu", 0.25, "running", "no change"), ("mu", 1, "running", "no change"),
        ("dy_min", 1, "running", ""), ("dy_min", 1, 0.1, ""),
    ]
    for key, value, alpha_s, quoted in studies:
        read = intercept(alpha_s, "asymptotic", **{key: value})
        fits = [read(run(key, solve)) for solve in (False, True)]
        yield [f"Δ, `asymptotic`, `{key}` = {value}", alpha_s, quoted, "", *fits, ""]
    constants = [diffusion_limit(solve) for solve in (False, True)]
    yield ["B/α_s", 0.1, 12.6, "", *constants, f"{theory.diffusion_constant(1):.4g}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", default="-", metavar="FILE", help="default: standard output")
    name = parser.parse_args().output
    heading = ["Quantity", "α_s", "Paper", "Method `paper`", "Method `exact`", "Solver", "BFKL"]
    try:
        with replacing(expanded(name)) as file:  # first, so that an output that is refused costs no runs
            table: list[Sequence[object]] = [heading, ["---"] * 7, *rows()]
            for row in table:
                print("|", " | ".join("" if cell is None else str(cell) for cell in row), "|", file=file)
    except (bfkl.BfklError, OSError, subprocess.CalledProcessError) as error:
        tell(sys.stderr, f"validation.py: {error}")
        sys.exit(2 if isinstance(error, bfkl.BfklError) else 1)


if __name__ == "__main__":
    main()
