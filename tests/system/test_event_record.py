"""A user's observable, Python and the event file see the same events, since each has one stored record."""

import sys

import h5py
import numpy as np
import pytest

from program import ROOT
from scans import COLLIDER
from test_events import PID, PX, PY, PZ, read_events

sys.path.insert(0, str(ROOT / "tools" / "src"))

import bfkl  # noqa: E402

pytestmark = pytest.mark.usefixtures("needs_lhapdf")

WITNESS = r"""
#include <bfkl/own_observable.hpp>
#include <cstdio>
struct Witness {
  bfkl::own::Mean y_a{"y_a"};
  void fill(const bfkl::own::Event& event) const {
    y_a.fill(event.y_a());
    std::FILE* file = std::fopen("seen.txt", "a");
    std::fprintf(file, "%.17g %.17g %d %d", event.y_a(), event.azimuth(), event.flavours()[0], event.flavours()[1]);
    for (std::size_t i = 0; i < event.weights().size(); ++i)
      std::fprintf(file, " %s %.17g", event.weight_names()[i], event.weights()[i]);
    std::fprintf(file, "\n");
    std::fclose(file);
  }
};
BFKL_OWN_OBSERVABLE(Witness)
"""


def table_of(chunks, names):
    return np.concatenate([np.column_stack([chunk.y_a, chunk.azimuth, chunk.flavours, *map(chunk.weights.get, names)])
                           for chunk in chunks])


def test_they_agree_event_by_event(bfklmpi):
    (bfklmpi.folder / "witness.cpp").write_text(WITNESS)
    tables = COLLIDER["tables"] + ('\nbeams = "ppbar"\n[model]\nkernel = "nll"\n[output]\nladders = "all"\n'
                                   '[observable]\nfile = "witness.cpp"')
    bfklmpi.run(bfklmpi.write_input(**{**COLLIDER, "chains": 1, "samples": 3000, "tables": tables}))
    lines = [line.split() for line in (bfklmpi.folder / "seen.txt").read_text().splitlines()]
    names, seen = lines[0][4::2], np.array([line[:4] + line[5::2] for line in lines], dtype=float)

    with bfkl.open(bfklmpi.folder / "scan.h5") as results:
        seen = seen[-results.stored_ladders:]  # a run first tries the observable on other ladders
        assert len(seen) > 200 and len(names) == 7 and len(set(seen[:, 2])) > 4
        assert np.array_equal(table_of(results.points[0].chunks(size=999), names), seen)
        ladder = next(results.points[0].ladders())
    assert [ladder.y_a, ladder.azimuth, *ladder.flavours, *map(ladder.weights.get, names)] == list(seen[0])
    generator = bfkl.Generator.from_input(bfklmpi.folder / "scan.toml")
    assert np.array_equal(table_of(generator.chunks(len(seen), size=777), names), seen)

    bfklmpi.run("export", "scan.h5")
    events, run = read_events(bfklmpi.folder / "scan.hepmc")
    assert run["weights"] == names
    unit = events[0]["weight"] / seen[0, 4]
    for event, (y_a, azimuth, *numbers) in zip(events, seen, strict=True):
        first, last = event["particles"][[4, -1]]
        assert np.arcsinh(first[PZ] / np.hypot(first[PX], first[PY])) == pytest.approx(y_a, abs=1e-12)
        assert np.arctan2(-first[PY], -first[PX]) % (2 * np.pi) == pytest.approx(azimuth, abs=1e-9)
        assert [first[PID], last[PID], *np.divide(event["weights"], unit)] == pytest.approx(numbers, rel=1e-12)


def test_points_with_other_weights_share_a_file_whose_checksums_cover_them(bfklmpi):
    bfklmpi.run(bfklmpi.write_input(**{**COLLIDER, "alpha_s": ["pdf", "running"]}), ranks=2)
    names = ["Default", "MUR1_MUF0.5", "MUR1_MUF2"]
    with bfkl.open(bfklmpi.folder / "scan.h5") as results:
        results.verify()
        with_pdf, running = (next(point.chunks()).weights for point in results.points)
    assert len(with_pdf) == 7 and list(running) == names and np.isfinite([*running.values()]).all()
    assert "\nW " + r"\|".join(names) + "\n" in bfklmpi.run("export", "scan.h5", "--point", "1", "-o", "-").stdout

    with h5py.File(bfklmpi.folder / "scan.h5", "r+") as file:
        file["events/flavour_b"][3] += 1
    assert "damaged" in bfklmpi.run("export", "scan.h5", "--point", "0", status=2).error
    with pytest.raises(bfkl.BfklError, match="checksum"), bfkl.open(bfklmpi.folder / "scan.h5") as results:
        results.verify()
