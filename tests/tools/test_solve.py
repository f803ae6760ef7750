"""bfkl.solve gives what the program's solver writes."""

import pickle

import numpy as np
import pytest

import bfkl
from drawings import drawn
from program import Program


def test_the_same_as_from_a_file(tmp_path):
    """The scanned values are out of order, and one key applies to only some of the points."""
    tables = '[model]\nmu = [1, 0.5]\n[model.running]\nlambda = 0.2'
    with Program(tmp_path) as program:
        program.run("solve", program.write_input(alpha_s=["running", 0.1], Y=[4, 2], tables=tables), "--output", "a.h5")
    stored = bfkl.open(tmp_path / "a.h5")
    solved = bfkl.solve(["running", 0.1], np.array([4, 2]), model={"mu": [1, 0.5], "running": {"lambda": 0.2}})
    assert solved.intercepts == stored.intercepts and len(solved.points) == 8
    for ours, theirs in zip(pickle.loads(pickle.dumps(solved)).points, stored.points, strict=True):
        assert ours.summary == theirs.summary and ours.stored_ladders == 0
        columns = theirs.columns
        assert {name: ours[name] for name in columns} == {name: theirs[name] for name in columns}
    assert solved.point(0.1, 4, mu=0.5).green == stored.point(0.1, 4, mu=0.5).green
    axes, = bfkl.figure("green", solved, alpha_s=0.1, where={"mu": 1}).axes
    assert drawn(axes, "solver")[1] == [point["green"] for point in stored.select(0.1, mu=1)]


@pytest.mark.parametrize("keys, message", [
    (dict(model={"mu": -1}), "^bfkl.solve: model.mu"), (dict(modle={"mu": 1}), "modle"), (dict(Y=None), "scan.Y"),
])
def test_a_mistake_gets_the_readers_message(keys, message):
    with pytest.raises(bfkl.InputError, match=message):
        bfkl.solve(**dict(alpha_s=0.1, Y=2) | keys)


def test_the_solvers_fit_of_the_paper_is_shown_if_three_points_test_it():
    assert "acceptance" in bfkl.solve(alpha_s=0.1, Y=[10, 20, 30]).intercepts[0].fits
    assert "acceptance" not in bfkl.solve(alpha_s=0.1, Y=[10, 20]).intercepts[0].fits
