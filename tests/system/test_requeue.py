"""The job scripts are warned, preempted and cancelled on a real SLURM of two nodes, with a rank on each."""

import signal
import time

import pytest

from cluster import AWKWARD, ENDED, SlurmUser, machines, poll, signal_all
from program import EXECUTABLE, differences
from scans import STEADY

MPIRUN = ["mpirun", "--bind-to", "none"]
# Intel MPI's mpirun is such a script around the real launcher: it dies of SIGUSR1, and passes nothing on.
SCRIPT_AROUND_MPIRUN = ["sh", "-c", '"$@"; exit $?', "launcher", *MPIRUN]
# Each of these alone would hide a job from squeue.
FILTERS = dict(SQUEUE_PARTITION="other", SQUEUE_STATES="PENDING", SQUEUE_ACCOUNT="other", SQUEUE_NAMES="other")
OUTPUT = f"{AWKWARD}.h5"


class TwoNodeUser(SlurmUser):
    def start_job(self, *options, launcher=MPIRUN, **variables):
        """Returns once both ranks have saved some work, and wait at the gate."""
        self.use_launcher(*launcher, *self.gated)
        name = self.write_input(f"{AWKWARD}.toml", **STEADY)
        job = self.submit(["--nodes=2", "--ntasks=2", *options], "nodes.sbatch", name, "--overwrite", **variables)
        self.wait_for_work(job, 2, OUTPUT)
        assert [len(self.processes_on(host, EXECUTABLE.name)) for host in ("h1", "h2")] == [1, 1]
        return job

    def preempt(self):
        return self.call("sbatch", "--partition=urgent", "--nodes=2", "--exclusive", "--output=/dev/null",
                         "--wrap=true")

    def check_requeued_and_finish(self, job, unbroken):
        assert self.outcome(job) == ("PENDING", 1), self.logs()
        assert not (self.folder / OUTPUT).exists()
        self.finish(job)
        assert self.outcome(job) == ("COMPLETED", 1)
        assert differences(self.folder / OUTPUT, unbroken) == []


@pytest.fixture(scope="module")
def slurm():
    with machines(hosts=2, slurm=True) as folder:
        yield folder


@pytest.fixture
def user(tmp_path, slurm):
    with TwoNodeUser(tmp_path, slurm) as user:
        yield user


@pytest.mark.parametrize("launcher", ["mpirun", "script", "srun"])
def test_a_warned_job_saves_its_work_and_ends_as_an_unbroken_run(user, unbroken, launcher):
    words = {"mpirun": MPIRUN, "script": SCRIPT_AROUND_MPIRUN, "srun": [user.jobs / "srun.sh"]}[launcher]
    job = user.start_job(launcher=words, **FILTERS)
    user.warn(job)
    user.check_requeued_and_finish(job, unbroken)
    assert "the same command carries on" in user.logs() and f"requeueing job {job}" in user.logs()


def test_a_job_is_requeued_when_the_signal_kills_its_launcher(user):
    job = user.start_job(launcher=SCRIPT_AROUND_MPIRUN)
    user.call("scancel", "--full", "--signal=USR1", job)
    assert user.outcome(job) == ("PENDING", 1), user.logs()


@pytest.mark.parametrize("partition, who_requeues", [
    ("main", "SLURM has requeued"), ("cancel", "requeueing job"), ("grace", "requeueing job")])
def test_a_preempted_job_ends_as_an_unbroken_run(user, unbroken, partition, who_requeues):
    job = user.start_job(f"--partition={partition}", **FILTERS)
    user.preempt()
    user.check_requeued_and_finish(job, unbroken)
    assert who_requeues in user.logs()


def test_a_launcher_that_hangs_on_a_frozen_node_does_not_defeat_the_requeue(user, unbroken):
    job = user.start_job(BFKL_STOP_SECONDS="1")
    with user.frozen("h2"):
        user.warn(job)
        poll(lambda: "requeueing job" in user.logs() or user.field(job, "State") in ENDED)
    assert "has not stopped within 1 s" in user.logs()
    user.add_to_site("BFKL_STOP_SECONDS=90")
    user.check_requeued_and_finish(job, unbroken)


def test_a_launcher_that_outlives_its_ranks_is_not_waited_for(user):
    """As after --max-time with a silent node: rank 0 stops and ends its mpirun, and the script gets no signal."""
    job = user.start_job(BFKL_STOP_SECONDS="1")
    with user.frozen("h2"):
        signal_all(user.processes_on("h1", EXECUTABLE.name), signal.SIGUSR1)
        poll(lambda: "requeueing job" in user.logs() or user.field(job, "State") in ENDED)
    assert "rank 1 on h2" in user.logs()
    assert user.outcome(job) == ("PENDING", 1)


def test_a_preempted_job_does_not_wait_for_a_launcher_that_hangs(user):
    never_ends = ["sh", "-c", 'trap : TERM; "$@"; until [ -e release ]; do sleep 0.2; done', "launcher", *MPIRUN]
    job = user.start_job("--partition=cancel", launcher=never_ends)
    user.preempt()
    poll(lambda: "requeueing job" in user.logs() or user.field(job, "State") in ENDED)
    (user.folder / "release").touch()
    assert user.outcome(job) == ("PENDING", 1), user.logs()


@pytest.mark.parametrize("before", ["nothing", "a warning", "a preemption"])
def test_a_cancelled_job_is_not_requeued(user, before):
    lingers = ["sh", "-c", '"$@"; touch stopped; sleep 600', "launcher", *MPIRUN]
    job = user.start_job("--partition=grace", launcher=lingers, BFKL_STOP_SECONDS="600")
    if before == "a warning":
        user.warn(job)
    elif before == "a preemption":
        user.preempt()
    if before != "nothing":
        poll((user.folder / "stopped").exists)
    if before == "a preemption":
        preempted = int(user.field(job, "PreemptTime"))
        poll(lambda: time.time() > preempted + 3)  # SLURM's times are whole seconds
    user.call("scancel", job)
    assert user.outcome(job) == ("CANCELLED", 0) and "requeue" not in user.logs()
