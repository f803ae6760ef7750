"""Wherever a fit is shown, so is its χ², and whether it describes its data."""

import shutil

import bfkl
from program import ROOT, summary_in
from samples import read_csv, rewrite_summary

FAILS = "does not describe its data"


def test_the_report_leads_with_the_limit_and_names_the_running_couplings_settings(tables_of, sample):
    page = tables_of(sample("solver"), sample("exact"))
    limits, fits = (
        [row[name] for kind in ("solver", "exact") for row in summary_in(sample(kind))["intercepts"]
         if row[name] and (row[name]["dof"] or name == "asymptotic")]
        for name in ("asymptotic", "acceptance")
    )
    assert page.cells("Δ") == [str(bfkl.Estimate(fit["value"], fit["error"])) for fit in limits + fits]
    assert page.cells("αₛ")[:2] == ["0.1", "running (μ = 0.5 GeV, scheme paper)"]
    judged = [(fit["chi2"], fit["dof"], fit["describes_data"]) for fit in limits + fits if fit["chi2"] is not None]
    for name in ("diffusion", "density"):
        judged += [tuple(point["fits"][f"{name}_{part}"] for part in ("chi2", "dof", "describes_data"))
                   for kind in ("solver", "exact") for point in summary_in(sample(kind))["points"]
                   if point["fits"][f"{name}_chi2"] is not None]
    judged = [fit for fit in judged if fit[1]]  # without a degree of freedom there is nothing to show
    shown = [cell.split("/") for cell in page.cells("χ²/dof")]
    for (text, dof), (chi2, expected_dof, _) in zip(shown, judged, strict=True):
        assert abs(float(text) - chi2) <= 0.05 * max(chi2, 1) and int(dof) == expected_dof
    assert 2 < page.cells("remark").count(FAILS) == sum(verdict is False for *_, verdict in judged) < len(judged)


def test_exports_have_the_verdicts(command, sample):
    summary = summary_in(sample("exact"))
    command("export", sample("exact"), "-o", "points.csv")
    for row, point in zip(read_csv("points.csv"), summary["points"], strict=True):
        for name in ("diffusion_chi2", "diffusion_dof", "diffusion_describes_data", "density_chi2"):
            assert row[name] == str(point["fits"][name])
    command("export", sample("exact"), "--table", "intercepts", "-o", "intercepts.csv")
    found = [(row["acceptance_describes_data"], row["mu"], row["scheme"]) for row in read_csv("intercepts.csv")]
    assert found == [("False", "0.5", ""), ("False", "0.5", "paper")]


def test_an_old_fit_gets_a_verdict_and_is_shown_only_if_it_can_be_tested(command, tmp_path):
    def verdict(chi2, dof):
        path = shutil.copy(ROOT / "tests" / "data" / "5b9b176" / "ladder.h5", tmp_path)
        rewrite_summary(path, lambda summary: summary["intercepts"][0]["acceptance"].update(chi2=chi2, dof=dof))
        command("export", path, "--table", "intercepts", "-o", "intercepts.csv")
        row = read_csv("intercepts.csv")[0]
        return row["acceptance"] and row["acceptance_describes_data"]

    assert [verdict(16.26, 3), verdict(16.27, 3), verdict(0, 0)] == ["True", "False", ""]  # one in a thousand: 16.266
