"""The bases that a word may have, each with the forms that would confirm it on a page."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from morphology.formation.analyser import Reading, bases_among
from morphology.formation.derivation import Derivation, Process
from morphology.formation.prediction import Base, BasePredictor
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Category, Profile

MOST = 3
ON_THE_PAGE = 4.0
"""By how much the odds of a base grow when a page has it beside the word."""
SURE = 0.5
LEAST = 0.2
"""A base that is less likely is not named as the word's."""


class Proposal(NamedTuple):
    base: Base
    pos: Category
    process: Process
    affix: str


class Bases:
    def __init__(self, lexicon: Lexicon, profile: Profile, predictor: BasePredictor) -> None:
        self._lexicon = lexicon
        self._profile = profile
        self._predictor = predictor

    def analysed(self, readings: Sequence[Reading], own: Iterable[str]) -> list[Proposal]:
        """The analyser's. `own` are the word's forms."""
        own = frozenset(own)
        # A pair has its base in lower case, so a name and a common word that are spelt alike are one base.
        distinct: dict[str, Derivation] = {}
        for one in bases_among(list(readings))[:MOST]:
            distinct.setdefault(one.lemma.lower(), one)
        return [Proposal(self._base(one, own), one.pos, one.process, one.affix) for one in distinct.values()]

    def with_analysed(
        self, predicted: Sequence[Proposal], analysed: Sequence[Proposal], *, any_category: bool
    ) -> list[Proposal]:
        """The bases for which a word with a wanted suffix seeks evidence.

        The analyser also knows the dictionary's words. When it is sure of a base, the predictor's others give way.
        """
        fitting = [
            one
            for one in analysed
            if any_category or (one.process is Process.SUFFIX and one.pos is self._profile.base_category)
        ]
        merged = {one.base.lemma.lower(): one for one in predicted}
        if analysed and (best := analysed[0]).base.score >= SURE and best.process is Process.SUFFIX:
            for lemma in merged.keys() - {best.base.lemma}:
                base = merged[lemma].base
                # An unknown verb that a page has is real, whatever the analyser thought of it.
                if base.known:
                    merged[lemma] = merged[lemma]._replace(base=replace(base, score=base.score * (1 - best.base.score)))
        for one in fitting:
            if (key := one.base.lemma.lower()) not in merged or merged[key].base.score < one.base.score:
                merged[key] = one
        return list(merged.values())

    def _base(self, found: Derivation, own: frozenset[str]) -> Base:
        lemma = found.lemma
        if found.pos is Category.VERB:
            base = self._verbs.base(lemma, found.score, "")
        else:
            table = [entry.form for entry in self._lexicon.table(lemma, found.pos)]
            forms = table or [lemma.lower(), lemma.lower() + self._profile.plural]
            base = Base(lemma, found.score, tuple(dict.fromkeys(forms)), bool(table))
        return replace(base, forms=tuple(form for form in base.forms if form not in own))

    @cached_property
    def _verbs(self) -> BasePredictor:
        if self._profile.base_category is Category.VERB:
            return self._predictor
        return BasePredictor(
            self._lexicon, self._profile.model_copy(update={"base_category": Category.VERB, "suffixes": ()})
        )


def ranked(proposals: Sequence[Proposal], analysed: Sequence[Proposal], paired: Mapping[str, float]) -> list[Proposal]:
    """Best first, once the pages have spoken. `paired` says how little each base that they have is there by chance.

    Where the analyser has an opinion, a verb that the predictor posits only stands if a page has it.
    """
    if analysed:
        confirmed = [
            one._replace(base=replace(one.base, score=max(one.base.score, LEAST)))
            for one in proposals
            if one.base.lemma in paired
        ]
        proposals = [
            *confirmed,
            *(one for one in analysed if all(one.base.lemma != other.base.lemma for other in confirmed)),
        ]

    def weight(one: Proposal) -> float:
        return one.base.score * (1 + ON_THE_PAGE * paired.get(one.base.lemma, 0.0))

    return sorted(proposals, key=weight, reverse=True)


def formation_of(proposals: Sequence[Proposal], suffix: str) -> tuple[str, str, str]:
    """The process, the affix and the base. With no base, a wanted suffix is still an affix."""
    if proposals and proposals[0].base.score >= LEAST:
        return proposals[0].process.value, proposals[0].affix, proposals[0].base.lemma
    return (Process.SUFFIX.value, f"-{suffix}", "") if suffix else ("", "", "")
