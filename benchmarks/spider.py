"""The peer of a whole harvest: a plain Scrapy spider that only lists unknown words.

python -m benchmarks.spider URLS KNOWN_WORDS OUTPUT.jsonl
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

import scrapy
from scrapy.crawler import CrawlerProcess
from scrapy.http import Response

_WORD = re.compile(r"[^\W\d_]+")
_SUFFIXES = ("ade", "age", "ance", "ement", "ence", "erie", "tion")
_ENDINGS = (*_SUFFIXES, *(suffix + "s" for suffix in _SUFFIXES))


class UnknownWords(scrapy.Spider):
    name = "unknown-words"
    known: frozenset[str]

    def parse(self, response: Response) -> Iterator[dict[str, object]]:
        text = " ".join(response.xpath("//text()[not(parent::script or parent::style)]").getall())
        words = {word for word in _WORD.findall(text.lower()) if word.endswith(_ENDINGS)}
        yield {"url": response.url, "words": sorted(words - self.known)}


def main(urls: Path, known: Path, output: Path) -> None:
    process = CrawlerProcess(
        {
            "CONCURRENT_REQUESTS_PER_DOMAIN": 16,
            "DOWNLOAD_DELAY": 0,
            "FEEDS": {output: {"format": "jsonlines", "overwrite": True}},
            "HTTPPROXY_ENABLED": False,
            "LOG_LEVEL": "ERROR",
            # It would follow a page's own redirection to a real host.
            "METAREFRESH_ENABLED": False,
            "TELNETCONSOLE_ENABLED": False,
        }
    )
    process.crawl(UnknownWords, start_urls=urls.read_text().split(), known=frozenset(known.read_text().split("\n")))
    process.start()


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
