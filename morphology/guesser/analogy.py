"""The default guesser: long endings, productive paradigms, known words behind a prefix, and a corpus."""

import logging
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from functools import cache, lru_cache

from morphology.endings import Example, Smoothing, cached_endings
from morphology.guesser.analysis import OPEN_CLASSES, Analysis, Cell, Lexeme, analysis_of, lexemes
from morphology.guesser.derivation import Derivations
from morphology.lexicon.lexicon import Lexicon

log = logging.getLogger(__name__)

THRESHOLD = 0.3
SMOOTHING = Smoothing(caution=2, least_weight=1)
PRODUCTIVE = 5
"""A paradigm with fewer lemmas than this teaches proportionally less."""
SMALL_LEXICON = 1000
"""Fewer lemmas are scaled up to this many, or smoothing would drown all that they teach."""
SHORTEST_HEAD = 4
HEAD_SHARE = 0.03

# Each multiplies the weight that a reading has from its ending.
PREFIXED_ODDS = 4.0
COMPOUND_ODDS = 2.5
CONVERTED_ODDS = 3.0
COMPLETING_ODDS = 30.0
TWIN_ODDS = 20.0
HOMONYM_ODDS = 4.0
KNOWN_ODDS = 0.1
PHRASE_ODDS = 0.1
ATTESTED_ODDS = 10.0
MISSING_ODDS = 0.99

Reading = tuple[Analysis, ...]
"""The entries that one lemma has for a form, such as a noun and an adjective, all with the same score."""


class AnalogyGuesser:
    def __init__(self, lexicon: Lexicon, prefixes: Container[str] = (), corpus: Container[str] = ()) -> None:
        self._lexicon = lexicon
        self._prefixes = prefixes
        self._corpus = corpus
        self._endings = cached_endings("guesser", f"2 {lexicon.morphology_key} {PRODUCTIVE}", self._examples, SMOOTHING)
        self._derivations = Derivations(lexicon)
        self._cells = cache(lambda outcome: [Cell.parse(text) for text in outcome.split("\n")])
        self._heads = lru_cache(64)(self._find_heads)

    def analyses(self, form: str, least: float = 0) -> list[Analysis]:
        """Paradigms that spell the same forms pool their scores."""
        readings = [*self._by_ending(form), *self._by_head(form)]
        weights = [
            reading[0].score
            * self._lexicon_odds(reading, form)
            * self._derivations.odds(reading[0].lemma, reading[0].paradigm)
            * self._corpus_odds(reading, form)
            for reading in readings
        ]
        total = sum(weights)
        pooled = _pooled(
            analysis.scored(weight / total)
            for reading, weight in zip(readings, weights, strict=True)
            if weight
            for analysis in [one for one in reading if not one.known] or reading
        )
        return [analysis for analysis in pooled if analysis.score >= least]

    def _by_ending(self, form: str) -> Iterator[Reading]:
        for outcome, share in self._endings.outcomes(form):
            cells = self._cells(outcome)
            if reading := tuple(filter(None, (cell.analyse(form, self._lexicon, share) for cell in cells))):
                yield reading

    def _by_head(self, form: str) -> Iterator[Reading]:
        """*Surproduisons* inflects as *produisons* does, however rare that paradigm is."""
        for start in range(max(1, len(form) - SHORTEST_HEAD + 1)):
            prefix = form[:start]
            if prefix and not self._is_prefix(prefix):
                continue
            share = min(1.0, HEAD_SHARE * 2 ** (len(form) - start - SHORTEST_HEAD)) if prefix else HEAD_SHARE
            by_lemma = defaultdict(list)
            for lemma, paradigm in self._lexicon.readings(form[start:]):
                if paradigm.category in OPEN_CLASSES:
                    by_lemma[lemma].append(analysis_of(prefix + lemma, paradigm, lemma, share, self._lexicon))
            yield from map(tuple, by_lemma.values())

    def _is_prefix(self, start: str) -> bool:
        return start.endswith("-") or start in self._prefixes

    def _lexicon_odds(self, reading: Reading, form: str) -> float:
        """The lemma may be listed already, be built on a listed one, or be a listed form of another category.

        A reading that the lexicon has in part, such as a verb without its participial adjective, is the likeliest.
        """
        lemma = reading[0].lemma
        if listed := [(self._lexicon.paradigm(lemma, one.category), one.paradigm) for one in reading if one.known]:
            if any(real != guessed for real, guessed in listed):
                return 0.0
            return KNOWN_ODDS if len(listed) == len(reading) else COMPLETING_ODDS
        if twins := [paradigm for other, paradigm in self._lexicon.readings(form) if other == lemma]:
            same = any(twin.endings == one.paradigm.endings for twin in twins for one in reading)
            return TWIN_ODDS if same else HOMONYM_ODDS
        if " " in form and len(reading[0].paradigm.endings) > 1:
            return PHRASE_ODDS
        for head in self._heads(lemma):
            if all(self._lexicon.paradigm(head, one.category) == one.paradigm for one in reading):
                return PREFIXED_ODDS if self._is_prefix(lemma.removesuffix(head)) else COMPOUND_ODDS
        return CONVERTED_ODDS if lemma in self._lexicon else 1.0

    def _find_heads(self, lemma: str) -> list[str]:
        """The known forms that it ends in, the longest first."""
        return [lemma[start:] for start in range(1, len(lemma) - SHORTEST_HEAD + 1) if lemma[start:] in self._lexicon]

    def _corpus_odds(self, reading: Reading, form: str) -> float:
        """Other forms of the table speak for it when the corpus has them, unless the lexicon explains them."""
        if not self._corpus:
            return 1.0
        others = {other for analysis in reading for other in analysis.paradigm.forms(analysis.lemma)} - {form}
        new = [other for other in others if other not in self._lexicon]
        attested = sum(other in self._corpus for other in new)
        return ATTESTED_ODDS ** min(attested, 50) * MISSING_ODDS ** (len(new) - attested)

    def _examples(self) -> Iterator[Example]:
        """Each lemma counts once, shared among its forms, so that fifty forms of a verb do not outvote a noun."""
        by_lemma: defaultdict[str, list[Lexeme]] = defaultdict(list)
        for lexeme in lexemes(self._lexicon):
            by_lemma[lexeme.lemma].append(lexeme)
        if len(by_lemma) > 10 * SMALL_LEXICON:
            log.info("learning the paradigms of %s lemmas; this is done once", f"{len(by_lemma):,}")
        scale = max(1, SMALL_LEXICON / len(by_lemma))
        for lemma, homonyms in by_lemma.items():
            cells: defaultdict[str, list[Cell]] = defaultdict(list)
            weights: defaultdict[str, float] = defaultdict(float)
            for _, paradigm, model, peers in homonyms:
                stem, forms = paradigm.stem_of(lemma), paradigm.forms(lemma)
                for form in forms if stem else ():
                    cells[form].append(Cell(paradigm.category, model, form[len(stem) :]))
                    weights[form] += scale * min(1, peers / PRODUCTIVE) / len(forms)
            for form, found in cells.items():
                yield Example(form, "\n".join(map(str, found)), max(len(cell.ending) for cell in found), weights[form])


def _pooled(analyses: Iterable[Analysis]) -> list[Analysis]:
    """Of paradigms that differ only by their tags (a gender, say), keep the likeliest, with the score of all."""
    pools = defaultdict(list)
    for analysis in analyses:
        pools[analysis.lemma, analysis.category, frozenset(analysis.paradigm.forms(analysis.lemma))].append(analysis)
    return [_likeliest(pool).scored(sum(one.score for one in pool)) if pool[1:] else pool[0] for pool in pools.values()]


def _likeliest(pool: list[Analysis]) -> Analysis:
    sums: dict[int, float] = defaultdict(float)
    for one in pool:
        sums[id(one.paradigm)] += one.score
    return max(pool, key=lambda one: sums[id(one.paradigm)])
