"""Time per page and peak memory at ten times the corpus, and with a million URLs queued.

python -m benchmarks.scale DATA
"""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import cores, measure
from benchmarks.corpus import html_of, multiply
from benchmarks.page_server import busy_seconds, serving

TIMES = 10
QUEUED = 1_000_000


def compare(pages: Path) -> None:
    _larger_corpus(pages)
    _longer_queue(pages)


def _larger_corpus(pages: Path) -> None:
    small, few = measure.median([measure.harvest(pages, "--jobs", 2) for _ in range(measure.ROUNDS)])
    with TemporaryDirectory() as folder:
        multiply(pages, Path(folder), TIMES)
        print(f"At {TIMES} times the corpus. ", end="")
        large, many = cores.compare(Path(folder), rounds=1)
    measure.show("the corpus itself, 2 jobs", small, few)
    measure.ratio("time per page, large / small", (large.seconds / many) / (small.seconds / few))
    measure.ratio("peak memory, large / small", large.megabytes / small.megabytes)


def _longer_queue(pages: Path) -> None:
    print("The same pages over HTTP, with others queued behind them")
    count = len(html_of(pages))
    with TemporaryDirectory() as folder, serving(pages) as server:

        def fetch(queued: int) -> tuple[float, measure.Cost, int]:
            with (urls := Path(folder, "urls.txt")).open("w") as file:
                file.writelines(f"{server}/{number}\n" for number in range(queued))
            cost, scanned = measure.harvest("--urls", urls, "--delay", 0, "--max-pages", count)
            return busy_seconds(server) / scanned, cost, scanned

        rounds = [(fetch(count), fetch(QUEUED)) for _ in range(measure.ROUNDS)]
    short, long = (sorted(runs)[len(runs) // 2] for runs in zip(*rounds, strict=True))
    for queued, (seconds, cost, scanned) in [(count, short), (QUEUED, long)]:
        measure.show(f"{queued:,} URLs, {1000 * seconds:.2f} ms a page", cost, scanned)
    measure.ratio("time per page, long / short", long[0] / short[0])
    measure.ratio("peak memory, long / short", long[1].megabytes / short[1].megabytes)


if __name__ == "__main__":
    measure.main(compare, __doc__)
