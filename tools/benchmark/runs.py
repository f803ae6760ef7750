"""Timed runs of the real program, and of a plain write to compare them with."""

import json
import math
import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

MPIRUN = ["mpirun", "--oversubscribe", "--bind-to", "none", "--allow-run-as-root", "-n"]
MAIN_POINT = "[scan]\nalpha_s = 0.1\nY = 50\n"


@dataclass(frozen=True)
class Job:
    """The input `text`, changed by `settings`."""

    settings: dict[str, object] = field(default_factory=dict)
    chains: int = 4
    ranks: int | None = None  # None: without mpirun
    threads: int = 1
    text: str = MAIN_POINT


@dataclass(frozen=True)
class Run:
    summary: dict[str, Any]
    cpu_seconds: float  # of the whole process tree, from exec to exit
    wall_seconds: float
    peak_megabytes: float  # of its largest process
    file_bytes: int

    @property
    def point(self) -> dict[str, Any]:
        first: dict[str, Any] = self.summary["points"][0]
        return first

    @property
    def sampling_cpu_seconds(self) -> float:
        """Roughly: on a busy machine, only a share of the wall time."""
        return self.phase("sampling") * min(self.cpu_seconds / self.wall_seconds, 1)

    def phase(self, name: str) -> float:
        """The wall time of `sampling` or `merge`."""
        return float(self.summary["run"][f"{name}_seconds"])


@dataclass(frozen=True)
class Bench:
    program: Path
    seconds: float
    repeats: int

    def launch(self, command: Sequence[object], text: str = MAIN_POINT) -> Run:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "scan.toml").write_text(text)
            start = time.perf_counter()
            with open(folder / "log", "w") as log:
                words = [str(word) for word in (*command, "scan.toml", "--json", "scan.json")]
                process = subprocess.Popen(words, cwd=folder, stdout=subprocess.DEVNULL, stderr=log)
            _, process.returncode, usage = os.wait4(process.pid, 0)
            wall = time.perf_counter() - start
            if process.returncode != 0:
                raise SystemExit((folder / "log").read_text())
            summary = json.loads((folder / "scan.json").read_text())
            size = sum(path.stat().st_size for path in folder.glob("*.h5"))
        return Run(summary, usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss * 1024 / 1e6, size)

    def run(self, job: Job) -> Run:
        launcher = [*MPIRUN, job.ranks] if job.ranks else []
        settings = [f"--set={key}={value}" for key, value in [*job.settings.items(), ("scan.chains", job.chains)]]
        return self.launch([*launcher, self.program, "--threads", job.threads, *settings], job.text)

    def sized(self, job: Job) -> Job:
        """With enough chains to sample for `seconds` of CPU time, and a margin for a machine whose speed varies."""
        while (took := self.run(job).sampling_cpu_seconds) < self.seconds / 4:
            job = replace(job, chains=math.ceil(job.chains * min(self.seconds / 3 / took, 20)))
        return replace(job, chains=math.ceil(job.chains * 1.35 * self.seconds / took))


class Write(NamedTuple):
    cpu_seconds: float
    wall_seconds: float


def plain_write(size: int) -> Write:
    """Writes, syncs and removes so many bytes, in the folder that the runs use."""
    block = bytes(2**20)
    cpu, wall = time.process_time(), time.perf_counter()
    with tempfile.TemporaryFile(buffering=0) as file:
        for _ in range(size // len(block)):
            file.write(block)
        os.fsync(file.fileno())
    return Write(time.process_time() - cpu, time.perf_counter() - wall)
