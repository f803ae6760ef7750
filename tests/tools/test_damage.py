"""One flipped bit never gives changed numbers."""

import h5py
import pytest

import bfkl
from bfkl import checksums, store


def flip(path, name, row):
    with h5py.File(path) as file:
        place = file[name].id.get_offset() + 8 * (row % len(file[name]))
    contents = bytearray(path.read_bytes())
    contents[place] ^= 1
    path.write_bytes(contents)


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


@pytest.mark.parametrize("name", ["green", "green_error", "acceptance_sigma", "c1", "accepted", "effective_ladders"])
def test_in_the_points(copy_of, name):
    flip(path := copy_of("heavy"), f"points/{name}", 2)
    with pytest.raises(bfkl.FileError, match=f"/points/{name} and /summary differ in row 2"):
        bfkl.open(path)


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
