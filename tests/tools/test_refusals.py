"""A file or request that cannot be used gets one clear line, and nothing is written or lost."""

import os
from pathlib import Path

import h5py
import pytest

from program import Program, wait_until
from scans import ENDLESS


def refusal(command, *arguments, status=2):
    before = sorted(os.listdir())
    printed = command(*arguments, status=status)
    assert printed.out == "" and printed.err.count("\n") == 1 and printed.err.startswith("bfkl: ")
    assert sorted(os.listdir()) == before
    return printed.err


def edited(change):
    def edit(path):
        with h5py.File(path, "r+") as file:
            change(file)

    return edit


def replaced(name, change):
    def replace(file):
        file[name] = change(file.pop(name)[()])

    return edited(replace)


@pytest.mark.parametrize("spoil, message", [
    (Path.unlink, "No such file"),
    (lambda path: (path.unlink(), path.mkdir()), "Is a directory"),
    (lambda path: path.write_bytes(b""), "not an HDF5 file"),
    (lambda path: path.write_text("[scan]\n"), "not an HDF5 file"),
    (lambda path: h5py.File(path, "w").close(), "not one from bfklmpi"),
    (edited(lambda file: file.attrs.pop("format")), "not one from bfklmpi"),
    (edited(lambda file: file.attrs.create("version", 3)), "version 3 is newer"),
    (lambda path: os.truncate(path, path.stat().st_size // 2), "damaged or cut short"),
    (edited(lambda file: file.pop("summary")), "damaged"),
    (edited(lambda file: file.pop("points/green_error")), "damaged"),
    (replaced("summary", lambda text: text[:500]), "damaged"),
    (replaced("summary", lambda text: text.replace(b'"points"', b'"paints"')), "damaged"),
    (replaced("summary", lambda text: text.replace(b'"complete":true', b'"complete":false')), "unfinished"),
    (replaced("points/green", lambda column: column[:-1]), "damaged"),
    (lambda path: (path.unlink(), path.symlink_to("gone.h5")), "No such file"),
    (replaced("ladders/qx", lambda column: column[:-1]), "damaged"),
])
def test_a_bad_file(command, copy_of, spoil, message):
    path = copy_of("heavy")
    spoil(path)
    for name in ("report", "plot", "export"):
        line = refusal(command, name, path)
        assert message in line and str(path) in line


def test_a_live_run_is_unfinished(command, copy_of, tmp_path):
    with Program(tmp_path) as program:
        program.start(program.write_input(**ENDLESS))
        wait_until(Path("scan.h5.journal").exists)
        for name in ("scan.h5", "scan.h5.journal"):
            assert "unfinished" in refusal(command, "report", name)
    copy_of("heavy")
    assert "these are the earlier results" in command("export", "scan.h5").err


def test_an_export_that_fails_midway_keeps_the_old_output(command, copy_of):
    path = copy_of("heavy")
    with h5py.File(path, "r+") as file:
        file["ladders/offset"][-5] = 0
    Path("out.csv").write_text("earlier")
    assert "out of order" in refusal(command, "export", path, "--table", "ladders", "-o", "out.csv")
    assert Path("out.csv").read_text() == "earlier"


@pytest.mark.parametrize("arguments, status, message", [
    (["export", "-o", "scan.h5"], 2, "must end in .csv or .json"),
    (["report", "-o", "scan.h5"], 2, "must end in .html"),
    (["export", "-o", "scan.h5/out.csv"], 1, "cannot write scan.h5/out.csv: Not a directory"),
    (["plot", "-o", "scan.h5"], 1, "Not a directory"),
    (["plot", "--only", "jet_pt"], 2, "these results give the figures"),
    (["plot", "--against", "model.nu"], 2, "did you mean model.mu?"),
    (["export", "--against", "scan.seed"], 2, "merges runs that differ"),
    (["export", "--alpha-s", "running"], 2, "no point has alpha_s = running, only 0.15"),
    (["export", "--where", "mu=1"], 2, "no point has model.mu = 1, only 0.5"),
    (["plot", "--label", "a", "--label", "b"], 2, "one label for each file"),
    (["plot", "--xlim", "0", "1"], 2, "needs --only"),
    (["plot", "--only", "density", "--ylim", "1", "-1e-3"], 2, "the lower first"),
    (["plot", "--only", "density", "--xlabel", "$\\nosuch$"], 2, "cannot read the mathematics"),
    (["plot", "--only", "density", "--label", "$x^$"], 2, "cannot read the mathematics"),
    (["plot", "--style", "gaudy"], 2, "no style gaudy"),
    (["plot", "--only", "density", "--overlay", "none.csv"], 2, "No such file"),
    (["report", "--Y", "3"], 2, "no point has Y = 3, only 1, 4"),
])
def test_a_bad_request(command, copy_of, arguments, status, message):
    contents = copy_of("merged").read_bytes()
    assert message in refusal(command, *arguments, "scan.h5", status=status)
    assert Path("scan.h5").read_bytes() == contents
