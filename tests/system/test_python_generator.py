"""bfkl.Generator gives a run's own ladders, numbers and messages."""

import concurrent.futures
import multiprocessing
import pickle
import re
import shutil
import signal
import sys
import threading
import warnings
import zlib

import h5py
import numpy as np
import pytest

from program import ROOT, Job, wait_until

sys.path.insert(0, str(ROOT / "tools" / "src"))

import bfkl  # noqa: E402

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

DIJETS = dict(process={"kind": "dijet", "k_min": 20}, model={"mu": 0.02})
COLLIDER = dict(process={"kind": "dijet", "k_min": 35}, collider={"sqrt_s": 7000})
COLLIDER_TOML = '[process]\nkind = "dijet"\nk_min = 35\n[collider]\nsqrt_s = 7000\n'
# The generator's arguments, and the same point as an input: [scan] first.
POINTS = {
    "paper's model": (dict(alpha_s=0.1, Y=20), "alpha_s = 0.1\nY = 20"),
    "running, swept": (
        dict(alpha_s="running", Y=np.float64(5), model={"running": {"a": np.int64(12)}}, sampler={"sweeps": 2}),
        'alpha_s = "running"\nY = 5\n[model.running]\na = 12\n[sampler]\nsweeps = 2'),
    "dijets": (dict(alpha_s=0.15, Y=3, **DIJETS),
               'alpha_s = 0.15\nY = 3\n[process]\nkind = "dijet"\nk_min = 20\n[model]\nmu = 0.02'),
    "signed table": (
        dict(alpha_s=0.15, Y=2, process={"kind": "impact", "a": {"q": np.array([1, 3, 10]), "phi": (-1, 0.5, 5)},
                                         "b": {"photon": "T", "Q": 5}}),
        'alpha_s = 0.15\nY = 2\n[process]\nkind = "impact"\na = {q = [1, 3, 10], phi = [-1, 0.5, 5]}\n'
        'b = {photon = "T", Q = 5}'),
    "next-to-leading": (dict(alpha_s=0.1, Y=2, model={"kernel": "nll_resummed"}),
                        'alpha_s = 0.1\nY = 2\n[model]\nkernel = "nll_resummed"'),
    "method paper": (dict(alpha_s=0.1, Y=5, sampler={"method": "paper", "sweeps": 20}),
                     'alpha_s = 0.1\nY = 5\n[sampler]\nmethod = "paper"\nsweeps = 20'),
    "collider": (dict(alpha_s="pdf", Y={"edges": [3, 4]}, **COLLIDER),
                 'alpha_s = "pdf"\nY = {edges = [3, 4]}\n' + COLLIDER_TOML),
}


def columns_of(chunks):
    """As checksums, which keep a failure's message short."""
    chunks = list(chunks)
    return [zlib.crc32(np.concatenate([getattr(chunk, name) for chunk in chunks]))
            for name in ("weight", "n", "dy", "qx", "qy")]


def agree(first, second):
    return abs(first.value - second.value) < 4 * np.hypot(first.error, second.error) < 0.3 * abs(second.value)


@pytest.mark.parametrize("kind", POINTS)
def test_it_gives_the_ladders_and_the_cross_section_of_a_run(bfklmpi, kind, request):
    arguments, text = POINTS[kind]
    if kind == "collider":
        request.getfixturevalue("needs_lhapdf")
    samples = 400 if kind == "method paper" else 6000
    (bfklmpi.folder / "scan.toml").write_text(
        f'output.ladders = "all"\n[scan]\nseed = 7\nchains = 2\nsamples = {samples}\n{text}')
    bfklmpi.run("scan.toml")
    with bfkl.open(bfklmpi.folder / "scan.h5") as results:
        point = results.points[0]
        stored = columns_of(point.chunks())
        multiplicity = point.multiplicity
        main = point.cross_section or point.green or point.convolution or point.ratio_to_born or point.sigma
    with h5py.File(bfklmpi.folder / "scan.h5") as file:
        counts = file["tasks/ladders"][:]

    first = bfkl.Generator(seed=7, samples=samples, **arguments)
    second = bfkl.Generator.from_input(bfklmpi.folder / "scan.toml", chain=1)
    assert counts.min() > 100
    assert columns_of([*first.chunks(counts[0]), *second.chunks(counts[1])]) == stored
    later = first.mean(lambda chunk: chunk.n, per="ladder", ladders=3 * samples)  # beyond the end of the run's chain
    assert agree(later, multiplicity) and agree(first.cross_section, main)


def test_its_chain_goes_on_as_that_of_a_longer_run():
    short, long = (bfkl.Generator(0.1, 10, samples=samples) for samples in (100, 10**6))
    assert columns_of(short.chunks(10_000)) == columns_of(long.chunks(10_000))


def test_chunks_are_whole_ladders_that_carry_on_whatever_their_size():
    generator = bfkl.Generator(0.1, 10)
    whole = list(generator.for_chain(0).chunks(7000))
    assert generator.cross_section.error > 0 and generator.drawn == 0
    parts = [*generator.chunks(10, size=1), *generator.chunks(0), *generator.chunks(6.99e3, size=500)]
    assert columns_of(parts) == columns_of(whole) and generator.drawn == 7000
    assert [len(chunk) for chunk in parts[:10]] == [1] * 10 and max(len(chunk.dy) for chunk in parts) <= 500
    assert [chunk.first for chunk in parts] == np.cumsum([0, *map(len, parts[:-1])]).tolist()
    assert [ladder.dy.sum() for ladder in generator.ladders(3)] == pytest.approx([10] * 3)


@pytest.mark.parametrize("arguments, text", [
    (dict(model={"muu": 1}), "model.muu = 1"), (dict(mu=1), "mu = 1"), (dict(model={"mu": -1}), "model.mu = -1"),
    (dict(model={"mu": float("nan")}), "model.mu = nan"), (dict(model={"kernel": 'n"\\l'}), "model.kernel = 'n\"\\l'"),
    (dict(process={"k_min": 20}), "process.k_min = 20"), (dict(seed=-1), "scan.seed = -1"),
    (dict(model={"kernel": "nll"}, sampler={"sweeps": 1}), 'model.kernel = "nll"\nsampler.sweeps = 1'),
    (dict(process={"kind": "impact", "a": {"table": "none.csv"}, "b": {"photon": "T", "Q": 1}}),
     'process = {kind = "impact", a = {table = "none.csv"}, b = {photon = "T", Q = 1}}'),
])
def test_its_refusals_are_those_of_the_program(bfklmpi, arguments, text, monkeypatch):
    monkeypatch.chdir(bfklmpi.folder)
    (bfklmpi.folder / "bad.toml").write_text(f"scan.alpha_s = 0.1\nscan.Y = 10\n{text}\n")
    expected = bfklmpi.run("check", "bad.toml", status=2).error.partition("bad.toml:")[2].partition(": ")[2]
    with pytest.raises(bfkl.InputError) as refusal:
        bfkl.Generator(0.1, 10, **arguments)
    assert expected and str(refusal.value) == f"bfkl.Generator: {expected}"


@pytest.mark.parametrize("misuse, message", [
    (lambda: bfkl.Generator(0.1, [1, 2], model={"mu": [1, 2]}), "4 points.* of scan.Y and of model.mu$"),
    (lambda: bfkl.Generator.from_input(ROOT / "jobs" / "scan.toml", Y=10), "one value of scan.alpha_s$"),
    (lambda: bfkl.Generator.from_input("none.toml"), "none.toml: cannot read the input"),
    (lambda: bfkl.Generator(0.1, 10, chains=5), "chains: has no effect"),
    (lambda: bfkl.Generator(0.1, 10, output={"ladders": 5}), "output: has no effect"),
    (lambda: bfkl.Generator(0.1, 10, observable={"file": "mine.cpp"}), "observable: has no effect"),
    (lambda: bfkl.Generator(0.1, 10, seed=None), "seed: must be a whole number"),
    (lambda: bfkl.Generator(0.1, 10, chain=-1), "chain: must be a whole number"),
    (lambda: bfkl.Generator(0.1, 10).chunks(2.5), "ladders: must be a whole number"),
    (lambda: bfkl.Generator(0.1, 10).mean(len, ladders=0), "from 1"),
    (lambda: next(bfkl.Generator(0.1, 10).chunks(1)).jets(radius=0), "jets.radius: must be"),
])
def test_misuse_is_explained(misuse, message):
    with pytest.raises(bfkl.InputError, match=message):
        misuse()


def test_an_input_file_takes_changes():
    generator = bfkl.Generator.from_input(ROOT / "jobs" / "jets.toml", alpha_s=0.1, Y=3, seed=2, model={"mu": 0.1})
    assert all(line in generator.input for line in ("seed = 2\n", "mu = 0.1\n", 'kind = "dijet"'))
    assert repr(generator) == "<Generator alpha_s=[0.1] Y=[3] seed=2 chain=0>"


def test_an_input_with_an_observable_needs_no_compiler(monkeypatch):
    monkeypatch.setenv("CXX", "false")
    generator = bfkl.Generator.from_input(ROOT / "docs" / "example" / "own_observable.toml", Y=10)
    assert "[observable]" not in generator.input and len(next(generator.chunks(5))) == 5


def test_its_gluons_are_those_between_its_propagators():
    """Short dijet ladders, many without a gluon, over several batches."""
    for chunk in bfkl.Generator(0.15, 0.3, **DIJETS).chunks(5000, size=4000):
        plain = bfkl.Chunk(0, chunk.weight, chunk.offset, chunk.dy, chunk.qx, chunk.qy)
        assert (chunk.n == 0).any() and chunk.y_a is None
        for name in ("y", "kx", "ky"):
            assert getattr(chunk, name) == pytest.approx(getattr(plain, name), abs=1e-6)


def test_at_a_collider_it_places_the_ladders_in_the_laboratory(needs_lhapdf):
    generator = bfkl.Generator("pdf", 6, **COLLIDER)
    y_a = np.concatenate([chunk.y_a for chunk in generator.chunks(3000)])
    assert -4.7 <= y_a.min() < -4 and 4 < y_a.max() + 6 <= 4.7
    middle = generator.mean(lambda ladder: ladder.y_a + 3, ladders=3000)
    assert abs(middle.value) < 4 * middle.error < 0.2


def test_a_point_without_room_says_so(needs_lhapdf):
    with pytest.warns(RuntimeWarning, match="no room"):
        generator = bfkl.Generator("pdf", 12, **COLLIDER)
    assert generator.cross_section == (0, 0)
    with pytest.raises(bfkl.BfklError, match="no ladders.*no room"):
        next(generator.chunks(1))


def test_reweighting_to_another_end_gives_that_model():
    """A weight that cuts on the last jet stands for a higher threshold, in the means and in the cross section."""
    def above(chunk):
        return chunk.q[chunk.offset[1:] - 1] > 30

    low = bfkl.Generator(0.15, 3, **DIJETS)
    high = bfkl.Generator(0.15, 3, model=DIJETS["model"], process=DIJETS["process"] | {"k_min_b": 30})
    options = dict(ladders=100_000, per="ladder")
    wanted = high.mean(lambda chunk: chunk.n, **options)
    assert agree(low.mean(lambda chunk: chunk.n, weight=above, **options), wanted)
    assert not agree(low.mean(lambda chunk: chunk.n, **options), wanted)
    edges = [0, 5, 10, 20]
    found = low.histogram(lambda chunk: chunk.n, edges, weight=above, **options)
    wanted = high.histogram(lambda chunk: chunk.n, edges, **options)
    assert np.abs((found.value - wanted.value) / np.hypot(found.error, wanted.error)).max() < 4


def test_errors_match_the_scatter_of_chains():
    generator = bfkl.Generator(0.1, 5)
    chains = [generator.for_chain(chain) for chain in range(100)]
    means = [chain.mean(lambda chunk: np.log(chunk.k), per="gluon", weight=lambda chunk: 0.8**chunk.n, ladders=1000)
             for chain in chains]
    for estimates in (means, [chain.cross_section for chain in chains]):
        value, error = np.transpose(estimates)
        assert abs(value.std(ddof=1) / error.mean() - 1) < 4 / 200**0.5


def test_jets_of_stored_and_fresh_ladders_are_those_of_the_run(bfklmpi):
    tables = '[process]\nkind = "dijet"\nk_min = 20\n[model]\nmu = 0.02\n[jets]\nradius = 0.9\npt_min = 5\n'
    bfklmpi.run(bfklmpi.write_input(alpha_s=0.15, Y=4, chains=1, samples=5000,
                                    tables=tables + '[output]\nladders = "all"'))
    generator = bfkl.Generator(0.15, 4, **DIJETS, jets={"radius": 0.9, "pt_min": 5})
    with bfkl.open(bfklmpi.folder / "scan.h5") as results:
        point = results.points[0]
        for found in [point.mean(lambda chunk: chunk.jets().n, per="ladder"),
                      generator.mean(lambda ladder: ladder.jets().n, ladders=point.stored_ladders)]:
            assert found.value == pytest.approx(point.jet_multiplicity.value, rel=1e-9)
        for name, field in [("jet_rapidity", "y"), ("jet_pt", "pt")]:
            expected = point.distribution(name)
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "bins that hold less")
                found = point.histogram(lambda chunk: getattr(chunk.jets(), field), expected.edges, per="jet")
            both = np.isfinite(found.value + expected.value)
            assert both.sum() >= 10 and found.value[both] == pytest.approx(expected.value[both], rel=1e-9)
        chunk = next(point.chunks())
    assert chunk.jets(pt_min=20).n.sum() < chunk.jets().n.sum() < chunk.jets(radius=0.1).n.sum()
    for ladder in generator.ladders(20):
        jets = ladder.jets(pt_min=1e-30)  # so every gluon is in one
        assert (jets.px.sum(), jets.py.sum()) == pytest.approx((ladder.kx.sum(), ladder.ky.sum()), abs=1e-9)


@pytest.mark.parametrize("kind", ["dijets", "next-to-leading"])
@pytest.mark.parametrize("drawn", [0, 5, 30_000])
def test_a_pickled_generator_carries_on(kind, drawn):
    generator = bfkl.Generator(seed=3, chain=2, **POINTS[kind][0])
    list(generator.chunks(drawn))
    copy = pickle.loads(pickle.dumps(generator))
    assert columns_of(copy.chunks(5000)) == columns_of(generator.chunks(5000))
    assert (copy.cross_section, copy.drawn) == (generator.cross_section, drawn + 5000)


def test_a_generator_of_an_earlier_algorithm_carries_on_and_a_later_one_is_refused():
    generator = bfkl.Generator(0.1, 5)
    list(generator.chunks(5000))
    text, chain, (version, totals, tallies, (*batches, _, taken)) = generator.__getstate__()
    copy = bfkl.Generator.__new__(bfkl.Generator)
    copy.__setstate__((text, chain, (version - 1, totals, tallies, (*batches, 512, taken))))  # its batch had more
    assert copy.cross_section == generator.cross_section
    assert sum(len(chunk.weight) for chunk in copy.chunks(1000)) == 1000 and copy.drawn == 6000
    with pytest.raises(bfkl.BfklError, match="later version"):
        copy.__setstate__((text, chain, (version + 1, totals, tallies, (*batches, 0, taken))))


def test_processes_and_threads_give_the_same_as_one_loop():
    generator = bfkl.Generator(0.1, 5)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        found = pool.apply(getattr, (generator.for_chain(1), "cross_section"))
    assert found == generator.for_chain(1).cross_section != generator.cross_section

    with concurrent.futures.ThreadPoolExecutor(3) as threads:
        parts = threads.map(lambda _: list(generator.chunks(10_000, size=1000)), range(3))
    shared = sorted((chunk for part in parts for chunk in part), key=lambda chunk: chunk.first)
    assert columns_of(shared) == columns_of(generator.for_chain(0).chunks(30_000))


def test_other_threads_run_while_it_samples():
    """With so long a switch interval, this thread runs again only when the other gives up the GIL itself."""
    stream, stop = bfkl.Generator(0.1, 50)._stream, threading.Event()
    room = np.zeros(1001, np.int64), np.empty(2 * 1000), np.empty(6 * 100_000)

    def sample():
        while not stop.is_set() and stream.taken < 10**7:
            stream.fill(*room, 0)

    interval, thread = sys.getswitchinterval(), threading.Thread(target=sample)
    sys.setswitchinterval(1000)
    try:
        thread.start()
        stop.set()
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert 0 < stream.taken < 10**7


def python_job(script, folder, package=ROOT / "tools" / "src"):
    return Job([sys.executable, "-c", f"import sys; sys.path.insert(0, {str(package)!r})\n{script}"], cwd=folder)


def test_the_examples_on_its_page_run(bfklmpi):
    bfklmpi.run(bfklmpi.write_input(alpha_s=0.1, Y=[10, 50], chains=1, samples=1000))
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / "docs" / "python.md").read_text(), re.MULTILINE | re.DOTALL)
    assert len(blocks) == 6
    for block in blocks:
        (bfklmpi.folder / "script.py").write_text(block)
        job = Job([ROOT / "tools" / "bfkl", "python", "-W", "error::RuntimeWarning", "script.py"], cwd=bfklmpi.folder,
                  env=bfklmpi.environment | {"BFKL_PYTHON": sys.executable})
        printed = job.wait().stdout
        assert re.search(r"\d\(\d+\)", printed) and "nan" not in printed


def test_ctrl_c_stops_it_and_it_can_carry_on(tmp_path):
    job = python_job("""if True:
        import bfkl, signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        generator = bfkl.Generator(0.1, 20)
        try:
            for chunk in generator.chunks(10**15):
                if chunk.first == 0:
                    open("started", "w").close()
        except KeyboardInterrupt:
            print(len(next(generator.chunks(5))) > 0)""", tmp_path)
    wait_until(lambda: (tmp_path / "started").exists() or not job.running())
    job.process.send_signal(signal.SIGINT)
    assert job.wait().stdout == "True\n"


def test_without_the_compiled_part_it_says_what_is_missing(tmp_path):
    package = shutil.copytree(ROOT / "tools" / "src" / "bfkl", tmp_path / "bfkl")
    (package / "_binding.cpython-39-x86_64-linux-gnu.so").touch()
    job = python_job("import bfkl; bfkl.Generator(0.1, 10)", tmp_path, package=tmp_path)
    assert "need the compiled part of bfkl, which was built for another Python" in (
        job.wait(status=1).stderr)
