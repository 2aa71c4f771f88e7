"""Measure the product's speed beside its peers, in one run. It needs Linux, two idle cores and 3 GB of disk.

python -m benchmarks DATA
"""

from pathlib import Path

from benchmarks import cores, fanout, measure, over_http, rejudge, routes, scale, scan, wet


def compare(pages: Path) -> None:
    for benchmark in (scan, over_http, cores, rejudge, wet, scale, fanout, routes):
        benchmark.compare(pages)
        print(flush=True)


measure.main(compare, __doc__)
