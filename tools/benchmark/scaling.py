"""How the time grows with ranks, threads and the size of a scan."""

from collections.abc import Iterator
from dataclasses import replace

from figures import Figure
from runs import Bench, Job, plain_write

TINY_TASKS = Job({"scan.Y": 1, "scan.samples": 1, "output.bins": 1, "output.ladders": 0}, chains=10**6, ranks=2)


def start_up_seconds(bench: Bench, ranks: int) -> float:
    """Of a run with one trial a rank: the launch, each rank's tables, and an all but empty file."""
    return bench.run(Job({"scan.samples": 1}, chains=ranks, ranks=ranks)).wall_seconds


def two_rank_rounds(bench: Bench) -> Iterator[list[Figure]]:
    """One rank takes about three times `bench.seconds`."""
    job = replace(bench, seconds=2.3 * bench.seconds).sized(Job(ranks=1))
    for _ in range(bench.repeats):
        one, two = (bench.run(replace(job, ranks=ranks)).wall_seconds for ranks in (1, 2))
        yield [Figure("seconds on one rank", one), Figure("two ranks: speed over one's", one / two, 1.85)]


def rank_rounds(bench: Bench) -> Iterator[list[Figure]]:
    job = replace(bench, seconds=2 * bench.seconds).sized(Job(ranks=2))
    for _ in range(bench.repeats):
        one, two, threaded, many = (bench.run(replace(job, ranks=ranks, threads=threads)).wall_seconds
                                    for ranks, threads in [(1, 1), (2, 1), (1, 2), (64, 1)])
        start_two, start_many = start_up_seconds(bench, 2), start_up_seconds(bench, 64)
        handing_out = bench.run(TINY_TASKS)
        yield [
            Figure("seconds on two ranks", two),
            Figure("two threads: speed over one's", one / threaded, 1.8),
            Figure("64 ranks: time over two's, start-up aside", (many - start_many) / (two - start_two), most=1.15),
            Figure("  seconds of start-up", start_many),
            Figure("tiny tasks a second on two ranks", TINY_TASKS.chains / handing_out.phase("sampling"), 10_000),
            Figure("  and merged a second", TINY_TASKS.chains / handing_out.phase("merge")),
            Figure("  peak MB of rank 0", handing_out.peak_megabytes),
        ]


def growing_jobs(size: int) -> dict[str, Job]:
    """Each has `size` times the work of size 1. The points share one range of Y, and so cost the same."""
    step = 1 / size
    rapidities = f"{{from={step / 2 + 5},to={25 - step / 2},step={step}}}"
    return {
        "points": Job({"scan.Y": rapidities}, chains=8),
        "chains": Job({"scan.samples": 1000, "output.ladders": 5}, chains=1000 * size),
    }


def stored_size_rounds(bench: Bench) -> Iterator[list[Figure]]:
    """A virtual machine may be slow to grow its page cache, so a plain write of as many bytes sets the target too."""
    for _ in range(bench.repeats):
        small, large = (bench.run(Job({"scan.samples": 20_000 * size, "output.ladders": "all"}, chains=10))
                        for size in (1, 10))
        plain_small, plain_large = (plain_write(2 * run.file_bytes).wall_seconds for run in (small, large))
        ratio, plain_ratio = large.wall_seconds / small.wall_seconds, plain_large / plain_small
        megabytes = large.file_bytes / 1e6
        yield [Figure("ten times the stored ladders: time", ratio),
               Figure("  a plain write of the journals' and the file's bytes: time", plain_ratio),
               Figure("  ours over the larger of that and 11", ratio / max(plain_ratio, 11), most=1),
               Figure("  peak MB", large.peak_megabytes, most=200),
               Figure("MB of ladders sampled and journalled a second", megabytes / large.phase("sampling")),
               Figure("MB merged, synced and read back a second", megabytes / large.phase("merge")),
               Figure("MB written plainly a second", 2 * megabytes / plain_large)]


def size_rounds(bench: Bench) -> Iterator[list[Figure]]:
    for _ in range(bench.repeats):
        figures = []
        for (name, small_job), large_job in zip(growing_jobs(1).items(), growing_jobs(10).values()):
            small, large = bench.run(small_job), bench.run(large_job)
            figures.append(Figure(f"ten times the {name}: time", large.wall_seconds / small.wall_seconds, most=11))
            figures.append(Figure("  peak MB", large.peak_megabytes, most=200))
        yield figures
