"""The hosts of tests/hosts.sh and the SLURM of tests/slurm.sh, and a user who works on them."""

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from program import EXECUTABLE, ROOT, Job, Program, preloaded, wait_until
from scans import journals

AWKWARD = "a b'c\"d $é"
HOSTS = ROOT / "tests" / "hosts.sh"
SLURM = ROOT / "tests" / "slurm.sh"
ENDED = ("COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "PREEMPTED")


def start_or_skip(script, *arguments):
    started = subprocess.run([script, "start", *map(str, arguments)], capture_output=True, text=True, timeout=600)
    if started.returncode != 0:
        may_skip = started.stderr.startswith("cannot start") and os.environ.get("CI") != "true"
        (pytest.skip if may_skip else pytest.fail)(started.stderr)


@contextlib.contextmanager
def machines(hosts=0, slurm=False):
    """Gives their folder, and removes them whatever happens."""
    with contextlib.ExitStack() as stack:
        # Not under pytest's folder, which is private and too deep for a socket's name.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="cluster-", dir="/tmp")))
        if hosts:
            stack.callback(subprocess.run, [HOSTS, "stop", folder], check=True, timeout=600)
            start_or_skip(HOSTS, folder, hosts, os.getpid())
        if slurm:
            stack.callback(subprocess.run, [SLURM, "stop", folder], check=True, timeout=600)
            start_or_skip(SLURM, folder)
        yield folder


def poll(condition):
    """For conditions that cost a process to look at."""
    return wait_until(lambda: condition() or time.sleep(0.25), seconds=300)


def signal_all(pids, number):
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, number)


def program_of(pid):
    """The name that `ps` shows, while the process lives."""
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/exe").readlink() and Path(f"/proc/{pid}/comm").read_text().strip()


class User(Program):
    """Ranks that are started through `gated` wait after their first record, until `open_gate` or a signal."""

    def __init__(self, folder, machines):
        super().__init__(folder)
        self.machines = machines
        self._release = Path(self.enter_context(tempfile.TemporaryDirectory())) / "release"
        self.gated = preloaded(HOLD_AT=1, RELEASE=self._release)

    def open_gate(self):
        self._release.touch()

    def hosts(self, verb, *arguments):
        return subprocess.run([HOSTS, verb, self.machines, *arguments], check=True, capture_output=True,
                              text=True, timeout=600).stdout

    def processes_on(self, host, *names):
        pids = map(int, self.hosts("pids", host).split())
        return [pid for pid in pids if program_of(pid) in names]

    def ranks_have_saved(self, ranks, output="scan.h5"):
        return sum(path.stat().st_size > 0 for path in journals(self, output)) >= ranks


class SlurmUser(User):
    """Everything in the user's folder has an awkward name, the installed scripts too."""

    def __init__(self, folder, machines):
        super().__init__(folder / AWKWARD, machines)
        self.folder.mkdir()
        prefix = folder / f"prefix {AWKWARD}"
        self.jobs = Path(shutil.copytree(ROOT / "jobs", prefix / "share" / "bfklmpi" / "jobs"))
        (prefix / "bin").mkdir()
        (prefix / "bin" / "bfklmpi").symlink_to(EXECUTABLE)
        self.login = [HOSTS, "on", machines, "login"] if (machines / "hosts").exists() else []
        self.environment = {name: value for name, value in self.environment.items()
                            if not name.startswith(("SBATCH_", "SQUEUE_", "SCANCEL_", "BFKL"))}
        self.environment.update(SLURM_CONF=str(machines / "slurm.conf"), OMPI_MCA_btl="self,vader,tcp",
                                OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
        self.callback(self.empty_queue)

    def empty_queue(self):
        def is_empty():
            self.call("scancel", "--user=root", status=None)
            return not self.call("squeue", "--noheader").stdout
        poll(is_empty)

    def call(self, *command, status=0, **variables):
        words = [str(word) for word in (*self.login, *command)]
        return Job(words, cwd=self.folder, env=self.environment | variables).wait(status)

    def add_to_site(self, line):
        with open(self.jobs / "site.sh", "a") as site:
            print(line, file=site)

    def use_launcher(self, *words):
        self.add_to_site(f"bfkl_launcher=({shlex.join(map(str, words))})")

    def submit(self, options, script, *arguments, **variables):
        return self.call("sbatch", "--parsable", *options, self.jobs / script, *arguments, **variables).stdout.strip()

    def field(self, job, name):
        listing = self.call("squeue", "--noheader", "--states=all", "--jobs", job, "--Format", f"{name}:80",
                            SLURM_TIME_FORMAT="%s")
        return listing.stdout.strip()

    def outcome(self, job):
        """Of a job that has started: waits until it has ended or is queued again, and gives its state and restarts."""
        def settled():
            state, restarts = self.field(job, "State:20,RestartCnt").split()
            return (state in ENDED or state == "PENDING" and restarts != "0") and (state, int(restarts))
        return poll(settled)

    def hurry(self, job):
        """SLURM holds a requeued job back for a minute. Its nodes only need the second of its end to be over."""
        time.sleep(1.1)
        self.call("scontrol", "update", f"JobId={job}", "StartTime=now", status=None)

    def end_state(self, job):
        def ended():
            state, reason = self.field(job, "State:20,Reason").split(maxsplit=1)
            if (state, reason) == ("PENDING", "BeginTime"):
                self.hurry(job)
            return state in ENDED and state
        return poll(ended)

    def finish(self, job):
        self.open_gate()
        assert self.end_state(job) == "COMPLETED", self.logs()

    def wait_for_work(self, job, ranks, output="scan.h5"):
        poll(lambda: self.ranks_have_saved(ranks, output) or self.field(job, "State") in ENDED)
        assert self.ranks_have_saved(ranks, output), self.logs()

    def warn(self, job):
        """Sends what --signal=B:USR1 does."""
        self.call("scancel", "--batch", "--signal=USR1", job)

    @contextlib.contextmanager
    def frozen(self, host):
        """Its rank and its daemon of Open MPI answer nothing."""
        pids = self.processes_on(host, EXECUTABLE.name, "orted")
        signal_all(pids, signal.SIGSTOP)
        try:
            yield
        finally:
            signal_all([pid for pid in pids if program_of(pid)], signal.SIGCONT)

    def logs(self):
        return "".join(path.read_text() for path in sorted(self.folder.glob("slurm-*.out")))
