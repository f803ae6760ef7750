"""What the next-to-leading kernel, a collider and momentum transfer cost."""

from collections.abc import Iterator
from pathlib import Path

from figures import Figure
from runs import Bench, Job
from sampler import built_yardstick, effective_rung_seconds, printed_numbers

RESUMMED = Job({"model.kernel": "nll_resummed"})
COLLIDER = Job({"scan.alpha_s": "pdf", "scan.Y": "{edges=[5,5.5]}", "process.kind": "dijet", "process.k_min": 35,
                "model.kernel": "nll_resummed", "model.n_f": 5, "collider.sqrt_s": 7000}, chains=16)
JET_EVENTS = Job({"scan.alpha_s": "pdf", "scan.Y": "{edges=[4,5.5]}", "process.kind": "jets", "process.k_min": 35,
                  "process.radius": 0.5, "process.veto": 20, "collider.sqrt_s": 7000}, chains=64)
ELASTIC = Job({"scan.alpha_s": 0.2, "scan.Y": 30, "process.kind": "elastic", "process.t": -9})


def kernel_rounds(bench: Bench) -> Iterator[list[Figure]]:
    jobs = [bench.sized(job) for job in (Job(), RESUMMED)]
    for _ in range(bench.repeats):
        leading, resummed = (bench.run(job) for job in jobs)
        ratio = effective_rung_seconds(resummed) / effective_rung_seconds(leading)
        yield [Figure("nll_resummed: an effective rung's cost over a leading-order one", ratio, most=3),
               Figure("  peak MB", resummed.peak_megabytes, most=200)]


def precision_rounds(
    bench: Bench, yardstick_source: Path, name: str, job: Job, target: float,
) -> Iterator[list[Figure]]:
    """How soon the job's main result gets precise. The yardstick runs at its usual point, whatever the job's."""
    job = bench.sized(job)
    with built_yardstick(yardstick_source) as yardstick:
        for _ in range(bench.repeats):
            baseline = printed_numbers(yardstick, 0.1, 50, bench.seconds)["effective_ladders_per_second"]
            run = bench.run(job)
            main = run.point["main"]
            speed = (run.point[main]["value"] / run.point[main]["error"]) ** 2 / run.cpu_seconds
            yield [Figure(f"{name}: (value/error)^2 of {main} a CPU second", speed),
                   Figure("  over the yardstick's effective ladders", speed / baseline, target),
                   Figure("  peak MB", run.peak_megabytes, most=200)]


def collider_rounds(bench: Bench, yardstick_source: Path) -> Iterator[list[Figure]]:
    """It needs a build with LHAPDF and the default set, which `jobs/run.sh` makes for any collider input."""
    return precision_rounds(bench, yardstick_source, "collider", COLLIDER, 30)


def jet_event_rounds(bench: Bench, yardstick_source: Path) -> Iterator[list[Figure]]:
    """It needs the same build."""
    return precision_rounds(bench, yardstick_source, "jet events", JET_EVENTS, 2)


def elastic_rounds(bench: Bench, yardstick_source: Path) -> Iterator[list[Figure]]:
    return precision_rounds(bench, yardstick_source, "elastic", ELASTIC, 1)
