"""Rival runs on one output, on this host and on others."""

import os
import time

import pytest

from program import wait_until
from scans import ENDLESS, SMALL, journals, run_and_stop, start_and_let_work


def test_a_second_run_is_refused_while_the_first_lives(bfklmpi, with_fault):
    scan = bfklmpi.write_input(**ENDLESS)
    first = start_and_let_work(bfklmpi, scan, wrapper=with_fault("no-flock"))
    rivals = [bfklmpi.start(scan, *flags, wrapper=with_fault("no-flock")) for flags in ([], ["--overwrite"])]
    for rival in rivals:
        assert f"another run (process {first.process.pid} on" in rival.wait(1).error
    assert first.running() and len(journals(bfklmpi)) == 1
    first.kill()
    assert "waiting" not in run_and_stop(bfklmpi, scan).stderr


def test_of_runs_that_start_together_one_goes_on(bfklmpi):
    scan = bfklmpi.write_input(**ENDLESS)
    jobs = [bfklmpi.start(scan) for _ in range(4)]
    wait_until(lambda: sum(job.running() for job in jobs) <= 1)
    assert [job.wait(None).status for job in jobs if not job.running()] == [1, 1, 1]
    assert len(wait_until(lambda: journals(bfklmpi))) == 1


def touch_from_another_host(bfklmpi, clock_error):
    lock = bfklmpi.folder / "scan.h5.journal" / "lock.0123456789abcdef.77.5.node9"
    lock.parent.mkdir(exist_ok=True)
    if not lock.exists():
        lock.touch()
    os.utime(lock, (time.time() + clock_error,) * 2)


@pytest.mark.parametrize("clock_error", [-3600, 0, 3600])
def test_a_lock_from_another_host_holds_while_it_is_touched(bfklmpi, clock_error):
    scan = bfklmpi.write_input(**ENDLESS)
    run_and_stop(bfklmpi, scan)
    touch_from_another_host(bfklmpi, clock_error)
    run = bfklmpi.start(scan, "--overwrite")
    wait_until(lambda: touch_from_another_host(bfklmpi, clock_error) or not run.running())
    assert "process 77 on node9" in run.wait(1).error
    status = bfklmpi.start("status", scan)  # only now, or it might see that run's own lock
    wait_until(lambda: touch_from_another_host(bfklmpi, clock_error) or not status.running())
    assert status.wait().stdout.startswith("running (process 77 on node9)")


def test_a_dead_lock_is_taken_even_if_it_is_from_the_future(bfklmpi):
    scan = bfklmpi.write_input(**SMALL)
    run_and_stop(bfklmpi, scan)
    touch_from_another_host(bfklmpi, 86_400)
    assert bfklmpi.run("status", scan).stdout.startswith("stopped")
    assert "waiting up to 45 s" in bfklmpi.run(scan).stderr
    assert bfklmpi.files() == ["scan.h5", "scan.toml"]


def test_a_live_run_keeps_touching_its_lock(bfklmpi):
    start_and_let_work(bfklmpi, bfklmpi.write_input(**ENDLESS))
    lock, = (bfklmpi.folder / "scan.h5.journal").glob("lock.*")
    os.utime(lock, (0, 0))
    wait_until(lambda: lock.stat().st_mtime > 0)
