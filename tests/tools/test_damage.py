"""One flipped bit never gives changed numbers."""

import h5py
import pytest

import bfkl
from bfkl import checksums, store
from program import ROOT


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


@pytest.mark.parametrize("name", ["green", "mu", "running", "accepted"])
def test_in_a_column_of_the_points(copy_of, name):
    with h5py.File(path := copy_of("heavy")) as file:
        place = file["points"][name].id.get_offset()
    with pytest.raises(bfkl.FileError, match="damaged"):
        bfkl.open(with_flipped(path, path.read_bytes(), place))


@pytest.mark.parametrize("word", [b"negative_share\0", b"\0kernel\0", b"\0ladders\0", b"\0tasks\0", b"none\0"])
def test_in_names_and_texts(copy_of, word):
    path = copy_of("heavy")
    contents = path.read_bytes()
    with pytest.raises(bfkl.FileError):
        bfkl.open(with_flipped(path, contents, contents.index(word) + 2))


def test_an_added_column_is_no_damage_but_a_lost_one_is(copy_of):
    with h5py.File(path := copy_of("heavy"), "r+") as file:
        file["points/mine"] = file["points/Y"][:] / 2
    with bfkl.open(path) as results:
        assert results.points[0]["mine"] == 5
    with h5py.File(path, "r+") as file:
        del file["points/slope"]
    with pytest.raises(bfkl.FileError, match="lacks slope"):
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


@pytest.mark.parametrize("name", ["tallies", "tasks/seed", "ladders/point", "ladders/task", "ladders/qy",
                                  "tasks/algorithm_version"])
def test_verify_reads_everything(copy_of, sample, command, name):
    path = copy_of("heavy")
    assert command("verify", path, sample("solver"), sample("no_ladders")).out.count("no damage found") == 3
    flip(path, name, -3)
    assert "damaged" in command("verify", path, status=2).err


@pytest.mark.parametrize("name, value", [("algorithm_version", 1), ("algorithm_version", 99),
                                         ("fused_multiply_add", 3)])
def test_verify_reads_the_attributes(copy_of, command, name, value):
    with h5py.File(path := copy_of("heavy"), "r+") as file:
        file.attrs[name] = value
    assert name in command("verify", path, status=2).err


@pytest.mark.parametrize("row", [0, 625, -1])
def test_verify_reads_the_parton_densities(command, tmp_path, row):
    (path := tmp_path / "scan.h5").write_bytes((ROOT / "tests" / "data" / "1802249" / "collider.h5").read_bytes())
    command("verify", path)
    with h5py.File(path) as file:
        name, = file["partons"]
    flip(path, f"partons/{name}", row)
    assert "damaged" in command("verify", path, status=2).err
