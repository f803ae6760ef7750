"""Ranks, threads and launchers: they change nothing but the time."""

import os
import re
from pathlib import Path

import pytest

from program import EXECUTABLE, differences
from scans import ENDLESS, SMALL, start_and_let_work

SCAN = dict(alpha_s=[0.1, 0.05], Y=[10, 20, 30, 40], chains=16, samples=1500, tables="[sampler]\nsweeps = 1")


@pytest.fixture(scope="module")
def serial(module_bfklmpi):
    module_bfklmpi.run(module_bfklmpi.write_input(**SCAN))
    return module_bfklmpi.folder / "scan.h5"


@pytest.mark.parametrize("ranks, threads", [(1, 1), (2, 1), (7, 1), (64, 1), (None, 2), (2, 2)])
def test_the_file_is_the_same_on_any_ranks_and_threads(bfklmpi, serial, ranks, threads):
    summary = bfklmpi.summary(bfklmpi.write_input(**SCAN), "--threads", threads, ranks=ranks)
    run = summary["run"]
    assert (run["ranks"], run["threads"], run["tasks_computed"]) == (ranks or 1, threads, 128)
    assert summary["intercepts"][0]["acceptance"]["error"] > 0
    assert differences(bfklmpi.folder / "scan.h5", serial) == []
    assert bfklmpi.files() == ["scan.h5", "scan.toml"]


def test_more_ranks_than_tasks_work_with_a_warning(bfklmpi):
    scan = bfklmpi.write_input(alpha_s=0.1, Y=10, chains=2, samples=1000)
    assert "more ranks (5) than tasks (2)" in bfklmpi.run(scan, ranks=5).stderr
    assert "more ranks" not in bfklmpi.run(scan, "--output", "one.h5").stderr
    assert differences(bfklmpi.folder / "scan.h5", bfklmpi.folder / "one.h5") == []


def test_bad_input_on_64_ranks_gets_one_message(bfklmpi):
    outcome = bfklmpi.run(bfklmpi.write_input(**SMALL, chians=3), ranks=64, status=2)
    assert re.search(r"scan\.toml:6.*chians", outcome.error)
    assert outcome.stdout == ""
    assert bfklmpi.files() == ["scan.toml"]


def test_help_under_mpirun_is_printed_once(bfklmpi):
    assert bfklmpi.run("--help", ranks=3).stdout.count("Usage:") == 1


def test_unconnected_copies_stop_before_writing(bfklmpi):
    outcome = bfklmpi.run(bfklmpi.write_input(**SMALL), env={"SLURM_STEP_NUM_TASKS": "4"}, status=2)
    assert "srun started 4 copies" in outcome.error and "mpirun" in outcome.error
    assert bfklmpi.files() == ["scan.toml"]


@pytest.mark.parametrize("ranks, env", [
    (None, {"SLURM_NTASKS": "4"}),
    (None, {"SLURM_NTASKS": "4", "SLURM_STEP_NUM_TASKS": "1"}),
    (1, {"SLURM_STEP_NUM_TASKS": "4"}),
    (2, {"SLURM_STEP_NUM_TASKS": "5"}),
])
def test_a_deliberate_single_rank_and_mpirun_work_in_any_step(bfklmpi, ranks, env):
    assert bfklmpi.summary(bfklmpi.write_input(**SMALL), ranks=ranks, env=env)["complete"]


def test_threads_are_freed_from_mpiruns_default_binding(bfklmpi):
    if len(os.sched_getaffinity(0)) < 2:
        pytest.skip("needs two CPUs")
    job = start_and_let_work(bfklmpi, bfklmpi.write_input(**ENDLESS), "--threads", 2, ranks=1)
    newest_thread = max(int(task.name) for task in Path(f"/proc/{job.pids()[-1]}/task").iterdir())
    assert len(os.sched_getaffinity(newest_thread)) >= 2


def test_a_binding_that_was_asked_for_stays_even_if_it_does_not_show(bfklmpi):
    """Open MPI 5 does not pass its options on in the environment."""
    if len(os.sched_getaffinity(0)) < 2:
        pytest.skip("needs two CPUs")
    hiding = ["--bind-to", "hwthread", "env", "-u", "OMPI_MCA_hwloc_base_binding_policy"]
    log = bfklmpi.run(bfklmpi.write_input(**SMALL), "--threads", 2, ranks=1, wrapper=hiding).stderr
    assert "2 threads share 1 CPU" in log


def test_threads_on_one_cpu_get_a_warning(bfklmpi):
    one_cpu = ["taskset", "-c", min(os.sched_getaffinity(0))]
    assert "2 threads share 1 CPU" in bfklmpi.run(bfklmpi.write_input(**SMALL), "--threads", 2, wrapper=one_cpu).stderr


def test_ranks_and_resumes_that_round_differently_are_refused(bfklmpi):
    scan = bfklmpi.write_input(**SMALL)
    plain = {"BFKL_INSTRUCTION_SET": "plain"}
    if not re.search("AVX", bfklmpi.run("--version").stdout):
        pytest.skip("needs a processor with AVX2")
    second_rank = [":", "-n", 1, "env", "BFKL_INSTRUCTION_SET=plain", EXECUTABLE, scan]
    assert "fused_multiply_add" in bfklmpi.run(scan, *second_rank, ranks=1, status=1).error
    assert bfklmpi.files() == ["scan.toml"]

    assert bfklmpi.summary(scan, env=plain)["run"]["instruction_set"] == "plain"
    assert "fused_multiply_add" in bfklmpi.run(scan, "--set", "scan.chains=5", status=2).error
    bfklmpi.run(scan, "--set", "scan.seed=2", "--output", "fused.h5")
    assert "fused_multiply_add" in bfklmpi.summary("reduce", "scan.h5", "fused.h5")["warnings"][0]
