"""Measures bfklmpi against its speed targets, and exits with 1 if one is missed.

Each figure is a median over rounds, and a ratio compares runs of one round. Run it on an idle machine.
"""

import argparse
import subprocess
import sys
from pathlib import Path

from figures import print_medians
from runs import Bench
from sampler import sampler_rounds, solver_rounds
from scaling import rank_rounds, size_rounds

BUILD = Path(__file__).resolve().parents[2] / "build"
PARTS = ("sampler", "solver", "ranks", "size")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("yardstick", nargs="?", type=Path, help="yardstick.cpp, which the part `sampler` needs")
    parser.add_argument("--only", choices=PARTS, action="append", help="may be repeated")
    parser.add_argument("--build", type=Path, default=BUILD, help="the build folder")
    parser.add_argument("--seconds", type=float, default=10, help="the least length of a run")
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    parts = options.only or PARTS
    if "sampler" in parts and not (options.yardstick and options.yardstick.is_file()):
        parser.error("give the path of yardstick.cpp, or choose other parts with --only")
    if options.seconds <= 0 or options.repeats < 1:
        parser.error("--seconds and --repeats must be positive")

    build = ["cmake", "--build", options.build, "--parallel", "2", "--target", "bfklmpi", "rung_floor"]
    if subprocess.run(build, stdout=sys.stderr).returncode != 0:
        parser.error("the build failed; jobs/run.sh sets it up")
    bench = Bench(options.build.resolve() / "bfklmpi", options.seconds, options.repeats)
    subprocess.run([bench.program, "--version"], check=True)
    rounds = {"sampler": sampler_rounds(bench, options.yardstick), "solver": solver_rounds(bench),
              "ranks": rank_rounds(bench), "size": size_rounds(bench)}
    return 0 if all([print_medians(rounds[part]) for part in parts]) else 1


if __name__ == "__main__":
    sys.exit(main())
