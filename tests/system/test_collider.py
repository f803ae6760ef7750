"""Dijets at a collider, through the real program and LHAPDF: cross sections, their errors, and events."""

import csv
import math
import os
import re
import subprocess

import h5py
import numpy as np
import pytest

from program import EXECUTABLE, ROOT, summary_in
from test_events import E, PID, PX, PY, PZ, STATUS, read_events

pytestmark = pytest.mark.usefixtures("needs_lhapdf")

DEFAULT_SET = "NNPDF31_nlo_as_0118_luxqed"
PICOBARN_GEV2 = 0.3893793721e9
with open(ROOT / "tests" / "reference" / "collider.csv") as table:
    ROWS = list(csv.DictReader(table))
SCALARS = ("cross_section", "cos_phi", "cos_2phi")


def write(bfklmpi, edges, collider, model="", process="k_min = 35", ladders=0, **scan):
    """`edges` are those of the bins of Y, or one value twice."""
    rapidity = edges[0] if edges[0] == edges[-1] else f"{{ edges = {list(edges)} }}"
    return bfklmpi.write_input(**{"alpha_s": "pdf", "chains": 2, **scan}, tables=(
        f'Y = {rapidity}\n[model]\n{model}\n[process]\nkind = "dijet"\n{process}\n'
        f"[collider]\n{collider}\n[output]\nladders = {ladders}"))


def write_row(bfklmpi, row):
    collider = "\n".join(f"{key} = {row[key]}" for key in ("sqrt_s", "y_max", "xi_r", "xi_f"))
    return write(
        bfklmpi, [float(row["Y_low"]), float(row["Y_high"])], f'{collider}\nenergy = "{row["energy"]}"',
        f'mu = {row["mu"]}\nkernel = "{row["kernel"]}"' + ("" if row["kernel"] == "ll" else "\nn_f = 5"),
        f'k_min = {row["k_min"]}\nk_min_b = {row["k_min_b"]}',
        alpha_s="pdf" if row["alpha_s"] == "pdf" else float(row["alpha_s"]), chains=20)


def check_row(results, row):
    for name in SCALARS:
        # The table's plain Monte Carlo has heavy tails, for which its errors are too small by this factor.
        error = math.hypot(results[name]["error"], 1.3 * float(row[f"{name}_error"]))
        assert abs(results[name]["value"] - float(row[name])) < 4 * error, name
    assert results["cross_section"]["error"] < 0.005 * float(row["cross_section"])


def lhapdf(x, Q):
    """alpha_s, the effective density F, and x f by its PDG number."""
    x, Q = np.broadcast_arrays(x, Q)
    lines = "".join(f"{min(one, 1):.17g} {scale:.17g}\n" for one, scale in zip(x.flat, Q.flat))
    text = subprocess.check_output([EXECUTABLE.parent / "tests" / "ask_lhapdf", DEFAULT_SET], input=lines, text=True)
    alpha_s, gluon, *quarks = np.array(text.split(), dtype=float).reshape(-1, 12).T.reshape(12, *x.shape)
    return alpha_s, np.where(x < 1, np.maximum(gluon + 4 / 9 * sum(quarks), 0), 0), dict(
        zip((21, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5), (gluon, *quarks)))


def gauss(low, high, nodes):
    """Nodes and weights along a new last axis."""
    places, weights = np.polynomial.legendre.leggauss(nodes)
    half = (np.asarray(high) - low)[..., None] / 2
    return np.asarray(low)[..., None] + half * (1 + places), half * weights


def born_term(alpha_s, sqrt_s, edges, all_energy, k_min=35, y_max=4.7):
    """The mean over a bin of the cross section without rungs, where both jets have one momentum k."""
    Y, dY = gauss(*edges, 4)
    # x_a = k reach exp(-y_a) / sqrt_s, and x_b = k reach exp(y_a + Y) / sqrt_s.
    reach = 1 + all_energy * np.exp(-Y)
    log_k, d_log_k = gauss(np.full(4, math.log(k_min)), np.log(sqrt_s / reach) - Y / 2, 32)
    k = np.exp(log_k)
    log_x = np.log(k * reach[:, None] / sqrt_s)
    y_a, dy_a = gauss(np.maximum(log_x, -y_max), np.minimum(-log_x, y_max) - Y[:, None], 32)
    first = lhapdf(np.exp(log_x[..., None] - y_a), k[..., None])[1]
    second = lhapdf(np.exp(log_x[..., None] + y_a + Y[:, None, None]), k[..., None])[1]
    over_k = ((first * second * dy_a).sum(axis=-1) * 2 * math.pi / k**2 * d_log_k).sum(axis=-1)
    return PICOBARN_GEV2 * (3 * alpha_s)**2 / 2 * (over_k @ dY) / dY.sum()


@pytest.mark.parametrize("row", ROWS, ids=range(len(ROWS)))
def test_every_reference_row(bfklmpi, row):
    summary = bfklmpi.summary(write_row(bfklmpi, row))
    point, = summary["points"]
    check_row(point, row)
    assert point["green"] is point["ratio_to_born"] is point["slope"] is None and summary["intercepts"] == []
    assert str(point["alpha_s"]) == row["alpha_s"] and not point["warnings"]
    band = [each["cross_section"]["value"] for each in [point, *point["variations"]]]
    assert (point["cross_section_low"], point["cross_section_high"]) == (min(band), max(band))
    if row["alpha_s"] != "pdf":
        assert [(each["xi_r"], each["xi_f"]) for each in point["variations"]] == [(1, 0.5), (1, 2)]
    if row is ROWS[4]:
        variations = {(each["xi_r"], each["xi_f"]): each for each in point["variations"]}
        assert len(variations) == 6
        for varied in ROWS[5:7]:
            check_row(variations[float(varied["xi_r"]), float(varied["xi_f"])], varied)


def test_the_solver_gives_the_first_row_and_the_samplers_variations(bfklmpi):
    scan = write_row(bfklmpi, ROWS[0])
    (solved,), (sampled,) = (bfklmpi.summary(*command, scan)["points"] for command in (["solve"], []))
    check_row(solved, ROWS[0])
    assert len(solved["variations"]) == 2
    for exact, found in zip(solved["variations"], sampled["variations"]):
        assert (exact["xi_r"], exact["xi_f"]) == (found["xi_r"], found["xi_f"])
        for name in SCALARS:
            assert abs(found[name]["value"] - exact[name]["value"]) < 4 * found[name]["error"]


@pytest.mark.parametrize("sqrt_s, edges, energy", [(7000, (5, 5.5), "jets"), (2760, (7, 8), "all")])
def test_a_vanishing_coupling_gives_the_born_term(bfklmpi, sqrt_s, edges, energy):
    scan = write(bfklmpi, edges, f'sqrt_s = {sqrt_s}\nenergy = "{energy}"', alpha_s=1e-6, chains=50)
    found = bfklmpi.summary(scan)["points"][0]["cross_section"]
    assert abs(found["value"] - born_term(1e-6, sqrt_s, edges, energy == "all")) < 4 * found["error"]
    assert found["error"] < 3e-3 * found["value"]


def ratio_and_error(a, b, aa, ab, bb):
    """The formula of docs/file-format.md."""
    ratio = a / b
    return ratio, np.sqrt((aa - 2 * ratio * ab + ratio**2 * bb) / (b**2 - bb))


@pytest.mark.parametrize("sqrt_s, edges", [(7000, (5, 5.5)), (2760, (7, 8))])
def test_errors_are_honest_up_to_the_edge_of_phase_space(bfklmpi, sqrt_s, edges):
    """Each chain has a random stream of its own, so it stands for a run with another seed."""
    bfklmpi.run(write(bfklmpi, edges, f"sqrt_s = {sqrt_s}", 'kernel = "nll_resummed"', chains=200, samples=6000))
    with h5py.File(bfklmpi.folder / "scan.h5") as file:
        weights = [file[f"tasks/weight_{name}"][:] for name in ("a", "b", "aa", "ab", "bb")]
        # A chain's sums start with series 0, whose entries 0 and 3 are those of <n> and <cos phi>.
        starts = file["tasks/first_tally"][:] + 2
        tallies = file["tallies"][:]
    for sums in (weights, *([tallies[starts + 5 * entry + part] for part in range(5)] for entry in (0, 3))):
        values, errors = ratio_and_error(*sums)
        pulls = (values - sums[0].sum() / sums[1].sum()) / errors
        assert abs(pulls.mean()) < 0.3 and 0.8 < pulls.std() < 1.25


def test_a_forbidden_bin_is_zero_and_a_large_mu_is_remarked(bfklmpi):
    scan = write(bfklmpi, (6, 9, 10), "sqrt_s = 2760", "mu = 1", samples=4000)
    allowed, forbidden = bfklmpi.summary(scan)["points"]
    assert any("model.mu" in warning for warning in allowed["warnings"])
    zero = {"value": 0, "error": 0}
    assert all(each["cross_section"] == zero for each in [forbidden, *forbidden["variations"]])
    remark, = forbidden["warnings"]
    assert "no room" in remark and (forbidden["Y_low"], forbidden["Y"], forbidden["Y_high"]) == (9, 9.5, 10)
    with h5py.File(bfklmpi.folder / "scan.h5") as file:
        points = file["points"]
        assert list(points["cross_section"]) == [allowed["cross_section"]["value"], 0]
        assert points["bound"].attrs["units"] == points["cross_section"].attrs["units"] == "pb"
        assert (points["sqrt_s"][0], points["energy"][0], points["alpha_from_pdf"][0]) == (2760, b"all", True)


@pytest.fixture(scope="module")
def sample(module_bfklmpi, needs_lhapdf):
    """The summary's points, and the events and run of their export."""
    collider = 'sqrt_s = 2760\nbeams = "ppbar"'
    module_bfklmpi.run(write(module_bfklmpi, (3, 3.5, 5, 7), collider, 'kernel = "nll_resummed"', ladders=600))
    assert module_bfklmpi.run("export", "scan.h5").stderr.count("warning") == 1
    return summary_in(module_bfklmpi.folder / "scan.h5")["points"], *read_events(module_bfklmpi.folder / "scan.hepmc")


def densities_of(event):
    """The two flavours, the two x, the scale, and the two x f."""
    return [float(word) for word in event["attributes"]["GenPdfInfo"].split()[:7]]


def test_events_conserve_momentum_and_have_x_below_one(sample):
    points, events, _ = sample
    assert len(events) == 3 * 2 * 600
    for event in events:
        beams, incoming, outgoing = (event["particles"][event["particles"][:, STATUS] == s] for s in (4, 21, 1))
        assert beams[:, [PID, PZ, E]].tolist() == [[2212, 1380, 1380], [-2212, -1380, 1380]]
        assert np.abs(incoming[:, :4].sum(axis=0) - outgoing[:, :4].sum(axis=0)).max() < 1e-11
        *flavours, x_1, x_2, scale, _, _ = densities_of(event)
        assert incoming[:, PZ] / beams[:, PZ] == pytest.approx([x_1, x_2], rel=1e-7) and max(x_1, x_2) < 1
        assert flavours == list(incoming[:, PID]) == list(outgoing[[-1, 0], PID])
        assert (outgoing[1:-1, PID] == 21).all()

        jets = outgoing[[0, -1]]
        pt = np.hypot(jets[:, PX], jets[:, PY])
        y = np.arcsinh(jets[:, PZ] / pt)
        point = points[int(event["attributes"]["point"])]
        assert point["Y_low"] - 1e-5 < y[1] - y[0] < point["Y_high"] + 1e-5
        assert pt.min() > 35 - 1e-4 and np.abs(y).max() < 4.7 + 1e-9
        assert scale == pytest.approx(math.sqrt(pt.prod()), rel=1e-7)


def test_events_have_the_densities_and_coupling_of_lhapdf(sample):
    events = sample[1]
    columns = np.array([densities_of(event) for event in events]).T
    flavours, x, scale, tabulated = columns[:2], columns[2:4], columns[4], columns[5:]
    alpha_s, F, densities = lhapdf(x, scale)
    in_proton = np.where(flavours == 21, 21, flavours * [[1], [-1]])
    own = sum(np.where(in_proton == flavour, density, 0) for flavour, density in densities.items())
    # The events lie where the densities matter. The few near x = 1, where they fall to zero, are further off.
    distance = np.abs(tabulated / own - 1)
    assert np.quantile(distance, 0.9) < 5e-3 and np.median(distance) < 1e-3
    # Reweighting to the very same set, by GenPdfInfo alone.
    weights = np.array([event["weight"] for event in events])
    assert weights @ (own / tabulated).prod(axis=0) == pytest.approx(weights.sum(), rel=1e-3)
    assert [float(event["attributes"]["alphaQCD"]) for event in events] == pytest.approx(alpha_s[0], rel=1e-4)
    share = np.clip(densities[21] / F, 0, 1)
    assert abs((flavours == 21).sum() - share.sum()) < 4 * math.sqrt((share * (1 - share)).sum())
    assert (flavours[0] == 2).sum() > 2 * (flavours[0] == -2).sum()
    assert (flavours[1] == -2).sum() > 2 * (flavours[1] == 2).sum()


def test_events_have_no_preferred_azimuth(sample):
    first = np.array([complex(*event["particles"][4, :2]) for event in sample[1]])
    for m in (1, 2, 4):
        assert abs(np.mean((first / abs(first))**m)) < 4 / math.sqrt(len(first))


def test_the_first_events_are_a_fair_sample_and_no_bin_is_left_out_silently(bfklmpi):
    bfklmpi.run(write(bfklmpi, (3.4, 3.7, 8, 9, 10), "sqrt_s = 2760", ladders='"all"', samples=1000))
    outcome = bfklmpi.run("export", "scan.h5", "-o", "-")
    points = np.array(re.findall(r"^A 0 point (\d)$", outcome.stdout, re.M), dtype=int)
    assert set(points) == {0, 1, 2} and "at Y = 9.5 the cross section is zero" in outcome.stderr
    so_far = np.cumsum(points[:, None] == [0, 1, 2], axis=0)
    assert np.abs(so_far - np.outer(np.arange(1, len(points) + 1), so_far[-1] / len(points))).max() < 1.5
    for middle in ("pdf,3.55", "Y=3.55", "3.55"):
        assert "of 1 point" in bfklmpi.run("export", "scan.h5", "--point", middle, "-o", "-").stderr

    bfklmpi.run("scan.toml", "--set", "scan.Y={edges=[2, 3.4]}", "--set", "output.ladders=0", "--output", "lower.h5")
    bfklmpi.run("reduce", "scan.h5", "lower.h5", "--output", "both.h5")
    assert "warning: the events lack the point at Y = 2.7" in bfklmpi.run("export", "both.h5").stderr


def test_the_bins_form_one_sample_in_picobarn(sample):
    points, events, run = sample
    names = [f"MUR{each['xi_r']:g}_MUF{each['xi_f']:g}" for each in points[0]["variations"]]
    assert run["weights"] == ["Default", *names]
    totals = np.zeros(7)
    for number, point in enumerate(points):
        weights = np.array([event["weights"] for event in events if event["attributes"]["point"] == str(number)])
        expected = np.array([each["cross_section"]["value"] for each in [point, *point["variations"]]])
        expected *= point["Y_high"] - point["Y_low"]
        assert weights[:, 0].sum() == pytest.approx(expected[0], rel=1e-12)
        errors = np.linalg.norm(weights - weights[:, :1] * expected / expected[0], axis=0)
        assert (np.abs(weights.sum(axis=0) - expected) < 4 * errors)[1:].all()
        totals += expected
    for event in events[::100]:
        value, _, _, _, *others = (float(word) for word in event["attributes"]["GenCrossSection"].split())
        assert [value, *others[::2]] == pytest.approx(totals, rel=1e-12)
        assert event["attributes"]["cross_section_units"] == "pb"


def test_rivet_finds_every_weight_and_its_cross_section_in_a_pipe(module_bfklmpi, sample, rivet_bin):
    folder = module_bfklmpi.folder
    environment = {**module_bfklmpi.environment, "PATH": f"{rivet_bin}:{os.environ['PATH']}"}
    subprocess.run([rivet_bin / "rivet", "-a", "MC_XS", "-o", "piped.yoda", "-"], cwd=folder, env=environment,
                   input=(folder / "scan.hepmc").read_bytes(), capture_output=True, check=True, timeout=120)
    found = dict(re.findall(r"^BEGIN \S+ /_XSEC(\S*)$.*?^(\d\S+)", (folder / "piped.yoda").read_text(), re.M | re.S))
    _, events, run = sample
    names = ["", *(f"[{name}]" for name in run["weights"][1:])]
    sums = np.sum([event["weights"] for event in events], axis=0)
    assert [float(found[name]) for name in names] == pytest.approx(sums, rel=1e-5)


def test_only_the_bins_of_one_series_are_exported_together(bfklmpi):
    bfklmpi.run(write(bfklmpi, (4, 5, 6), "sqrt_s = [7000, 8000]", ladders=5, samples=500))
    assert "--point alpha_s=pdf,collider.sqrt_s=8000" in bfklmpi.run("export", "scan.h5", status=2).error
    assert "20 events of 2 points" in bfklmpi.run("export", "scan.h5", "--point", "alpha_s=pdf,sqrt_s=8000").stderr
    bfklmpi.run("scan.toml", "--set", "scan.Y=[4, 5]", "--set", "collider.sqrt_s=7000", "--output", "single.h5")
    assert "edges" in bfklmpi.run("export", "single.h5", status=2).error
    assert "per unit of rapidity" in bfklmpi.run("export", "single.h5", "--point", "pdf,5").stderr


def test_partonic_events_say_that_they_are_not_in_picobarn(bfklmpi):
    bfklmpi.run(bfklmpi.write_input(alpha_s=0.1, Y=5, chains=1, samples=100))
    assert "not in picobarn" in bfklmpi.run("export", "scan.h5").stderr
    assert read_events(bfklmpi.folder / "scan.hepmc")[0][0]["attributes"]["cross_section_units"] == "GeV^-2"
