"""Measures bfklmpi against its speed targets, and exits with 1 if one is missed.

Each figure is a median over rounds, and a ratio compares runs of one round. Run it on an idle machine.
"""

import argparse
import subprocess
import sys
from pathlib import Path

from event_files import export_rounds, pythia_rounds, rivet_rounds
from figures import print_medians
from headline import headline_rounds, jet_rounds, storing_rounds
from processes import collider_rounds, elastic_rounds, jet_event_rounds, kernel_rounds
from runs import Bench
from sampler import sampler_rounds, solver_rounds
from scaling import rank_rounds, size_rounds, stored_size_rounds, two_rank_rounds

BUILD = Path(__file__).resolve().parents[2] / "build"
PARTS = ("headline", "jets", "storing", "sampler", "kernels", "collider", "jet-events", "elastic", "solver",
         "two-ranks", "ranks", "stored-size", "size", "export", "rivet", "pythia")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("yardstick", nargs="?", type=Path, default=Path(__file__).with_name("yardstick.cpp"),
                        help="the source of the fixed baseline (default: the one beside this script)")
    parser.add_argument("--only", choices=PARTS, action="append", help="may be repeated")
    parser.add_argument("--build", type=Path, default=BUILD, help="the build folder")
    parser.add_argument("--seconds", type=float, default=10, help="the least length of a run")
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    parts = options.only or PARTS
    if not options.yardstick.is_file():
        parser.error(f"{options.yardstick} is not a file")
    if options.seconds <= 0 or options.repeats < 1:
        parser.error("--seconds and --repeats must be positive")

    build = ["cmake", "--build", options.build, "--parallel", "2", "--target", "bfklmpi", "library_loop"]
    if subprocess.run(build, stdout=sys.stderr).returncode != 0:
        parser.error("the build failed; jobs/run.sh sets it up")
    bench = Bench(options.build.resolve() / "bfklmpi", options.seconds, options.repeats)
    subprocess.run([bench.program, "--version"], check=True)
    rounds = {"headline": headline_rounds(bench, options.yardstick), "jets": jet_rounds(bench),
              "storing": storing_rounds(bench),
              "sampler": sampler_rounds(bench, options.yardstick), "kernels": kernel_rounds(bench),
              "jet-events": jet_event_rounds(bench, options.yardstick),
              "collider": collider_rounds(bench, options.yardstick), "solver": solver_rounds(bench),
              "elastic": elastic_rounds(bench, options.yardstick),
              "export": export_rounds(bench, options.yardstick), "rivet": rivet_rounds(bench),
              "pythia": pythia_rounds(bench),
              "two-ranks": two_rank_rounds(bench), "ranks": rank_rounds(bench),
              "stored-size": stored_size_rounds(bench), "size": size_rounds(bench)}
    return 0 if all([print_medians(rounds[part]) for part in parts]) else 1


if __name__ == "__main__":
    sys.exit(main())
