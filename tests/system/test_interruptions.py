"""Kills, signals and time limits: the same command carries on, to the same bits."""

import os
import random
import signal
import time

import pytest

from program import differences, preloaded, wait_until
from scans import ENDLESS, SMALL, STEADY, journal_bytes, journals, run_and_stop, start_and_let_work

RANK_COUNTS = [None, None, 1, 2, 3, 5]


def test_thirty_kills_on_changing_ranks_lose_nothing(bfklmpi, unbroken, with_fault):
    draw = random.Random(4)
    scan = bfklmpi.write_input(**STEADY)
    output, folder = bfklmpi.folder / "scan.h5", bfklmpi.folder / "scan.h5.journal"
    for share in sorted(draw.uniform(0, 0.6) for _ in range(20)):
        goal = int(share * unbroken.stat().st_size)
        job = bfklmpi.start(scan, ranks=draw.choice(RANK_COUNTS), wrapper=preloaded(HOLD_AT=goal))
        wait_until(lambda: journal_bytes(bfklmpi) >= goal or not job.running())
        time.sleep(draw.uniform(0, 0.03))  # which only varies the moment of the kill
        job.kill()
        assert not output.exists()

    for _ in range(10):
        fault = with_fault(f"killed-at-write-{draw.randint(1, 60)}")
        assert bfklmpi.run(scan, ranks=draw.choice(RANK_COUNTS), wrapper=fault, status=None).status not in (0, 75)
        assert len(list(folder.glob("*.draft"))) == 1 and not output.exists()
    assert len(journals(bfklmpi)) <= max(filter(None, RANK_COUNTS))
    bfklmpi.run(scan, ranks=2)
    assert differences(output, unbroken) == [] and not folder.exists()


def test_a_job_ends_when_one_worker_is_killed(bfklmpi, unbroken):
    scan = bfklmpi.write_input(**STEADY)
    job = start_and_let_work(bfklmpi, scan, ranks=3)
    os.kill(job.rank_pid(2), signal.SIGKILL)
    assert job.wait(None).status not in (0, 75)
    bfklmpi.run(scan, ranks=2)
    assert differences(bfklmpi.folder / "scan.h5", unbroken) == []


def test_a_killed_chain_carries_on_from_its_checkpoint(bfklmpi):
    scan = bfklmpi.write_input(**{**ENDLESS, "Y": 20, "chains": 1})
    trials = []
    for _ in range(2):
        start_and_let_work(bfklmpi, scan, more_bytes=20_000).kill()
        trials.append(bfklmpi.summary("status", scan)["points"][0]["acceptance"]["total"])
    assert 0 < trials[0] < trials[1]


def test_sigusr1_stops_with_75_through_mpirun(bfklmpi, unbroken):
    scan = bfklmpi.write_input(**STEADY)
    for ranks in (None, 3):
        outcome = run_and_stop(bfklmpi, scan, ranks=ranks)
        assert outcome.stdout == "" and "the same command carries on" in outcome.stderr
    assert "resuming" in bfklmpi.run(scan).stderr
    assert differences(bfklmpi.folder / "scan.h5", unbroken) == []


def test_a_signal_to_one_worker_stops_all(bfklmpi):
    job = start_and_let_work(bfklmpi, bfklmpi.write_input(**ENDLESS), ranks=3, hold=False)
    os.kill(job.rank_pid(2), signal.SIGUSR1)
    job.wait(75)


def test_stopping_twice_without_progress_is_a_failure(bfklmpi):
    scan = bfklmpi.write_input(**ENDLESS)
    run_and_stop(bfklmpi, scan)
    assert "no progress" in bfklmpi.run(scan, "--max-time", "0.0001", status=1).error
    run_and_stop(bfklmpi, scan)


def test_a_merge_that_outlasts_the_limit_does_not_requeue_for_ever(bfklmpi, with_fault):
    scan = bfklmpi.write_input(**SMALL)
    too_slow = dict(wrapper=with_fault("time-is-up-in-merge"), ranks=2)
    bfklmpi.run(scan, status=75, **too_slow)
    message = bfklmpi.run(scan, status=1, **too_slow).error
    assert "final merge" in message and "no progress" in message
    assert bfklmpi.summary(scan)["run"]["tasks_computed"] == 0


def job_attempt(job, restarts):
    return {"SLURM_JOB_ID": str(job), "SLURM_RESTART_COUNT": str(restarts)}


def test_a_requeued_job_keeps_its_own_work_under_overwrite(bfklmpi, unbroken):
    scan = bfklmpi.write_input(**STEADY)
    run_and_stop(bfklmpi, scan, "--overwrite", env=job_attempt(7, 0))
    edited = bfklmpi.run(scan, "--overwrite", "--set", "model.mu=1", env=job_attempt(7, 1), status=2)
    assert "model.mu" in edited.error
    assert "resuming" in bfklmpi.run(scan, "--overwrite", env=job_attempt(7, 1)).stderr
    assert differences(bfklmpi.folder / "scan.h5", unbroken) == []
    assert bfklmpi.summary(scan, "--overwrite", env=job_attempt(7, 2))["run"]["tasks_computed"] == 0


@pytest.mark.parametrize("finished", [True, False])
def test_a_requeued_job_still_clears_what_its_first_attempt_did_not(bfklmpi, finished):
    if finished:
        bfklmpi.run(bfklmpi.write_input(**SMALL), env=job_attempt(6, 0))
    else:
        run_and_stop(bfklmpi, bfklmpi.write_input(**ENDLESS), env=job_attempt(6, 0))
    run = bfklmpi.summary(bfklmpi.write_input(**SMALL), "--overwrite", env=job_attempt(7, 1))["run"]
    assert (run["tasks_reused"], run["tasks_computed"]) == (0, 24)
