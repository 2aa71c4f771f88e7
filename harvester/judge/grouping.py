"""From forms to lexemes, by what the analyser reads in each form, by their contexts and by one another."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache
from math import prod
from typing import NamedTuple

from filters.context.signs import Cue
from morphology.formation.analyser import Analyser, Reading, probabilities
from morphology.formation.derivation import Lexeme, Process
from morphology.profile import Category

_NOUN, _VERB, _ADJECTIVE, _ADVERB = Category.NOUN, Category.VERB, Category.ADJECTIVE, Category.ADVERB
ODDS = {
    Cue.DETERMINER: {_NOUN: 5.0, _VERB: 0.5, _ADVERB: 0.2},
    Cue.AFTER_SUBJECT: {_VERB: 20.0},
    Cue.AFTER_AUXILIARY: {_VERB: 3.0, _ADJECTIVE: 2.0, _NOUN: 0.3},
    Cue.AFTER_DEGREE_WORD: {_ADJECTIVE: 5.0, _ADVERB: 3.0, _NOUN: 0.5},
    Cue.AFTER_NOUN: {_ADJECTIVE: 4.0, _VERB: 1.5, _NOUN: 0.6},
}
"""By how much each category gains or loses when every use of a form has this cue."""
INFINITIVE_ODDS = 8.0
SIBLING_ODDS = 8.0
"""For a lexeme that another form surely belongs to."""
LEAST_SHARE = 1e-4


class Entry(NamedTuple):
    """A lexeme as the pages have it."""

    lemma: str
    pos: Category
    forms: tuple[str, ...]
    """The commonest first."""
    readings: Sequence[Reading] = ()
    """Those of its commonest form as this lexeme."""

    def is_suffixed(self, word: str, pos: Category) -> bool:
        """Whether it is this word with a wanted suffix, and no compound that only ends like one."""
        step = self.readings[0].step if self.readings else None
        return (self.lemma, self.pos) == (word, pos) and not (step and step.process is Process.COMPOUND)


class Grouper:
    def __init__(self, analyser: Analyser, stem_of: Callable[[str], str], plural: str) -> None:
        self._analyser = analyser
        self._stem_of = stem_of
        self._plural = plural
        self._read = lru_cache(3_000)(self._readings)

    def entries(self, signs: Mapping[str, Sequence[int]], reviewed: Collection[str] = ()) -> list[Entry]:
        """`signs` has, for each form, those of its uses that no filter objects to. A form with none is not analysed."""
        used = sorted((form for form in signs if signs[form]), key=lambda form: (-len(signs[form]), form))
        beliefs = {form: self._beliefs(form, signs[form]) for form in used}
        # A review stays with its word, however later forms would have it read.
        decided = set(map(_solid, reviewed))
        for form, own in beliefs.items():
            beliefs[form] = {one: belief for one, belief in own.items() if _solid(one.lemma) in decided} or own
        chosen = _agree(beliefs)
        groups = defaultdict(list)
        for form in used:
            groups[_solid(chosen[form].lemma)].append(form)
        of_form = {_solid(form): key for key, forms in groups.items() for form in forms}
        for form in sorted(signs.keys() - chosen.keys()):
            singular = _solid(form.removesuffix(self._plural))
            key = _solid(form) if _solid(form) in groups or singular not in groups else singular
            groups[of_form.get(_solid(form), key)].append(form)
        return [self._entry(forms, chosen, signs, reviewed) for forms in groups.values()]

    def _entry(
        self,
        forms: list[str],
        chosen: Mapping[str, Lexeme],
        signs: Mapping[str, Sequence[int]],
        reviewed: Collection[str],
    ) -> Entry:
        votes = Counter[Category]()
        for form in filter(chosen.__contains__, forms):
            votes[chosen[form].category] += len(signs[form])
        if not votes:
            return Entry(next(filter(reviewed.__contains__, forms), forms[0]), _NOUN, tuple(forms))
        pos = max(sorted(votes), key=votes.__getitem__)
        main = next(form for form in forms if form in chosen and chosen[form].category is pos)
        lexeme = chosen[main]
        lemma = next((one for one in sorted(reviewed) if _solid(one) == _solid(lexeme.lemma)), lexeme.lemma)
        readings = [reading for reading in self._read(main) if reading.lexeme == lexeme]
        return Entry(lemma, pos, (main, *(form for form in forms if form != main)), readings)

    def _readings(self, form: str) -> list[Reading]:
        stem, every = self._stem_of(form), self._analyser.readings(form)
        fits = {lemma: self._stem_of(lemma) == stem for lemma in {reading.lexeme.lemma for reading in every}}
        found = [reading for reading in every if fits[reading.lexeme.lemma]] or [
            Reading(Lexeme(form, _NOUN), None, {}, 0)
        ]
        shares = probabilities(found)
        return [one for one, share in zip(found, shares, strict=True) if share >= LEAST_SHARE or one.step is None]

    def _beliefs(self, form: str, signs: Sequence[int]) -> dict[Lexeme, float]:
        times = Counter(signs).items()
        shares = {
            cue: sum(count for one, count in times if one & cue) / len(signs)
            for cue in (*ODDS, Cue.AFTER_INFINITIVE_MARKER)
        }
        beliefs: dict[Lexeme, float] = defaultdict(float)
        readings = self._read(form)
        for reading, share in zip(readings, probabilities(readings), strict=True):
            beliefs[reading.lexeme] += share
        for lexeme in beliefs:
            beliefs[lexeme] *= prod(odds.get(lexeme.category, 1.0) ** shares[cue] for cue, odds in ODDS.items())
            if lexeme == (form, _VERB):
                beliefs[lexeme] *= INFINITIVE_ODDS ** shares[Cue.AFTER_INFINITIVE_MARKER]
        total = sum(beliefs.values())
        return {lexeme: belief / total for lexeme, belief in beliefs.items()}


def _agree(beliefs: Mapping[str, Mapping[Lexeme, float]]) -> dict[str, Lexeme]:
    """Each form leans to the lexemes that the others may belong to: *dockerise* is a verb beside *dockerisait*."""
    support: dict[tuple[str, Category], float] = defaultdict(float)
    for own in beliefs.values():
        for lexeme, belief in own.items():
            support[_solid(lexeme.lemma), lexeme.category] += belief

    def weight(lexeme: Lexeme, belief: float) -> float:
        return belief * (1 + SIBLING_ODDS * (support[_solid(lexeme.lemma), lexeme.category] - belief))

    return {form: max(sorted(own.items()), key=lambda item: weight(*item))[0] for form, own in beliefs.items()}


def _solid(word: str) -> str:
    return word.replace("-", "")
