"""collider.pdf_members: a weight for each member of a made-up set, and the set's own rule for their errors."""

import math
import subprocess
import sys

import numpy as np
import pytest

from program import EXECUTABLE, ROOT, differences, results_of
from scans import COLLIDER
from test_events import read_events

sys.path.insert(0, str(ROOT / "tools" / "src"))

import bfkl  # noqa: E402


def scan(bfklmpi, more="", **keys):
    tables = f'{COLLIDER["tables"]}\npdf = "Toy"\npdf_members = true\n{more}'
    return bfklmpi.write_input(**{**COLLIDER, "samples": 4000, "tables": tables, **keys})


def scaled(*sizes):
    return [lambda flavour, x, size=size: size for size in sizes]


@pytest.mark.parametrize("error_type, level", [
    ("replicas", None), ("replicas+as", None), ("hessian", 90), ("hessian+as", 68), ("symmhessian", None),
    ("symmhessian+as", 90),
])
def test_the_range_is_that_of_lhapdf(bfklmpi, toy_set, error_type, level):
    sizes = [1, 1.04, 0.97, 1.01, 1.03, 1.06, 0.92]
    toy_set(factors=scaled(*sizes), ErrorType=error_type, ErrorConfLevel=level)
    point, = bfklmpi.summary(scan(bfklmpi))["points"]
    values = point["cross_section"]["value"] * np.square(sizes)
    assert point["member_cross_sections"] == pytest.approx(values, rel=1e-4)
    expected = subprocess.check_output([EXECUTABLE.parent / "tests" / "ask_lhapdf", "Toy", *map(str, values)],
                                       env=bfklmpi.environment).split()
    assert [point["cross_section_pdf_low"], point["cross_section_pdf_high"]] == pytest.approx(
        list(map(float, expected)), rel=1e-4)


def test_a_members_weight_agrees_with_a_run_on_that_member(bfklmpi, toy_set):
    """Member 1 has other shapes, and member 2 another coupling."""
    toy_set(factors=[*scaled(1), lambda flavour, x: 1.5 - 2 * x * (1 - x) if flavour == 21 else 1 - x, *scaled(1)],
            ErrorType="symmhessian")
    member = bfklmpi.folder / "sets" / "Toy" / "Toy_0002.dat"
    scales = [8 * 10**(j / 5) for j in range(16)]
    coupling = [0.135 / (1 + 0.165 * math.log(Q / 91.1876)) for Q in scales]
    member.write_text(f"AlphaS_MZ: 0.135\nAlphaS_Qs: {scales}\nAlphaS_Vals: {coupling}\n{member.read_text()}")

    name = scan(bfklmpi, 'xi_r = 0.5\n[model]\nkernel = "nll_resummed"', samples=50_000)
    point, = bfklmpi.summary(name)["points"]
    flags = ["--set", "collider.pdf_members=false", "--set", 'collider.pdf=["Toy", "Toy/1", "Toy/2"]']
    central, *others = (each["cross_section"] for each in bfklmpi.summary(name, *flags, "-o", "each.h5")["points"])
    assert central == point["cross_section"]
    for weighed, run in zip(point["member_cross_sections"][1:], others, strict=True):
        assert abs(weighed - run["value"]) < 4 * math.sqrt(2) * run["error"] < 0.2 * abs(weighed - central["value"])


def test_members_reach_the_events_and_the_figures_on_any_ranks_and_without_the_set(bfklmpi, toy_set):
    toy_set(factors=scaled(1, 1.1, 0.8), ErrorType="hessian")
    summary = bfklmpi.summary(scan(bfklmpi, Y=[4, 5]))
    bfklmpi.run("scan.toml", "-o", "ranks.h5", ranks=2)
    assert differences(bfklmpi.folder / "scan.h5", bfklmpi.folder / "ranks.h5") == []
    del bfklmpi.environment["LHAPDF_DATA_PATH"]
    assert results_of(bfklmpi.summary("reduce", "scan.h5")) == results_of(summary)

    bfklmpi.run("export", "scan.h5", "--point", "0")
    events, run = read_events(bfklmpi.folder / "scan.hepmc")
    assert run["weights"][7:] == [f"MUR1_MUF1_PDF{number}" for number in (990000, 990001, 990002)]
    sums = np.sum([event["weights"] for event in events], axis=0)
    assert sums[7:] == pytest.approx(summary["points"][0]["member_cross_sections"], rel=1e-4)
    assert float(events[0]["attributes"]["GenCrossSection"].split()[-2]) == pytest.approx(sums[-1], rel=1e-4)

    with bfkl.open(bfklmpi.folder / "scan.h5") as results:
        point = summary["points"][0]
        assert results.points[0].bands("cross_section")["pdf"] == (point["cross_section_pdf_low"],
                                                                   point["cross_section_pdf_high"])


@pytest.mark.parametrize("claims, flags, cause", [
    (dict(factors=scaled(1), ErrorType="replicas"), [], "only one member"),
    (dict(ErrorType=None), [], "ErrorType: unknown"),
    (dict(ErrorType="hessian+as"), [], "does not fit ErrorType"),
    (dict(ErrorType="replicas", NumMembers=4), [], "no file for member 3"),
    (dict(ErrorType="hessian"), ["--set", "collider.pdf=Toy/1"], "central"),
], ids=range(5))
def test_a_set_without_a_usable_rule_is_refused(bfklmpi, toy_set, claims, flags, cause):
    toy_set(**{"factors": scaled(1, 1.1, 0.9), **claims})
    assert cause in bfklmpi.run("check", scan(bfklmpi), *flags, status=2).error
