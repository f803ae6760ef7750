"""The trials on one core: their precision beside the yardstick's, and other models."""

import json
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from figures import Figure
from runs import Bench, Job, Run

SWEEPS = 10
JOBS = {
    "alpha_s = 0.1": Job(),
    "running": Job({"scan.alpha_s": "running"}),
    "dy_min = 1": Job({"model.dy_min": 1}),
    "Y = 500": Job({"scan.Y": 500}, chains=2),
    "sweeps": Job({"sampler.sweeps": SWEEPS}, chains=1),
}


def ladders_per_second(run: Run) -> float:
    effective = (run.point["multiplicity_sd"] / run.point["multiplicity"]["error"]) ** 2
    return float(effective) / run.cpu_seconds


def effective_rung_seconds(run: Run) -> float:
    return 1 / ladders_per_second(run) / float(run.point["multiplicity"]["value"])


def trial_rung_seconds(run: Run) -> float:
    return run.cpu_seconds / float(run.point["acceptance"]["total"] * run.point["multiplicity"]["value"])


def seconds_to_permille(run: Run, estimate: dict[str, float]) -> float:
    return run.cpu_seconds * (1000 * estimate["error"] / estimate["value"]) ** 2


def move_seconds(swept: Run, rung_seconds: float) -> float:
    """All that sweeps add, the other moves too, over the attempted moves of one momentum."""
    counts, rungs = swept.point["acceptance"], swept.point["multiplicity"]["value"]
    added = swept.cpu_seconds - rung_seconds * counts["total"] * rungs
    return float(added / (SWEEPS * counts["accepted"] * (rungs - 1)))


def printed_numbers(*command: object) -> dict[str, float]:
    numbers: dict[str, float] = json.loads(subprocess.check_output([str(word) for word in command]))
    return numbers


def one_round(bench: Bench, jobs: dict[str, Job], yardstick: Path) -> Iterator[Figure]:
    stick = printed_numbers(yardstick, 0.1, 50, bench.seconds)
    runs = {name: bench.run(job) for name, job in jobs.items()}
    main = runs["alpha_s = 0.1"]
    share = 1 if main.summary["run"]["instruction_set"] == "AVX-512" else 1 / 3

    for name, estimate, target in [("green", main.point["green"], 1000),
                                   ("acceptance.sigma", main.point["acceptance"]["sigma"], 80)]:
        gain = stick["seconds_to_0.1_percent"] / seconds_to_permille(main, estimate)
        yield Figure(f"{name}: the yardstick's CPU time x error^2 over ours", gain, target * share)
    for name in ("running", "dy_min = 1", "Y = 500"):
        ratio = effective_rung_seconds(runs[name]) / effective_rung_seconds(main)
        yield Figure(f"{name}: an effective rung's cost over the main point's", ratio, most=2)

    rung = trial_rung_seconds(main)
    yield Figure("a Metropolis move over a rung", move_seconds(runs["sweeps"], rung) / rung, most=5)
    yield Figure("ns a rung", 1e9 * rung)
    yield Figure("CPU seconds of the shortest run", min(run.cpu_seconds for run in runs.values()), bench.seconds)


@contextmanager
def built_yardstick(source: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "yardstick")
        subprocess.run(["g++", "-O3", "-march=native", "-std=c++17", source, "-o", program], check=True)
        yield program


def sampler_rounds(bench: Bench, yardstick_source: Path) -> Iterator[list[Figure]]:
    with built_yardstick(yardstick_source) as yardstick:
        jobs = {name: bench.sized(job) for name, job in JOBS.items()}
        for _ in range(bench.repeats):
            yield list(one_round(bench, jobs, yardstick))


def solver_rounds(bench: Bench) -> Iterator[list[Figure]]:
    def seconds(alpha_s: object) -> float:
        settings = [f"--set=scan.alpha_s={alpha_s}", "--set=scan.Y=[10,20,30,40,50]"]
        return bench.launch([bench.program, "solve", *settings]).wall_seconds

    for _ in range(bench.repeats):
        yield [Figure(f"seconds to solve alpha_s = {alpha_s} at five Y", seconds(alpha_s), most=2)
               for alpha_s in (0.1, 0.2, "running")]
