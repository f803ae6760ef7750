"""Measures the work that rank 0 cannot share, and estimates from it the efficiency of 10,000 ranks.

Each cost is measured at two sizes, a factor of ten apart. Times are CPU times of rank 0's main thread, outside the
steps that all ranks share. Exits with 1 if a target is missed.
"""

import argparse
import json
import os
import re
import signal
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from figures import Figure, print_medians
from runs import MPIRUN

BUILD = Path(__file__).resolve().parents[2] / "build"
RANKS = 10_000
SHORT_TASKS = {"scan.Y": 1, "scan.samples": 2, "output.ladders": 0, "output.bins": 1}


@dataclass(frozen=True)
class Cost:
    """Of rank 0."""

    phases: dict[str, dict[str, float]]
    peak_bytes: float

    def seconds(self, *names: str) -> float:
        return sum(self.phases[name]["seconds"] for name in names or self.phases)

    @property
    def messages(self) -> float:
        """But for those of the dispatch."""
        return sum(phase["messages"] for name, phase in self.phases.items() if name != "dispatch")


class Launch:
    """A job in `folder`, whose rank 0 reports its phases and its memory."""

    def __init__(self, folder: Path, ranks: int, command: Sequence[object]) -> None:
        self.folder = folder
        measured = ["env", "BFKL_PHASES=1", "/usr/bin/time", "--quiet", "--format=%M", "--output=peak", *command]
        words = [*MPIRUN, 1, *measured, ":", "-n", ranks - 1, *command]
        with open(folder / "log", "w") as log:
            self.process = subprocess.Popen([str(word) for word in words], cwd=folder, stdout=log, stderr=log)

    def log(self) -> str:
        return (self.folder / "log").read_text()

    def cost(self, status: int = 0) -> Cost:
        found = self.process.wait() == status and re.search(r'\{"dispatch".*', self.log())
        if not found:
            raise SystemExit(self.log()[-2000:])
        return Cost(json.loads(found[0]), 1024 * float((self.folder / "peak").read_text()))


@dataclass(frozen=True)
class Studies:
    build: Path

    def scan(self, folder: Path, settings: Mapping[str, object], ranks: int) -> Launch:
        (folder / "scan.toml").write_text("[scan]\nalpha_s = 0.1\nY = 50\nchains = 1\n")
        flags = [f"--set={key}={value}" for key, value in settings.items()]
        return Launch(folder, ranks, [self.build / "bfklmpi", "scan.toml", *flags])

    def dispatch(self, folder: Path, tasks: int) -> Cost:
        return Launch(folder, 32, [self.build / "dispatch_load", tasks]).cost()

    def tasks(self, folder: Path, tasks: int) -> Cost:
        return self.scan(folder, {**SHORT_TASKS, "scan.chains": tasks}, 2).cost()

    def points(self, folder: Path, points: int) -> Cost:
        """In series of 20 values of Y, each with its intercepts."""
        step = 0.1 / (points // 20)
        return self.scan(folder, {"scan.alpha_s": f"{{from={step},to=0.1,count={points // 20}}}", "scan.samples": 512,
                                  "scan.Y": "{from=1,to=20,step=1}", "output.ladders": 1}, 2).cost()

    def ranks(self, folder: Path, ranks: int) -> Cost:
        return self.scan(folder, {**SHORT_TASKS, "scan.chains": 100}, ranks).cost()

    def stop(self, folder: Path, journals: int) -> Cost:
        """A resumed run with a chain in each of that many journals, which is stopped while it samples."""
        settings = {**SHORT_TASKS, "scan.chains": 2_000_000}
        work = folder / "scan.h5.journal"
        first = self.scan(folder, settings, 2)
        source = work / "0.records"
        stop_when(first, lambda: source.exists() and source.stat().st_size > 5000 * journals)
        records = split_records(source.read_bytes())
        for number in range(journals):
            (work / f"{number}.records").write_bytes(next(records))
        (work / "stopped").unlink()
        second = self.scan(folder, settings, 2)
        return stop_when(second, lambda: "resuming" in second.log())


def split_records(journal: bytes) -> Iterator[bytes]:
    """By the layout of RecordHeader in src/cluster/storage/journal.hpp."""
    start = 0
    while start < len(journal):
        tallies, ladders, propagators = struct.unpack_from("<3Q", journal, start + 40)
        end = start + 216 + 8 * (tallies + 2 * ladders + 3 * propagators)
        yield journal[start:end]
        start = end


def stop_when(job: Launch, condition: Callable[[], bool]) -> Cost:
    while job.process.poll() is None and not condition():
        time.sleep(0.01)
    # Rank 0 runs under `time`, which would die of the signal that mpirun passes on. One rank can ask for all.
    children = Path(f"/proc/{job.process.pid}/task/{job.process.pid}/children").read_text().split()
    os.kill(int(children[-1]), signal.SIGUSR1)
    return job.cost(75)


@dataclass(frozen=True)
class Growth:
    """A cost at two sizes, and so the cost of one more."""

    size: int
    small: Cost
    large: Cost

    def per_item(self, of: Callable[[Cost], float]) -> float:
        return max(0.0, of(self.large) - of(self.small)) / (9 * self.size)

    def figures(self, noun: str, seconds: Callable[[Cost], float]) -> list[Figure]:
        return [Figure(f"{noun}: seconds at {self.size:,}", seconds(self.small)),
                Figure(f"  at {10 * self.size:,}", seconds(self.large)),
                Figure("  microseconds for one more", 1e6 * self.per_item(seconds)),
                Figure("  peak MB at the smaller size", self.small.peak_bytes / 1e6),
                Figure("  at the larger", self.large.peak_bytes / 1e6)]


def growth(study: Callable[[Path, int], Cost], size: int) -> Growth:
    def cost(count: int) -> Cost:
        with tempfile.TemporaryDirectory() as folder:
            return study(Path(folder), count)

    return Growth(size, cost(size), cost(10 * size))


def in_dispatch(cost: Cost) -> float:
    return cost.seconds("dispatch")


def outside_dispatch(cost: Cost) -> float:
    return cost.seconds() - cost.seconds("dispatch")


def one_round(studies: Studies) -> list[Figure]:
    dispatch, tasks = growth(studies.dispatch, 10_000), growth(studies.tasks, 50_000)
    points, ranks, journals = growth(studies.points, 1000), growth(studies.ranks, 4), growth(studies.stop, 1000)
    task_bytes, point_bytes = (each.per_item(lambda cost: cost.peak_bytes) for each in (tasks, points))
    figures = [
        *dispatch.figures("dispatch of single tasks to 32 ranks", in_dispatch),
        *tasks.figures("planning and reduction of tasks", outside_dispatch),
        Figure("  bytes for one more", task_bytes),
        *points.figures("planning and reduction of points", outside_dispatch),
        Figure("  kB for one more", point_bytes / 1000, most=25),
        *ranks.figures("start, merge and end of ranks", outside_dispatch),
        Figure("  messages for one more", ranks.per_item(lambda cost: cost.messages)),
        *journals.figures("resuming from journals", lambda cost: cost.seconds("plan")),
        *journals.figures("stopping with journals", lambda cost: cost.seconds("end")),
    ]
    # Ranks also report while they compute, 2,000 times a second in all.
    busy = (RANKS + 2000) * dispatch.per_item(in_dispatch)
    # Rank 0 looks every 2 ms and answers what has come. A waiting rank looks four times as often as it has waited.
    wait = 1.25 * 0.002 / (1 - busy) if busy < 1 else float("inf")
    figures.append(Figure("ESTIMATE for 10,000 ranks and tasks of 1 s: rank 0's load", busy, most=1))
    for task_count, point_count in ((10**7, 10**5), (10**7, 1), (3 * 10**6, 10**4)):
        sampling = task_count / RANKS
        alone = (task_count * tasks.per_item(outside_dispatch) + point_count * points.per_item(outside_dispatch)
                 + RANKS * ranks.per_item(outside_dispatch))
        # At the end, the mean rank idles for half a task.
        efficiency = sampling / (sampling * (1 + wait) + 0.5 + alone)
        memory = tasks.small.peak_bytes + task_count * task_bytes + point_count * point_bytes
        figures += [Figure(f"  efficiency with {task_count:,} tasks of {point_count:,} points", efficiency, least=0.9),
                    Figure("    seconds of rank 0 alone", alone), Figure("    its GB", memory / 1e9)]
    return figures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=BUILD, help="the build folder")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    build = ["cmake", "--build", options.build, "--parallel", "2", "--target", "bfklmpi", "dispatch_load"]
    if options.repeats < 1 or subprocess.run(build, stdout=sys.stderr).returncode != 0:
        parser.error("it needs a positive --repeats and a build; jobs/run.sh sets that up")
    studies = Studies(options.build.resolve())
    return 0 if print_medians(one_round(studies) for _ in range(options.repeats)) else 1


if __name__ == "__main__":
    sys.exit(main())
