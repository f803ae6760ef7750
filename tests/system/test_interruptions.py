"""Kills, signals and time limits: the same command carries on, to the same bits."""

import os
import random
import shutil
import signal
import time

import pytest

from program import differences, wait_until
from scans import ENDLESS, SMALL, STEADY, journal_bytes, run_and_stop, start_and_let_work

RANK_COUNTS = [None, None, 1, 2, 3, 5]


def kill_during_merge(bfklmpi, delay, ranks):
    """Returns whether the kill came while the draft was being written."""
    folder = bfklmpi.folder / "scan.h5.journal"
    earlier = set(folder.glob("*.draft"))
    job = bfklmpi.start("scan.toml", ranks=ranks)
    wait_until(lambda: not job.running() or set(folder.glob("*.draft")) - earlier)
    time.sleep(delay)
    job.kill()
    return not (bfklmpi.folder / "scan.h5").exists()


def test_thirty_kills_on_changing_ranks_lose_nothing(bfklmpi, unbroken):
    draw = random.Random(4)
    scan = bfklmpi.write_input(**STEADY)
    output, folder, spare = (bfklmpi.folder / name for name in ("scan.h5", "scan.h5.journal", "spare"))
    for share in sorted(draw.uniform(0, 0.7) for _ in range(20)):
        job = bfklmpi.start(scan, ranks=draw.choice(RANK_COUNTS))
        if journal_bytes(bfklmpi) < share * unbroken.stat().st_size:
            wait_until(lambda: journal_bytes(bfklmpi) >= share * unbroken.stat().st_size or not job.running())
        else:
            time.sleep(draw.uniform(0, 0.03))
        job.kill()
        assert not output.exists()

    shutil.copytree(folder, spare)
    caught_merging = 0
    for _ in range(10):
        if kill_during_merge(bfklmpi, draw.uniform(0, 0.3) ** 2, draw.choice(RANK_COUNTS)):
            caught_merging += 1
            continue
        bfklmpi.run(scan)
        assert differences(output, unbroken) == [] and not folder.exists()
        output.unlink()
        shutil.copytree(spare, folder)
    assert caught_merging >= 3
    bfklmpi.run(scan, ranks=2)
    assert differences(output, unbroken) == [] and not folder.exists()


def test_a_job_ends_when_one_worker_is_killed(bfklmpi, unbroken):
    scan = bfklmpi.write_input(**STEADY)
    job = start_and_let_work(bfklmpi, scan, ranks=3)
    os.kill(job.pids()[-1], signal.SIGKILL)
    assert job.wait(None, seconds=30).status not in (0, 75)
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
    job = start_and_let_work(bfklmpi, bfklmpi.write_input(**ENDLESS), ranks=3)
    os.kill(job.pids()[-1], signal.SIGUSR1)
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
