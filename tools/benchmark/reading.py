"""Times a pass over a result file's ladders through `bfkl`, beside plain h5py, and takes its peak memory.

Each pass runs in a process of its own, with the file in the page cache, where the library's overhead
shows most. Exits with 1 if a target is missed.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import h5py

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools" / "src"))

import bfkl  # noqa: E402

MOST_RATIO = 3
MOST_MEGABYTES = 300
BYTES_A_SAMPLE = 630  # about, at alpha_s = 0.1 and Y = 50


def plain_h5py(path: Path) -> None:
    with h5py.File(path, "r") as file:
        for dataset in file["ladders"].values():
            dataset[:]


def sliced_h5py(path: Path, rows: int = 1 << 17) -> None:
    with h5py.File(path, "r") as file:
        for dataset in file["ladders"].values():
            for start in range(0, len(dataset), rows):
                dataset[start:start + rows]


def chunks(path: Path, fields: tuple[str, ...] = ("weight", "n", "dy", "qx", "qy")) -> None:
    with bfkl.open(path) as results:
        for point in results.points:
            for chunk in point.chunks():
                for field in fields:
                    getattr(chunk, field)


def gluons(path: Path) -> None:
    chunks(path, ("weight", "n", "y", "kx", "ky"))


PASSES: dict[str, Callable[[Path], None]] = {
    "plain h5py": plain_h5py, "h5py in 1 MB slices": sliced_h5py, "bfkl, propagators": chunks,
    "bfkl, gluons too": gluons,
}


def timed_pass(name: str, path: Path) -> tuple[float, float, float]:
    """Wall and CPU seconds, and the process's peak megabytes."""
    command = [sys.executable, __file__, str(path), "--pass", name]
    wall, cpu, megabytes = map(float, subprocess.check_output(command).split())
    return wall, cpu, megabytes


def make_file(program: Path, folder: Path, gigabytes: float) -> Path:
    chains = 64
    samples = round(gigabytes * 1e9 / BYTES_A_SAMPLE / chains)
    (folder / "big.toml").write_text(
        f'[scan]\nalpha_s = 0.1\nY = 50\nchains = {chains}\nsamples = {samples}\n[output]\nladders = "all"\n'
    )
    subprocess.run([program.resolve(), "big.toml"], cwd=folder, check=True, capture_output=True)
    return folder / "big.h5"


def compare(path: Path, repeats: int) -> bool:
    timed_pass("h5py in 1 MB slices", path)  # fills the page cache
    rounds = [{name: timed_pass(name, path) for name in PASSES} for _ in range(repeats)]
    medians = {name: [statistics.median(r[name][i] for r in rounds) for i in range(3)] for name in PASSES}
    print(f"{path.stat().st_size / 1e9:.2f} GB, median of {repeats}")
    print(f"{'':22}{'wall s':>8}{'CPU s':>8}{'x plain':>9}{'peak MB':>9}")
    met = True
    for name, (wall, cpu, megabytes) in medians.items():
        ratio = wall / medians["plain h5py"][0]
        print(f"{name:22}{wall:8.2f}{cpu:8.2f}{ratio:9.2f}{megabytes:9.0f}")
        met &= not name.startswith("bfkl") or (ratio <= MOST_RATIO and megabytes < MOST_MEGABYTES)
    print(f"target, at most {MOST_RATIO} x and under {MOST_MEGABYTES} MB: {'met' if met else 'MISSED'}")
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, help="default: one made by bfklmpi in $TMPDIR")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "bfklmpi")
    parser.add_argument("--gigabytes", type=float, default=2)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--pass", dest="only", choices=PASSES, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.only:
        wall, cpu = time.perf_counter(), time.process_time()
        PASSES[options.only](options.file)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
        print(time.perf_counter() - wall, time.process_time() - cpu, peak)
        return 0
    with tempfile.TemporaryDirectory() as folder:
        path = options.file or make_file(options.program, Path(folder), options.gigabytes)
        return 0 if compare(path, options.repeats) else 1


if __name__ == "__main__":
    sys.exit(main())
