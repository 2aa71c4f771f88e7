"""The whole harvest over loopback HTTP, storage included, beside a Scrapy spider.

python -m benchmarks.over_http DATA
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import measure
from benchmarks.corpus import html_of
from benchmarks.page_server import serving
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import load_profile


def compare(pages: Path) -> None:
    print("Over loopback HTTP")
    with TemporaryDirectory() as folder, serving(pages) as server:
        urls, known, items = (Path(folder, name) for name in ("urls.txt", "known.txt", "items.jsonl"))
        urls.write_text("".join(f"{server}/{number}\n" for number in range(len(html_of(pages)))))
        known.write_text("\n".join(load_lexicon(load_profile()).forms()))

        spider = measure.run(sys.executable, "-m", "benchmarks.spider", urls, known, items)
        listed = len(items.read_text().splitlines())
        measure.show("Scrapy spider", spider, listed)
        ours, scanned = measure.median([measure.harvest("--urls", urls, "--delay", 0) for _ in range(measure.ROUNDS)])
        measure.show("webaffix", ours, scanned)
    measure.ratio("webaffix / Scrapy", (scanned / ours.seconds) / (listed / spider.seconds))
    measure.ratio("the first process, ms of CPU a page", 1000 * ours.own_cpu / scanned)


if __name__ == "__main__":
    measure.main(compare, __doc__)
