"""An input of only the required keys gives the physics that its user expects."""

import math
import shutil

import pytest

from program import ROOT
from toy_set import write_toy_set

DIJETS = 'kind = "dijet"\nk_min = {}'
PHOTONS = 'kind = "impact"\na = {{photon = "T", Q = {0}}}\nb = {{photon = "{1}", Q = {0}}}'
TABLES = 'kind = "impact"\na = {q = [1, 2, 4], phi = [0, 1, 0]}\nb = {q = [1, 3, 5], phi = [0, 1, 0]}'
COLLIDER = DIJETS.format(35) + "\n[collider]\nsqrt_s = 13000"


def first_point(bfklmpi, command, alpha_s, process, *settings, Y=6):
    (bfklmpi.folder / "plain.toml").write_text(f"[scan]\nalpha_s = {alpha_s!r}\nY = {Y}\n[process]\n{process}\n")
    flags = [word for setting in settings for word in ("--set", setting)]
    return bfklmpi.summary(command, "plain.toml", "--overwrite", *flags)["points"][0]


def main_result(*arguments, **options):
    point = first_point(*arguments, **options)
    return point[point["main"]]


def running_alpha(q, n_f):
    return 12 * math.pi / (33 - 2 * n_f) / math.log(10.3 + (q / 0.25) ** 2)


def massless_dijets(alpha_s, Y):
    """Mueller and Navelet's ratio to the Born term, from the eigenvalue 2 Re(psi(1) - psi(1/2 + i nu))."""
    from scipy import integrate, special

    def integrand(nu):
        chi = 2 * (special.digamma(1) - special.digamma(0.5 + 1j * nu).real)
        return math.exp(3 * alpha_s / math.pi * Y * chi) / (nu * nu + 0.25)

    return integrate.quad(integrand, 0, math.inf)[0] / math.pi


@pytest.mark.parametrize("k_min", [1, 35])
def test_dijets_at_a_fixed_coupling_are_those_of_massless_gluons(bfklmpi, k_min):
    found = main_result(bfklmpi, "run", 0.2, DIJETS.format(k_min))
    expected = massless_dijets(0.2, 6)
    assert abs(found["value"] - expected) < 1e-3 * expected + 4 * found["error"]
    assert found["error"] < 1e-3 * expected


@pytest.mark.parametrize("Y", [13, 19, 30])
def test_long_dijets_get_a_mu_that_their_diffusion_does_not_reach(bfklmpi, Y):
    found = main_result(bfklmpi, "solve", 0.2, DIJETS.format(20), Y=Y)
    assert found["value"] == pytest.approx(massless_dijets(0.2, Y), 1e-3)
    assert "massless limit" in first_point(bfklmpi, "solve", 0.2, DIJETS.format(20), Y=3 * Y + 20)["warnings"][0]


@pytest.mark.parametrize("process, Y", [(PHOTONS.format(1, "T"), 7), (PHOTONS.format(1, "T"), 13),
                                        (PHOTONS.format(10, "L"), 7), (TABLES, 7)])
def test_impact_factors_at_a_fixed_coupling_are_at_the_massless_limit(bfklmpi, process, Y):
    found, limit = (main_result(bfklmpi, "solve", 0.2, process, f"model.mu={mu}", Y=Y) for mu in ("auto", 1e-5))
    assert found["value"] == pytest.approx(limit["value"], 1e-3)


@pytest.mark.parametrize("process", [DIJETS.format(35), PHOTONS.format(35, "T"), TABLES.replace("q = [1, 2, 4]",
                         "q = [20, 35, 60]").replace("q = [1, 3, 5]", "q = [25, 35, 70]")])
def test_a_running_coupling_between_hard_ends_acts_as_the_fixed_one_at_their_scale(bfklmpi, process):
    """The ladder's momenta spread about the ends', so the coupling is that at some scale within a factor 3."""
    found = main_result(bfklmpi, "solve", "running", process, Y=3)["value"]
    low, high = (main_result(bfklmpi, "solve", running_alpha(q, 3), process, Y=3)["value"] for q in (35 * 3, 35 / 3))
    assert low < found < high


@pytest.mark.parametrize("kernel", ["ll", "nll_resummed"])
def test_each_coupling_at_a_collider_acts_as_the_fixed_one_at_the_jets_scale(bfklmpi, needs_lhapdf, kernel):
    def cross_section(alpha_s):
        return main_result(bfklmpi, "run", alpha_s, COLLIDER, "scan.chains=2", f"model.kernel={kernel}", Y=4)["value"]

    # Jets lie between their threshold and twice that. The set's own coupling is 0.138 and 0.123 there.
    assert cross_section(0.123) < cross_section("pdf") < cross_section(0.138)
    assert cross_section(running_alpha(70, 5)) < cross_section("running") < cross_section(running_alpha(35, 5))


def test_a_collider_has_five_flavours_and_the_papers_model_its_own_defaults(bfklmpi, needs_lhapdf):
    def resolved(process):
        (bfklmpi.folder / "plain.toml").write_text(f'[scan]\nalpha_s = "running"\nY = 4\n[process]\n{process}\n')
        return set(bfklmpi.run("check", "plain.toml").stdout.splitlines())

    assert {"mu = 0.5", "n_f = 5", 'scheme = "local"'} <= resolved(COLLIDER)
    assert {"mu = 0.5", "n_f = 3", 'scheme = "paper"'} <= resolved('kind = "ladder"')


OLD_RUNS = {
    "dijets": ("alpha_s = 0.1\nY = [4, 8]", 3, DIJETS.format(20) + "\nk_min_b = 25", "", ["mu = 0.5 under [model]"]),
    "running_dijets": ('alpha_s = "running"\nY = [4, 8]', 3, DIJETS.format(20), "",
                       ['scheme = "paper" under [model.running]']),
    "running_collider": ('alpha_s = "running"\nY = 4', 20, DIJETS.format([35, 50]),
                         '[collider]\nsqrt_s = 7000\npdf = "Toy"',
                         ['mu = "small" under [model]', "n_f = 3 under [model]",
                          'scheme = "paper" under [model.running]']),
}


@pytest.mark.parametrize("name", OLD_RUNS)
def test_a_run_under_the_old_defaults_is_told_the_lines_that_carry_it_on(bfklmpi, request, name):
    scan, ladders, process, collider, lines = OLD_RUNS[name]
    if collider:
        request.getfixturevalue("needs_lhapdf")
        write_toy_set(bfklmpi.folder / "sets")
        bfklmpi.environment["LHAPDF_DATA_PATH"] = str(bfklmpi.folder / "sets")
    shutil.copy(ROOT / "tests" / "data" / "1802249" / f"{name}.h5", bfklmpi.folder)
    text = (f"[scan]\n{scan}\nchains = 3\nsamples = 4000\n[output]\nbins = 4\nladders = {ladders}\n"
            f"[process]\n{process}\n{collider}\n")
    (bfklmpi.folder / f"{name}.toml").write_text(text)
    error = bfklmpi.run(f"{name}.toml", status=2).error
    assert all(f"write {line}" in error for line in lines) and error.count("write ") == len(lines), error

    for table in ("[model]", "[model.running]"):
        text += "\n".join([table, *(line.split(" under ")[0] for line in lines if line.endswith(table)), ""])
    (bfklmpi.folder / f"{name}.toml").write_text(text)
    assert bfklmpi.summary(f"{name}.toml")["points"][0]["chains"] == 3
