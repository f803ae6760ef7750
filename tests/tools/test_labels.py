"""Outputs hold no absolute path, and what they print selects its point."""

import csv
import io
import json
import shutil
from pathlib import Path

import h5py
import pytest

from program import ROOT, Program
from samples import rewrite_summary

OLD = ROOT / "tests" / "data" / "1802249"


def rows(command, *arguments):
    return list(csv.DictReader(io.StringIO(command("export", *arguments).out)))


@pytest.fixture
def with_paths(tmp_path):
    """As 1802249 wrote a scan over two tables that were named by their absolute paths."""
    paths = ["/home/secret/x/a, b.csv", "/home/secret/y/a, b.csv"]

    def scan(summary):
        summary["warnings"].append(f"{paths[0]} is short")
        for row in summary["points"] + summary["intercepts"]:
            row["settings"] = {**row["settings"], "process.a.table": paths[row.get("Y") == summary["points"][0]["Y"]]}

    rewrite_summary(path := Path(shutil.copy(OLD / "impact.h5", tmp_path)), scan)
    with h5py.File(path, "r+") as file:
        file["inputs"] = [file.pop("inputs")[0].decode() + f"\n[more]\nlabel = {json.dumps(paths)}\n"]
    return path


def test_no_output_has_a_folder_of_the_users(command, tables_of, with_paths, tmp_path):
    texts = [command("export", with_paths, "--table", table).out for table in ("points", "intercepts", "distributions")]
    texts.append("\n".join(tables_of(with_paths).texts))
    command("plot", with_paths, "--only", "convolution", "--format", "svg")
    for text in [*texts, Path("figures/convolution.svg").read_text()]:
        assert "x/a, b.csv" in text and "secret" not in text and str(tmp_path) not in text


def test_files_of_one_name_keep_only_the_folders_that_tell_them_apart(command, copy_of, tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
    files = [copy_of("tiny", name) for name in ("a/scan.h5", "b/scan.h5", "other.h5")]
    assert {row["file"] for row in rows(command, *files)} == {"a/scan.h5", "b/scan.h5", "other.h5"}


@pytest.mark.parametrize("typed, count", [("x/a, b.csv", 1), ('"x/a, b.csv", "y/a, b.csv"', 2)])
def test_a_label_with_a_comma_selects_its_points(command, with_paths, typed, count):
    assert len({row["process.a.table"] for row in rows(command, with_paths, "--where", f"a.table={typed}")}) == count


def test_a_bins_middle_and_a_value_in_words_select_their_points(command, sample, tmp_path):
    tables = '[process]\nkind = "dijet"\nk_min = 35\n[collider]\nsqrt_s = 7000\nvariations = false'
    (tmp_path / "in.toml").write_text(f'[scan]\nalpha_s = 0.15\nY = {{edges = [3.1, 3.2, 5]}}\nsamples = 100\n{tables}')
    with Program(tmp_path) as program:
        program.run("in.toml")
    for typed in ("3.15", "3.1500000000000004"):
        assert [row["Y_low"] for row in rows(command, "in.h5", "--Y", typed)] == ["3.1"]
    assert {row["kernel"] for row in rows(command, sample("cancelling"), "--where", "kernel=resummed NLL")} == {
        "nll_resummed"}
