"""Means and histograms of a user's function: right values, honest errors."""

import numpy as np
import pytest

import bfkl
from bfkl import measure


@pytest.fixture
def point(sample):
    with bfkl.open(sample("one_point")) as results:
        yield results.points[0]


def test_stored_ladders_give_the_observables_of_the_summary(point):
    for found, expected in [
        (point.mean(lambda chunk: chunk.n, per="ladder"), point.multiplicity),
        (point.mean(lambda ladder: ladder.qx[-1] / ladder.q[-1]), point.cos_phi),
    ]:
        assert abs(found.value - expected.value) < 4 * np.hypot(found.error, expected.error)

    density = point.profile("density")
    edges = np.concatenate([[0], (density.x[1:] + density.x[:-1]) / 2, [point.Y]])
    found = point.histogram(lambda chunk: chunk.y, edges, per="gluon")
    assert np.abs((found.value - density.value) / np.hypot(found.error, density.error)).max() < 4
    assert found.error.max() < 0.05 * found.value.min()


@pytest.mark.filterwarnings("ignore:bins that hold less")
def test_functions_of_a_ladder_and_of_a_chunk_agree(sample):
    edges = np.geomspace(0.01, 100, 9)
    with bfkl.open(sample("dijets")) as results:
        point = results.points[0]
        for of_ladder, of_chunk, per in [
            (lambda ladder: ladder.k[ladder.y < 1], lambda c: np.where(c.y < 1, c.k, np.nan), "gluon"),
            (lambda ladder: ladder.q, lambda c: c.q, "propagator"),
            (lambda ladder: ladder.n or None, lambda c: np.where(c.n > 0, c.n, np.nan), "ladder"),
        ]:
            slow, fast = point.histogram(of_ladder, edges), point.histogram(of_chunk, edges, per=per)
            assert np.nansum(slow.value) > 0
            assert np.allclose([slow.value, slow.error], [fast.value, fast.error], equal_nan=True)
            assert point.mean(of_ladder) == pytest.approx(point.mean(of_chunk, per=per))


def toy_entries(random, chunks=3, ladders=400):
    """x is uniform with the weight 2x, and each ladder enters its x one to five times."""
    for _ in range(chunks):
        x = random.uniform(size=ladders)
        ladder = np.repeat(np.arange(ladders), random.integers(1, 6, ladders))
        yield measure.Entries(2 * x, x[ladder], ladder)


def test_errors_allow_for_weights_and_for_entries_of_one_ladder():
    random = np.random.default_rng(1)
    edges = np.array([0.2, 0.6, 0.7, 1])
    pulls = []
    for _ in range(400):
        found = measure.histogram(toy_entries(random), edges, density=True)
        mean = measure.mean(toy_entries(random))
        pulls.append([*(found.value - 3 * 2 * found.x) / found.error, (mean.value - 2 / 3) / mean.error])
    assert np.abs(np.mean(pulls, axis=0)).max() < 4 / 400**0.5
    assert np.abs(np.std(pulls, axis=0) - 1).max() < 4 / 800**0.5


def signed_entries(random, ladders=2000):
    """x is uniform, and its weight is ±1 with the mean x − 1/4: negative below 1/4, and 1/4 in all."""
    x = random.uniform(size=ladders)
    weight = np.where(random.uniform(-1, 1, ladders) < x - 0.25, 1.0, -1.0)
    return [measure.Entries(weight, x, np.arange(ladders))]


@pytest.mark.parametrize("sign", [1, -1])
def test_signed_weights_give_right_values_and_errors(sign):
    random = np.random.default_rng(2)
    edges = np.array([0, 0.2, 0.5, 1])
    pulls = []
    for _ in range(400):
        entries = [found._replace(weight=sign * found.weight) for found in signed_entries(random, 8000)]
        found, mean = measure.histogram(entries, edges, density=True), measure.mean(entries)
        pulls.append([*(found.value - 4 * (found.x - 0.25)) / found.error, (mean.value - 5 / 6) / mean.error])
    assert found.value[0] < 0
    assert np.abs(np.mean(pulls, axis=0)).max() < 4 / 400**0.5
    assert np.abs(np.std(pulls, axis=0) - 1).max() < 4 / 800**0.5


def test_signs_that_cancel_too_far_give_nan_and_the_reason():
    entries = [measure.Entries(np.resize([1.0, -1, 1, -1, 1], 100), np.arange(100.0), np.arange(100))]
    with pytest.warns(RuntimeWarning, match="add up to 20 ± 10, too near zero"):
        assert np.isnan(measure.mean(entries)).all()
    with pytest.warns(RuntimeWarning):
        assert np.isnan(measure.histogram(entries, [0, 50, 100], density=False).value).all()


def test_bins_are_those_of_numpy():
    values = np.tile([-np.inf, -1, 0, 0.5, 1, 2, 3, 3.5, np.inf], 50)
    entries = measure.Entries(np.ones(450), values, np.arange(450))
    found = measure.histogram([entries], [0, 1, 3], density=False)
    assert found.value * 450 == pytest.approx(np.histogram(values, [0, 1, 3])[0])


def test_a_large_mean_keeps_its_small_error(point):
    plain = point.mean(lambda chunk: chunk.n, per="ladder")
    assert point.mean(lambda chunk: chunk.n + 1e12, per="ladder").error == pytest.approx(plain.error)


def test_too_few_entries_give_nan_and_not_a_zero_error(point):
    for function, message in [(lambda chunk: chunk.n * np.nan, "worth fewer than 50 ladders"),
                              (lambda chunk: chunk.n > 1000, "anything but 0"),
                              (lambda chunk: chunk.n < 1000, "but 1")]:
        with pytest.warns(RuntimeWarning, match=message):
            assert np.isnan(point.mean(function, per="ladder")).all()


@pytest.mark.filterwarnings("ignore:bins that hold less")
def test_every_bin_of_a_tail_covers_or_is_nan():
    """x is exponential, and drawn so that the rare ladders of the tail are the heavy ones."""
    random, edges = np.random.default_rng(4), np.arange(13.0)
    pulls = []
    for _ in range(300):
        x = random.exponential(0.8, 5000)
        found = measure.histogram([measure.Entries(np.exp(x / 4), x, np.arange(len(x)))], edges, density=True)
        pulls.append((found.value + np.diff(np.exp(-edges))) / found.error)
    assert np.nanmax(np.abs(pulls)) < 5 and "50 typical ladders" in found.reason
    assert np.isfinite(pulls).all(axis=0)[:4].all() and np.isnan(found.value[-3:]).all()


@pytest.mark.parametrize("edges, per, message", [
    (10, "gluon", "edges must be"), ([1, 0], "gluon", "edges must be"), ([0, 1], "rung", "per must be"),
    ([0, 1], "ladder", "gave the shape"),
])
def test_misuse_is_explained(point, edges, per, message):
    with pytest.raises(ValueError, match=message):
        point.histogram(lambda chunk: chunk.y, edges, per=per)


def test_a_weight_function_gives_right_values_and_errors_at_any_scale():
    """Ladders whose first interval x is uniform, weighted by 3x²."""
    random = np.random.default_rng(3)
    edges = np.array([0.2, 0.6, 0.8, 1])
    pulls = []
    for scale in np.geomspace(1e-200, 1e200, 400):
        x = random.uniform(size=(2, 500))
        chunks = [bfkl.Chunk(0, np.ones(500), np.arange(501), part, part, part) for part in x]
        entries = list(measure.evaluate(lambda c: c.dy, chunks, "ladder", lambda c: scale * c.dy**2))
        found, mean = measure.histogram(entries, edges, density=False), measure.mean(entries)
        pulls.append([*(found.value - np.diff(edges**3)) / found.error, (mean.value - 3 / 4) / mean.error])
    assert np.abs(np.mean(pulls, axis=0)).max() < 4 / 400**0.5
    assert np.abs(np.std(pulls, axis=0) - 1).max() < 4 / 800**0.5


def test_a_weight_of_a_ladder_cuts_like_an_entry_left_out(point):
    expected = point.mean(lambda chunk: np.where(chunk.n > 9, chunk.n, np.nan), per="ladder")
    found = point.mean(lambda ladder: ladder.n if ladder.n > 9 else np.inf, weight=lambda ladder: ladder.n > 9)
    assert found == pytest.approx(expected)


def test_a_weight_that_a_few_ladders_carry_gives_nan_and_the_reason(point):
    with pytest.warns(RuntimeWarning, match="a few ladders carry most of the weight"):
        assert np.isnan(point.mean(lambda chunk: chunk.n, per="ladder", weight=lambda chunk: 5.0**chunk.n)).all()


@pytest.mark.parametrize("weight, message", [
    (lambda chunk: chunk.k, "one number a ladder"), (lambda chunk: chunk.n * np.nan, "not finite"),
])
def test_a_bad_weight_is_explained(point, weight, message):
    with pytest.raises(ValueError, match=message):
        point.mean(lambda chunk: chunk.n, per="ladder", weight=weight)
