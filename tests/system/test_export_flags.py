"""`export` with Les Houches events, --soft and --part."""

import collections
import gzip
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest

from program import summary_in
from scans import COLLIDER
from test_events import PID, PX, PY, PZ, read_events

ID, STATUS, COLOUR, ANTICOLOUR, MOMENTUM = 0, 1, 4, 5, slice(6, 10)


@pytest.fixture(scope="module")
def stored(module_bfklmpi, needs_lhapdf):
    """A result file with signed weights, its cross section, and its events and run in HepMC3."""
    tables = "Y = { edges = [3, 4, 6] }\n" + COLLIDER["tables"] + (
        '\nbeams = "ppbar"\n[model]\nkernel = "nll"\n[output]\nladders = 300')
    module_bfklmpi.run(module_bfklmpi.write_input(alpha_s="pdf", chains=2, samples=4000, tables=tables))
    assert "no sample for a jet analysis" in module_bfklmpi.run("export", "scan.h5").stderr
    path = module_bfklmpi.folder / "scan.h5"
    total = sum((point["Y_high"] - point["Y_low"]) * point["cross_section"]["value"]
                for point in summary_in(path)["points"])
    return path, total, *read_events(path.with_suffix(".hepmc"))


def read_lhe(text):
    """The two rows of <init>, and each event's first row, partons and further weights."""
    root = ElementTree.fromstring(text)
    names = [weight.get("id") for weight in root.iter("weight")]
    events = []
    for event in root.iter("event"):
        head, *partons = (line.split() for line in event.text.strip().splitlines() if not line.startswith("#"))
        assert [weight.get("id") for weight in event.iter("wgt")] == names and int(head[0]) == len(partons)
        events.append((np.array(head, float), np.array(partons, float), [float(w.text) for w in event.iter("wgt")]))
    return [list(map(float, line.split())) for line in root.find("init").text.strip().splitlines()], names, events


def check_colours(partons):
    """Each line has one end of either kind, and no gluon closes on itself."""
    ends = collections.Counter()
    for parton in partons:
        colour, anticolour = parton[[COLOUR, ANTICOLOUR]]
        assert colour != anticolour
        assert (colour > 0, anticolour > 0) == (parton[ID] > 0, parton[ID] < 0 or parton[ID] == 21)
        ends.update([colour * parton[STATUS], -anticolour * parton[STATUS]])
    assert all(count == 1 == ends[-tag] for tag, count in ends.items() if tag)


def test_les_houches_events_are_the_same_events_without_their_soft_gluons(bfklmpi, stored):
    path, total, whole, run = stored
    bfklmpi.run("export", path, "--format", "LHE")
    bfklmpi.run("export", path, "-o", "events.lhe.gz")
    text = (bfklmpi.folder / "scan.lhe").read_text()
    assert gzip.decompress((bfklmpi.folder / "events.lhe.gz").read_bytes()).decode() == text
    (beams, process), names, events = read_lhe(text)
    assert beams[:4] + beams[8:] == [2212, -2212, 3500, 3500, -4, 1] and names == run["weights"][1:]
    assert process[0] == pytest.approx(total) == np.mean([head[2] for head, _, _ in events])

    same_line = []
    for (head, partons, further), event in zip(events, whole, strict=True):
        assert head[3] == 3 and [head[2], *further] == pytest.approx(np.multiply(event["weights"], len(events)))
        check_colours(partons)
        momenta = partons[:, MOMENTUM]
        assert np.abs(partons[:, STATUS] @ momenta).max() < 1e-10 and momenta[:2, 3].max() < 3500 and momenta[0, 2] > 0
        assert np.linalg.norm(momenta[:, :3], axis=1) == pytest.approx(momenta[:, 3], rel=1e-13)

        before = event["particles"][4:]
        k_before, k = (np.hypot(each[:, PX], each[:, PY]) for each in (before, momenta[2:]))
        hard = k_before >= 3
        assert list(partons[2:, ID]) == list(before[hard, PID])
        assert momenta[2:, PZ] / k == pytest.approx(before[hard, PZ] / k_before[hard], rel=1e-10)
        lost = np.hypot(*before[~hard, :2].sum(axis=0))
        assert np.hypot(*(momenta[2:, :2] - before[hard, :2]).T).sum() == pytest.approx(lost, abs=1e-9)
        same_line += [bool({*one} & {*other}) for one, other in zip(partons[3:-2, 4:6], partons[4:-1, 4:6])]
    assert len(same_line) > 500 and abs(np.mean(same_line) - 0.5) < 2 / np.sqrt(len(same_line))


def test_soft_serves_either_format(bfklmpi, stored):
    bfklmpi.run("export", stored[0], "--soft", "7.5")
    _, _, events = read_lhe(bfklmpi.run("export", stored[0], "--soft", "7.5", "--format", "lhe", "-o", "-").stdout)
    for (head, partons, _), event in zip(events, read_events(bfklmpi.folder / "scan.hepmc")[0], strict=True):
        assert head[3] == 7.5 and np.array_equal(partons[2:, MOMENTUM], event["particles"][4:, :4])


def test_the_parts_are_the_whole_and_each_has_its_cross_section(bfklmpi, stored):
    path, total, whole, _ = stored
    found = []
    for index in (1, 2, 3):
        bfklmpi.run("export", path, "--part", f"{index}/3")
        events, _ = read_events(bfklmpi.folder / f"scan.{index}of3.hepmc")
        weights = [event["weight"] for event in events]
        assert abs(sum(weights) - total) < 2 * max(weights) < 0.1 * total
        assert events[0]["cross_section"]["value"] == pytest.approx(total)
        assert {event["attributes"]["point"] for event in events[:8]} == {"0", "1"}
        found += events
    for part, event in zip(sorted(found, key=lambda event: event["number"]), whole, strict=True):
        assert np.array_equal(part["particles"], event["particles"])
        assert part["weights"] == pytest.approx(np.multiply(3, event["weights"]), rel=1e-12)
    _, _, events = read_lhe(bfklmpi.run("export", path, "--part", "2/3", "--format", "lhe", "-o", "-").stdout)
    assert np.mean([head[2] for head, _, _ in events]) == pytest.approx(total, rel=0.03)


def test_bad_flags_are_refused(bfklmpi, stored):
    for flags, cause in [
        *((["--part", part], "--part") for part in ("0/2", "3/2", "2", "a/b", "1/2/3", "900/900")),
        *(([f"--soft={soft}"], "--soft") for soft in ("-1", "nan", "3 GeV")),
        (["--soft", "0", "-o", "a.lhe"], "above 0"), (["--format", "root"], "--format"),
        (["--format", "lhe", "-o", "a.hepmc"], "does not fit"),
    ]:
        assert cause in bfklmpi.run("export", stored[0], *flags, status=2).error
    assert bfklmpi.files() == []
    bfklmpi.run(bfklmpi.write_input(alpha_s=0.1, Y=5, chains=1, samples=100))
    assert "[collider]" in bfklmpi.run("export", "scan.h5", "-o", "a.lhe", status=2).error


def test_a_point_of_structure_functions_is_named_by_its_x(bfklmpi):
    bfklmpi.run(bfklmpi.write_input(alpha_s=0.2, x=[1e-2, 1e-3], chains=1, samples=2000,
                                    tables='[process]\nkind = "dis"\nQ2 = 10'))
    by_x, by_row = (bfklmpi.run("export", "scan.h5", "--point", name, "-o", "-").stdout for name in ("x=0.001", "1"))
    assert by_x == by_row and "\nE " in by_x
    assert "is no point" in bfklmpi.run("export", "scan.h5", "--point", "x=0.002", status=2).stderr
