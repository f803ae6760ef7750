"""Outputs and inputs as people keep them: links, modes, pipes, closed streams, and a great many files."""

import os
import pickle
import resource
import signal
import stat
import subprocess
import sys
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from matplotlib import rcParams

import bfkl
from bfkl import tables
from bfkl.figures import Design
from program import ROOT

# The arguments, and the file that they write.
WRITERS = {
    "export": (["export", "-o", "out/a.csv"], "out/a.csv"),
    "report": (["report", "-o", "out/a.html"], "out/a.html"),
    "plot": (["plot", "-o", "out", "--only", "multiplicity"], "out/multiplicity.png"),
}


@pytest.fixture(params=WRITERS)
def writer(request, command, sample, monkeypatch):
    """Gives a function that writes an output, and the output's path. What the figures show is no matter here."""
    monkeypatch.setattr("bfkl.report.charts", lambda study: [])
    monkeypatch.setattr("bfkl.figures.Chart.image", lambda *arguments: b"image")
    arguments, name = WRITERS[request.param]
    Path("out").mkdir()
    return lambda **expected: command(*arguments, sample("heavy"), **expected), Path(name)


def shell(script, folder, **files):
    """Runs the real command, with each keyword as a variable."""
    variables = {name: str(value) for name, value in dict(files, bfkl=ROOT / "tools" / "bfkl").items()}
    return subprocess.run(["bash", "-o", "pipefail", "-c", script], cwd=folder, capture_output=True, text=True,
                          env=os.environ | variables | {"BFKL_PYTHON": sys.executable}, timeout=120)


def test_through_a_link_and_keeping_the_mode(writer):
    write, path = writer
    target = Path("target")
    path.symlink_to("../target")
    write()
    expected = target.read_bytes()
    target.write_text("old")
    target.chmod(0o640)
    write()
    assert path.is_symlink() and target.read_bytes() == expected and stat.S_IMODE(target.stat().st_mode) == 0o640
    assert sorted(os.listdir()) == ["out", "target"]


def test_a_protected_file_and_a_result_file_are_not_replaced(writer, copy_of):
    write, path = writer
    path.write_text("kept")
    path.chmod(0o444)
    assert "write-protected" in write(status=2).err and path.read_text() == "kept"
    path.unlink()
    path.symlink_to(result := copy_of("tiny"))
    assert "is an HDF5 file" in write(status=2).err and result.read_bytes().startswith(b"\x89HDF")


def test_into_a_named_pipe(writer):
    write, path = writer
    write()
    expected = path.read_bytes()
    path.unlink()
    os.mkfifo(path)
    with ThreadPoolExecutor() as pool, open(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        with open(path, "wb"):  # so that the reader sees no end before the command has begun
            os.set_blocking(pipe.fileno(), True)
            received = pool.submit(pipe.read)
            write()
        assert received.result() == expected and path.is_fifo()


def test_a_folder_or_a_loop_of_links_in_the_way(writer):
    write, path = writer
    path.mkdir()
    assert "Is a directory" in write(status=1).err
    path.rmdir()
    path.symlink_to(path.name)
    assert "symbolic links" in write(status=1).err and os.listdir("out") == [path.name]


def test_a_signal_leaves_the_old_output_and_nothing_else(command, sample, monkeypatch):
    def rows():
        yield [1]
        signal.raise_signal(signal.SIGTERM)

    monkeypatch.setitem(tables.TABLES, "points", lambda study: tables.Table(["a"], rows()))
    Path("a.csv").write_text("old")
    with pytest.raises(SystemExit, match="143"):
        command("export", sample("heavy"), "-o", "a.csv")
    assert os.listdir() == ["a.csv"] and Path("a.csv").read_text() == "old"


def test_a_tilde_is_the_home_folder(command, copy_of, tmp_path, monkeypatch):
    (tmp_path / "home").mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    copy_of("heavy", "home/scan.h5")
    command("export", "~/scan.h5", "--output=~/points.csv")
    assert os.listdir() == ["home"] and sorted(os.listdir("home")) == ["points.csv", "scan.h5"]


def test_closed_and_full_standard_streams(command, sample, tmp_path):
    table = command("export", sample("no_ladders"), "--table", "ladders").out
    done = shell('''
        $bfkl export $empty --table ladders 2>&- >closed_error; echo $?
        $bfkl export $empty --table ladders -o closed_both.csv >&- 2>&- <&-; echo $?
        echo first >appended; $bfkl export $empty --table ladders -o /dev/stdout >>appended 2>/dev/full; echo $?
        $bfkl export $empty --no-such-flag 2>&-; echo $?
        $bfkl export $empty >&-; echo $?
        $bfkl export $empty >/dev/full; echo $?
        $bfkl export $long --table ladders | head -1 >head; echo $?
    ''', tmp_path, empty=sample("no_ladders"), long=sample("one_point"))
    assert done.stdout.split() == ["0", "0", "0", "2", "1", "1", "0"]
    assert done.stderr.splitlines() == [f"bfkl: cannot write to standard output: {cause}"
                                        for cause in ("it is closed", "No space left on device")]
    assert [Path(name).read_text() for name in ("closed_error", "closed_both.csv", "head")] == [table] * 3
    assert Path("appended").read_text() == "first\n" + table


def test_every_figure_is_drawn_though_nobody_reads_their_names(command, sample, monkeypatch):
    monkeypatch.setattr("bfkl.figures.Chart.image", lambda *arguments: b"image")
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as broken, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", broken)
        command("plot", sample("heavy"), "--only", "density", "--only", "diffusion")
    assert sorted(os.listdir("figures")) == ["density.png", "diffusion.png"]


def test_more_files_than_may_be_open(command, copy_of, monkeypatch):
    monkeypatch.setattr("bfkl.hdf5._MOST_OPEN", 2)
    monkeypatch.setattr("bfkl.hdf5.Source._open", deque())
    names = [copy_of("tiny", f"{number}.h5") for number in range(10)]
    expected = command("export", names[0], "--table", "ladders").out.count("\n") - 1
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (len(os.listdir("/dev/fd")) + 6, limits[1]))
    try:
        printed = command("export", *names, "--table", "ladders")
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert expected and printed.out.count("\n") == 1 + 10 * expected


def test_results_from_a_pipe_and_from_standard_input(command, copy_of, tmp_path):
    copy_of("tiny", "mu0.25")
    rows = [line.partition(",")[2] for line in command("export", "mu0.25", "--table", "ladders").out.splitlines()]
    Path("spool").mkdir()
    done = shell("cat mu0.25 | TMPDIR=spool $bfkl export - <(cat mu0.25) --table ladders", tmp_path)
    assert [line.partition(",")[2] for line in done.stdout.splitlines()] == rows + rows[1:] != rows, done.stderr
    assert os.listdir("spool") == []


def test_a_style_from_a_pipe_holds_for_every_figure():
    reading, writing = os.pipe()
    with open(reading), open(writing, "w") as pipe:
        pipe.write("font.size: 17\n")
        pipe.close()
        design = Design(style=[f"/dev/fd/{reading}"])
    for _ in range(2):
        with design.look():
            assert rcParams["font.size"] == 17


def test_the_validation_table_is_written_like_any_output(tmp_path):
    (tmp_path / "table.md").write_text("kept")
    (tmp_path / "table.md").chmod(0o444)
    done = shell("HOME=$PWD $python $tool --output=~/table.md", tmp_path, python=sys.executable,
                 tool=ROOT / "tools" / "validation.py")
    assert done.returncode == 2 and "write-protected" in done.stderr and os.listdir(tmp_path) == ["table.md"]


def test_every_public_object_pickles(sample):
    with bfkl.open(sample("dijets")) as results:
        point = results.points[-1]
        objects = [
            results, point, point.multiplicity, point.profile("density"), point.distribution("phi"),
            next(point.chunks()), next(point.ladders()), results.intercepts[0], results.intercepts[0].acceptance,
            bfkl.Variation(1, 2, {"cos_phi": point.cos_phi}), bfkl.BfklError("a"), bfkl.FileError("b"),
            bfkl.NotFound("c"),
        ]
        assert [repr(pickle.loads(pickle.dumps(one))) for one in objects] == list(map(repr, objects))
    figure = pickle.loads(pickle.dumps(bfkl.figure("phi", sample("dijets"))))
    assert figure.axes[0].lines[0].get_ydata().tolist() == point.distribution("phi").value.tolist()
