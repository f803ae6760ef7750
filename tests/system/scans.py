"""Inputs for the tests of running, and ways to catch a run part of the way through."""

import contextlib
import signal

from program import preloaded, wait_until

SMALL = dict(alpha_s=[0.05, 0.1], Y=[10, 20, 30], chains=4, samples=2000)

# About a second of CPU, in a few chains of many journal records each.
STEADY = dict(alpha_s=0.1, Y=[20, 40], chains=3, samples=10_000,
              tables='[sampler]\nsweeps = 30\n[output]\nladders = "all"')

COLLIDER = dict(alpha_s="pdf", Y=5, chains=2, samples=1000,
                tables='[process]\nkind = "dijet"\nk_min = 35\n[collider]\nsqrt_s = 7000')

# Longer than any test.
ENDLESS = dict(alpha_s=0.1, Y=[20, 40], chains=2, samples=10**11)


def journals(bfklmpi, output="scan.h5"):
    """Largest first."""
    return sorted((bfklmpi.folder / f"{output}.journal").glob("*.records"), key=lambda path: -path.stat().st_size)


def journal_bytes(bfklmpi, output="scan.h5"):
    with contextlib.suppress(FileNotFoundError):
        return sum(path.stat().st_size for path in journals(bfklmpi, output))
    return 0


def start_and_let_work(bfklmpi, *arguments, more_bytes=1, hold=True, output="scan.h5", wrapper=(), **options):
    """Returns the job once it has added that much to the journals. With `hold`, its ranks then get no further than
    their next record until SIGUSR1 reaches them, so that the job cannot finish behind the test's back."""
    goal = journal_bytes(bfklmpi, output) + more_bytes
    job = bfklmpi.start(*arguments, wrapper=[*(preloaded(HOLD_AT=goal) if hold else []), *wrapper], **options)
    wait_until(lambda: journal_bytes(bfklmpi, output) >= goal or not job.running())
    assert job.running(), job.wait(None)
    return job


def run_and_stop(bfklmpi, *arguments, **options):
    job = start_and_let_work(bfklmpi, *arguments, **options)
    job.process.send_signal(signal.SIGUSR1)
    return job.wait(75)


def flip_bit(path, position):
    with open(path, "r+b") as file:
        file.seek(position)
        byte = file.read(1)[0]
        file.seek(position)
        file.write(bytes([byte ^ 0x10]))
