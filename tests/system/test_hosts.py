"""The real mpirun across three hosts, which die and lose their links."""

import pytest

from cluster import HOSTS, User, machines, poll
from program import EXECUTABLE, Job, differences, summary_in
from scans import STEADY, journal_bytes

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
    job.wait()
    assert summary_in(user.folder / "scan.h5")["run"]["ranks"] == 3
    assert differences(user.folder / "scan.h5", unbroken) == []

    user.mpirun("h1,h2:2,h3", "reduce", "scan.h5", "--output", "many.h5").wait()
    user.run("reduce", "scan.h5", "--output", "one.h5")
    assert differences(user.folder / "many.h5", user.folder / "one.h5") == []


def test_after_a_killed_host_the_others_carry_on_to_the_same_bits(user, unbroken):
    scan = user.write_input(**STEADY)
    job = user.start_on_all(scan)
    user.hosts("kill", "h3")
    assert job.wait(None).status != 0
    user.wait_until_idle("h1", "h2")
    assert journal_bytes(user) > 0 and not (user.folder / "scan.h5").exists()

    user.mpirun("h1,h2", scan).wait()
    assert differences(user.folder / "scan.h5", unbroken) == []
