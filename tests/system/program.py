"""Runs bfklmpi as a user would, alone or under mpirun, and always with a time limit."""

import contextlib
import functools
import json
import os
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import h5py
import pytest

ROOT = Path(__file__).resolve().parents[2]
EXECUTABLE = Path(os.environ.get("BFKLMPI", ROOT / "build" / "bfklmpi")).resolve()
MPIRUN = ["mpirun", "--oversubscribe", *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]
TIME_LIMIT = 300

# These only shorten the tests: no search for network hardware, and no pauses between mpirun's kills.
QUICK_MPI = {"OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_odls_base_sigkill_timeout": "0"}


def skip_outside_ci(reason):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


@functools.cache
def _fault_library():
    folder = tempfile.TemporaryDirectory()
    library = Path(folder.name) / "faults.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, Path(__file__).with_name("faults.c")], check=True)
    return library, folder


def preloaded(**variables):
    """The `wrapper` that runs the program with faults.c, which these variables control."""
    return ["env", f"LD_PRELOAD={_fault_library()[0]}", *(f"{name}={value}" for name, value in variables.items())]


def on_rank(rank, wrapper):
    """A wrapper for one rank of mpirun's alone."""
    script = f'[ "$OMPI_COMM_WORLD_RANK" = {rank} ] || shift {len(wrapper)}; exec "$@"'
    return ["sh", "-c", script, "sh", *wrapper]


def wait_until(condition, seconds=TIME_LIMIT):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.002)
    return result


def results_of(summary):
    """All of a summary that must not depend on how it was computed."""
    return {key: value for key, value in summary.items() if key != "run"}


def summary_in(path):
    with h5py.File(path) as file:
        return json.loads(file["summary"][()])


def contents_of(path):
    """A result file's summary and datasets, to compare bit for bit. The inputs name the file, so not those."""
    contents = {"summary": results_of(summary_in(path))}

    def add(name, item):
        if isinstance(item, h5py.Dataset) and name not in ("summary", "inputs"):
            contents[name] = list(item[:]) if item.dtype.kind in "OS" else item[:].tobytes()

    with h5py.File(path) as file:
        file.visititems(add)
    return contents


def differences(first, second):
    """The names of the datasets in which two result files differ."""
    a, b = contents_of(first), contents_of(second)
    return sorted(name for name in a.keys() | b.keys() if a.get(name) != b.get(name))


@dataclass
class Outcome:
    status: int
    stdout: str
    stderr: str

    @property
    def summary(self):
        return json.loads(self.stdout)

    @property
    def error(self):
        """The program's one error message."""
        lines = [line for line in self.stderr.splitlines() if line.startswith("bfklmpi: error: ")]
        assert len(lines) == 1, self.stderr
        return lines[0]


class Job:
    """A started command. It has a session of its own, which tells its processes from all others."""

    def __init__(self, command, **options):
        self._streams = [tempfile.TemporaryFile("w+", errors="replace") for _ in range(2)]
        self.process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=self._streams[0], stderr=self._streams[1],
            start_new_session=True, **options)

    def log(self):
        """Standard error so far."""
        return os.pread(self._streams[1].fileno(), 1 << 20, 0).decode(errors="replace")

    def rank_pid(self, rank):
        def find():
            for pid in self.pids():
                with contextlib.suppress(OSError):
                    environment = Path(f"/proc/{pid}/environ").read_bytes().split(b"\0")
                    if f"OMPI_COMM_WORLD_RANK={rank}".encode() in environment:
                        return pid

        return wait_until(find)

    def running(self):
        return self.process.poll() is None

    def pids(self):
        """Its live processes: mpirun first, then the ranks in order."""
        found = []
        for pid in sorted(int(name) for name in os.listdir("/proc") if name.isdigit()):
            with contextlib.suppress(OSError):
                state, _, _, session = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:4]
                if int(session) == self.process.pid and state != "Z":
                    found.append(pid)
        return found

    def kill(self):
        while pids := self.pids():
            for pid in pids:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
        self.process.wait()

    def wait(self, status=0, seconds=TIME_LIMIT):
        """Asserts the exit status, unless that is None."""
        try:
            self.process.wait(seconds)
        except subprocess.TimeoutExpired:
            self.kill()
            raise
        for stream in self._streams:
            stream.seek(0)
        outcome = Outcome(self.process.returncode, *(stream.read() for stream in self._streams))
        assert status in (None, outcome.status), f"exit status {outcome.status}\n{outcome.stderr}"
        return outcome


class Program(contextlib.ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.folder = folder
        # A killed mpirun cannot remove its session files and shared memory.
        scratch = self.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith("SLURM_")}
        self.environment.update(
            QUICK_MPI, OMPI_MCA_orte_tmpdir_base=scratch, OMPI_MCA_btl_vader_backing_directory=scratch)

    def write_input(self, name="scan.toml", tables="", **scan):
        """Keyword arguments are keys of [scan]; `tables` is TOML text for the rest. Returns the name."""
        lines = [f"{key} = {json.dumps(value)}" for key, value in scan.items()]
        (self.folder / name).write_text("\n".join(["[scan]", *lines, tables, ""]))
        return name

    def start(self, *arguments, ranks=None, env=None, wrapper=(), **options):
        """Without `ranks` there is no mpirun. `wrapper` is a command that goes before the program's name."""
        launcher = [*MPIRUN, "-n", ranks] if ranks else []
        command = [str(word) for word in (*launcher, *wrapper, EXECUTABLE, *arguments)]
        job = Job(command, cwd=self.folder, env={**self.environment, **(env or {})}, **options)
        self.callback(lambda: job.running() and job.kill())
        return job

    def run(self, *arguments, status=0, **options):
        return self.start(*arguments, **options).wait(status)

    def summary(self, *arguments, **options):
        return self.run(*arguments, "--json", "-", **options).summary

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())
