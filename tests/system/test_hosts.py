"""The real mpirun across three hosts, which die and lose their links."""

import contextlib
import ctypes
import os
import shutil
import signal
import struct

import pytest

from cluster import HOSTS, User, machines, poll
from program import EXECUTABLE, Job, differences, summary_in
from scans import SMALL, STEADY, journal_bytes

ALL = "h1,h2,h3"


class HostsUser(User):
    def mpirun(self, hosts, *arguments, wrapper=()):
        command = [HOSTS, "mpirun", self.machines, "--host", hosts, *wrapper, EXECUTABLE, *arguments]
        job = Job([str(word) for word in command], cwd=self.folder, env=self.environment)
        self.callback(job.kill)
        return job

    def start_on_all(self, *arguments):
        """Returns once a rank on each host has saved some work and waits at the gate, or the job has ended."""
        job = self.mpirun(ALL, *arguments, wrapper=self.gated)
        poll(lambda: self.ranks_have_saved(3) or not job.running())
        return job

    def wait_until_idle(self, *hosts):
        poll(lambda: not any(self.processes_on(host, EXECUTABLE.name) for host in hosts))


@contextlib.contextmanager
def files_made_in(*folders):
    """Gives a list, which at the end has the name of every file made there, however short its life."""
    in_create, libc, names = 0x100, ctypes.CDLL(None), []
    watcher = libc.inotify_init1(os.O_NONBLOCK | os.O_CLOEXEC)
    for folder in folders:
        assert libc.inotify_add_watch(watcher, bytes(folder), in_create) > 0
    with open(watcher, "rb") as events:
        yield names
        while header := events.read(16):
            names.append(events.read(struct.unpack("iIII", header)[3]).rstrip(b"\0").decode())


@pytest.fixture
def user(tmp_path):
    with machines(hosts=3) as folder, HostsUser(tmp_path, folder) as user:
        yield user


def test_no_route_leads_from_a_host_to_anywhere_else(user):
    for host in ("login", "h1", "h3"):
        routes = user.hosts("on", host, "ip", "route").splitlines()
        assert [route.split()[0] for route in routes] == ["10.77.0.0/24"]
        assert user.hosts("on", host, "uname", "-n") == f"{host}\n"


def test_three_hosts_give_the_same_bits_and_so_does_their_reduce(user, unbroken):
    job = user.start_on_all(user.write_input(**STEADY))
    assert [len(user.processes_on(host, EXECUTABLE.name)) for host in ALL.split(",")] == [1, 1, 1]
    user.open_gate()
    assert "one writer" not in job.wait().stderr
    assert summary_in(user.folder / "scan.h5")["run"]["ranks"] == 3
    assert differences(user.folder / "scan.h5", unbroken) == []

    user.mpirun("h1,h2:2,h3", "reduce", "scan.h5", "--output", "many.h5").wait()
    user.run("reduce", "scan.h5", "--output", "one.h5")
    assert differences(user.folder / "many.h5", user.folder / "one.h5") == []


def test_a_rank_makes_no_file_but_its_journal(user):
    """Across hosts, Open MPI's I/O layer would make two more for each rank."""
    journal, others = user.folder / "scan.h5.journal", []
    scan = user.write_input(**SMALL)
    for hosts in ("h1,h2", "h1,h2:2,h3"):
        (user.folder / "scan.h5").unlink(missing_ok=True)
        journal.mkdir()
        with files_made_in(user.folder, journal) as names:
            assert "one writer" not in user.mpirun(hosts, scan).wait().stderr
        others.append([name for name in names if not name.endswith(".records")])
    assert 0 < len(others[0]) == len(others[1]), others


def test_after_a_killed_host_the_others_carry_on_to_the_same_bits(user, unbroken):
    scan = user.write_input(**STEADY)
    job = user.start_on_all(scan)
    user.hosts("kill", "h3")
    assert job.wait(None).status != 0
    user.wait_until_idle("h1", "h2")
    assert journal_bytes(user) > 0 and not (user.folder / "scan.h5").exists()

    user.mpirun("h1,h2", scan).wait()
    assert differences(user.folder / "scan.h5", unbroken) == []


def test_mpirun_does_not_wait_for_a_lost_host_after_rank_0_is_killed(user):
    job = user.start_on_all(user.write_input(**STEADY))
    user.hosts("link", "h3", "down")
    os.kill(job.rank_pid(0), signal.SIGKILL)
    assert job.wait(None, seconds=300).status != 0
    poll(lambda: not user.processes_on("h1", EXECUTABLE.name, "bfklmpi-guard"))


def test_a_cut_link_is_named_and_does_not_defeat_max_time(user, unbroken):
    scan = user.write_input(**STEADY)
    # A busy machine may use up a short limit before the ranks have begun.
    for seconds in (10, 40, 160):
        job = user.start_on_all(scan, "--max-time", seconds)
        if job.running() and user.ranks_have_saved(3):
            break
        job.wait(None)
        user.wait_until_idle("h1", "h2", "h3")
        shutil.rmtree(user.folder / "scan.h5.journal", ignore_errors=True)
    user.hosts("link", "h3", "down")
    user.open_gate()
    outcome = job.wait(None, seconds=300)
    # This mpirun waits for the lost host, until the program kills it.
    assert outcome.status in (75, -signal.SIGKILL)
    assert "rank 2 on h3" in outcome.stderr and "the same command carries on" in outcome.stderr
    assert not (user.folder / "scan.h5").exists()

    user.hosts("kill", "h3")
    user.hosts("link", "h3", "up")
    user.wait_until_idle("h1", "h2", "h3")
    user.mpirun(ALL, scan).wait()
    assert differences(user.folder / "scan.h5", unbroken) == []
