"""The merge finishes whatever MPI-IO does: through parallel HDF5 if that works, or else with one writer."""

import pytest

from program import differences
from scans import SMALL

ROMIO = {"OMPI_MCA_io": "romio321"}
FALLBACK = "one writer"


@pytest.fixture(scope="module")
def plain(module_bfklmpi):
    module_bfklmpi.run(module_bfklmpi.write_input(**SMALL))
    return module_bfklmpi.folder / "scan.h5"


@pytest.mark.parametrize("env", [{}, ROMIO, {**ROMIO, "ROMIO_FSTYPE_FORCE": "nfs:"}], ids=["ompio", "romio", "nfs"])
@pytest.mark.parametrize("output", ["run_10:30.h5", "nfs:x/scan.h5", f"{'long' * 40}/{'name' * 40}.h5"],
                         ids=["colon", "prefix", "long"])
def test_any_path_is_written_in_parallel(bfklmpi, plain, env, output):
    (bfklmpi.folder / output).parent.mkdir(exist_ok=True)
    assert FALLBACK not in bfklmpi.run(bfklmpi.write_input(**SMALL), "--output", output, ranks=2, env=env).stderr
    assert differences(bfklmpi.folder / output, plain) == []


@pytest.mark.parametrize("fault", ["no-locks", "mpi-io-fails"])
def test_one_writer_takes_over(bfklmpi, plain, with_fault, fault):
    faulty = dict(ranks=3, wrapper=with_fault(fault), env={**ROMIO, "ROMIO_FSTYPE_FORCE": "nfs:"})
    assert FALLBACK in bfklmpi.run(bfklmpi.write_input(**SMALL), **faulty).stderr
    assert FALLBACK in bfklmpi.run("reduce", "scan.h5", "--output", "copy.h5", **faulty).stderr
    assert differences(bfklmpi.folder / "scan.h5", plain) == differences(bfklmpi.folder / "copy.h5", plain) == []
    assert bfklmpi.files() == ["copy.h5", "scan.h5", "scan.toml"]


def test_after_an_abort_the_next_attempt_merges_another_way(bfklmpi, plain, with_fault):
    command = [bfklmpi.write_input(**SMALL), "--json", "-"]
    bfklmpi.run(*command, ranks=2, wrapper=with_fault("mpi-io-aborts"), status=9)
    outcome = bfklmpi.run(*command, ranks=2, wrapper=with_fault("mpi-io-aborts"))
    assert FALLBACK in outcome.stderr and outcome.summary["run"]["tasks_reused"] == 24
    assert differences(bfklmpi.folder / "scan.h5", plain) == []


def test_a_clean_stop_in_the_merge_keeps_it_parallel(bfklmpi, with_fault):
    scan = bfklmpi.write_input(**SMALL)
    bfklmpi.run(scan, ranks=2, wrapper=with_fault("time-is-up-in-merge"), status=75)
    assert FALLBACK not in bfklmpi.run(scan, ranks=2).stderr
