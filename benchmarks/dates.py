"""Compare the dates of pages with labels, beside htmldate's.

python -m benchmarks.dates DATA LABELS

LABELS is a TSV file with the columns `path`, from the folder of pages, and `date`: the day of publication that the page
shows, as 2015-06-18, or nothing.
"""

import csv
import sys
import time
from collections.abc import Callable
from pathlib import Path

from htmldate import find_date

from benchmarks.corpus import pages_in
from harvester.readers.formats import read_page
from harvester.readers.page import Page, timestamp
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import load_profile

Dater = Callable[[Page], str | None]


def compare(pages: Path, labels: Path) -> None:
    with labels.open(encoding="utf-8-sig", newline="") as file:
        rows = [(pages / row["path"], row["date"]) for row in csv.DictReader(file, delimiter="\t")]
    labelled = [(Page(path.as_uri(), "", path.read_bytes(), timestamp()), day) for path, day in rows]
    profile = load_profile()
    lexicon = load_lexicon(profile)
    daters: dict[str, Dater] = {
        "webaffix, with reading the text": lambda page: read_page(page, lexicon, profile).published,
        "htmldate": lambda page: find_date(page.body, original_date=True, url=page.url),
        "htmldate, fast": lambda page: find_date(page.body, original_date=True, url=page.url, extensive_search=False),
    }
    html = [(page, day) for page, day in labelled if page.url.endswith(".html")]
    for title, sample in (("All pages", labelled), ("HTML alone, which is all that htmldate is meant for", html)):
        print(f"{title}: {sum(bool(day) for _, day in sample)} of {len(sample)} show a date")
        for name, dater in daters.items():
            print(f"  {name:32} {_score(dater, sample)}")


def _score(dater: Dater, sample: list[tuple[Page, str]]) -> str:
    dater(sample[0][0])
    start = time.process_time()
    found = [((dater(page) or "")[:10], day) for page, day in sample]
    cost = 1000 * (time.process_time() - start) / len(sample)
    counts = {
        "right": sum(guess == day != "" for guess, day in found),
        "earlier": sum("" < guess < day for guess, day in found),
        "later": sum("" < day < guess for guess, day in found),
        "missed": sum(guess == "" != day for guess, day in found),
        "given to undated pages": sum(day == "" != guess for guess, day in found),
    }
    return ", ".join(f"{count} {name}" for name, count in counts.items()) + f"; {cost:.1f} ms of CPU a page"


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    compare(pages_in(Path(sys.argv[1])), Path(sys.argv[2]))
