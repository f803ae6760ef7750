"""An observable of the user's own inside a run: its numbers, its life across ranks and attempts, and its mistakes."""

import math
import shutil
import subprocess

import h5py
import numpy as np
import pytest

from program import ROOT, differences, on_rank, results_of, summary_in
from scans import run_and_stop, start_and_let_work

EXAMPLE = ROOT / "docs" / "example"
TABLE = '[observable]\nfile = "mine.cpp"\n'
ALL_LADDERS = '[output]\nladders = "all"\n'
SCAN = dict(alpha_s=0.1, Y=[10, 30], chains=6, samples=4000, tables=TABLE + ALL_LADDERS)
TINY = dict(alpha_s=0.1, Y=10, chains=2, samples=1000, tables=TABLE)


def source(members='Mean n{"n"};', fill="n.fill(event.gluons().size());"):
    return f"""#include <bfkl/own_observable.hpp>
using namespace bfkl::own;
struct Mine {{
  {members}
  void fill([[maybe_unused]] const Event& event) const {{ {fill} }}
}};
BFKL_OWN_OBSERVABLE(Mine)
"""


def write_code(bfklmpi, text, name="mine.cpp"):
    (bfklmpi.folder / name).write_text(text)


def build_library(folder, code):
    command = ["c++", "-std=c++20", "-shared", "-fPIC", "-I", ROOT / "include", "-x", "c++", "-", "-o", "mine.so"]
    subprocess.run(command, input=code, text=True, cwd=folder, check=True)
    return folder / "mine.so"


@pytest.fixture(autouse=True)
def own_cache(bfklmpi, tmp_path_factory):
    bfklmpi.environment["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="module")
def example(module_bfklmpi):
    """The shipped example on one rank, with every ladder stored."""
    shutil.copy(EXAMPLE / "own_observable.cpp", module_bfklmpi.folder / "mine.cpp")
    module_bfklmpi.run(module_bfklmpi.write_input(**SCAN))
    return module_bfklmpi.folder / "scan.h5"


@pytest.fixture(scope="module")
def counting(tmp_path_factory):
    """Overrides for a built observable, which spares each run the compiler."""
    code = source('Mean n{"n"}; Histogram spread{"spread", {0, 2, 5, 100}};',
                  "n.fill(event.gluons().size()); spread.fill(event.gluons().size());")
    return ["--set", f"observable.file={build_library(tmp_path_factory.mktemp('counting'), code)}"]


def test_the_same_bits_on_three_ranks_and_after_a_kill(bfklmpi, example):
    shutil.copy(example.with_name("mine.cpp"), bfklmpi.folder)
    scan = bfklmpi.write_input(**SCAN)
    # Only rank 0 needs a compiler.
    bfklmpi.run(scan, "--output", "three.h5", ranks=3, wrapper=on_rank(1, ["env", "CXX=false"]))
    start_and_let_work(bfklmpi, scan, more_bytes=example.stat().st_size // 3, ranks=2).kill()
    assert bfklmpi.summary("status", scan)["points"][1]["observable"]["log_k"]["error"] > 0
    assert "resuming" in bfklmpi.run(scan, "--threads", 2).stderr
    assert differences(bfklmpi.folder / "three.h5", example) == differences(bfklmpi.folder / "scan.h5", example) == []


def test_it_agrees_with_the_same_function_in_python(example):
    with h5py.File(example) as file:
        point, weight, offset, dy, qx, qy = (
            file["ladders"][name][:] for name in ("point", "weight", "offset", "dy", "qx", "qy"))
        column = file["points/observable_log_k"][:]
    for number, summary in enumerate(summary_in(example)["points"]):
        chosen = np.flatnonzero(point == number)
        k, place = np.zeros((2, len(chosen)))
        for row, (start, end) in enumerate(zip(offset[chosen], offset[chosen + 1])):
            momenta = np.hypot(np.diff(qx[start:end]), np.diff(qy[start:end]))
            if len(momenta):
                k[row], place[row] = momenta.max(), dy[start:start + momenta.argmax() + 1].sum() / summary["Y"]
        weights, filled, found = weight[chosen], k > 0, summary["observable"]
        assert found["log_k"]["value"] == column[number]
        assert column[number] == pytest.approx(np.average(np.log(k[filled]), weights=weights[filled]), rel=1e-6)
        assert found["above_100"]["value"] == pytest.approx(np.average(k > 100, weights=weights), rel=1e-6)
        counts, edges = np.histogram(place[filled], found["place"]["edges"], weights=weights[filled])
        assert found["place"]["value"] == pytest.approx(counts / np.diff(edges) / weights.sum(), rel=1e-3)


def test_its_errors_are_the_scatter_of_independent_points(bfklmpi, counting):
    rapidities = [5 + 1e-5 * i for i in range(200)]
    scan = bfklmpi.write_input(alpha_s=0.1, Y=rapidities, chains=4, samples=2000, tables="[output]\nladders = 0")
    found = [point["observable"] for point in bfklmpi.summary(scan, *counting)["points"]]
    for values, errors in (np.transpose([(each["n"]["value"], each["n"]["error"]) for each in found]),
                           np.transpose([(each["spread"]["value"][1], each["spread"]["error"][1]) for each in found])):
        assert np.std(values, ddof=1) / np.sqrt(np.mean(errors**2)) == pytest.approx(1, abs=4 / math.sqrt(2 * 199))


def pull(a, b):
    return abs(a["value"] - b["value"]) / math.hypot(a["error"], b["error"])


@pytest.mark.parametrize("settings", [["model.kernel=nll_resummed"], ["sampler.sweeps=2"], ["scan.alpha_s=running"]])
def test_it_counts_gluons_as_the_run_does(bfklmpi, counting, settings):
    scan = bfklmpi.write_input(alpha_s=0.1, Y=8, chains=8, samples=5000)
    point, = bfklmpi.summary(scan, *counting, *(f"--set={setting}" for setting in settings))["points"]
    assert pull(point["observable"]["n"], point["multiplicity"]) < 4
    assert point["observable"]["n"]["error"] < 0.01 * point["multiplicity"]["value"]


def test_its_variations_are_runs_at_those_scales(bfklmpi, counting, needs_lhapdf):
    tables = '[process]\nkind = "dijet"\nk_min = 35\n[collider]\nsqrt_s = 7000'
    scan = bfklmpi.write_input(alpha_s="pdf", Y=5, chains=8, samples=10_000, tables=tables)
    point, = bfklmpi.summary(scan, *counting)["points"]
    doubled, = bfklmpi.summary(scan, "--set", "collider.xi_r=2", "--output", "doubled.h5")["points"]
    varied, = (row["observable"]["n"] for row in point["variations"] if (row["xi_r"], row["xi_f"]) == (2, 1))
    assert pull(varied, doubled["multiplicity"]) < 4 and pull(point["observable"]["n"], doubled["multiplicity"]) > 8


def test_it_sees_the_jets_that_the_run_counts(bfklmpi):
    write_code(bfklmpi, source(fill="n.fill(event.jets().size());"))
    assert "[jets]" in bfklmpi.run(bfklmpi.write_input(**TINY), status=2).error
    point, = bfklmpi.summary("scan.toml", "--set", "jets.pt_min=3")["points"]
    assert point["observable"]["n"]["value"] == pytest.approx(point["jets"]["multiplicity"]["value"], rel=1e-12)


def test_reduce_and_status_need_no_code_and_merge_only_the_same_one(bfklmpi, example, counting):
    shutil.copy(example, bfklmpi.folder)
    for command in ("reduce", "status"):
        assert results_of(bfklmpi.summary(command, "scan.h5", ranks=2)) == results_of(summary_in(example))
    other_seed = [bfklmpi.write_input(**SCAN), "--set", "scan.seed=2"]
    bfklmpi.run(*other_seed, "--set", f"observable.file={example.with_name('mine.cpp')}", "--output", "same.h5")
    one, two, both = (bfklmpi.summary("reduce", *names)["points"][0]["observable"]["log_k"]
                      for names in (["scan.h5"], ["same.h5"], ["scan.h5", "same.h5"]))
    assert both["value"] == pytest.approx((one["value"] + two["value"]) / 2, abs=0.1 * one["error"])
    assert both["error"] == pytest.approx(math.hypot(one["error"], two["error"]) / 2, rel=0.1)
    bfklmpi.run(*other_seed, *counting, "--output", "other.h5")
    assert "observable has changed" in bfklmpi.run("reduce", "scan.h5", "other.h5", status=2).error


def test_a_resume_notices_a_change_of_the_code_or_of_its_header(bfklmpi):
    code = '#include "scale.hpp"\n' + source(fill="n.fill(scale * event.gluons().size());")
    write_code(bfklmpi, code)
    write_code(bfklmpi, "constexpr double scale = 1;\n", "scale.hpp")
    run_and_stop(bfklmpi, bfklmpi.write_input(**TINY))
    write_code(bfklmpi, "constexpr double scale = 2;\n", "scale.hpp")
    assert "observable has changed" in bfklmpi.run("scan.toml", status=2).error
    assert "[observable]" in bfklmpi.run("scan.toml", "--set", "observable=default", status=2).error

    # Another name is no change, and a node without a compiler takes the earlier build.
    write_code(bfklmpi, "constexpr double scale = 1;\n", "scale.hpp")
    write_code(bfklmpi, code, "renamed.cpp")
    renamed = ["scan.toml", "--set", "observable.file=renamed.cpp"]
    assert "resuming" in bfklmpi.run(*renamed, env={"CXX": "no-such-compiler"}).stderr


def test_points_added_for_the_intercept_leave_it_out(bfklmpi, counting):
    scan = bfklmpi.write_input(alpha_s=0.2, Y=[5, 10], chains=2, samples=2000, intercept_precision=0.05)
    points = bfklmpi.summary(scan, *counting, ranks=2)["points"]
    assert {(point["added"], point["observable"] is None) for point in points} == {(False, False), (True, True)}


@pytest.mark.parametrize("code, env, cause", [
    (None, {}, "cannot read"),
    (source(fill="n.fill(nothing);"), {}, "does not compile"),
    (source(), {"CXX": "no-such-compiler"}, "needs a C++ compiler"),
    ("int main() {}", {}, "BFKL_OWN_OBSERVABLE"),
    (source(fill='throw std::runtime_error("too soft");'), {}, "throws: too soft"),
    (source(fill="n.fill(0.0 / (event.Y() - event.Y()));"), {}, 'fills "n" with NaN'),
    (source(fill="static int calls = 0; n.fill(++calls);"), {}, "event alone"),
    (source('Histogram n{"n", {2, 1}};'), {}, "edges must be finite and rise"),
], ids=["missing", "uncompilable", "no compiler", "no macro", "throws", "NaN", "remembers", "edges"])
def test_a_broken_one_is_refused_before_sampling(bfklmpi, code, env, cause):
    if code:
        write_code(bfklmpi, code)
    before = [*bfklmpi.files(), "scan.toml"]
    message = bfklmpi.run(bfklmpi.write_input(**TINY), env=env, status=2).error
    assert "scan.toml:7: observable.file" in message and cause in message
    assert bfklmpi.files() == before


def test_only_a_run_executes_it(bfklmpi):
    mark = bfklmpi.folder / "mark"
    write_code(bfklmpi, '#include <cstdio>\nstatic auto* mark = std::fopen("mark", "w");\n' + source())
    scan = bfklmpi.write_input(**TINY)
    bfklmpi.run("check", scan)
    assert not mark.exists()
    bfklmpi.run(scan, env={"CXX": "no-such-compiler"})  # `check` has filled the cache
    mark.unlink()
    assert "already finished" in bfklmpi.run("check", scan).stderr
    for command in (["status", scan], ["solve", scan], ["reduce", "scan.h5"], ["export", "scan.h5"]):
        bfklmpi.run(*command)
    assert not mark.exists()


def test_one_that_needs_a_newer_libstdcxx_says_so(bfklmpi):
    write_code(bfklmpi, "GLIBCXX_99 { global: newer; };", "versions")
    for code, flags in [("int newer;", "-o newer.so -Wl,-soname,libstdc++.so.6,--version-script=versions"),
                        ("extern int newer; int use(void) { return newer; }", "-o mine.so -x none newer.so")]:
        command = f"cc -shared -fPIC -x c - {flags}".split()
        subprocess.run(command, input=code, text=True, cwd=bfklmpi.folder, check=True)
    message = bfklmpi.run(bfklmpi.write_input(**TINY), "--set", "observable.file=mine.so", status=2).error
    assert "needs a newer libstdc++" in message and "GLIBCXX_99" in message


def test_a_crash_is_blamed_on_the_users_code(bfklmpi):
    write_code(bfklmpi, source(fill="n.fill(event.gluons()[1000].y);"))
    outcome = bfklmpi.run(bfklmpi.write_input(**TINY), status=None)
    assert outcome.status != 0 and "observable.file crashed" in outcome.error
    assert bfklmpi.files() == ["mine.cpp", "scan.toml"]


def test_a_failure_on_a_later_point_stops_the_run_and_keeps_its_work(bfklmpi):
    write_code(bfklmpi, source(fill='if (event.Y() == 10) throw std::runtime_error("rare"); n.fill(1);'))
    message = bfklmpi.run(bfklmpi.write_input(**{**TINY, "Y": [5, 10, 20]}), ranks=2, status=1).error
    assert "the observable throws: rare (at Y = 10" in message and "work so far is kept" in message
