"""Events that are cut on their jets, through the real program and LHAPDF."""

import csv
import math
import pickle
import sys

import numpy as np
import pytest

from program import ROOT, differences
from scans import run_and_stop
from toy_set import write_toy_set

sys.path.insert(0, str(ROOT / "tools" / "src"))

import bfkl  # noqa: E402

pytestmark = pytest.mark.usefixtures("needs_lhapdf")

with open(ROOT / "tests" / "reference" / "jets.csv") as table:
    ROWS = list(csv.DictReader(table))
RESULTS = ("cross_section", "cos_phi", "cos_2phi", "all_over_exclusive", "all_over_vetoed", "gap_fraction")
FIRST_ROW = "k_min = 35\nradius = 0.5\nveto = 20\n"


def write(bfklmpi, Y=(4, 5.5), process=FIRST_ROW, collider="sqrt_s = 7000", tables="", ladders=0, **scan):
    """A tuple for `Y` has the edges of bins."""
    rapidity = f"{{ edges = {list(Y)} }}" if isinstance(Y, tuple) else Y
    return bfklmpi.write_input(**{"alpha_s": "pdf", "chains": 2, "samples": 40_000, **scan}, tables=(
        f'Y = {rapidity}\n[process]\nkind = "jets"\n{process}\n[collider]\n{collider}\n'
        f"[output]\nladders = {ladders}\n{tables}"))


def pull(one, other):
    return (one["value"] - other["value"]) / math.hypot(one["error"], other["error"])


def check_agree(one, other):
    for name in RESULTS:
        assert abs(pull(one[name], other[name])) < 4, name


def check_row(results, row):
    # The table's plain Monte Carlo has heavy tails, for which its errors are too small by this factor.
    check_agree(results, {name: dict(value=float(row[name]), error=1.3 * float(row[f"{name}_error"]))
                          for name in RESULTS})
    assert results["cross_section"]["error"] < 0.005 * float(row["cross_section"])


@pytest.mark.parametrize("row", ROWS, ids=range(len(ROWS)))
def test_every_reference_row(bfklmpi, row):
    def keys(*names):
        return "\n".join(f"{name} = {row[name]}" for name in names)

    point, = bfklmpi.summary(write(
        bfklmpi, (float(row["Y_low"]), float(row["Y_high"])), keys("k_min", "resolution", "radius", "veto"),
        keys("sqrt_s", "y_max", "xi_r", "xi_f"), f'[model]\nmu = {row["mu"]}\nkernel = "{row["kernel"]}"',
        samples=150_000))["points"]
    check_row(point, row)
    assert not point["warnings"]
    band = [each["cross_section"]["value"] for each in [point, *point["variations"]]]
    assert (point["cross_section_low"], point["cross_section_high"]) == (min(band), max(band))
    if row is ROWS[0]:
        choice = ("xi_r", "xi_f", "resolution")
        variations = {tuple(each[key] for key in choice): each for each in point["variations"]}
        assert len(variations) == 7
        for varied in ROWS[1:4]:
            check_row(variations[tuple(float(varied[key]) for key in choice)], varied)


def test_the_defaults_and_a_tenth_of_their_mu(bfklmpi):
    scan = write(bfklmpi, samples=100_000)
    default, = bfklmpi.summary(scan)["points"]
    smaller, = bfklmpi.summary(scan, "--set", "model.mu=0.00175", "--output", "smaller.h5")["points"]
    check_agree(default, smaller)
    text = bfkl.Generator.from_input(bfklmpi.folder / scan).input
    for line in ("resolution = 17.5", "mu = 0.0175", 'kernel = "nll_resummed"', "n_f = 5"):
        assert line in text.splitlines()
    assert "resolution = 10" in bfkl.Generator.from_input(bfklmpi.folder / scan, process={"veto": 10}).input


def test_the_cross_section_has_a_plateau_in_the_resolution(bfklmpi):
    points = bfklmpi.summary(write(bfklmpi, process=FIRST_ROW + "resolution = [25, 17.5, 10]"))["points"]
    values = [point["cross_section"]["value"] for point in points]
    assert len(values) == 3 and max(values) < 1.1 * min(values)


def test_a_single_Y_is_the_limit_of_a_bin_and_bins_add_up_from_zero(bfklmpi):
    single, = bfklmpi.summary(write(bfklmpi, 3, samples=10_000), "--output", "single.h5")["points"]
    parts = bfklmpi.summary(write(bfklmpi, (0, 0.5, 2.9, 3.1)), "--output", "parts.h5")["points"]
    whole, = bfklmpi.summary(write(bfklmpi, (0, 3.1)))["points"]
    check_agree(single, parts[2])
    widths = np.array([0.5, 2.4, 0.2]) / 3.1
    values, errors = (widths * [part["cross_section"][key] for part in parts] for key in ("value", "error"))
    assert abs(pull(whole["cross_section"], dict(value=values.sum(), error=math.hypot(*errors)))) < 4


def tagged_pairs(chunk):
    """The separation and cos(phi) of each event's jets furthest apart, and its hardest jet's pT."""
    jets = chunk.jets()
    first, last = jets.offset[:-1], jets.offset[1:] - 1
    product = jets.px[first] * jets.px[last] + jets.py[first] * jets.py[last]
    cos_phi = -product / (jets.pt[first] * jets.pt[last])
    return jets.y[last] - jets.y[first], cos_phi, np.maximum.reduceat(jets.pt, first)


def test_a_bias_moves_no_result_and_fills_the_tail_that_k_lead_selects(bfklmpi):
    plain, biased = bfklmpi.summary(write(bfklmpi, process=FIRST_ROW + "bias = [0, 4]", ladders='"all"'))["points"]
    check_agree(plain, biased)
    leading, = bfklmpi.summary(write(bfklmpi, process=FIRST_ROW + "k_lead = 150", samples=10_000),
                               "--output", "lead.h5")["points"]
    with bfkl.open(bfklmpi.folder / "scan.h5") as results:
        events = [np.hstack([(chunk.weight, *tagged_pairs(chunk)) for chunk in point.chunks()])
                  for point in results.points]
    for point, (weight, separation, cos_phi, _) in zip((plain, biased), events):
        assert 4 <= separation.min() and separation.max() < 5.5
        error = math.sqrt((weight**2).sum()) / weight.sum()
        assert abs(point["acceptance"]["sigma"]["value"] / point["cross_section"]["value"] - 1) < 4 * error
        assert abs(np.average(cos_phi, weights=weight) - point["cos_phi"]["value"]) < 4 * 0.5 * error

    weight, _, _, hardest = events[1]
    assert (hardest > 240).mean() > 0.03 > 30 * (events[0][3] > 240).mean()
    tail = weight[hardest >= 150] * biased["acceptance"]["sigma"]["value"] / weight.sum()
    assert abs(pull(leading["cross_section"], dict(value=tail.sum(), error=math.sqrt((tail**2).sum())))) < 4


def test_python_measures_the_tail_that_a_bias_fills_and_no_further():
    def hardest(chunk):
        return tagged_pairs(chunk)[2]

    def generator(**keys):
        return bfkl.Generator(alpha_s="pdf", Y={"edges": [2, 3]}, process=dict(kind="jets", k_min=35, **keys),
                              collider=dict(sqrt_s=7000))

    biased, leading = generator(bias=4), generator(k_lead=400)
    with pytest.warns(RuntimeWarning, match="bins that hold less"):
        spectrum = biased.histogram(hardest, [35, 400, 1800, 3500], per="ladder", ladders=20_000, density=False)
    assert np.isnan(spectrum.value).tolist() == [False, False, True]
    share = biased.mean(lambda chunk: hardest(chunk) >= 400, per="ladder", ladders=20_000)
    expected = leading.cross_section.value / biased.cross_section.value
    for value, error in [share, (spectrum.value[1], spectrum.error[1])]:
        assert abs(value - expected) < 4 * math.hypot(error, expected * leading.cross_section.error
                                                      / leading.cross_section.value) < 0.3 * expected < 1e-4


OBSERVABLE = """#include <bfkl/own_observable.hpp>
struct Mine {
  bfkl::own::Mean cos_phi{"cos_phi"}, exclusive{"exclusive"};
  void fill(const bfkl::own::Event& event) const {
    const bfkl::Jet &first = event.jets().front(), &last = event.jets().back();
    if (last.y - first.y < 2 || last.y - first.y > 3) throw "not in the bin";
    cos_phi.fill(-(first.px * last.px + first.py * last.py) / (first.pt * last.pt));
    exclusive.fill(event.jets().size() == 2);
  }
};
BFKL_OWN_OBSERVABLE(Mine)
"""


def test_an_observable_sees_the_jets_and_ranks_stops_and_python_change_no_bit(bfklmpi, tmp_path_factory):
    bfklmpi.environment["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))
    (bfklmpi.folder / "mine.cpp").write_text(OBSERVABLE)
    scan = write(bfklmpi, (2, 3), collider='sqrt_s = 1800\nbeams = "ppbar"\ny_max = 2', ladders='"all"',
                 tables='[observable]\nfile = "mine.cpp"')
    point, = bfklmpi.summary(scan, "--output", "three.h5", ranks=3)["points"]
    for results in (point, point["variations"][6]):
        own, ratio = results["observable"], results["all_over_exclusive"]
        assert abs(pull(own["cos_phi"], results["cos_phi"])) < 4
        assert abs(own["exclusive"]["value"] - 1 / ratio["value"]) < 4 * own["exclusive"]["error"]
    run_and_stop(bfklmpi, scan)
    assert "resuming" in bfklmpi.run(scan, "--threads", 2).stderr
    assert differences(bfklmpi.folder / "scan.h5", bfklmpi.folder / "three.h5") == []

    generator = bfkl.Generator.from_input(bfklmpi.folder / scan)
    list(generator.chunks(100))
    fresh, = pickle.loads(pickle.dumps(generator)).chunks(1000)
    with bfkl.open(bfklmpi.folder / "scan.h5") as results:
        stored = next(iter(results.points[0].chunks()))
    assert all(np.array_equal(column, stored.record[name][100:1100]) for name, column in fresh.record.items())
    separation, cos_phi, _ = tagged_pairs(fresh)
    assert separation == pytest.approx(fresh.record["jet_Y"]) and cos_phi == pytest.approx(fresh.record["jet_cos_phi"])
    assert [ladder.jets().n for ladder in fresh] == fresh.jets().n.tolist()


def test_a_members_weight_agrees_with_a_run_on_that_member(bfklmpi):
    factors = [lambda flavour, x: 1, lambda flavour, x: 1.3 if flavour == 21 else 0.8, lambda flavour, x: 1 - 2 * x]
    write_toy_set(bfklmpi.folder / "sets", factors=factors, ErrorType="hessian")
    bfklmpi.environment["LHAPDF_DATA_PATH"] = str(bfklmpi.folder / "sets")
    point, = bfklmpi.summary(write(bfklmpi, collider='sqrt_s = 7000\npdf = "Toy"\npdf_members = true'))["points"]
    runs = bfklmpi.summary(write(bfklmpi, collider='sqrt_s = 7000\npdf = ["Toy/1", "Toy/2"]'),
                           "--output", "members.h5")["points"]
    central, *members = point["member_cross_sections"]
    drawn = {found.get_gid() for found in bfkl.figure("cross_section", bfklmpi.folder / "scan.h5").axes[0].collections}
    assert {"scale variations", "pdf variations"} <= drawn
    assert {"all_over_exclusive", "all_over_vetoed", "gap_fraction", "decorrelation", "phi"} <= {
        *bfkl.figure_names(bfklmpi.folder / "scan.h5")}
    assert point["cross_section_pdf_low"] == pytest.approx(members[1]) and members[1] < 0.8 * central
    for value, run in zip(members, runs, strict=True):
        error = point["cross_section"]["error"] * value / central
        assert abs(pull(dict(value=value, error=error), run["cross_section"])) < 4


def test_a_bin_beyond_the_energy_is_exactly_zero(bfklmpi):
    near, beyond = bfklmpi.summary(write(bfklmpi, (7, 8.74, 9.4), collider="sqrt_s = 2760", samples=2000))["points"]
    assert near["cross_section"]["value"] > 0
    assert beyond["cross_section"] == dict(value=0, error=0) and beyond["gap_fraction"] is None
    assert "no room" in beyond["warnings"][0]


@pytest.mark.parametrize("arguments, words", [
    (["solve"], "the solver cannot cluster jets"),
    (["--set", "scan.alpha_s=0.15"], 'needs scan.alpha_s = "pdf"'),
    (["--set", "process.resolution=40"], "must not be above k_min"),
    (["--set", "process.resolution=1"], "process.resolution"),
    (["--set", "process.k_lead=30"], "must not be below k_min"),
    (["--set", "process.k_min_b=30"], 'unless process.kind is "dijet"'),
    (["--set", "process.kind=dijet"], 'unless process.kind is "jets"'),
    (["--set", "process.bias=-1"], "process.bias"),
    (["--set", "model.mu=20"], "process.resolution / model.mu"),
    (["--set", "model.dy_min=0.5"], "not infrared safe"),
    (["--set", "model.constraint=collinear"], "nll_resummed"),
    (["--set", "collider.energy=jets"], "every parton's energy counts"),
    (["--set", "jets.radius=0.5"], "process.radius"),
    (["--set", "sampler.sweeps=1"], "sampler.sweeps"),
])
def test_what_has_no_meaning_is_refused(bfklmpi, arguments, words):
    scan = write(bfklmpi)
    assert words in bfklmpi.run(*arguments, scan, status=2).error
    assert bfklmpi.files() == [scan]


def test_the_forecast_grows_with_the_attempts_at_the_edge_of_phase_space(bfklmpi):
    def forecast_and_attempts(*edges):
        scan = write(bfklmpi, Y=edges, collider="sqrt_s = 2760", chains=1, samples=1000)
        seconds = bfklmpi.summary("check", scan)["longest_task_seconds"]
        return np.array([seconds, bfklmpi.summary(scan, "--overwrite")["points"][0]["acceptance"]["total"]])

    seconds, attempts = forecast_and_attempts(8, 9.4) / forecast_and_attempts(3, 3.5)
    assert attempts > 8 and 1 / 3 < seconds / attempts < 3
