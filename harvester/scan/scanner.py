"""The scan of one page: read it, then observe it. Once built, a scanner does no I/O."""

import zlib
from hashlib import sha1

from filters.context.pipeline import ContextFilters
from filters.language.language import Language
from harvester.readers.document import Document
from harvester.readers.formats import read_page
from harvester.readers.page import Failure, Page
from harvester.readers.refusal import Refusal
from harvester.scan.cooccurrence import Cooccurrences
from harvester.scan.observations import Lookalikes, is_unopposed, observations_of
from harvester.scan.relatives import Relatives
from harvester.scan.result import ScanResult
from harvester.scan.setup import ScanSetup
from harvester.scan.sieve import Sieve
from harvester.scan.token_kinds import TokenKinds
from harvester.scan.tokens import Tokens
from harvester.scan.unknown import UnknownForms
from harvester.scan.vocabulary import is_prose, vocabulary_of
from morphology.errors import InputError
from morphology.lexicon.lexicon import Lexicon, load_lexicon
from storage.facts.records import Cooccurrence, Findings, Observation
from storage.index import IndexedPage

MAX_OCCURRENCES = 20_000
"""Of unknown forms in one page, which keeps its scan to a few seconds whatever it holds."""
WIDER = 5
"""Times as many when every unknown form is sought."""


class Scanner:
    def __init__(self, setup: ScanSetup) -> None:
        self.setup = setup
        given = load_lexicon(setup.profile, setup.lexicons)
        self.lexicon = _reference_lexicon(setup, given)
        self._language = Language(setup.language, self.lexicon)
        self._unknown = UnknownForms(setup.profile, setup.targets, self._language, given)
        self._kinds = TokenKinds(self._unknown, setup.language.elisions)
        self._relatives = Relatives(setup.profile, setup.targets, self._language, self._unknown)

    def scan(self, page: Page) -> ScanResult:
        """A page that cannot be read gives a failure with its reason."""
        try:
            document = read_page(page, self.lexicon, self.setup.language)
        except Refusal as refusal:
            return ScanResult(failure=Failure(page.url, refusal.reason, refusal.detail))
        dropped = {"links": document.links.dropped}
        findings = None if page.index else self._observe(page, document, dropped)
        indexed = _for_the_index(page, document) if page.index else None
        return ScanResult(findings, indexed, None, document.links, document.directives, tuple(dropped.items()))

    def _observe(self, page: Page, document: Document, dropped: dict[str, int]) -> Findings:
        tokens, filters = Tokens(document.text), ContextFilters(document.text, self._language)
        spans, are_words = self._kinds.sort(tokens)
        sieve = Sieve(document, filters, self._unknown)
        limit = MAX_OCCURRENCES * (WIDER if self.setup.targets.everything else 1)
        uses_by_form, dropped["occurrences"] = sieve.uses(spans, limit)
        lookalikes = Lookalikes(tokens)
        nearby = Cooccurrences(document, tokens, filters, self._relatives)
        observations: list[Observation] = []
        cooccurrences: list[Cooccurrence] = []
        for form, uses in uses_by_form.items():
            observations += observations_of(form, uses, document, lookalikes)
            if telling := uses if self._unknown.singular(form) else list(filter(is_unopposed, uses)):
                cooccurrences += nearby.of(form, telling)
        dropped["cooccurrences"] = nearby.dropped
        prose = is_prose(tokens, self.setup.language)
        return Findings(
            page.url,
            page.site,
            _digest(document.text),
            page.fetched_at,
            document.published,
            tuple(dict.fromkeys(observations)),
            tuple(cooccurrences),
            tokens=document.tokens_by_month(tokens.total * prose),
            vocabulary=vocabulary_of(tokens, are_words, document.code) if prose and self.setup.vocabulary else None,
        )


def _reference_lexicon(setup: ScanSetup, given: Lexicon) -> Lexicon:
    """The profile's own, unless the user's profile names a missing file and `--lexicon` stands in for it."""
    try:
        return load_lexicon(setup.language) if setup.lexicons else given
    except InputError:
        return given


def _for_the_index(page: Page, document: Document) -> IndexedPage:
    packed, text = zlib.compress(page.body, 1), document.text
    return IndexedPage(
        page.url, page.site, _digest(text), page.fetched_at, page.published, page.content_type, packed, text.strip()
    )


def _digest(text: str) -> int:
    """A hash of the low byte of each character. Databases hold it, so it cannot change."""
    low_bytes = text.encode("utf-32-le")[::4]
    return int.from_bytes(sha1(low_bytes, usedforsecurity=False).digest()[:8], signed=True)
