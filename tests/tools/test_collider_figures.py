"""A collider's results in the tools."""

import os

import pytest

import bfkl
from drawings import EXACT, drawn, labels
from program import Program, summary_in
from samples import read_csv

INPUT = """
[scan]
alpha_s = ["pdf", 0.13]
Y = { edges = [3, 4, 6] }
chains = 1
samples = 4000
[process]
kind = "dijet"
k_min = 35
[collider]
sqrt_s = [2760, 13000]
xi_r = 2
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    with Program(tmp_path_factory.mktemp("collider")) as program:
        (program.folder / "lhc.toml").write_text(INPUT)
        outcome = program.run("lhc.toml", status=None)
    if outcome.status != 0 and "LHAPDF" in outcome.stderr and os.environ.get("CI") != "true":
        pytest.skip(outcome.error)
    assert outcome.status == 0, outcome.stderr
    return program.folder / "lhc.h5"


def band_of(point, value):
    values = [value(found) for found in (point, *point["variations"])]
    assert len(set(values)) > 2
    return min(values), max(values)


def test_bins_and_variations_in_python_and_the_tables(path, command, tables_of):
    points = summary_in(path)["points"]
    with bfkl.open(path) as results:
        point, expected = results.point("pdf", 5, sqrt_s=13000), points[3]
        assert point.bin == (4, 6) and point.cross_section._asdict() == expected["cross_section"]
        assert point.band("cross_section") == band_of(expected, lambda found: found["cross_section"]["value"])
        assert point.band("cos_2phi_over_cos_phi") == pytest.approx(
            band_of(expected, lambda found: found["cos_2phi"]["value"] / found["cos_phi"]["value"]))
        assert point.band("multiplicity") is None and not results.intercept("pdf", sqrt_s=13000).fits

    command("export", path, "--table", "variations", "--alpha-s", "PDF", "--where", "sqrt_s=13000", "-o", "a.csv")
    found = [[float(row[name]) for name in ("Y_low", "xi_r", "xi_f", "cross_section")] for row in read_csv("a.csv")]
    assert found == [[point["Y_low"], row["xi_r"], row["xi_f"], row["cross_section"]["value"]]
                     for point in points[2:4] for row in point["variations"]]

    page = tables_of(path)
    assert "intercepts" not in page.values("section", "id") and page.cells("Y")[:2] == ["3 to 4", "4 to 6"]
    assert page.cells("dσ/dY [pb]")[:8] == [str(bfkl.Estimate(**point["cross_section"])) for point in points]


def test_figures_have_bins_and_bands_and_no_partonic_prediction(path, draw):
    points = summary_in(path)["points"]
    fixed, from_pdf = draw("cross_section", path)
    assert "parton densities" in from_pdf.get_title()
    assert drawn(from_pdf, r"$\sqrt{s}$ = 2760 GeV") == [[3.5, 5], [p["cross_section"]["value"] for p in points[:2]]]
    band = next(found for found in from_pdf.collections if found.get_gid() == "scale variations")
    for box, point in zip(band.get_paths(), points[:2], strict=True):
        low, high = band_of(point, lambda found: found["cross_section"]["value"])
        assert box.get_extents().extents == pytest.approx([point["Y_low"], low, point["Y_high"], high])
    assert EXACT not in labels(draw("decorrelation", path)[0])
    names = set(bfkl.figure_names(path))
    assert "cross_section_against_sqrt_s" in names and not names & {"intercepts", "acceptance", "ratio_to_born"}


def test_a_ladder_from_a_bin_is_drawn_with_its_own_span(path, draw):
    choice = dict(alpha_s="pdf", where=dict(sqrt_s=13000))
    span = next(bfkl.open(path).point("pdf", 5, sqrt_s=13000).ladders()).dy.sum()
    assert drawn(draw("paths", path, **choice)[0], "ladder 1")[0][-1] == span != 5
    y = drawn(draw("ladder", path, **choice)[1], "q")[1]
    assert y == sorted(y) and y[-1] != 5
