"""What users wait for on one core: complete ladders, trials with all observables, jets and stored ladders."""

import math
import os
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from figures import Figure
from runs import Bench, Job, plain_write
from sampler import built_yardstick, ladders_per_second, printed_numbers

JETS = Path(__file__).resolve().parents[2] / "jobs" / "jets.toml"


@dataclass(frozen=True)
class Generated:
    ladders: int
    gluons: int
    cpu_seconds: float  # of the whole process


def generate(bench: Bench, kernel: str, ladders: int) -> Generated:
    """Takes so many complete ladders from bfkl::Generator."""
    command = [str(word) for word in (bench.program.with_name("library_loop"), 0.1, 50, kernel, ladders)]
    before = os.times()
    gluons = int(subprocess.check_output(command).split()[1])
    after = os.times()
    return Generated(ladders, gluons, sum(after[2:4]) - sum(before[2:4]))


def enough_ladders(bench: Bench, kernel: str) -> int:
    ladders = 10_000
    while (took := generate(bench, kernel, ladders).cpu_seconds) < bench.seconds / 5:
        ladders *= 4
    return math.ceil(ladders * 1.35 * bench.seconds / took)


def target(bench: Bench, with_avx512: float, otherwise: float) -> float:
    run = bench.run(Job({"scan.samples": 1}, chains=1))
    return with_avx512 if run.summary["run"]["instruction_set"] == "AVX-512" else otherwise


def headline_rounds(bench: Bench, yardstick_source: Path) -> Iterator[list[Figure]]:
    jobs = {alpha_s: bench.sized(Job({"scan.alpha_s": alpha_s})) for alpha_s in (0.1, 0.2)}
    counts = {kernel: enough_ladders(bench, kernel) for kernel in ("ll", "nll_resummed")}
    complete_target = target(bench, 40, 30)
    trial_targets = {0.1: target(bench, 75, 65), 0.2: 115}
    with built_yardstick(yardstick_source) as yardstick:
        for _ in range(bench.repeats):
            leading, resummed = (generate(bench, kernel, ladders) for kernel, ladders in counts.items())
            gluon = leading.cpu_seconds / leading.gluons
            figures = []
            seconds = [leading.cpu_seconds, resummed.cpu_seconds]
            for alpha_s, job in jobs.items():
                baseline = printed_numbers(yardstick, alpha_s, 50, bench.seconds)["effective_ladders_per_second"]
                if alpha_s == 0.1:
                    speed = leading.ladders / leading.cpu_seconds
                    figures += [Figure("complete accepted ladders a CPU second", speed),
                                Figure("  over the yardstick's effective ladders", speed / baseline, complete_target),
                                Figure("  ns a complete gluon", 1e9 * gluon),
                                Figure("  a resummed one over that", resummed.cpu_seconds / resummed.gluons / gluon,
                                       most=2.5)]
                run = bench.run(job)
                seconds.append(run.cpu_seconds)
                speed = ladders_per_second(run)
                figures += [Figure(f"alpha_s = {alpha_s}: effective ladders a CPU second", speed),
                            Figure("  over the yardstick's", speed / baseline, trial_targets[alpha_s])]
            yield [*figures, Figure("CPU seconds of the shortest run", min(seconds), bench.seconds)]


def jet_rounds(bench: Bench) -> Iterator[list[Figure]]:
    """The run without jets has more chains, so that both are long enough."""
    text = JETS.read_text()
    start = text.index("[jets]")
    jobs = [bench.sized(Job(text=choice)) for choice in (text, text[:start] + text[text.index("\n[", start):])]
    for _ in range(bench.repeats):
        with_jets, without = (bench.run(job).cpu_seconds / job.chains for job in jobs)
        yield [Figure("jobs/jets.toml: CPU time with [jets] over that without", with_jets / without, most=3)]


def storing_rounds(bench: Bench) -> Iterator[list[Figure]]:
    """Each ladder is written twice, to a journal and to the file. That takes some 15 GB of temporary files."""
    ladders = enough_ladders(bench, "ll")
    job = replace(bench, seconds=0.7 * bench.seconds).sized(Job({"output.ladders": "all"}))  # the merge adds to it
    for _ in range(bench.repeats):
        sampled, stored = generate(bench, "ll", ladders), bench.run(job)
        sampling = sampled.cpu_seconds / sampled.ladders * stored.point["acceptance"]["accepted"]
        ratio = stored.cpu_seconds / sampling
        disk_limit = 1 + plain_write(2 * stored.file_bytes).cpu_seconds / sampling
        yield [Figure("every ladder sampled and stored: CPU time over Generator's", ratio),
               Figure("  the same for Generator and a plain write of as many bytes", disk_limit),
               Figure("  ours over the larger of that and 2", ratio / max(disk_limit, 2), most=1),
               Figure("  MB of the file a CPU second", stored.file_bytes / 1e6 / stored.cpu_seconds)]
