"""Sum the vocabularies of many pages. The writer does this alone, however many processes scan."""

import json
import secrets
from collections import Counter
from collections.abc import Sequence

from harvester.text import accelerator

_FACTOR = secrets.randbits(64) | 1
"""Random, so that no page can be made of words that collide."""


def counts_as_json(vocabularies: Sequence[str]) -> str:
    """An object that gives each word its count. A vocabulary is words of letters and hyphens, between spaces."""
    if accelerator.enabled:
        return accelerator.native.count_words(" ".join(vocabularies).encode(), _FACTOR).decode()
    counts: Counter[str] = Counter()
    for vocabulary in vocabularies:
        counts.update(vocabulary.split())
    return json.dumps(counts, ensure_ascii=False)
