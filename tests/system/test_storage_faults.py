"""Full disks and damaged files: a clear message, never a wrong number."""

import os
import random
import resource
import shutil
import subprocess

import h5py
import pytest

from program import differences
from scans import ENDLESS, SMALL, STEADY, flip_bit, journals, run_and_stop


@pytest.fixture(scope="module")
def sound(module_bfklmpi):
    module_bfklmpi.run(module_bfklmpi.write_input(**SMALL))
    return module_bfklmpi.folder / "scan.h5"


@pytest.fixture
def remount_disk(bfklmpi):
    """Mounts a small disk on the folder `disk`, and gives a function that changes its options."""
    disk = bfklmpi.folder / "disk"
    disk.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", disk], capture_output=True).returncode:
        pytest.skip("only root can mount a small disk")
    yield lambda options: subprocess.run(["mount", "-o", f"remount,{options}", disk], check=True)
    subprocess.run(["umount", "--lazy", disk], check=True)


@pytest.mark.parametrize("ranks", [None, 3])
def test_a_full_disk_at_each_step_and_then_room_again(bfklmpi, sound, remount_disk, with_fault, ranks):
    command = [bfklmpi.write_input(**SMALL), "--output", "disk/scan.h5"]
    disk = bfklmpi.folder / "disk"

    def leave_free(size):
        remount_disk(f"size={shutil.disk_usage(disk).used + size}")

    def assert_fails(cause="No space left on device", **options):
        outcome = bfklmpi.run(*command, ranks=ranks, status=1, **options)
        assert cause in outcome.error and outcome.stdout == ""
        assert not (disk / "scan.h5").exists()

    leave_free(200_000)
    assert_fails()
    assert_fails()
    leave_free(10_000_000)
    bfklmpi.run(*command, wrapper=with_fault("time-is-up-in-merge"), status=75)
    for free in (4096, 200_000, sound.stat().st_size - 50_000):
        leave_free(free)
        assert_fails()
    leave_free(200_000)
    assert_fails("cannot write", wrapper=with_fault("no-fallocate"))
    leave_free(10_000_000)
    assert bfklmpi.summary(*command, ranks=ranks)["run"]["tasks_computed"] == 0
    assert differences(disk / "scan.h5", sound) == []


def test_a_read_only_folder_is_found_before_sampling(bfklmpi, sound, remount_disk):
    remount_disk("size=10m")
    shutil.copy(sound, bfklmpi.folder / "disk")
    remount_disk("ro")
    outcome = bfklmpi.run(bfklmpi.write_input(**ENDLESS), "--output", "disk/new.h5", status=2)
    assert "not writable" in outcome.error
    assert bfklmpi.summary(bfklmpi.write_input(**SMALL), "--output", "disk/scan.h5")["complete"]


@pytest.mark.parametrize("share_of_file", [0.2, 0.95])
def test_a_limit_on_file_size(bfklmpi, sound, share_of_file):
    scan = bfklmpi.write_input(**SMALL)
    limit = int(share_of_file * sound.stat().st_size)
    limited = dict(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert "File too large" in bfklmpi.run(scan, status=1, **limited).error
    assert bfklmpi.summary(scan)["run"]["tasks_reused"] > 0
    assert differences(bfklmpi.folder / "scan.h5", sound) == []


@pytest.mark.parametrize("ranks", [None, 2])
def test_writes_that_are_lost_in_silence_are_noticed(bfklmpi, with_fault, ranks):
    scan = bfklmpi.write_input(**{**SMALL, "chains": 8})
    assert "does not read back" in bfklmpi.run(scan, wrapper=with_fault("lost-writes"), ranks=ranks, status=1).error
    assert not (bfklmpi.folder / "scan.h5").exists()


def test_damaged_journal_records_are_computed_again(bfklmpi, unbroken):
    scan = bfklmpi.write_input(**STEADY)
    run_and_stop(bfklmpi, scan, more_bytes=10_000_000)
    journal = journals(bfklmpi)[0]
    size = journal.stat().st_size
    flip_bit(journal, size // 2)
    flip_bit(journal, 70)
    os.truncate(journal, size - 1000)
    flip_bit(journal.with_name("input.toml"), 100)
    assert "another input" in bfklmpi.run(scan, "--set", "scan.seed=2", status=2).error
    log = bfklmpi.run(scan, ranks=2).stderr
    assert "2 damaged records" in log and "1 torn journal record" in log
    assert differences(bfklmpi.folder / "scan.h5", unbroken) == []


def test_a_torn_journal_is_written_to_again(bfklmpi, unbroken):
    scan = bfklmpi.write_input(**STEADY)
    for _ in range(2):
        run_and_stop(bfklmpi, scan, more_bytes=3_000_000)
        journal, = journals(bfklmpi)
        os.truncate(journal, journal.stat().st_size - 1000)
    log = bfklmpi.run(scan).stderr
    assert "1 torn journal record" in log and "damaged" not in log
    assert differences(bfklmpi.folder / "scan.h5", unbroken) == []


def truncate(path):
    os.truncate(path, path.stat().st_size * 2 // 3)


def make_foreign(path):
    with h5py.File(path, "w") as file:
        file["spectrum"] = [1, 2, 3]


def make_newer(path):
    with h5py.File(path, "r+") as file:
        file.attrs["version"] = 3


def flip_in(dataset):
    def damage(path):
        with h5py.File(path) as file:
            position = file[dataset].id.get_offset() + 40
        flip_bit(path, position)

    return damage


def flip_after(text):
    return lambda path: flip_bit(path, path.read_bytes().index(text) + len(text))


@pytest.mark.parametrize("damage, cause", [
    (truncate, "truncated"),
    (lambda path: path.write_bytes(b""), "not an HDF5 file"),
    (make_foreign, "not one of bfklmpi's"),
    (make_newer, "format version 3"),
    (flip_in("tallies"), "damaged"),
    (flip_in("tasks/accepted"), "damaged"),
    (flip_in("points/green"), "/points/green fails its checksum"),
    (flip_in("points/mu"), "/points/mu fails its checksum"),
    (flip_after(b'"asymptotic":'), "/summary fails its checksum"),
])
def test_an_unusable_file_is_named_and_kept(bfklmpi, sound, damage, cause):
    scan = bfklmpi.write_input(**SMALL)
    path = shutil.copy(sound, bfklmpi.folder / "scan.h5")
    damage(path)
    before = path.read_bytes()
    for arguments in ([scan], ["status", scan], ["reduce", "scan.h5"]):
        outcome = bfklmpi.run(*arguments, status=2)
        assert "scan.h5" in outcome.error and cause in outcome.error and outcome.stdout == ""
    assert path.read_bytes() == before
    bfklmpi.run(scan, "--overwrite")
    assert differences(path, sound) == []


@pytest.mark.parametrize("damage", [flip_in("points/green"), flip_after(b'"green":{"value":')])
def test_reduce_mends_damaged_results_from_the_chains(bfklmpi, sound, damage):
    damage(shutil.copy(sound, bfklmpi.folder / "scan.h5"))
    assert "reduce scan.h5 --output" in bfklmpi.run("export", "scan.h5", status=2).error
    assert "damaged" in bfklmpi.run("reduce", "scan.h5", "--output", "mended.h5").stderr
    assert differences(bfklmpi.folder / "mended.h5", sound) == []


def test_no_flipped_bit_among_the_texts_or_headers_gives_other_numbers_or_a_hang(bfklmpi):
    bfklmpi.run(bfklmpi.write_input(alpha_s=0.1, Y=5, chains=2, samples=600, tables="[output]\nladders = 1\nbins = 2"))
    path = bfklmpi.folder / "scan.h5"
    table = bfklmpi.run("reduce", path).stdout
    with h5py.File(path) as file:
        cells = [file[name].id.get_offset() for name in ("inputs", "summary", "points/kernel")]
    first_heap = path.read_bytes().index(b"GCOL")
    places = [first_heap + offset for offset in (8, 16, 24, 25)]
    places += [cell + offset for cell in cells for offset in (0, 3, 5, 12, 15)]
    refusals = 0
    for place in places + random.Random(1).sample(range(path.stat().st_size), 60):
        flip_bit(path, place)
        outcome = bfklmpi.run("reduce", path, status=None)
        assert (outcome.status, outcome.stdout) in ((0, table), (2, "")), place
        refusals += outcome.status == 2
        flip_bit(path, place)
    assert refusals >= 15


def test_a_file_that_was_repacked_or_annotated_is_not_damaged(bfklmpi, sound):
    subprocess.run(["h5repack", "--latest", "--layout=summary:COMPA", sound, bfklmpi.folder / "scan.h5"], check=True)
    with h5py.File(bfklmpi.folder / "scan.h5", "r+") as file:
        file["points/remark"] = range(6)
    assert bfklmpi.summary("reduce", "scan.h5")["complete"]


@pytest.mark.parametrize("dataset", ["ladders/qy", "ladders/offset"])
def test_damaged_ladders_are_never_copied(bfklmpi, sound, dataset):
    flip_in(dataset)(shutil.copy(sound, bfklmpi.folder / "scan.h5"))
    assert "scan.h5 is damaged" in bfklmpi.run("reduce", "scan.h5", "--output", "copy.h5", status=2).error
    assert bfklmpi.files() == ["scan.h5"]
    larger = bfklmpi.write_input(**{**SMALL, "chains": 5})
    assert "scan.h5 is damaged" in bfklmpi.run(larger, status=1).error
    (bfklmpi.folder / "scan.h5").unlink()
    assert bfklmpi.summary(larger)["run"]["tasks_reused"] == 6


def test_a_file_system_without_flock(bfklmpi, sound, with_fault):
    scan = bfklmpi.write_input(**SMALL)
    bfklmpi.run(scan, "--set", "scan.chains=2", wrapper=with_fault("no-flock"))
    bfklmpi.run(scan, wrapper=with_fault("no-flock"), ranks=2)
    assert differences(bfklmpi.folder / "scan.h5", sound) == []
