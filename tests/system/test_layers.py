""".ci/layers finds each kind of trespass."""

import subprocess

import pytest

from program import ROOT


def layers(tmp_path, name, line):
    for path, text in {"src/processes/paper/a.cpp": '#include "physics/ends.hpp"\nif (spec.collider) {}',
                       name: line}.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(text + "\n")
    return subprocess.run([ROOT / ".ci" / "layers", tmp_path], capture_output=True, text=True)


@pytest.mark.parametrize("name, line", [
    ("src/physics/a.cpp", '#include "scan/input/config.hpp"'),
    ("src/physics/a.cpp", "#include <mpi.h>"),
    ("src/app/a.cpp", '#include "processes/paper/walkers.hpp"'),
    ("src/processes/paper/paper_solver.cpp", '#include "sampler/guide/guide.hpp"'),
    ("src/app/a.cpp", "if (spec.collider) return;"),
    ("src/app/a.cpp", "return spec.model.dijet ? 1 : 0;"),
    ("src/app/a.cpp", "return config->impact.has_value();"),
    ("src/app/a.cpp", 'if (spec.process.method == "paper") return;'),
    ("tools/src/bfkl/a.py", 'if point["method"] != "exact":'),
])
def test_a_trespass_is_named(tmp_path, name, line):
    outcome = layers(tmp_path, name, line)
    assert outcome.returncode == 1 and name in outcome.stderr


def test_the_list_of_processes_may_be_used(tmp_path):
    assert layers(tmp_path, "src/app/a.cpp", '#include "processes/list.hpp"').returncode == 0
