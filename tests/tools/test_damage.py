"""One flipped bit never gives changed numbers."""

import shutil

import h5py
import pytest

import bfkl
from bfkl import checksums, store
from program import ROOT
from samples import forget_checksums


def flip(path, name, row):
    with h5py.File(path) as file:
        place = file[name].id.get_offset() + 8 * (row % len(file[name]))
    with_flipped(path, path.read_bytes(), place)


def read_ladders(path):
    with bfkl.open(path) as results:
        return [chunk.qx.sum() for point in results.points for chunk in point.chunks(500)]


@pytest.mark.parametrize("name", ["ladders/weight", "ladders/offset", "ladders/dy", "ladders/qx", "ladders/qy",
                                  "tasks/point", "tasks/first_ladder", "tasks/ladders", "tasks/weight_a"])
@pytest.mark.parametrize("row", [0, 5, -1])
def test_in_what_the_ladders_are_read_from(copy_of, monkeypatch, name, row):
    monkeypatch.setattr(checksums, "_SLAB", 700)
    monkeypatch.setattr(store, "CHUNK_SIZE", 50)
    path = copy_of("merged")
    assert read_ladders(path)
    flip(path, name, row)
    with pytest.raises(bfkl.FileError, match="damaged"):
        read_ladders(path)


def test_no_ladder_of_a_damaged_chain_is_handed_out(copy_of, command):
    path = copy_of("one_point")
    with h5py.File(path) as file:
        last_of_the_first_chain = file["tasks/propagators"][0] - 1
    flip(path, "ladders/qy", last_of_the_first_chain)
    printed = command("export", path, "--table", "ladders", status=2)
    assert printed.out.count("\n") == 1 and "a wrong checksum for the ladders of row 0 of /tasks" in printed.err


def with_flipped(path, contents, place, bit=0):
    damaged = bytearray(contents)
    damaged[place] ^= 1 << bit
    path.write_bytes(damaged)
    return path


@pytest.mark.parametrize("age", ["today", "without checksums", "first release"])
def test_in_any_column_of_the_points(copy_of, age):
    """A number's highest exponent bit makes a number of NaN, NaN of q_a, and another number of the rest."""
    path = copy_of("heavy")
    if age == "without checksums":
        forget_checksums(path)
    if age == "first release":
        shutil.copy(ROOT / "tests" / "data" / "5b9b176" / "paper.h5", path)
    contents = path.read_bytes()
    with h5py.File(path) as file:
        places = {name: column.id.get_offset() + 7 * (column.dtype.itemsize == 8)
                  for name, column in file["points"].items() if not column.dtype.hasobject}
        if age == "today":
            places = {name: places[name] for name in ("green", "mu", "running", "accepted")}  # one rule for all
    for name, place in places.items():
        with pytest.raises(bfkl.FileError, match="damaged"):
            bfkl.open(with_flipped(path, contents, place, 0 if name in ("running", "added", "alpha_from_pdf") else 6))


@pytest.mark.parametrize("older", [False, True])
@pytest.mark.parametrize("word, shift", [
    (b"negative_share\0", 3), (b"\0kernel\0", 1), (b"\0ladders\0", 1), (b"\0tasks\0", 1),  # names in a group
    (b"\0none\0", 1), (b"\0ladder\0", 1),  # cells of text
    (b"GCOL", 0), (b"GCOL", 9), (b"GCOL", 17), (b"GCOL", 25),  # their heap, its size, an index and a length
])
def test_in_names_and_texts(copy_of, older, word, shift):
    path = copy_of("heavy")
    if older:
        forget_checksums(path)
    contents = path.read_bytes()
    with pytest.raises(bfkl.FileError):
        bfkl.open(with_flipped(path, contents, contents.index(word) + shift))


@pytest.mark.parametrize("name", ["summary", "inputs", "points/kernel"])
@pytest.mark.parametrize("byte", [0, 3, 5, 10, 13])
def test_in_the_reference_to_a_text(copy_of, name, byte):
    """Some of these make HDF5 itself crash."""
    with h5py.File(path := copy_of("heavy")) as file:
        place = file[name].id.get_offset() + byte
    with pytest.raises(bfkl.FileError, match="damaged"):
        bfkl.open(with_flipped(path, path.read_bytes(), place, 5))


def test_an_added_column_is_no_damage_but_a_lost_one_is(copy_of):
    with h5py.File(path := copy_of("heavy"), "r+") as file:
        file["points/mine"] = file["points/Y"][:] / 2
    with bfkl.open(path) as results:
        assert results.points[0]["mine"] == 5
    with h5py.File(path, "r+") as file:
        del file["points/density_chi2"]
    with pytest.raises(bfkl.FileError, match="lacks density_chi2"):
        bfkl.open(path)


@pytest.mark.parametrize("kind", ["axes", "photons", "negative", "kernels", "added", "merged", "solver", "paper",
                                  "thresholds"])
def test_no_false_alarm_from_a_sound_file_without_checksums(copy_of, kind):
    forget_checksums(path := copy_of(kind))
    assert bfkl.open(path).points


def test_in_the_summary(copy_of):
    path = copy_of("heavy")
    path.write_bytes(path.read_bytes().replace(b'"bfkl":0.2', b'"bfkl":0.3'))
    with pytest.raises(bfkl.FileError, match="/summary fails its checksum"):
        bfkl.open(path)


def test_in_the_input(copy_of):
    path = copy_of("heavy")
    path.write_bytes(path.read_bytes().replace(b"mu = 1", b"mu = 3"))
    with pytest.raises(bfkl.FileError, match="/inputs fails its checksum"):
        bfkl.open(path)


@pytest.mark.parametrize("name", ["tallies", "tasks/seed", "ladders/point", "ladders/task", "ladders/qy"])
def test_verify_reads_everything(copy_of, sample, command, name):
    path = copy_of("heavy")
    assert command("verify", path, sample("solver"), sample("no_ladders")).out.count("no damage found") == 3
    flip(path, name, -3)
    assert "damaged" in command("verify", path, status=2).err


def test_without_xxhash_files_open_with_a_warning(sample, command, monkeypatch):
    monkeypatch.setattr(checksums, "AVAILABLE", False)
    monkeypatch.delattr(checksums, "xxhash")
    assert "not checked for damage" in command("export", sample("tiny"), "--table", "ladders").err
    assert "xxhash" in command("verify", sample("tiny"), status=2).err
