"""A frozen rank is named, and never keeps a job from ending. These jobs mostly wait, so they run side by side."""

import os
import signal
import socket
from pathlib import Path

import pytest

from program import Program, differences, on_rank, preloaded, wait_until
from scans import STEADY, start_and_let_work

HOST = socket.gethostname()


def is_frozen(pid):
    return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "T"


def freeze_and_signal(bfklmpi, rank, scan):
    job = start_and_let_work(bfklmpi, bfklmpi.write_input(**scan), ranks=3)
    os.kill(job.rank_pid(rank), signal.SIGSTOP)
    job.process.send_signal(signal.SIGUSR1)
    return job


def frozen_worker(bfklmpi):
    return freeze_and_signal(bfklmpi, 2, STEADY)


def frozen_root(bfklmpi):
    return freeze_and_signal(bfklmpi, 0, STEADY)


def frozen_at_start(bfklmpi):
    wrapper = on_rank(1, preloaded(FAULT="frozen-at-start"))
    return bfklmpi.start(bfklmpi.write_input(**STEADY), "--max-time", 1, ranks=2, wrapper=wrapper)


def frozen_in_merge(bfklmpi):
    job = bfklmpi.start(bfklmpi.write_input(**STEADY), ranks=2, wrapper=on_rank(1, preloaded(FAULT="frozen-in-merge")))
    wait_until(lambda: is_frozen(job.rank_pid(1)))
    job.process.send_signal(signal.SIGUSR1)
    return job


def frozen_past_max_time(bfklmpi):
    wrapper = on_rank(1, preloaded(FAULT="frozen-at-request"))
    return bfklmpi.start(bfklmpi.write_input(**STEADY), "--max-time", 30, ranks=2, wrapper=wrapper)


def frozen_with_no_limit(bfklmpi):
    """Rank 1 stops before it has asked for a task, so rank 0 does them all."""
    wrapper = on_rank(1, preloaded(FAULT="frozen-at-request"))
    return bfklmpi.start(bfklmpi.write_input(**STEADY), ranks=2, wrapper=wrapper)


CASES = {
    frozen_with_no_limit: f"rank 1 on {HOST} fell silent",
    frozen_past_max_time: f"rank 1 on {HOST} fell silent",
    frozen_at_start: "cannot stop",
    frozen_root: f"rank 0 on {HOST} has been silent",
    frozen_in_merge: f"rank 0 on {HOST} cannot stop",
    frozen_worker: f"rank 2 on {HOST} fell silent",
}


@pytest.fixture(scope="module")
def jobs(tmp_path_factory):
    programs = {start: Program(tmp_path_factory.mktemp(start.__name__)) for start in CASES}
    try:
        yield {start: (program, start(program)) for start, program in programs.items()}
    finally:
        for program in programs.values():
            program.close()


@pytest.mark.parametrize("case", reversed(CASES), ids=lambda start: start.__name__)
def test_the_job_ends_and_carries_on_to_the_same_bits(jobs, unbroken, case):
    bfklmpi, job = jobs[case]
    log = job.wait(75).stderr
    assert CASES[case] in log and "carries on" in log, log
    wait_until(lambda: not job.pids())
    bfklmpi.run("scan.toml", ranks=2)
    assert differences(bfklmpi.folder / "scan.h5", unbroken) == []


def test_a_rank_that_comes_back_is_named_and_works_again(bfklmpi):
    wrapper = [*preloaded(HOLD_AT=1), *on_rank(1, preloaded(FAULT="frozen-at-request"))]
    job = bfklmpi.start(bfklmpi.write_input(**STEADY), ranks=2, wrapper=wrapper)
    wait_until(lambda: f"no word for 10 s from rank 1 on {HOST}" in job.log())
    os.kill(job.rank_pid(1), signal.SIGCONT)
    wait_until((bfklmpi.folder / "scan.h5.journal" / "1.records").exists)
    job.process.send_signal(signal.SIGUSR1)
    log = job.wait(75).stderr
    assert f"rank 1 on {HOST} answers again" in log and "fell silent" not in log
