"""Running again: finished work is reused, extended to a fresh run's bits, or left alone."""

import ctypes
import ctypes.util
import signal
import struct

import h5py
import pytest

from program import differences, results_of, wait_until
from scans import ENDLESS, SMALL, journals, run_and_stop, start_and_let_work

PRECISE = dict(alpha_s=0.1, Y=[10, 30], chains=3, samples=1000, precision=2e-3)


def assert_same_as_fresh(bfklmpi, *arguments):
    bfklmpi.run(*arguments, "--output", "fresh.h5", "--overwrite")
    assert differences(bfklmpi.folder / "scan.h5", bfklmpi.folder / "fresh.h5") == []


def test_a_finished_scan_is_printed_and_left_untouched(bfklmpi):
    scan = bfklmpi.write_input(**SMALL)
    first = bfklmpi.run(scan)
    written = (bfklmpi.folder / "scan.h5").stat()
    again = bfklmpi.run(scan, ranks=2)
    assert again.stdout == first.stdout and "computing nothing" in again.stderr
    assert bfklmpi.summary(scan)["run"]["tasks_computed"] == 0
    assert (bfklmpi.folder / "scan.h5").stat().st_mtime_ns == written.st_mtime_ns
    assert bfklmpi.summary(scan, "--overwrite")["run"]["tasks_computed"] == 24


@pytest.mark.parametrize("change, computed", [
    ("scan.chains=6", 12),
    ("scan.Y=[5, 10, 20, 25, 30]", 16),
    ('scan.alpha_s=[0.1, "running", 0.05]', 12),
    ("analysis.fit_Y=[20, 30]", 0),
])
def test_a_larger_scan_reuses_the_file_and_gives_fresh_bits(bfklmpi, change, computed):
    scan = bfklmpi.write_input(**SMALL)
    bfklmpi.run(scan)
    with h5py.File(bfklmpi.folder / "scan.h5") as reader_of_the_old_file:
        outcome = bfklmpi.run(scan, "--set", change, "--json", "-", ranks=2)
        assert len(reader_of_the_old_file["tasks/chain"][:]) == 24
    assert "reusing 24 finished chains" in outcome.stderr
    assert outcome.summary["run"]["tasks_computed"] == computed
    assert_same_as_fresh(bfklmpi, scan, "--set", change)


def test_the_file_and_the_journals_are_reused_together(bfklmpi, with_fault):
    scan = bfklmpi.write_input(**SMALL)
    bfklmpi.run(scan)
    old_file = (bfklmpi.folder / "scan.h5").read_bytes()
    bfklmpi.run(scan, "--set", "scan.chains=6", wrapper=with_fault("time-is-up-in-merge"), status=75)
    assert (bfklmpi.folder / "scan.h5").read_bytes() == old_file
    assert "scan.chains" in bfklmpi.run(scan, status=2).error

    larger = [scan, "--set", "scan.chains=6", "--set", "scan.Y=[5, 10, 20, 30]"]
    run = bfklmpi.summary(*larger)["run"]
    assert (run["tasks_reused"], run["tasks_computed"]) == (36, 12)
    assert_same_as_fresh(bfklmpi, *larger)


CHANGES = ["model.mu=1", "scan.seed=2", "scan.samples=3000", "sampler.sweeps=1", 'sampler.method="paper"',
           "output.bins=10", "output.ladders=5", "scan.chains=1", "scan.Y=20", "scan.alpha_s=0.2"]


@pytest.mark.parametrize("finished", [True, False])
def test_any_other_change_is_refused_by_name(bfklmpi, finished):
    scan = bfklmpi.write_input(**(SMALL if finished else ENDLESS))
    if finished:
        bfklmpi.run(scan)
    else:
        run_and_stop(bfklmpi, scan)

    def stored():
        return {path: path.read_bytes() for path in bfklmpi.folder.rglob("*") if path.is_file()}

    before = stored()
    for change in CHANGES:
        message = bfklmpi.run(scan, "--set", change, status=2).error
        assert change.partition("=")[0] in message and "--overwrite" in message
    assert stored() == before
    assert bfklmpi.summary(bfklmpi.write_input(**SMALL, seed=2), "--overwrite")["run"]["tasks_reused"] == 0


def test_work_of_a_later_algorithm_is_not_extended(bfklmpi):
    scan = bfklmpi.write_input(**SMALL)
    bfklmpi.run(scan)
    with h5py.File(bfklmpi.folder / "scan.h5", "r+") as file:
        file.attrs["algorithm_version"] += 1
    assert "algorithm_version" in bfklmpi.run(scan, "--set", "scan.chains=5", status=2).error


def relative_errors(summary):
    return [point["green"]["error"] / point["green"]["value"] for point in summary["points"]]


def test_precision_takes_just_enough_chains_on_any_ranks(bfklmpi):
    scan = bfklmpi.write_input(**PRECISE)
    summary = bfklmpi.summary(scan, "--threads", 2, ranks=3)
    assert max(relative_errors(summary)) <= PRECISE["precision"]
    assert_same_as_fresh(bfklmpi, scan)

    last = summary["points"][-1]
    assert last["chains"] > 3
    one_fewer = bfklmpi.write_input("fewer.toml", alpha_s=0.1, Y=30, chains=last["chains"] - 1, samples=1000)
    assert relative_errors(bfklmpi.summary(one_fewer))[0] > PRECISE["precision"]


def test_precision_counts_the_rounding_too(bfklmpi):
    """Only one rung fits, so the weights are nearly equal and rounding is much of the error."""
    scan = bfklmpi.write_input(alpha_s=0.1, Y=2.5, chains=2, samples=1000, precision=2e-6,
                               tables="[model]\ndy_min = 1\nq_b = 20\n[output]\nladders = 0\nbins = 1")
    summary = bfklmpi.summary(scan)
    assert summary["points"][0]["chains"] > 20 and 1.9e-6 < relative_errors(summary)[0] <= 2e-6


def test_a_tighter_precision_reuses_all_and_a_looser_one_is_refused(bfklmpi):
    scan = bfklmpi.write_input(**PRECISE)
    chains = sum(point["chains"] for point in bfklmpi.summary(scan)["points"])
    tighter = [scan, "--set", "scan.precision=7e-4"]
    summary = bfklmpi.summary(*tighter, ranks=2)
    assert summary["run"]["tasks_reused"] == chains and max(relative_errors(summary)) <= 7e-4
    assert_same_as_fresh(bfklmpi, *tighter)
    assert "scan.precision" in bfklmpi.run(scan, status=2).error
    assert "scan.max_chains" in bfklmpi.run(*tighter, "--set", "scan.max_chains=4", status=2).error
    without = bfklmpi.write_input(**{key: value for key, value in PRECISE.items() if key != "precision"})
    assert "scan.precision" in bfklmpi.run(without, status=2).error


def test_precision_rounds_survive_a_kill(bfklmpi):
    scan = bfklmpi.write_input(**{**PRECISE, "precision": 2e-4})
    start_and_let_work(bfklmpi, scan, more_bytes=2_000_000, ranks=2).kill()
    assert bfklmpi.summary(scan)["run"]["tasks_reused"] > 6
    assert_same_as_fresh(bfklmpi, scan)


def test_reaching_max_chains_is_a_warning(bfklmpi):
    scan = bfklmpi.write_input(**{**PRECISE, "precision": 1e-6}, max_chains=9)
    summary = bfklmpi.summary(scan)
    for point in summary["points"]:
        assert point["chains"] == 9 and any("scan.max_chains" in warning for warning in point["warnings"])
    assert results_of(bfklmpi.summary("reduce", "scan.h5")) == results_of(summary)
    assert bfklmpi.summary(scan, "--set", "scan.max_chains=10")["run"]["tasks_computed"] == 2


def move_checkpoint_on(journal, trials):
    """Rewrites a journal's first record as if its chain had got this far, which would really take minutes."""
    hash_of = ctypes.CDLL(ctypes.util.find_library("xxhash")).XXH3_64bits
    hash_of.argtypes, hash_of.restype = [ctypes.c_char_p, ctypes.c_size_t], ctypes.c_uint64
    data = bytearray(journal.read_bytes())
    totals, checksum = 64, 208  # offsets in RecordHeader
    struct.pack_into("<3Q", data, totals, trials, trials - 2, trials)
    struct.pack_into("<Q", data, checksum, hash_of(bytes(data[:checksum]), checksum))
    journal.write_bytes(data)


def test_counts_past_32_bits_stay_exact(bfklmpi):
    samples, seed = 2**53 - 1, 2**63 - 1
    scan = bfklmpi.write_input(alpha_s=0.1, Y=5, chains=2, samples=samples, seed=seed)
    job = start_and_let_work(bfklmpi, scan, ranks=2, hold=False)
    wait_until(lambda: sum(path.stat().st_size > 0 for path in journals(bfklmpi)) == 2)
    job.process.send_signal(signal.SIGUSR1)
    job.wait(75)
    for journal in journals(bfklmpi):
        move_checkpoint_on(journal, samples - 1)

    acceptance = bfklmpi.summary(scan, ranks=2)["points"][0]["acceptance"]
    assert acceptance["total"] == 2 * samples
    assert bfklmpi.summary("reduce", "scan.h5")["points"][0]["acceptance"] == acceptance
    with h5py.File(bfklmpi.folder / "scan.h5") as file:
        assert file["tasks/trials"][:].tolist() == [samples, samples]
        assert file["tasks/seed"][:].tolist() == [seed, seed]
        assert sum(file["tasks/accepted"][:].tolist()) == acceptance["accepted"] >= 2 * samples - 6
        assert file["points/total"][:].tolist() == [2 * samples]
