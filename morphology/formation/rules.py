"""The rules of suffixation and of prefixation that a lexicon's own words follow, in every category."""

import json
import logging
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from math import log
from pathlib import Path
from typing import Any, NamedTuple

from morphology.cache import cached
from morphology.formation.pairs import Pair
from morphology.formation.schemes import Option, Scheme, coincidence_odds, strengths_of
from morphology.guesser.analysis import OPEN_CLASSES
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Category

logger = logging.getLogger(__name__)

VERSION = 2
"""Part of the cache's key: raise it when learning changes."""
SHORTEST_STEM = 3
LONGEST_SUFFIX, LONGEST_BASE_ENDING, LONGEST_PREFIX = 9, 4, 9
SHORTEST_HEAD = 6
"""A shorter word is the end of too many others by chance to teach a prefix."""
LEMMAS_AN_EXAMPLE = 20_000
"""A rule needs two examples, and one more for each such number of lemmas."""
MOST_RULES = 14
"""For one ending and one category."""
GIVEN_STRENGTH = 0.05

_Lemmas = Mapping[Category, list[str]]


class SuffixRule(NamedTuple):
    base_ending: str
    base_category: Category
    log_strength: float


def may_derive(word: str, base: str) -> bool:
    """A base is shorter than its word or, as *-isme* and *-logie* are, as long and earlier in the alphabet.

    That is a strict order, so no chain of bases runs in a circle.
    """
    return (len(word), word) > (len(base), base.lower())


class Rules:
    def __init__(self, lexicon: Lexicon, pairs: Iterable[Pair] = ()) -> None:
        stored = cached("formation", f"{VERSION} {lexicon.morphology_key}", lambda path: _learn(lexicon, path), _read)
        self.suffixes: dict[tuple[str, Category], list[SuffixRule]] = defaultdict(list)
        """By the ending and the category of the derived word, the strongest first."""
        for ending, category, base_ending, base_category, log_strength in stored["suffixes"]:
            self.suffixes[ending, Category(category)].append(
                SuffixRule(base_ending, Category(base_category), log_strength)
            )
        self.prefixes: dict[str, dict[str, int]] = stored["prefixes"]
        """How many lemmas of each category are another one with this prefix."""
        self._add(pairs, lexicon)

    def _add(self, pairs: Iterable[Pair], lexicon: Lexicon) -> None:
        """Pairs name no category, so a rule that they bring serves for any that the lexicon leaves open."""
        taught = Counter[tuple[Scheme, Category, Category]]()
        for base, word in pairs:
            for category in sorted(lexicon.categories(word).intersection(OPEN_CLASSES)) or OPEN_CLASSES:
                if word.endswith(base):
                    counts = self.prefixes.setdefault(word.removesuffix(base).rstrip("-"), {})
                    counts[category] = counts.get(category, 0) + 10
                for base_category in OPEN_CLASSES if word[:SHORTEST_STEM] == base[:SHORTEST_STEM] else ():
                    if lexicon.paradigm(base, base_category):
                        taught[Scheme.between(base, word), category, base_category] += 1
        for (scheme, category, base_category), examples in taught.items():
            rules = self.suffixes[scheme.word_ending, category]
            if not any(rule[:2] == (scheme.base_ending, base_category) for rule in rules):
                rules.append(SuffixRule(scheme.base_ending, base_category, log(GIVEN_STRENGTH * min(examples, 10))))


def _read(path: Path) -> dict[str, Any]:
    return dict(json.loads(path.read_text(encoding="utf-8")))


def _learn(lexicon: Lexicon, path: Path) -> None:
    lemmas = {
        category: [one for one in lexicon.lemmas(category) if one.isalpha() and one.islower()]
        for category in OPEN_CLASSES
    }
    total = sum(map(len, lemmas.values()))
    if total > LEMMAS_AN_EXAMPLE:
        logger.info("learning word formation from %s lemmas; this is done once", f"{total:,}")
    fewest = 2 + total // LEMMAS_AN_EXAMPLE
    path.write_text(
        json.dumps({"suffixes": _suffix_rules(lemmas, fewest), "prefixes": _prefixes(lemmas, fewest)}), encoding="utf-8"
    )


def _suffix_rules(lemmas: _Lemmas, fewest: int) -> list[tuple[str, str, str, str, float]]:
    """A base's category rides on its ending, so that the schemes of all categories compete for each word."""
    by_stem = defaultdict(list)
    for category, bases in lemmas.items():
        for base in bases:
            for length in range(max(SHORTEST_STEM, len(base) - LONGEST_BASE_ENDING), len(base) + 1):
                by_stem[base[:length]].append((base, f"{base[length:]}\t{category}"))
    rows = []
    for category, words in lemmas.items():
        options = {word: _options(word, by_stem) for word in words}
        matches = Counter(scheme for found in options.values() for scheme, _, _ in found)
        options = {word: [one for one in found if matches[one[0]] >= fewest] for word, found in options.items()}
        taken = Counter[str]()
        for scheme, strength in sorted(
            strengths_of(options, Counter(), set(), rounds=2).items(), key=lambda item: -item[1]
        ):
            taken[scheme.word_ending] += 1
            if taken[scheme.word_ending] <= MOST_RULES:
                base_ending, base_category = scheme.base_ending.split("\t")
                rows.append((scheme.word_ending, category.value, base_ending, base_category, round(log(strength), 2)))
    return rows


def _options(word: str, by_stem: Mapping[str, list[tuple[str, str]]]) -> list[Option]:
    return [
        (Scheme(word[length:], ending), base, coincidence_odds(length))
        for length in range(max(SHORTEST_STEM, len(word) - LONGEST_SUFFIX), len(word))
        for base, ending in by_stem.get(word[:length], ())
        if ending[0] != word[length] and may_derive(word, base)
    ]


def _prefixes(lemmas: _Lemmas, fewest: int) -> dict[str, dict[str, int]]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for category, words in lemmas.items():
        known = set(words)
        for word in words:
            # The longest head alone, or *sur-* would also teach *surré-*.
            cuts = range(1, min(LONGEST_PREFIX, len(word) - SHORTEST_HEAD) + 1)
            if cut := next((cut for cut in cuts if word[cut:] in known), 0):
                counts[word[:cut]][category] += 1
    return {prefix: dict(found) for prefix, found in counts.items() if found.total() >= fewest // 2 + 1}
