"""What comes after the sampler: event files, Rivet on two cores, and Pythia 8 beside us."""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from figures import Figure
from processes import JET_EVENTS
from runs import Bench
from sampler import built_yardstick, printed_numbers

HERE = Path(__file__).resolve().parent
# JET_EVENTS has the cuts of pythia_jets.cpp.
STORED_JETS = [f"--set={key}={value}" for key, value in [*JET_EVENTS.settings.items(), ("output.ladders", "all")]]
# A shower lifts some jets over the threshold, and softer jets may be further apart.
MARGIN = ["--set=process.k_min=28", "--set=process.resolution=17.5", "--set=scan.Y={edges=[3.8,9.4]}"]
HARD_QCD = ["HardQCD:all = on", "Beams:eCM = 7000", "PhaseSpace:pTHatMin = 20"]
TRIAL_CHAINS = 20


@dataclass(frozen=True)
class Workplace:
    bench: Bench
    folder: Path

    def start(self, *command: object, **options: Any) -> "subprocess.Popen[bytes]":
        with open(self.folder / "log", "a") as log:
            options.setdefault("stdout", log)
            return subprocess.Popen([str(word) for word in command], cwd=self.folder, stderr=log, **options)

    def cpu_seconds(self, process: "subprocess.Popen[bytes]") -> float:
        _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode != 0:
            raise SystemExit((self.folder / "log").read_text())
        return float(usage.ru_utime + usage.ru_stime)

    def sample(self, chains: int, flags: Sequence[str] = ()) -> tuple[int, float]:
        """Makes jets.h5, and returns its number of events and the CPU seconds."""
        seconds = self.cpu_seconds(self.start(self.bench.program, "jets.toml", *STORED_JETS, *flags,
                                              f"--set=scan.chains={chains}", "--overwrite", "--json=jets.json"))
        return json.loads((self.folder / "jets.json").read_text())["points"][0]["acceptance"]["accepted"], seconds

    def export(self, output: str, *flags: str, **options: Any) -> "subprocess.Popen[bytes]":
        (self.folder / output).unlink(missing_ok=True)
        return self.start(self.bench.program, "export", "jets.h5", "--output", output, *flags, **options)

    def enough(self, amount: int, took: float) -> int:
        return math.ceil(amount * 1.25 * self.bench.seconds / took)


@contextmanager
def workplace(bench: Bench) -> Iterator[Workplace]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "jets.toml").write_text(JET_EVENTS.text)
        yield Workplace(bench, Path(folder))


def installed(bench: Bench, package: str, program: str) -> Path | None:
    found = shutil.which(program) or shutil.which(program, path=bench.program.parent / "external" / package / "bin")
    if not found:
        print(f"Left out, as {package} is not installed; tests/run.sh gets it.", file=sys.stderr)
    return Path(found) if found else None


def export_rounds(bench: Bench, yardstick_source: Path) -> Iterator[list[Figure]]:
    """To a file, with every gluon and seven further weights."""
    with built_yardstick(yardstick_source) as yardstick, workplace(bench) as place:
        place.sample(5 * TRIAL_CHAINS)
        events, _ = place.sample(place.enough(5 * TRIAL_CHAINS, place.cpu_seconds(place.export("jets.hepmc"))))
        for _ in range(bench.repeats):
            baseline = printed_numbers(yardstick, 0.1, 50, bench.seconds)["effective_ladders_per_second"]
            seconds = place.cpu_seconds(place.export("jets.hepmc"))
            yield [Figure("export: HepMC3 events a CPU second", events / seconds),
                   Figure("  over the yardstick's effective ladders", events / seconds / baseline, 1),
                   Figure("  CPU seconds of the run", seconds)]


def through_rivet(place: Workplace, rivet: Path, parts: int) -> tuple[float, float]:
    """The wall time, and the CPU seconds that two cores cannot share."""
    libraries, data = (subprocess.check_output([rivet.with_name("rivet-config"), flag], text=True).strip()
                       for flag in ("--libdir", "--datadir"))
    environment = os.environ | {"PATH": f"{rivet.parent}:{os.environ['PATH']}",  # as in jobs/lhc_steps.sh
                                "RIVET_ANALYSIS_PATH": f"{libraries}/Rivet::", "RIVET_DATA_PATH": f"{data}::"}
    names = [f"{part}.yoda" for part in range(parts)]
    start = time.perf_counter()
    pipes = []
    for part, name in enumerate(names, 1):
        export = place.export("-", f"--part={part}/{parts}", stdout=subprocess.PIPE)
        assert export.stdout
        with export.stdout:
            pipes.append((export, place.start(rivet, "--quiet", "--analysis=CMS_2012_I1102908", f"--histo-file={name}",
                                              "/dev/stdin", stdin=export.stdout, env=environment)))
    seconds = [[place.cpu_seconds(process) for process in pipe] for pipe in pipes]
    if parts == 1:
        return time.perf_counter() - start, max(seconds[0])  # the export has a core of its own
    merge = place.cpu_seconds(place.start(rivet.with_name("rivet-merge"), "--equiv", *names, env=environment))
    return time.perf_counter() - start, max(map(math.fsum, seconds)) + merge


def rivet_rounds(bench: Bench) -> Iterator[list[Figure]]:
    """One part takes over three times `bench.seconds`."""
    if not (rivet := installed(bench, "rivet", "rivet")):
        return
    with workplace(bench) as place:
        place.sample(TRIAL_CHAINS)
        events, _ = place.sample(3 * place.enough(TRIAL_CHAINS, through_rivet(place, rivet, 1)[1]))
        for _ in range(bench.repeats):
            (wall_one, cpu_one), (wall_two, cpu_two) = (through_rivet(place, rivet, parts) for parts in (1, 2))
            yield [Figure("Rivet: events a CPU second", events / cpu_one),
                   Figure("  two parts and their merge: speed over one part's", wall_one / wall_two, 1.8),
                   Figure("  the same from CPU times, for a busy machine", cpu_one / cpu_two)]


def pythia_rounds(bench: Bench) -> Iterator[list[Figure]]:
    """Weighted events count as the unweighted ones that would give the same error."""
    if not (config := installed(bench, "pythia", "pythia8-config")):
        return
    flags = subprocess.check_output([config, "--cxxflags", "--libs"], text=True).split()
    environment = os.environ | {"PYTHIA8DATA": subprocess.check_output([config, "--xmldoc"], text=True).strip()}
    with workplace(bench) as place:
        place.cpu_seconds(place.start("g++", HERE / "pythia_jets.cpp", *flags, "-std=c++17", "-o", "pythia_jets"))

        def pythia(*arguments: object) -> tuple[dict[str, float], float]:
            with open(place.folder / "counts", "w") as counts:
                seconds = place.cpu_seconds(place.start("./pythia_jets", *arguments, stdout=counts, env=environment))
            return json.loads((place.folder / "counts").read_text()), seconds

        def ours(chains: int) -> tuple[dict[str, float], float]:
            before = place.sample(chains, MARGIN)[1] + place.cpu_seconds(place.export("jets.lhe"))
            counts, seconds = pythia(0, HERE.parents[1] / "jobs" / "shower.cmnd", "Beams:frameType = 4",
                                     "Beams:LHEF = jets.lhe")
            return counts, before + seconds

        def unshowered(chains: int) -> tuple[float, float]:
            seconds = place.sample(chains)[1]
            point = json.loads((place.folder / "jets.json").read_text())["points"][0]
            estimate, share = point["acceptance"]["sigma"], point["acceptance"]["ratio"]
            # The error of a count among fixed trials is smaller than a free count's.
            return (estimate["value"] / estimate["error"]) ** 2 * (1 - share), seconds

        events = place.enough(5000, pythia(5000, *HARD_QCD)[1])
        showered_chains = place.enough(2, ours(2)[1])
        plain_chains = place.enough(5 * TRIAL_CHAINS, unshowered(5 * TRIAL_CHAINS)[1])
        for _ in range(bench.repeats):
            figures = []
            for name, (counts, seconds) in [("Pythia's HardQCD", pythia(events, *HARD_QCD)),
                                            ("ours with its shower", ours(showered_chains))]:
                figures += [Figure(f"{name}: events within the cuts a CPU second", counts["passed"] / seconds),
                            Figure("  their share of all events", counts["passed"] / counts["events"]),
                            Figure("  their cross section in nb", counts["nanobarn"])]
            passed, seconds = unshowered(plain_chains)
            yield [*figures, Figure("ours without a shower: the same, stored", passed / seconds)]
