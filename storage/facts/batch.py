"""The facts of many pages, added up and written out for SQLite. A cluster's workers do this, to spare the writer."""

import json
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from hashlib import blake2b
from typing import Any, NamedTuple

from storage.facts.records import OBSERVER, Findings, Vocabulary

PAGE = 1 << 32
"""A word's two counts are summed as one number: its pages times this, plus its tokens."""


class Version(NamedTuple):
    """A page that has unknown forms. Its rows lack the ids that the database will give."""

    url: str
    site: str
    fetched_at: str
    published: str | None
    digest: int
    observations: list[tuple[Any, ...]]
    cooccurrences: list[tuple[Any, ...]]
    sentences: list[tuple[int, str]]


class Batch(NamedTuple):
    """Its strings are JSON, which SQLite reads without taking the interpreter's lock back for every row."""

    pages: int
    token_counts: str
    versions: list[Version]
    forms: str
    """The observations of each."""
    texts: dict[int, Vocabulary | bytes]
    """The vocabulary of each text, by its digest. It is packed if `vocabulary` has their sum."""
    vocabulary: str | None = None


def batch_of(pages: Sequence[Findings]) -> Batch:
    counts = [(page.url, month, page.site, tokens, page.digest) for page in pages for month, tokens in page.tokens]
    forms = Counter(observation.form for page in pages for observation in page.observations)
    versions = [_version(page) for page in pages if page.observations]
    texts: dict[int, Vocabulary | bytes] = {page.digest: page.vocabulary for page in pages if page.vocabulary}
    return Batch(len(pages), json.dumps(counts), versions, json.dumps(forms), texts)


def summed_batch_of(pages: Sequence[Findings]) -> Batch:
    """The writer then opens a text's own vocabulary only if the database has that text already."""
    batch = batch_of(pages)
    packed: dict[int, Vocabulary | bytes] = {
        digest: zlib.compress(json.dumps(words).encode(), 1) for digest, words in batch.texts.items()
    }
    return batch._replace(texts=packed, vocabulary=summed(batch.texts.values()))


def summed(vocabularies: Iterable[Vocabulary | bytes]) -> str:
    sums: dict[str, int] = {}
    so_far = sums.get
    for one in vocabularies:
        words, counts = json.loads(zlib.decompress(one)) if isinstance(one, bytes) else one
        for word, count in zip(words.split(), counts, strict=True):
            sums[word] = so_far(word, 0) + count + PAGE
    # In order, so that SQLite walks its table once.
    return json.dumps(sums, ensure_ascii=False, sort_keys=True)


def _version(page: Findings) -> Version:
    texts = [one.sentence for one in page.observations]
    texts += [text for one in page.cooccurrences for text in (one.sentence, one.relative_sentence)]
    ids = {text: _hash(text, 6) for text in dict.fromkeys(texts)}
    observations = [
        (
            *(one.form, one.fingerprint, one.signs, None if one.written == one.form else one.written),
            *(ids[one.sentence], one.start, None if one.published == page.published else one.published or ""),
            one.lookalikes,
        )
        for one in page.observations
    ]
    cooccurrences = [(*one[:6], ids[one.sentence], ids[one.relative_sentence]) for one in page.cooccurrences]
    digest = _hash(repr((OBSERVER, page.published, page.observations, page.cooccurrences)), 8)
    sentences = [(number, text) for text, number in ids.items()]
    return Version(page.url, page.site, page.fetched_at, page.published, digest, observations, cooccurrences, sentences)


def _hash(text: str, size: int) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=size).digest(), signed=True)
