"""The job scripts, and the guard against unconnected copies, under a real SLURM of one node."""

import json
import shlex

import pytest

from cluster import AWKWARD, SlurmUser, machines, poll
from lhc_job import add_rivet_and_tools, compared, sets
from program import EXECUTABLE, differences, results_of, summary_in
from scans import ENDLESS, SMALL, STEADY

TINY = dict(alpha_s=0.1, Y=5, chains=1, samples=500)


@pytest.fixture(scope="module")
def slurm():
    with machines(hosts=1, slurm=True) as folder:
        yield folder


@pytest.fixture
def cluster(tmp_path, slurm):
    with SlurmUser(tmp_path, slurm) as user:
        yield user


def test_without_hosts_the_daemons_listen_on_loopback_only(tmp_path):
    with machines(slurm=True) as folder, SlurmUser(tmp_path, folder) as user:
        pids = (folder / "daemons").read_text().split()
        sockets = user.call("ss", "-Hltunp").stdout.splitlines()
        assert user.call("srun", "echo", "ran").stdout == "ran\n"
    addresses = [line.split()[4] for line in sockets if any(f"pid={pid}," in line for pid in pids)]
    assert len(addresses) == 2 and all(address.startswith("127.") for address in addresses)


def test_a_job_with_bad_input_is_not_requeued(cluster):
    assert cluster.outcome(cluster.submit(["--ntasks=2"], "nodes.sbatch", "missing.toml")) == ("FAILED", 0)
    assert "missing.toml: cannot read" in cluster.logs() and "requeue" not in cluster.logs()


def ending_with(status):
    """A launcher that stops the program once it has saved some work, and then gives that status."""
    wait = "until [ -s scan.h5.journal/0.records ] || ! kill -0 $!; do sleep 0.1; done"
    return ["sh", "-c", f'"$@" & {wait}; kill -USR1 $!; wait; exit {status}', "launcher"]


@pytest.mark.parametrize("status, outcome", [
    (0, ("PENDING", 1)), (15, ("PENDING", 1)), (255, ("PENDING", 1)), (1, ("FAILED", 0)), (139, ("FAILED", 0))])
def test_progress_is_requeued_whatever_the_status_unless_it_is_a_failure(cluster, status, outcome):
    cluster.use_launcher(*ending_with(status))
    assert cluster.outcome(cluster.submit(["--ntasks=1"], "nodes.sbatch", cluster.write_input(**ENDLESS))) == outcome


@pytest.mark.parametrize("status, restarts", [(205, 1), (75, 5)])
def test_a_job_does_not_loop_without_progress(cluster, status, restarts):
    first_time_only = f'[ "$SLURM_RESTART_COUNT" ] && exit {status}; exec "$@"'
    cluster.use_launcher("sh", "-c", first_time_only, "launcher", *ending_with(status))
    job = cluster.submit(["--ntasks=1"], "nodes.sbatch", cluster.write_input(**ENDLESS), "--overwrite")
    assert cluster.end_state(job) == "FAILED" and cluster.outcome(job) == ("FAILED", restarts)
    assert "made no progress" in cluster.logs()


def test_progress_is_seen_where_the_program_starts_only_under_its_launcher(cluster):
    program = cluster.folder / "program"
    program.write_text(f'#!/bin/sh\n[ "$LAUNCHED" ] || exit 15\nexec {shlex.quote(str(EXECUTABLE))} "$@"\n')
    program.chmod(0o755)
    cluster.use_launcher("env", "LAUNCHED=yes", *ending_with(205))
    job = cluster.submit(["--ntasks=1"], "nodes.sbatch", cluster.write_input(**ENDLESS), BFKLMPI="./program")
    assert cluster.outcome(job) == ("PENDING", 1), cluster.logs()


def test_a_finished_run_is_complete_though_its_launcher_dies(cluster):
    cluster.use_launcher("sh", "-c", '"$@"; kill -USR1 $$', "launcher")
    job = cluster.submit(["--ntasks=1"], "nodes.sbatch", cluster.write_input(**TINY))
    assert cluster.outcome(job) == ("COMPLETED", 0) and summary_in(cluster.folder / "scan.h5")["complete"]


def test_a_job_that_reaches_its_limit_unwarned_is_requeued(cluster):
    cluster.use_launcher("mpirun", *cluster.gated)
    options = ["--ntasks=1", "--signal=B:CONT@1"]
    job = cluster.submit(options, "nodes.sbatch", cluster.write_input(**ENDLESS))
    cluster.wait_for_work(job, ranks=1)
    cluster.call("scontrol", "update", f"JobId={job}", "EndTime=now+5")
    assert cluster.outcome(job) == ("PENDING", 1) and "DUE TO TIME LIMIT" in cluster.logs()


def test_a_script_finds_its_files_through_links_and_a_tilde(cluster):
    home = cluster.folder / "home"
    (home / "real").mkdir(parents=True)
    (home / "job.sbatch").symlink_to(cluster.jobs / "nodes.sbatch")
    (home / "out.h5").symlink_to("real/scan.h5")
    (cluster.folder / "scan.h5.journal").symlink_to(home / "real" / "scan.h5.journal")  # for the launcher to watch
    cluster.write_input("home/in.toml", tables='[output]\nfile = "~/out.h5"', **ENDLESS)
    cluster.use_launcher(*ending_with(205))
    (cluster.jobs / "site.sh").rename(home / "site.sh")
    job = cluster.submit(["--ntasks=1"], home / "job.sbatch", "~/in.toml", HOME=str(home), BFKL_SITE="~/site.sh")
    assert cluster.outcome(job) == ("PENDING", 1), cluster.logs()
    assert (home / "real" / "scan.h5.journal" / "0.records").stat().st_size > 0


def test_ranks_times_threads(cluster, unbroken):
    name = cluster.write_input(**STEADY)
    cluster.finish(cluster.submit(["--ntasks=2", "--cpus-per-task=3"], "threads.sbatch", name))
    run = summary_in(cluster.folder / "scan.h5")["run"]
    assert (run["ranks"], run["threads"]) == (2, 3)
    assert differences(cluster.folder / "scan.h5", unbroken) == []


def test_an_array_with_a_requeued_element_merges_to_the_right_result(cluster, bfklmpi):
    cluster.add_to_site("export SBATCH_PARTITION=other")
    cluster.use_launcher("mpirun", *cluster.gated)
    name = cluster.write_input(f"{AWKWARD}.toml", **STEADY)
    submit = [cluster.jobs / "submit_array.sh", "--ntasks=1", "4-5", name]
    array, reduce = cluster.call(*submit, SQUEUE_PARTITION="main", SBATCH_ARRAY_INX="1-2").stdout.split()
    cluster.wait_for_work(f"{array}_5", 1, f"{AWKWARD}.seed-5.h5")
    cluster.warn(f"{array}_5")
    assert cluster.outcome(f"{array}_5") == ("PENDING", 1)
    cluster.finish(f"{array}_5")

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


def test_seeds_beyond_the_highest_index_and_more_than_an_array_holds(cluster):
    """The site's MaxArraySize is 8. The input's name has a dot, and no ending."""
    name = cluster.write_input("mu0.25", **TINY)
    seeds = range(2**63 - 9, 2**63)
    span = f"{seeds[0]}-{seeds[-1]}"
    *arrays, reduce = cluster.call(cluster.jobs / "submit_array.sh", "--ntasks=1", span, name).stdout.split()
    cluster.finish(reduce)
    assert len(arrays) == 2
    assert [summary_in(cluster.folder / f"mu0.25.seed-{seed}.h5")["complete"] for seed in seeds] == [True] * 9
    assert summary_in(cluster.folder / f"mu0.25.seed-{span}.h5")["points"][0]["chains"] == 9


def test_an_array_is_withdrawn_if_its_merge_is_refused(cluster):
    (cluster.jobs / "reduce.sbatch").write_text("#!/bin/bash\n#SBATCH --partition=none\n")
    submit = [cluster.jobs / "submit_array.sh", "--ntasks=1", "--hold", "1-2", cluster.write_input(**TINY)]
    assert "none is queued" in cluster.call(*submit, status=1, SCANCEL_PARTITION="other").stderr
    poll(lambda: cluster.call("squeue", "--noheader").stdout == "")


def test_an_array_with_bad_input_is_not_submitted(cluster):
    name = cluster.write_input(alpha_s=2, Y=10)
    assert "scan.alpha_s" in cluster.call(cluster.jobs / "submit_array.sh", "1-2", name, status=2).error
    assert cluster.call("squeue", "--noheader").stdout == ""


def test_the_lhc_job_has_one_part_a_task(cluster, needs_lhapdf, rivet_bin):
    add_rivet_and_tools(cluster.jobs.parents[2], cluster.environment)
    submit = [cluster.jobs / "submit_lhc.sh", "--ntasks=3", "cms_2760", "--only", "d08-x01-y01"]
    assert "scan.chains" in cluster.call(*submit, *sets(scan_chains=0), status=2).error
    run, analysis = cluster.call(*submit, *sets(scan_chains=1, output_ladders=600, scan_Y="{edges=[3,3.5]}")
                                 ).stdout.split()
    cluster.finish(run)
    cluster.finish(analysis)
    point, = summary_in(cluster.folder / "lhc" / "cms_2760.h5")["points"]
    row = compared(cluster.folder / "lhc" / "cms_2760.csv")["d08-x01-y01"][0]
    assert row["value"] == pytest.approx(point["cross_section"]["value"], rel=5e-3)
    assert cluster.logs().count("events of 1 point") == 3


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
