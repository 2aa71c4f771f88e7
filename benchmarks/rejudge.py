"""A harvest, and `rejudge` of what it stored.

python -m benchmarks.rejudge DATA
"""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import measure


def compare(pages: Path) -> None:
    harvests, judgings = [], []
    for _ in range(measure.ROUNDS):
        with TemporaryDirectory() as folder:
            db = Path(folder, "webaffix.db")
            harvests.append(measure.run(*measure.WEBAFFIX, "harvest", pages, "--db", db).seconds)
            judgings.append(measure.run(*measure.WEBAFFIX, "rejudge", "--filters", "no-typo", "--db", db).seconds)
    print(f"A harvest takes {median(harvests):.1f} s, and rejudge {median(judgings):.1f} s")
    measure.ratio("rejudge against its harvest", median(judgings) / median(harvests))


if __name__ == "__main__":
    measure.main(compare, __doc__)
