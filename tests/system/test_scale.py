"""Many tasks, points, threads and attempts: files, memory, the shared reduction, and what `check` foresees."""

import json
import os
import re
import signal

import pytest

from program import differences, preloaded, results_of
from scans import ENDLESS, SMALL, journals, run_and_stop, start_and_let_work

MANY_CHAINS = dict(alpha_s=0.1, Y=[1, 2], chains=2500, samples=20, tables="[output]\nladders = 0\nbins = 2")
MANY_POINTS = """[scan]
alpha_s = { from = 0.002, to = 0.1, step = 0.002 }
Y = { from = 0.01, to = 1, step = 0.01 }
chains = 1
samples = 512
[output]
ladders = 1
"""


def peak_bytes(bfklmpi, *arguments, **options):
    """Of the largest process."""
    report = bfklmpi.folder / "peak"
    bfklmpi.run(*arguments, wrapper=["/usr/bin/time", "--append", "--output", report, "--format", "%M"], **options)
    peak = 1024 * max(map(int, report.read_text().split()))
    report.unlink()
    return peak


def test_the_files_of_a_run_grow_with_neither_threads_nor_attempts(bfklmpi):
    scan = bfklmpi.write_input(**{**ENDLESS, "chains": 4})
    for threads in (1, 4, 3):
        run_and_stop(bfklmpi, scan, "--threads", threads, ranks=2)
    names = {path.name for path in (bfklmpi.folder / "scan.h5.journal").iterdir()}
    assert names <= {"0.records", "1.records", "input.toml", "stopped"} and journals(bfklmpi)


def test_a_stop_opens_no_journal_of_another_rank(bfklmpi):
    scan = bfklmpi.write_input(**ENDLESS)
    job = start_and_let_work(bfklmpi, scan)
    # Opening this one would wait for ever.
    os.mkfifo(bfklmpi.folder / "scan.h5.journal" / "77.records")
    job.process.send_signal(signal.SIGUSR1)
    job.wait(75)


def test_ranks_share_the_sum_of_one_point_to_the_same_bits(bfklmpi):
    scan = bfklmpi.write_input(**MANY_CHAINS)
    alone = bfklmpi.summary(scan, "--output", "alone.h5")
    assert [point["chains"] for point in alone["points"]] == [2500, 2500]
    bfklmpi.run(scan, ranks=5)
    assert differences(bfklmpi.folder / "scan.h5", bfklmpi.folder / "alone.h5") == []
    for command in (["reduce", "scan.h5"], [scan], ["status", scan]):
        assert results_of(bfklmpi.summary(*command, ranks=3)) == results_of(alone)


def test_every_rank_reads_its_own_share_for_the_reduction(bfklmpi):
    """Rank 0 would do it all, and get the same numbers, if the others could not."""
    bfklmpi.run(bfklmpi.write_input(**MANY_CHAINS))
    log = bfklmpi.run("reduce", "scan.h5", ranks=3, wrapper=preloaded(FAULT="tell-reads")).stderr
    assert len(set(re.findall(r"process (\d+) reads", log))) == 3


def test_rank_0_needs_under_25_kb_a_point_and_check_knows(bfklmpi):
    (bfklmpi.folder / "scan.toml").write_text(MANY_POINTS)
    points = 5000
    base = peak_bytes(bfklmpi, bfklmpi.write_input("small.toml", **SMALL), ranks=2)
    peak = peak_bytes(bfklmpi, "scan.toml", "--json", "scan.json", ranks=2)
    assert peak - base < 25_000 * points
    assert len(json.loads((bfklmpi.folder / "scan.json").read_text())["points"]) == points
    for command in (["scan.toml"], ["reduce", "scan.h5", "--output", "copy.h5"]):
        assert peak_bytes(bfklmpi, *command) - base < 25_000 * points
    assert 0.7 < bfklmpi.summary("check", "scan.toml", "--ranks", 2)["rank_0_bytes"] / peak < 1.6


def test_a_rank_stays_small_however_many_ladders_it_stores(bfklmpi):
    scan = bfklmpi.write_input(alpha_s=0.2, Y=50, chains=1, samples=200_000, tables='[output]\nladders = "all"')
    for arguments in ([scan], ["reduce", "scan.h5", "--output", "copy.h5"]):
        assert 1e6 < peak_bytes(bfklmpi, *arguments) < 100e6
    assert (bfklmpi.folder / "copy.h5").stat().st_size > 300e6
    for path in bfklmpi.folder.glob("*.h5"):
        path.unlink()


@pytest.mark.parametrize("chains, samples, ranks, complaint", [
    (64, 20_000, 1, None), (64, 4_000_000, 1000, "too few"), (1100, 4_000_000, 1000, "too few"),
    (5_000_000, 2000, 10_000, "too short"), (5_000_000, 10, 1, "too short"), (2_000_000, 8_000_000, 10_000, None)])
def test_check_says_when_tasks_do_not_suit_the_ranks(bfklmpi, chains, samples, ranks, complaint):
    scan = bfklmpi.write_input(alpha_s=0.1, Y=50, chains=chains, samples=samples, tables="[output]\nladders = 0")
    outcome = bfklmpi.run("check", scan, "--ranks", ranks, "--json", "-")
    assert re.findall("too few|too short", outcome.stderr) == ([complaint] if complaint else [])
    forecast = outcome.summary
    assert forecast["ranks"] == ranks and (forecast["efficiency"] < 0.8) == bool(complaint)
    assert forecast["wall_seconds"] >= forecast["cpu_seconds"] / ranks
