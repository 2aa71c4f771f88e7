"""The scan of one page: read it, then observe it. Once built, a scanner does no I/O."""

import zlib
from collections import Counter, defaultdict
from hashlib import sha1

from filters.context.pipeline import ContextFilters
from filters.language.language import Language
from harvester.readers.document import Document
from harvester.readers.formats import read_page
from harvester.readers.page import Failure, Page
from harvester.readers.refusal import Refusal
from harvester.scan.cooccurrence import Cooccurrences
from harvester.scan.observations import FEW_REJECTED, Use, is_unopposed, observations_of, use_at, with_few_rejected
from harvester.scan.relatives import Relatives
from harvester.scan.result import ScanResult
from harvester.scan.setup import ScanSetup
from harvester.scan.token_kinds import TokenKinds
from harvester.scan.tokens import Tokens
from harvester.scan.unknown import Span, UnknownForms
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
        self._unknown = UnknownForms(setup.profile, setup.targets, self.lexicon, given)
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
        spans = self._without_repeated_names(spans, document, filters)
        limit = MAX_OCCURRENCES * (WIDER if self.setup.targets.everything else 1)
        dropped["occurrences"] = len(spans[limit:])
        nearby = Cooccurrences(document, tokens, filters, self._relatives)
        observations: list[Observation] = []
        cooccurrences: list[Cooccurrence] = []
        for form, uses in self._uses(spans[:limit], document, filters).items():
            has_suffix = bool(self._unknown.singular(form))
            if not has_suffix:
                uses = with_few_rejected(uses)
            observations += observations_of(form, uses, document, tokens)
            if has_suffix or any(map(is_unopposed, uses)):
                cooccurrences += nearby.of(form, uses)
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

    def _without_repeated_names(self, spans: list[Span], document: Document, filters: ContextFilters) -> list[Span]:
        """Most unknown forms are names and code. Unless they have a wanted suffix, their first few places will do."""
        text, met, kept = document.text, Counter[str](), []
        for span in spans:
            written = text[span.start : span.end]
            if met[written] < FEW_REJECTED or not filters.is_name_or_code(document.hit(*span)):
                kept.append(span)
                met[written] += not self._unknown.singular(written.lower())
        return kept

    def _uses(self, spans: list[Span], document: Document, filters: ContextFilters) -> dict[str, list[Use]]:
        text, uses = document.text, defaultdict(list)
        for span in spans:
            seam = document.last_seam(*span)
            if not self._unknown.are_two_words(text[span.start : seam], text[seam : span.end]):
                uses[text[span.start : span.end].lower()].append(use_at(span, document, filters))
        return uses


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
