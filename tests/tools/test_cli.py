"""Every command works on every kind of file."""

import base64
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

import bfkl
from bfkl.figures import Chart, charts
from bfkl.quantities import QUANTITIES
from bfkl.study import Study
from bfkl.tables import TABLES
from program import ROOT, Program, summary_in
from samples import KINDS, Page, read_csv

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

PROFILES = {"diffusion", "density", "cigar"}
SAMPLED = PROFILES | {"acceptance", "decorrelation", "hard_fraction", "multi_regge_fraction", "multiplicity",
                      "rung_interval"}
ALL = SAMPLED | {"intercepts", "ladder", "paths"}
JETS = {"jet_count", "jet_gap_fraction", "jet_mean_gap", "jet_multiplicity", "jet_pt", "jet_rapidity"}
FIGURES = {
    "solver": PROFILES | {"intercepts", "acceptance", "decorrelation", "hard_fraction"},
    "dijets": ALL | JETS | {"ratio_to_born", "moment_ratios", "phi", "log_q_a_distribution"},
    "one_point": ALL - {"intercepts"},
    "no_ladders": ALL - {"ladder", "paths"},
}
NASTY = "=1+1 <script>&amp;\"', $x^$ \\$ é 梯\n\udcff.h5"
NASTY_SHOWN = "=1+1 <script>&amp;\"', $x^$ \\$ é 梯\\n\\udcff.h5"


def figures_of(path, kind):
    """An observable that the tools do not know gets a figure under its own name."""
    summary = summary_in(path)
    limits = [row["asymptotic"] for row in summary["intercepts"] if row["asymptotic"]]
    others = {name for name, field in summary["points"][-1].items()
              if isinstance(field, dict) and isinstance(field.get("value"), float)
              and (name not in QUANTITIES or name in ("green", "log_q_a"))}
    others |= {name for name, field in summary["points"][-1].items()
               if isinstance(field, dict) and "edges" in field and name != "phi_distribution"}
    tested = limits or any((row["acceptance"] or {}).get("dof") for row in summary["intercepts"])
    names = FIGURES.get(kind, ALL) - (set() if tested else {"intercepts"})
    return names | others | ({"asymptotic"} if any(fit["Y_min"] for fit in limits) else set())


@pytest.fixture(autouse=True)
def nothing_is_clipped(monkeypatch):
    """Checks each figure as it is saved."""
    draw = Figure.draw

    def draw_and_check(figure, renderer):
        draw(figure, renderer)
        below = [artist.get_window_extent(renderer) for artist in (*figure.legends, *figure.texts)]
        labels = [label for axes in figure.axes for label in (axes.title, axes.xaxis.label, axes.yaxis.label)]
        boxes = [label.get_window_extent(renderer) for label in labels if label.get_text()]
        assert below and all(axes.has_data() for axes in figure.axes)
        assert not any(one.overlaps(box) for one in below for box in boxes + below if box is not one)
        inside = figure.bbox.padded(2).contains
        assert [box.bounds for box in boxes + below if not all(inside(*corner) for corner in box.get_points())] == []

    monkeypatch.setattr(Figure, "draw", draw_and_check)


@pytest.mark.parametrize("kind", KINDS)
def test_export_and_the_choice_of_figures(command, sample, kind):
    for table in (name for name in TABLES if (name, kind) != ("ladders", "one_point")):  # which takes seconds
        command("export", sample(kind), "--table", table, "-o", f"{table}.csv", *["--Y", 10] * (kind == "exact"))
    assert read_csv("points.csv") and read_csv("intercepts.csv")
    if kind != "tiny":
        with bfkl.open(sample(kind)) as results:
            assert {chart.name for chart in charts(Study([results]))} == figures_of(sample(kind), kind)


def test_plot(command, sample):
    printed = command("plot", sample("tiny"), "-o", "new/folder", "--dpi", 50).out.split()
    assert printed and sorted(printed) == sorted(map(str, Path("new/folder").iterdir()))
    assert all(Path(name).read_bytes().startswith(b"\x89PNG") for name in printed)


@pytest.mark.parametrize("extension, start", [("pdf", b"%PDF"), ("svg", b"<?xml")])
def test_other_formats_give_the_same_bytes_each_time(command, sample, extension, start):
    for folder in "ab":
        command("plot", sample("collinear"), "-o", folder, "--format", extension, "--only", "intercepts")
    first, second = (Path(folder, f"intercepts.{extension}").read_bytes() for folder in "ab")
    assert first.startswith(start) and first == second


@pytest.mark.parametrize("kinds, typeset", [
    (["dijets"], {"ladder", "jet_pt", "moment_ratios", "cigar"}),
    (["exact", "paper", "solver", "dy_min"], {"intercepts", "acceptance", "density", "decorrelation"}),
])
def test_report(command, sample, monkeypatch, kinds, typeset):
    """Every figure is drawn. Typesetting is most of the cost, and is kept for one figure of each layout."""
    def image(chart, extension):
        if chart.name in typeset:
            return whole_image(chart, extension)
        assert all(axes.has_data() for axes in chart._draw().figure.axes)
        return b"<svg/>"

    whole_image = Chart.image
    monkeypatch.setattr(Chart, "image", image)
    command("report", *map(sample, kinds), "-o", "report.html")
    page = Page("report.html")
    assert page.values("section", "id") == ["intercepts", "warnings", "tables", "figures", "input", "build"]
    assert set(page.values("figure", "id")) == {f"figure-{name}" for name in figures_of(sample(kinds[0]), kinds[0])}
    for source in page.values("img", "src"):
        svg = base64.b64decode(source.removeprefix("data:image/svg+xml;base64,"), validate=True)
        assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert all(target.startswith("#") for target in page.values("a", "href"))

    text = "\n".join(page.texts)
    for summary in map(summary_in, map(sample, kinds)):
        estimates = [point["multiplicity"] for point in summary["points"]]
        estimates += [row["acceptance"] for row in summary["intercepts"] if (row["acceptance"] or {}).get("dof")]
        assert all(str(bfkl.Estimate(found["value"], found["error"])) in page.texts for found in estimates)
        for holder in [summary, *summary["points"], *summary["intercepts"]]:
            assert all(warning in text for warning in holder["warnings"])
        assert summary["run"]["build"]["compiler"] in page.texts
    assert text.count("[scan]") == len(kinds)


def test_the_users_text_stays_text(command, sample, tmp_path, monkeypatch):
    attack = "</pre><img src=x onerror=alert(1)>$\\frac$.h5"
    (tmp_path / "in.toml").write_text("[scan]\nalpha_s = 0.1\nY = [5, 10]\n")
    (tmp_path / "<").mkdir()
    with Program(tmp_path) as program:
        program.run("solve", "in.toml", "--output", attack)
    os.rename(attack, NASTY)
    os.symlink(sample("solver"), "_" + "W" * 200 + ".h5")
    files = [NASTY, "_" + "W" * 200 + ".h5"]

    command("export", *files, "-o", "points.csv")
    assert read_csv("points.csv")[0]["file"] == "'" + NASTY_SHOWN
    command("plot", *files, "--against", "output.file", "--only", "against_green")
    figure = bfkl.figure("density", *files, label=["_mine é 梯", "costs $5"], alpha_s=0.1)
    texts = [text.get_text() for text in figure.legends[0].get_texts()]
    assert "_mine é \\u68af" in texts[0] and "costs $5" in texts[1]

    monkeypatch.setattr("bfkl.report.charts", lambda study: [])
    command("report", NASTY, "--Y", 5)
    page = Page("report.html")
    assert "script" not in dict(page.tags) and "x" not in page.values("img", "src")
    assert f"bfklmpi: {NASTY_SHOWN}" in page.texts and any("</pre><img src=x" in text for text in page.texts)


def test_the_launcher_passes_over_a_python_without_the_libraries(sample, tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "python3").write_text(f'#!/bin/sh\nexec {sys.executable} -S "$@"\n')
    (tmp_path / "bin" / "python3").chmod(0o755)
    (tmp_path / "bin" / "python").symlink_to(sys.executable)
    (tmp_path / "bin" / "bfkl").symlink_to(ROOT / "tools" / "bfkl")
    (tmp_path / "h5py.py").write_text("raise SystemExit('the working directory was searched')")

    def launch(**variables):
        environment = {"PATH": f"{tmp_path}/bin:/usr/bin:/bin", **variables}
        return subprocess.run(["bfkl", "export", sample("solver")], cwd=tmp_path, env=environment,
                              capture_output=True, text=True)

    assert launch().stdout.startswith("file,alpha_s,Y,")
    refused = launch(BFKL_PYTHON="python3")
    assert refused.returncode == 1 and "is not a Python" in refused.stderr
