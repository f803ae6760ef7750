"""`status` on a run in each of its states."""

import signal

from program import differences, results_of
from scans import ENDLESS, STEADY, run_and_stop, start_and_let_work


def test_status_before_a_run(bfklmpi):
    assert "no run has been started" in bfklmpi.run("status", bfklmpi.write_input(**STEADY), status=1).error
    assert bfklmpi.files() == ["scan.toml"]


def test_status_of_a_live_run_and_then_a_stopped_one(bfklmpi):
    scan = bfklmpi.write_input(**ENDLESS)
    job = start_and_let_work(bfklmpi, scan, more_bytes=20_000, hold=False)
    live = bfklmpi.summary("status", scan)
    assert (live["complete"], live["run"]["state"], live["run"]["tasks_expected"]) == (False, "running", 4)
    not_begun, begun = live["points"]
    assert not_begun["green"] is None and begun["green"]["error"] > 0
    assert "is not finished" in bfklmpi.run("reduce", "scan.h5", status=2).error

    job.process.send_signal(signal.SIGUSR1)
    job.wait(75)
    stopped = bfklmpi.summary("status", "scan.h5")
    assert stopped["run"]["state"] == "stopped"
    assert stopped["run"]["fraction_done"] >= live["run"]["fraction_done"] > 0
    assert bfklmpi.run("status", scan).stdout.startswith("stopped: 0% done, 0 of 4 chains\n")


def test_status_never_disturbs_a_run_or_fails_as_it_ends(bfklmpi, unbroken):
    scan = bfklmpi.write_input(**STEADY)
    run_and_stop(bfklmpi, scan)
    fractions = [bfklmpi.summary("status", scan)["run"]["fraction_done"]]
    job = bfklmpi.start(scan, "--json", "-")
    while job.running():
        fractions.append(bfklmpi.summary("status", scan)["run"]["fraction_done"])
    assert fractions == sorted(fractions) and 0 < fractions[0] < 1
    finished = bfklmpi.summary("status", scan)
    assert finished["run"]["state"] == "finished"
    assert results_of(finished) == results_of(job.wait().summary)
    assert differences(bfklmpi.folder / "scan.h5", unbroken) == []
