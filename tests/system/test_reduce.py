"""`reduce`: merging finished runs, and fitting again."""

import shutil

import h5py
import pytest

from program import differences, results_of, summary_in
from scans import SMALL


def make(bfklmpi, name, tables="", **changes):
    bfklmpi.run(bfklmpi.write_input(f"{name}.toml", tables, **{**SMALL, **changes}))
    return f"{name}.h5"


def test_runs_of_different_points_merge_into_the_whole_scan(bfklmpi):
    whole = bfklmpi.folder / make(bfklmpi, "whole")
    parts = [make(bfklmpi, f"{alpha_s}-{Y}", alpha_s=alpha_s, Y=Y) for Y in (30, 10, 20) for alpha_s in (0.05, 0.1)]
    assert results_of(bfklmpi.summary("reduce", *parts)) == results_of(summary_in(whole))
    bfklmpi.run("reduce", *parts, "--output", "merged.h5", ranks=3)
    assert differences(bfklmpi.folder / "merged.h5", whole) == []
    with h5py.File(bfklmpi.folder / "merged.h5") as file:
        assert len(file["inputs"]) == 6
    assert results_of(bfklmpi.summary("reduce", "merged.h5")) == results_of(summary_in(whole))
    assert "merged it from several runs" in bfklmpi.run("whole.toml", "--output", "merged.h5", status=2).error

    narrow = ["--set", "analysis.fit_Y=[20, 30]"]
    assert results_of(bfklmpi.summary("reduce", *parts, *narrow)) == results_of(bfklmpi.summary("whole.toml", *narrow))


def test_seeds_add_up_in_any_order(bfklmpi):
    files = [make(bfklmpi, "a"), make(bfklmpi, "b", "[output]\nladders = 3", seed=2, samples=6000)]
    merged = bfklmpi.summary("reduce", *files)
    assert results_of(bfklmpi.summary("reduce", *reversed(files))) == results_of(merged)
    for both, a, b in zip(merged["points"], *(summary_in(bfklmpi.folder / name)["points"] for name in files)):
        assert both["acceptance"]["total"] == 4 * 8000
        assert both["green"]["value"] == pytest.approx((a["green"]["value"] + 3 * b["green"]["value"]) / 4, rel=1e-12)
        assert both["green"]["error"] < a["green"]["error"]


def test_equal_chains_count_once_and_the_longest_is_kept(bfklmpi):
    small, large = make(bfklmpi, "small"), make(bfklmpi, "large", chains=5, samples=3000)
    outcome = bfklmpi.run("reduce", small, large, small, "--output", "merged.h5")
    assert "48 chains" in outcome.stderr and "counted once" in outcome.stderr
    assert differences(bfklmpi.folder / "merged.h5", bfklmpi.folder / large) == []


def test_different_methods_and_later_algorithms_are_refused_by_name(bfklmpi):
    tiny = dict(Y=10, chains=1, samples=200)
    first = make(bfklmpi, "first", alpha_s=0.1, **tiny)
    for key, tables in {"sampler.method": '[sampler]\nmethod = "paper"', "output.bins": "[output]\nbins = 5"}.items():
        other = make(bfklmpi, key, tables, alpha_s=0.1, **tiny)
        assert f"{key} is" in bfklmpi.run("reduce", first, other, "--output", "merged.h5", status=2).error

    with h5py.File(shutil.copy(bfklmpi.folder / first, bfklmpi.folder / "later.h5"), "r+") as file:
        file.attrs["algorithm_version"] += 1
    assert "algorithm_version" in bfklmpi.run("reduce", first, "later.h5", status=2).error
    assert "merged.h5" not in bfklmpi.files()


def test_only_the_analysis_can_be_set_and_the_output_keeps_it(bfklmpi):
    scan = make(bfklmpi, "scan")
    refitted = bfklmpi.summary("reduce", scan, "--set", "analysis.fit_Y=[20, 30]", "--output", "refit.h5")
    assert refitted["intercepts"] != summary_in(bfklmpi.folder / scan)["intercepts"]
    assert results_of(bfklmpi.summary("reduce", "refit.h5")) == results_of(refitted)
    assert "model.mu" in bfklmpi.run("reduce", scan, "--set", "model.mu=1", status=2).error


def test_an_existing_output_is_replaced_only_on_request(bfklmpi):
    files = [make(bfklmpi, "a"), make(bfklmpi, "b", seed=2)]
    merged = bfklmpi.summary("reduce", *files)
    assert "--overwrite" in bfklmpi.run("reduce", *files, "--output", "a.h5", status=2).error
    bfklmpi.run("reduce", *files, "--output", "a.h5", "--overwrite")
    assert results_of(bfklmpi.summary("reduce", "a.h5")) == results_of(merged)
