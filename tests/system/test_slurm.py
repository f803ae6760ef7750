"""The shipped job scripts, and the guard against unconnected copies, under a real SLURM."""

import contextlib
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from program import EXECUTABLE, ROOT, Job, Program, differences, results_of, summary_in, wait_until
from scans import ENDLESS, SMALL, STEADY, journal_bytes

AWKWARD = "a b'c\"d $é"


def signal_all(pids, number):
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, number)


def has_pending_usr1(pid):
    with contextlib.suppress(OSError):
        pending = re.search(r"ShdPnd:\s*(\w+)", Path(f"/proc/{pid}/status").read_text())[1]
        return int(pending, 16) >> (signal.SIGUSR1 - 1) & 1


class Cluster(Program):
    """A user's folder on the cluster. Everything in it has an awkward name, the installed scripts too."""

    def __init__(self, folder, slurm_conf):
        super().__init__(folder / AWKWARD)
        self.folder.mkdir()
        prefix = folder / f"prefix {AWKWARD}"
        self.jobs = Path(shutil.copytree(ROOT / "jobs", prefix / "share" / "bfklmpi" / "jobs"))
        (prefix / "bin").mkdir()
        (prefix / "bin" / "bfklmpi").symlink_to(EXECUTABLE)
        self.environment = {name: value for name, value in self.environment.items()
                            if not name.startswith(("SBATCH_", "BFKL"))}
        self.environment.update(SLURM_CONF=slurm_conf, OMPI_ALLOW_RUN_AS_ROOT="1",
                                OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
        self.callback(self.call, "scancel", "--user=root")

    def call(self, *command, status=0):
        return Job([str(word) for word in command], cwd=self.folder, env=self.environment).wait(status)

    def submit(self, options, script, *arguments):
        return self.call("sbatch", "--parsable", *options, self.jobs / script, *arguments).stdout.strip()

    def field(self, job, name):
        listing = self.call("squeue", "--noheader", "--states=all", "--jobs", job, "--Format", name)
        return listing.stdout.strip()

    def end_state(self, job):
        def ended():
            time.sleep(0.2)
            state = self.field(job, "State")
            return state in ("COMPLETED", "FAILED", "CANCELLED", "TIMEOUT") and state
        return wait_until(ended)

    def finish(self, job):
        assert self.end_state(job) == "COMPLETED", self.logs()

    def logs(self):
        return "".join(path.read_text() for path in sorted(self.folder.glob("slurm-*.out")))

    def ranks(self):
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                if ((process / "cwd").readlink(), (process / "exe").readlink()) == (self.folder, EXECUTABLE):
                    found.append(int(process.name))
        return found

    def warn_once_working(self, job, output):
        """Sends what --signal=B:USR1 does. The ranks are held until it arrives, or they might finish."""
        wait_until(lambda: journal_bytes(self, output) > 0)
        ranks = self.ranks()
        signal_all(ranks, signal.SIGSTOP)
        try:
            self.call("scancel", "--batch", "--signal=USR1", job)
            wait_until(lambda: any(has_pending_usr1(pid) for pid in ranks), seconds=30)
        finally:
            signal_all(ranks, signal.SIGCONT)


@pytest.fixture(scope="module")
def slurm_conf():
    script = ROOT / "tests" / "slurm.sh"
    # Not under pytest's folder, which is private and too deep for a socket's name.
    with tempfile.TemporaryDirectory(prefix="slurm-", dir="/tmp") as folder:
        started = subprocess.run([script, "start", folder], capture_output=True, text=True, timeout=180)
        if started.returncode != 0:
            may_skip = "cannot start SLURM here" in started.stderr and os.environ.get("CI") != "true"
            (pytest.skip if may_skip else pytest.fail)(started.stderr)
        yield f"{folder}/slurm.conf"
        subprocess.run([script, "stop", folder], check=True, timeout=180)


@pytest.fixture
def cluster(tmp_path, slurm_conf):
    with Cluster(tmp_path, slurm_conf) as user:
        yield user


def test_the_daemons_listen_on_loopback_only(cluster, slurm_conf):
    pids = Path(slurm_conf).with_name("daemons").read_text().split()
    sockets = cluster.call("ss", "-Hltunp").stdout.splitlines()
    addresses = [line.split()[4] for line in sockets if any(f"pid={pid}," in line for pid in pids)]
    assert len(addresses) == 2 and all(address.startswith("127.") for address in addresses)


def test_a_signalled_job_is_requeued_and_ends_as_an_unbroken_run(cluster, unbroken):
    name = cluster.write_input(f"{AWKWARD}.toml", **STEADY)
    job = cluster.submit(["--ntasks=2"], "nodes.sbatch", name, "--overwrite")
    cluster.warn_once_working(job, f"{AWKWARD}.h5")
    cluster.finish(job)
    assert cluster.field(job, "RestartCnt") == "1"
    assert f"requeueing job {job}" in cluster.logs()
    assert differences(cluster.folder / f"{AWKWARD}.h5", unbroken) == []


def test_a_cancelled_or_failed_job_is_not_requeued(cluster):
    failing = cluster.submit(["--ntasks=2"], "nodes.sbatch", "missing.toml")
    endless = cluster.submit(["--ntasks=1"], "nodes.sbatch", cluster.write_input(**ENDLESS))
    wait_until(lambda: journal_bytes(cluster) > 0)
    cluster.call("scancel", endless)
    assert [cluster.end_state(failing), cluster.end_state(endless)] == ["FAILED", "CANCELLED"]
    assert "missing.toml: cannot read" in cluster.logs() and "requeueing" not in cluster.logs()


def test_ranks_times_threads(cluster, unbroken):
    name = cluster.write_input(**STEADY)
    cluster.finish(cluster.submit(["--ntasks=2", "--cpus-per-task=3"], "threads.sbatch", name))
    run = summary_in(cluster.folder / "scan.h5")["run"]
    assert (run["ranks"], run["threads"]) == (2, 3)
    assert differences(cluster.folder / "scan.h5", unbroken) == []


def test_an_array_with_a_requeued_element_merges_to_the_right_result(cluster, bfklmpi):
    with open(cluster.jobs / "site.sh", "a") as site:
        site.write("export SBATCH_PARTITION=other\n")
    name = cluster.write_input(f"{AWKWARD}.toml", **STEADY)
    submit = [cluster.jobs / "submit_array.sh", "--ntasks=1", "4-5", name]
    array, reduce = cluster.call(*submit).stdout.split()
    cluster.warn_once_working(f"{array}_5", f"{AWKWARD}.seed-5.h5")

    for seed in (4, 5):
        bfklmpi.run(bfklmpi.write_input(f"{seed}.toml", seed=seed, **STEADY))
    expected = results_of(bfklmpi.summary("reduce", "4.h5", "5.h5"))
    assert expected["points"][0]["chains"] == 2 * STEADY["chains"]

    cluster.finish(reduce)
    assert [cluster.field(f"{array}_{seed}", "RestartCnt") for seed in (4, 5)] == ["0", "1"]
    assert cluster.field(reduce, "Partition") == "other"
    assert results_of(summary_in(cluster.folder / f"{AWKWARD}.seed-4-5.h5")) == expected
    assert results_of(json.loads((cluster.folder / f"{AWKWARD}.seed-4-5.json").read_text())) == expected
    assert "exists" in cluster.call(*submit, status=2).stderr


def test_an_array_with_bad_input_is_not_submitted(cluster):
    name = cluster.write_input(alpha_s=2, Y=10)
    assert "scan.alpha_s" in cluster.call(cluster.jobs / "submit_array.sh", "1-2", name, status=2).error
    assert cluster.call("squeue", "--noheader").stdout == ""


def test_unconnected_copies_under_plain_srun_stop_before_writing(cluster):
    outcome = cluster.call("srun", "--ntasks=3", EXECUTABLE, cluster.write_input(**SMALL), status=2)
    assert "Use mpirun" in outcome.stderr
    assert cluster.files() == ["scan.toml"]


@pytest.mark.parametrize("launcher, ranks", [
    ("", 1),
    ("srun --ntasks=1", 1),
    # As on many nodes, where mpirun starts its daemons in a step of one task a node.
    ("srun --ntasks=3 sh first_task.sh mpirun -n 1", 1),
    ("srun --ntasks=3 sh first_task.sh mpirun -n 2", 2),
    ("srun --mpi=pmix --ntasks=2", 2),
])
def test_connected_or_deliberately_single_ranks_run_in_a_larger_allocation(cluster, launcher, ranks):
    (cluster.folder / "first_task.sh").write_text('[ "$SLURM_PROCID" != 0 ] || exec "$@"\n')
    cluster.call("salloc", "--ntasks=4", *launcher.split(), EXECUTABLE, cluster.write_input(**SMALL))
    summary = summary_in(cluster.folder / "scan.h5")
    assert summary["complete"] and summary["run"]["ranks"] == ranks
