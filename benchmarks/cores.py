"""Two jobs against one, on files.

python -m benchmarks.cores DATA
"""

import os
from pathlib import Path

from benchmarks import measure


def compare(pages: Path, rounds: int = measure.ROUNDS) -> tuple[measure.Cost, int]:
    """Returns what two jobs cost, and their pages."""
    print("Files")
    first, second, *_ = sorted(os.sched_getaffinity(0))
    # Given two cores, one job already has the second for the writer.
    setups = {
        "1 job, 1 core": (1, {first}),
        "1 job, 2 cores": (1, {first, second}),
        "2 jobs, 2 cores": (2, {first, second}),
    }
    runs = [
        [measure.harvest(pages, "--jobs", jobs, cores=cores) for jobs, cores in setups.values()] for _ in range(rounds)
    ]
    medians = [measure.median(one) for one in zip(*runs, strict=True)]
    for label, median in zip(setups, medians, strict=True):
        measure.show(label, *median)
    (alone, _), (helped, _), (two, scanned) = medians
    measure.ratio("2 jobs / 1 job on 1 core", alone.seconds / two.seconds)
    measure.ratio("2 jobs / 1 job on 2 cores", helped.seconds / two.seconds)
    measure.ratio("the first process, ms of CPU a page", 1000 * two.own_cpu / scanned)
    return two, scanned


if __name__ == "__main__":
    measure.main(compare, __doc__)
