"""Times a pass over a result file's ladders through `bfkl`, beside plain h5py, and takes its peak memory.

Each pass runs in a process of its own, with the file in the page cache, where the library's overhead
shows most. Exits with 1 if a target is missed.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import h5py

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools" / "src"))

import bfkl  # noqa: E402
from figures import Figure, print_medians  # noqa: E402

BYTES_A_SAMPLE = 630  # about, at alpha_s = 0.1 and Y = 50


def plain_h5py(path: Path) -> None:
    with h5py.File(path, "r") as file:
        for dataset in file["ladders"].values():
            dataset[:]


def chunks(path: Path, fields: tuple[str, ...] = ("weight", "n", "dy", "qx", "qy")) -> None:
    with bfkl.open(path) as results:
        for point in results.points:
            for chunk in point.chunks():
                for field in fields:
                    getattr(chunk, field)


def gluons(path: Path) -> None:
    chunks(path, ("weight", "n", "y", "kx", "ky"))


PASSES: dict[str, Callable[[Path], None]] = {
    "plain h5py": plain_h5py, "bfkl, propagators": chunks, "bfkl, gluons too": gluons,
}


def timed_pass(name: str, path: Path) -> tuple[float, float]:
    """The seconds, and the process's peak megabytes."""
    command = [sys.executable, __file__, str(path), "--pass", name]
    seconds, megabytes = map(float, subprocess.check_output(command).split())
    return seconds, megabytes


def make_file(program: Path, folder: Path, gigabytes: float) -> Path:
    chains = 64
    samples = round(gigabytes * 1e9 / BYTES_A_SAMPLE / chains)
    (folder / "big.toml").write_text(
        f'[scan]\nalpha_s = 0.1\nY = 50\nchains = {chains}\nsamples = {samples}\n[output]\nladders = "all"\n'
    )
    subprocess.run([program.resolve(), "big.toml"], cwd=folder, check=True, capture_output=True)
    return folder / "big.h5"


def compare(path: Path) -> Iterator[Figure]:
    plain, _ = timed_pass("plain h5py", path)
    yield Figure(f"plain h5py: seconds for {path.stat().st_size / 1e9:.2f} GB", plain)
    for name in ("bfkl, propagators", "bfkl, gluons too"):
        seconds, megabytes = timed_pass(name, path)
        yield Figure(f"{name}: time over that", seconds / plain, most=3)
        yield Figure("  peak MB", megabytes, most=300)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, help="default: one made by bfklmpi in $TMPDIR")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "bfklmpi")
    parser.add_argument("--gigabytes", type=float, default=2)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--pass", dest="only", choices=PASSES, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.only:
        start = time.perf_counter()
        PASSES[options.only](options.file)
        print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6)
        return 0
    with tempfile.TemporaryDirectory() as folder:
        path = options.file or make_file(options.program, Path(folder), options.gigabytes)
        timed_pass("plain h5py", path)  # fills the page cache
        return 0 if print_medians(list(compare(path)) for _ in range(options.repeats)) else 1


if __name__ == "__main__":
    sys.exit(main())
