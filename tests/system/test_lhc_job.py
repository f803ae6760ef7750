"""jobs/lhc.sh, which takes a collider's events through the real Rivet."""

import gzip
import math
import re
import subprocess
import sys

import pytest

from lhc_job import LhcJob, sets
from program import ROOT, summary_in

sys.path.insert(0, str(ROOT / "tools" / "src"))

from bfkl.rivet import Choice, read_comparisons  # noqa: E402

CROSS_SECTION, OVER_EXCLUSIVE, OVER_VETOED = "d08-x01-y01", "d11-x01-y01", "d12-x01-y01"  # of CMS at 2.76 TeV


@pytest.fixture
def lhc(bfklmpi, needs_lhapdf, rivet_bin):
    return LhcJob(bfklmpi)


def only(*histograms):
    return [word for histogram in histograms for word in ("--only", histogram)]


def integral(rows, column="value"):
    return sum(row[column] * (row["x_high"] - row["x_low"]) for row in rows)


def assert_same(parts, whole):
    assert parts.keys() == whole.keys()
    for histogram, rows in whole.items():
        assert parts[histogram] == [pytest.approx(row, rel=1e-5, nan_ok=True) for row in rows]


def test_parts_merge_to_the_whole_and_that_is_the_summary(lhc):
    flags = sets(scan_chains=1, output_ladders=1500, scan_Y="{edges=[3,4,6]}")
    parts = lhc.compare("cms_2760", "--parts", 3, *flags)
    points = summary_in(lhc.folder / "lhc" / "cms_2760.h5")["points"]
    totals = [(point["Y_high"] - point["Y_low"]) * point["cross_section"]["value"] for point in points]
    yoda = (lhc.folder / "lhc" / "cms_2760.yoda").read_text()
    stated = re.search(r"ESTIMATE0D_V3 /_XSEC\n.*?# value.*?\n(\S+)", yoda, re.DOTALL)
    assert float(stated[1]) == pytest.approx(sum(totals), rel=1e-6)

    rows = parts[CROSS_SECTION]
    # Rivet drops the particles beyond a pseudorapidity of 5.2, which changes hardly any jet.
    assert [integral(rows[:2]), integral(rows[2:6])] == pytest.approx(totals, rel=5e-3)
    assert integral(rows[:2], "band_high") == pytest.approx(points[0]["cross_section_high"], rel=0.02)
    assert rows[0]["data"] == 189_460 and len(parts) == 6
    assert (lhc.folder / "lhc" / f"CMS_2021_I1963239_{CROSS_SECTION}.png").exists()

    some = [CROSS_SECTION, OVER_VETOED]
    whole = lhc.compare("lhc/cms_2760.h5", "--analysis=CMS_2021_I1963239", "--parts=1", *only(*some))
    assert_same({histogram: parts[histogram] for histogram in some}, whole)


def test_the_jet_veto_reaches_240_gev_and_merges_though_rivet_does_not_say_so(lhc):
    """The outermost pair's hardest bins: a mean pT from 210 to 240 GeV, at the largest separations."""
    choice = ["--from", 5, *only("d24-x01-y01", "d42-x01-y02")]
    flags = sets(scan_chains=1, scan_samples=30_000, scan_Y="{edges=[5,5.5,6]}")
    parts = lhc.compare("ATLAS_2011_I917526", "--parts", 2, *choice, *flags)
    assert [[row["value"] > 0 for row in rows] for rows in parts.values()] == [[True, True]] * 2
    outcome = lhc.run("lhc/atlas_7000_veto.h5", "--analysis", "ATLAS_2011_S9126244", *only("d13-x01-y01"), status=2)
    assert "ignores the events' weights" in outcome.stderr
    assert_same(parts, lhc.compare("lhc/atlas_7000_veto.h5", "--analysis", "ATLAS_2011_S9126244", "--parts=1", *choice))


@pytest.mark.parametrize("k_min, bias", [(35, 3), (25, 0), (25, 3)])
def test_rivets_jets_depend_neither_on_the_generation_cut_nor_on_the_bias(lhc, k_min, bias):
    common = sets(process_resolution=17.5, scan_chains=1, scan_samples=50_000)
    expected, = lhc.program.summary(lhc.jobs / "cms_2760.toml", *common, *sets(scan_Y="{edges=[4,4.5]}"))["points"]
    flags = sets(process_k_min=k_min, process_bias=bias, scan_Y="{edges=[4,4.5,9.4]}", output_ladders=4000)
    found = lhc.compare("cms_2760", "--parts=1", "--from=4", *only(CROSS_SECTION, OVER_EXCLUSIVE), *common, *flags)
    for histogram, name in (CROSS_SECTION, "cross_section"), (OVER_EXCLUSIVE, "all_over_exclusive"):
        row, summary = found[histogram][0], expected[name]
        error = math.hypot(row["error"], summary["error"])
        assert error < 0.04 * summary["value"] and row["value"] == pytest.approx(summary["value"], abs=4 * error)


def test_an_own_input_has_the_band_of_its_sets_members(lhc, toy_set):
    toy_set(factors=[lambda flavour, x, size=size: size for size in (1, 1.04, 0.97, 1.01, 1.03)],
            ErrorType="hessian", ErrorConfLevel=90)
    tables = '[process]\nkind = "jets"\nk_min = 35\nradius = 0.5\n[collider]\nsqrt_s = 2760\npdf = "Toy"'
    name = lhc.program.write_input("my jets.toml", f"{tables}\npdf_members = true", alpha_s="pdf", chains=1)
    flags = sets(scan_Y="{edges=[3,3.5]}", output_ladders=600)
    row = lhc.compare(name, "--analysis", "CMS_2021_I1963239", *only(CROSS_SECTION), *flags)[CROSS_SECTION][0]
    point, = summary_in(lhc.folder / "lhc" / "my jets" / "my jets.h5")["points"]
    assert [row["pdf_low"], row["pdf_high"]] == pytest.approx(
        [point["cross_section_pdf_low"], point["cross_section_pdf_high"]], rel=2e-3)

    # An analysis with options, and without a measurement.
    rows = lhc.compare("lhc/my jets/my jets.h5", "--analysis", "MC_JETS:PTJMIN=35:R=0.5", "--parts=1",
                       *only("jet_multi_inclusive"))["jet_multi_inclusive"]
    assert rows[2]["value"] == pytest.approx(0.5 * point["cross_section"]["value"], rel=2e-3)
    assert (lhc.folder / "lhc" / "my jets" / "MC_JETS_PTJMIN=35_R=0.5_jet_multi_inclusive.png").exists()


def test_every_measurement_against_the_rapidity_is_drawn(rivet_bin, tmp_path):
    """Each measurement stands in for our result."""
    folder = rivet_bin.parent / "share" / "Rivet"
    script = 'source "$0"; for name in "${analysis_of[@]}"; do echo "$name" "$(histograms_of "$name" 3)"; done'
    lines = subprocess.check_output(["bash", "-c", script, ROOT / "jobs" / "analyses.sh"], text=True).splitlines()
    assert len(lines) == 5
    for analysis, *listed in map(str.split, lines):
        (tmp_path / "a.yoda").write_bytes(gzip.open(folder / f"{analysis}.yoda.gz").read().replace(b"/REF/", b"/"))
        found, _ = read_comparisons(tmp_path / "a.yoda", folder, Choice(least_dy=3))
        against_rapidity = {one.histogram for one in found if 3 <= one.ours.low[0] < 4}
        assert against_rapidity and against_rapidity <= set(listed) <= {one.histogram for one in found}
        if analysis == "ATLAS_2014_I1307243":  # its cross sections, for all events and for those with a gap
            assert set(listed) - against_rapidity == {f"d{n}-x01-y01" for n in (*range(16, 21), *range(24, 29))}


@pytest.mark.parametrize("arguments, message", [
    (["nosuch"], "nosuch is no file, and none of: cms_2760"), (["bin/bfkl"], "Name Rivet's analysis"),
    (["cms_2760", "--analysis", "CMS_NONE"], "Rivet has no analysis CMS_NONE"),
    (["cms_2760", "--parts", "0"], "not a number of parts"), (["cms_2760", "--soft"], "--soft needs a value"),
    (["cms_2760", "--set", "process.k_min=-1"], "process.k_min"), (["--analysis", "MC_JETS"], "Name an input"),
])
def test_a_bad_request_runs_nothing(lhc, arguments, message):
    assert message in lhc.run(*arguments, status=2).stderr
    assert not (lhc.folder / "lhc").exists()


def test_histograms_stay_as_they_are_if_rivet_fails(lhc):
    (lhc.folder / "lhc").mkdir()
    (lhc.folder / "lhc" / "cms_2760.yoda").write_text("earlier")
    flags = sets(scan_chains=1, scan_samples=3000, output_ladders=3, scan_Y="{edges=[3,4]}")
    for_7_tev = "CMS_2012_I1102908"
    outcome = lhc.run("cms_2760", "--analysis", for_7_tev, "--parts=5", *flags, status=None)
    assert "too few events for 5 parts" in outcome.stderr and "cannot fill" not in outcome.stderr
    assert outcome.status != 0 and "incompatible" in outcome.stdout + outcome.stderr
    assert (lhc.folder / "lhc" / "cms_2760.yoda").read_text() == "earlier"
    assert sorted(path.name for path in (lhc.folder / "lhc").iterdir()) == ["cms_2760.h5", "cms_2760.yoda"]
