"""The library for notebooks gives the file's numbers."""

import pickle
import shutil
from concurrent.futures import ProcessPoolExecutor

import h5py
import numpy as np
import pytest

import bfkl
from bfkl import store
from program import summary_in
from samples import raw_ladders


def test_a_point_has_the_numbers_of_the_summary(sample):
    summary = summary_in(sample("exact"))
    with bfkl.open(sample("exact")) as results:
        for expected in summary["points"]:
            point = results.point(expected["alpha_s"], expected["Y"])
            for name in ("green", "slope", "multiplicity", "cos_phi", "cos_2phi"):
                assert getattr(point, name)._asdict() == expected[name]
            assert point.acceptance_sigma._asdict() == expected["acceptance"]["sigma"]
            assert point.sigma is None and point["k_min"] is None and point["mu"] == 0.5
            density = point.profile("density")
            assert density.x.tolist() == expected["profile"]["y"]
            assert density.error.tolist() == expected["profile"]["density"]["error"]
            shares = point.distribution("multiplicity")
            stored = np.array(expected["multiplicity_distribution"]["value"], float)
            assert np.array_equal([shares.x, shares.value], [range(len(stored)), stored], equal_nan=True)
        fit = results.intercept("running").acceptance
        assert vars(fit) == summary["intercepts"][1]["acceptance"]


def test_a_wrong_name_says_what_there_is(sample):
    with bfkl.open(sample("exact")) as results:
        point = results.point(0.3 - 0.2, 50)
        assert (point.alpha_s, point.Y) == (0.1, 50)
        for ask, offer in [
            (lambda: results.point(0.2, 50), "0.1, running"),
            (lambda: results.point(0.1, 49), "10, 20, 30, 40, 50"),
            (lambda: point.estimate("grean"), "green"),
            (lambda: point.profile("rho"), "density"),
            (lambda: point.distribution("n"), "multiplicity"),
            (lambda: point["mass"], "mu"),
        ]:
            with pytest.raises(bfkl.NotFound, match=offer):
                ask()


@pytest.mark.parametrize("kind, size", [("exact", 1), ("exact", 1000), ("dijets", 7), ("dijets", 10**6)])
def test_chunks_hold_each_ladder_once_with_its_gluons(sample, monkeypatch, kind, size):
    monkeypatch.setattr(store, "_INDEX_ROWS", 70)
    with bfkl.open(sample(kind)) as results:
        for point in results.points[:2] + results.points[-1:]:
            expected = iter(raw_ladders(results.path, point.index))
            for chunk in point.chunks(size):
                assert len(chunk.dy) <= size or len(chunk) == 1
                for j, ladder in enumerate(chunk):
                    row, weight, dy, qx, qy = next(expected)
                    assert (chunk.first + j, ladder.weight, chunk.n[j]) == (row, weight, len(dy) - 1)
                    assert np.array_equal([ladder.dy, ladder.qx, ladder.qy], [dy, qx, qy])
                    gluons = slice(*chunk.gluon_offset[j:j + 2])
                    for kx, ky in [(ladder.kx, ladder.ky), (chunk.kx[gluons], chunk.ky[gluons])]:
                        assert np.array_equal([kx, ky], [-np.diff(qx), -np.diff(qy)])
                    assert np.array_equal(ladder.y, np.cumsum(dy)[:-1])
                    assert np.abs(chunk.y[gluons] - ladder.y).max(initial=0) < 1e-11
            assert next(expected, None) is None and point.stored_ladders == 200
        if kind == "dijets":
            assert any(ladder.n == 0 for ladder in results.points[0].ladders())


@pytest.mark.parametrize("kind", ["no_ladders", "solver"])
def test_a_file_without_ladders_gives_none_and_no_histogram(sample, kind):
    with bfkl.open(sample(kind)) as results:
        point = results.point(0.1, 50)
        assert point.stored_ladders == 0 and list(point.chunks()) == []
        with pytest.raises(bfkl.NotFound, match="no ladders are stored"):
            point.histogram(lambda ladder: ladder.n, [0, 1])


def test_a_closed_file_says_so(sample):
    with bfkl.open(sample("exact")) as results:
        point = results.point(0.1, 10)
    assert point.green.value > 0
    with pytest.raises(bfkl.BfklError, match="was closed"):
        next(point.ladders())


def mean_rungs(point):
    return point.mean(lambda chunk: chunk.n, per="ladder")


def test_points_can_be_shared_out_among_processes(sample):
    with bfkl.open(sample("exact")) as results, ProcessPoolExecutor(1) as pool:
        assert list(pool.map(mean_rungs, results.points[:2])) == list(map(mean_rungs, results.points[:2]))
        twin = pickle.loads(pickle.dumps(results))
        expected = mean_rungs(results.points[3])
    assert twin.intercepts == results.intercepts and mean_rungs(twin.points[3]) == expected


def test_a_file_is_found_again_from_another_folder_unless_it_has_changed(copy_of, sample, tmp_path, monkeypatch):
    path = copy_of("heavy")
    monkeypatch.chdir(tmp_path)
    point = bfkl.open(path.name).points[0]
    pickled = pickle.dumps(point)
    monkeypatch.chdir("/")
    expected = mean_rungs(pickle.loads(pickled))
    shutil.move(shutil.copy(sample("dy_min"), tmp_path / "later.h5"), path)
    assert mean_rungs(point) == expected, "an open file outlives its name"
    with pytest.raises(bfkl.FileError, match="has changed since it was opened"):
        mean_rungs(pickle.loads(pickled))


def test_a_file_that_h5py_holds_open_can_be_read(sample):
    with h5py.File(sample("exact")) as file, bfkl.open(sample("exact")) as results:
        assert results.stored_ladders == len(file["ladders/weight"])


@pytest.mark.parametrize("value, error, text", [
    (0.23751, 0.00012, "0.23751(12)"), (14.57, 0.0996, "14.57(10)"), (-1.234e-7, 5e-9, "-1.234(50)e-07"),
    (3.21e115, 2e113, "3.210(20)e+115"), (1234, 250, "1.23(25)e+03"), (0, 0.03, "0.000(30)"), (1, 0, "1(0)"),
    (0.5, 1e-15, "0.50000000(1)"), (2, np.nan, "2(nan)"),
])
def test_an_estimate_prints_two_digits_of_its_error(value, error, text):
    assert str(bfkl.Estimate(value, error)) == text
