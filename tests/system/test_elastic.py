"""The ladder with momentum transfer, as its users meet it."""

import csv
import math
import subprocess
import sys
import tomllib

import numpy as np
import pytest

from program import ROOT, differences
from scans import run_and_stop

sys.path.insert(0, str(ROOT / "tools" / "src"))

import bfkl  # noqa: E402
from bfkl import theory  # noqa: E402

KIND = '[process]\nkind = "elastic"\n'
OBSERVABLE = """#include <bfkl/own_observable.hpp>
struct Sides {
  bfkl::own::Mean nearer{"nearer"};
  void fill(const bfkl::own::Event& event) const {
    nearer.fill(event.propagators().front().qx < event.record("Q") / 2);
  }
};
BFKL_OWN_OBSERVABLE(Sides)
"""


def reference(name):
    with open(ROOT / "tests" / "reference" / name) as file:
        return [{key: float(cell) for key, cell in row.items() if cell} for row in csv.DictReader(file)]


def tool(folder, *arguments, status=0):
    done = subprocess.run([ROOT / "tools" / "bfkl", *map(str, arguments)], cwd=folder, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done


def check_covers(fit, expected, precision):
    assert abs(fit["value"] - expected) <= fit["systematic"] + 4 * fit["error"]
    assert fit["systematic"] + fit["error"] <= precision * abs(expected) * (1 + 5 * precision)


def test_the_defaults_and_the_results(bfklmpi):
    scan = bfklmpi.write_input(alpha_s=[0.2, "running"], Y=4, chains=2, tables=KIND + "t = -9")
    model = tomllib.loads(bfklmpi.run("check", scan).stdout)["model"]
    assert (model["mu"], model["running"]["scheme"]) == (0.5, "local")
    sampled, solved = bfklmpi.summary(scan), bfklmpi.summary("solve", scan, "-o", "solved.h5")
    for (fixed, running), allowance in ((sampled["points"], 0), (solved["points"], 4e-5)):
        for name, expected in (("amplitude", 1.98992), ("ratio_to_born", 1.98992 / 2.40874),
                               ("dsigma_dt", 4 * 0.2**4 * 1.98992**2 / (81 * math.pi) * 0.389379e9)):
            assert abs(fixed[name]["value"] - expected) < 4 * fixed[name]["error"] + allowance * expected
        assert running["amplitude"] and running["dsigma_dt"] is None
        assert fixed["green"] is None and fixed["cos_phi"] is None and fixed["warnings"] == []


@pytest.mark.parametrize("typed, values", [
    ("from=-0.3,to=0,step=0.1", [-0.3, -0.2, -0.1, 0]),
    ("from=0,to=-0.3,step=-0.1", [0, -0.1, -0.2, -0.3]),
    ("from=0,to=-5,step=2", [0, -2, -4]),
    ('from=-1,to=-100,count=3,spacing="log"', [-1, -10, -100]),
])
def test_t_takes_a_range_either_way(bfklmpi, typed, values):
    scan = bfklmpi.write_input(alpha_s=0.2, Y=4, tables=KIND + f"t = {{{typed}}}")
    assert tomllib.loads(bfklmpi.run("check", scan).stdout)["process"]["t"] == values


def test_ranks_threads_and_a_stop_leave_the_bits_alone(bfklmpi):
    scan = bfklmpi.write_input(alpha_s=0.2, Y=[3, 8], chains=3, samples=12_000,
                               tables=KIND + 't = [0, -4]\na.meson_mass = 3.0969\n[output]\nladders = "all"')
    bfklmpi.run(scan, "-o", "unbroken.h5")
    run_and_stop(bfklmpi, scan, ranks=3)
    assert "resuming" in bfklmpi.run(scan, "--threads", 2).stderr
    assert differences(bfklmpi.folder / "scan.h5", bfklmpi.folder / "unbroken.h5") == []


def test_python_solves_for_a_meson():
    point, = bfkl.solve(alpha_s=0.2, Y=10, process={"kind": "elastic", "t": -9, "b": {"meson_mass": 3.0969}}).points
    assert point["amplitude"] == pytest.approx(1.44687, rel=2e-5) and point.get("dsigma_dt") is None


def test_an_observable_python_and_the_file_see_the_same_ladders(bfklmpi):
    (bfklmpi.folder / "mine.cpp").write_text(OBSERVABLE)
    bfklmpi.environment["XDG_CACHE_HOME"] = str(bfklmpi.folder / "cache")
    bfklmpi.run(bfklmpi.write_input(alpha_s=0.2, Y=5, chains=1, tables=KIND + 't = -4\n[output]\nladders = "all"\n'
                                    '[observable]\nfile = "mine.cpp"'))
    with bfkl.open(bfklmpi.folder / "scan.h5") as results:
        point = results.points[0]
        weight, first_qx = np.array([(ladder.weight, ladder.qx[0]) for ladder in point.ladders()]).T
        nearer = point.observable("nearer")
    assert 0.05 < (weight < 0).mean() == pytest.approx(point["negative_share"])
    assert nearer.value == pytest.approx(weight @ (first_qx < 1) / weight.sum())
    assert abs(nearer.value - 0.5) < 4 * nearer.error < 0.05  # the two sides are alike
    fresh = next(iter(bfkl.Generator(0.2, 5, process={"kind": "elastic", "t": -4}).chunks(100)))
    assert list(fresh.weight) == list(weight[:100])
    with pytest.raises(bfkl.InputError, match="not emitted"):
        fresh.jets()
    assert '"elastic"' in bfklmpi.run("export", "scan.h5", "-o", "events.hepmc", status=2).error


@pytest.mark.parametrize("command, settings, words", [
    ("check", ["model.kernel=nll"], "model.kernel"),
    ("check", ["model.constraint=collinear"], "model.constraint"),
    ("check", ["model.dy_min=1"], "model.dy_min"),
    ("check", ["model.q_a=3"], "model.q_a"),
    ("check", ["sampler.sweeps=5"], "sampler.sweeps"),
    ("check", ["sampler.method=paper"], "sampler.method"),
    ("check", ["jets.radius=0.4"], "[jets]"),
    ("check", ["collider.sqrt_s=7000"], "[collider]"),
    ("check", ["process.a.Q=10"], "process.a.Q"),
    ("check", ["process.colour=octet", "scan.alpha_s=running"], "octet"),
    ("check", ["process.t=4"], "process.t: must be at most 0"),
    ("check", ["process.t=-1e9"], "at most 10000"),
    ("check", ["process.b.meson_mass=1e-3"], "process.b.meson_mass"),
    ("check", ["process.kind=ladder"], "process.t"),
    ("solve", ["process.t=-1e5"], "at most 300"),
])
def test_what_has_no_meaning_is_refused_by_name(bfklmpi, command, settings, words):
    scan = bfklmpi.write_input(alpha_s=0.2, Y=4, tables=KIND + "t = -1")
    assert words in bfklmpi.run(command, scan, *(f"--set={setting}" for setting in settings), status=2).error


def test_sampled_intercepts_cover_the_trajectories_and_are_drawn(bfklmpi):
    pomeron = bfklmpi.summary(ROOT / "jobs" / "pomeron_trajectory.toml", "--set=scan.intercept_precision=1e-2",
                              "-o", "pomeron.h5")
    expected = {row["t"]: row["intercept"] for row in reference("pomeron_trajectory.csv")}
    assert len(pomeron["intercepts"]) == len(expected)
    for row in pomeron["intercepts"]:
        check_covers(row["asymptotic"], expected[row["settings"]["process.t"]], 1e-2)

    gluon = bfklmpi.summary(ROOT / "jobs" / "gluon_trajectory.toml", "--set=process.t=[-0.25,-9]", "-o", "gluon.h5")
    expected = {-0.25: -0.0822028, -9: -0.3386276}
    for row in gluon["intercepts"]:
        check_covers(row["asymptotic"], expected[row["settings"]["process.t"]], 1e-2)

    files = [bfklmpi.folder / name for name in ("pomeron.h5", "gluon.h5")]
    lines = bfkl.figure("trajectory", *files).axes[0].lines
    assert any(len(line.get_ydata()) > 50 and line.get_ydata()[-1] == pytest.approx(expected[-9]) for line in lines)
    tool(bfklmpi.folder, "report", *files)
    assert "figure-trajectory" in (bfklmpi.folder / "report.html").read_text()


def test_at_a_fixed_coupling_the_intercept_does_not_depend_on_t(bfklmpi):
    scan = bfklmpi.write_input(alpha_s=0.2, Y=10, chains=1, intercept_precision=1e-2, tables=KIND + "t = -4")
    check_covers(bfklmpi.summary(scan)["intercepts"][0]["asymptotic"], 0.529525, 1e-2)


def test_jet_gap_jet_is_drawn_beside_the_massless_formula(bfklmpi):
    for row in reference("mueller_tang.csv"):
        expected = 4 * row["alpha_s"]**4 * row["amplitude"]**2 / (81 * math.pi) * 0.389379e9
        assert theory.mueller_tang(row["alpha_s"], row["Y"], np.array([-row["t"]])) == pytest.approx(expected, rel=1e-4)
    bfklmpi.run("solve", bfklmpi.write_input(alpha_s=0.2, Y=15, tables=KIND + "t = [0, -100, -200]"), "-o", "gap.h5")
    ratios = bfkl.figure("jet_gap_jet", bfklmpi.folder / "gap.h5").axes[1].lines[-1]
    assert list(ratios.get_xdata()) == [100, 200]
    assert 1.03 > ratios.get_ydata()[0] > ratios.get_ydata()[1] > 1


def test_jpsi_is_drawn_over_the_data_with_a_coupling_that_is_shown_as_fitted(tmp_path, needs_lhapdf):
    def rows(folder):
        with open(tmp_path / folder / "jpsi.csv") as file:
            return list(csv.DictReader(file))

    assert "fitted" in tool(tmp_path, "jpsi", "-o", "fit").stdout
    assert (tmp_path / "fit" / "jpsi.png").exists() and 0.2 < float(rows("fit")[0]["alpha_s"]) < 0.23
    tool(tmp_path, "jpsi", "--alpha-s", 0.22, "-o", "chosen")
    ratios = {float(row["t_mean"]): float(row["ours"]) / float(row["dsigma_dt"]) for row in rows("chosen")}
    # From an independent calculation, with rounded values of t.
    assert [ratios[t] for t in (3.45, 6.47, 13.4, 25)] == pytest.approx([1.3, 1.15, 0.56, 0.7], rel=0.1)
    assert "no set" in tool(tmp_path, "jpsi", "--pdf", "missing", status=2).stderr
