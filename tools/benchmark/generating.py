"""Times bfkl.Generator against the C++ library, on the same complete ladders, and takes its peak memory.

Each pass runs in a process of its own, and counts CPU time from after the generator's tables are built.
Exits with 1 if a target is missed.
"""

import argparse
import resource
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools" / "src"))

import bfkl  # noqa: E402
from figures import Figure, print_medians  # noqa: E402

MOST_MEGABYTES = 300


class Case(NamedTuple):
    alpha_s: float
    Y: float
    kernel: str
    ladders: int


CASES = [
    Case(0.1, 50, "ll", 1_000_000), Case(0.1, 5, "ll", 5_000_000), Case(0.2, 100, "ll", 100_000),
    Case(0.1, 10, "nll_resummed", 5_000_000),
]


def draw(case: Case) -> None:
    """Prints the seconds, the gluons and the peak megabytes."""
    generator = bfkl.Generator(case.alpha_s, case.Y, model={"kernel": case.kernel})
    start, gluons = time.process_time(), 0
    for chunk in generator.chunks(case.ladders):
        gluons += min(len(chunk.y), len(chunk.kx), len(chunk.ky))
    print(time.process_time() - start, gluons, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6)


def numbers_from(*command: object) -> list[float]:
    return [float(word) for word in subprocess.check_output([str(word) for word in command]).split()]


def in_python(case: Case) -> list[float]:
    return numbers_from(sys.executable, __file__, "--draw", *case)


def compare(case: Case) -> list[Figure]:
    library, expected = numbers_from(ROOT / "build" / "library_loop", *case)
    python, gluons, megabytes = in_python(case)
    if gluons != expected:
        sys.exit(f"{case}: Python counted {gluons:.0f} gluons and the library {expected:.0f}")
    name = f"{case.kernel}, alpha_s = {case.alpha_s}, Y = {case.Y}"
    return [Figure(f"{name}: ladders a CPU second", case.ladders / python),
            Figure("  over the C++ library's", library / python, 0.5),
            Figure("  peak MB", megabytes, most=MOST_MEGABYTES)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--many", type=float, default=3e7, help="ladders of the pass that shows that memory is flat")
    parser.add_argument("--draw", nargs=4, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.draw:
        alpha_s, Y, kernel, ladders = options.draw
        draw(Case(float(alpha_s), float(Y), kernel, int(ladders)))
        return 0

    subprocess.run(["cmake", "--build", str(ROOT / "build"), "--target", "library_loop", "bfkl_python"], check=True,
                   stdout=sys.stderr)
    met = [print_medians(compare(case) for _ in range(options.repeats)) for case in CASES]
    megabytes = in_python(CASES[0]._replace(ladders=int(options.many)))[2]
    met.append(print_medians([[Figure(f"peak MB for {options.many:.3g} ladders", megabytes, most=MOST_MEGABYTES)]]))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
