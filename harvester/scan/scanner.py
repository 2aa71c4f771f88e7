"""The scan: a page's bytes in; occurrences, verdicts and evidence out. Once built, a scanner does no I/O."""

import zlib
from hashlib import sha1
from itertools import chain

from filters.pipeline import Filters
from harvester.page import Failure, Links, Page, Reading
from harvester.scan.cooccurrence import Cooccurrence
from harvester.scan.newness import Newness
from harvester.scan.occurrences import Occurrences, unknown_words
from harvester.scan.setup import ScanSetup
from harvester.scan.vocabulary import vocabulary_of
from harvester.text.dates import publication_date
from harvester.text.links import links_of
from harvester.text.prose import Prose, Searchable, read_prose
from harvester.text.refusal import Refusal
from harvester.text.words import Endings
from morphology.lexicon import load_lexicon
from morphology.pairs import read_pairs
from morphology.prediction import BasePredictor
from storage.records import Document, Evidence, Findings, Occurrence, Verdict

Observations = tuple[tuple[Occurrence, ...], tuple[Verdict, ...], tuple[Evidence, ...]]


class Scanner:
    def __init__(self, setup: ScanSetup) -> None:
        profile = setup.profile
        self.setup = setup
        self.lexicon = load_lexicon(profile, setup.lexicons, setup.known)
        pairs = chain(setup.accepted, *(read_pairs(path, profile) for path in setup.pairs))
        self._filters = Filters(profile, self.lexicon, setup.filters)
        self._newness = Newness(profile, self.lexicon, BasePredictor(self.lexicon, profile, pairs), self._filters)
        self._endings = Endings(suffix + number for suffix in profile.suffixes for number in ("", profile.plural))
        self._stop_words = tuple(dict.fromkeys(f" {word} " for word in profile.stop_words))

    def read(self, page: Page) -> Reading:
        """A page that cannot be read gives a failure with its reason."""
        try:
            prose = read_prose(page, self.lexicon)
        except Refusal as refusal:
            return Reading(failure=Failure(page.url, refusal.reason, refusal.detail))
        links, meta = links_of(prose.html) if prose.html and page.links else (Links(), ())
        if page.index:
            return Reading(document=_document(page, prose), links=links, meta=meta)
        return Reading(self._findings(page, prose), links=links, meta=meta)

    def observe(self, prose: Searchable) -> Observations:
        hits = list(unknown_words(prose, self._endings, self._newness))
        if not hits:
            return (), (), ()
        filters = self._filters.page(prose.text)
        occurrences = Occurrences(prose, filters)
        for unknown, start in hits:
            occurrences.judge(unknown, start)
        cooccurrence = Cooccurrence(prose, filters, self._newness)
        verdicts, evidence = [], []
        for (word, suffix), uses in occurrences.uses.items():
            verdict, bases = self._newness.weigh(word, suffix)
            verdicts.append(verdict)
            evidence += [found for base in bases if (found := cooccurrence.evidence(word, uses, base))]
        return tuple(occurrences.records.values()), tuple(verdicts), tuple(evidence)

    def _findings(self, page: Page, prose: Prose) -> Findings:
        occurrences, verdicts, evidence = self.observe(prose)
        published = page.published
        if verdicts and prose.html and not published:
            published = publication_date(prose.html, prose.front_matter, page.fetched_at)
        vocabulary = vocabulary_of(prose, self._stop_words) if self.setup.vocabulary else ""
        return Findings(
            page.url, page.site, _digest(prose), page.fetched_at, published, occurrences, verdicts, evidence, vocabulary
        )


def _document(page: Page, prose: Prose) -> Document:
    packed, text = zlib.compress(page.body, 1), prose.text.strip()
    return Document(
        page.url, page.site, _digest(prose), page.fetched_at, page.published, page.content_type, packed, text
    )


def _digest(prose: Prose) -> int:
    return int.from_bytes(sha1(prose.layout.low_bytes, usedforsecurity=False).digest()[:8], signed=True)
