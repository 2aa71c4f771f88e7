"""Rank the analyses of a form, by either method."""

from collections.abc import Container
from typing import Literal

from morphology.errors import InputError
from morphology.formation.inflection import Inflector
from morphology.guesser import analogy, paper
from morphology.guesser.analysis import OPEN_CLASSES, Analysis, analysis_of
from morphology.lexicon.lexicon import Lexicon
from morphology.lexicon.paradigm import Paradigm
from morphology.profile import Category, Profile

LONGEST_ACRONYM = 5


class Guesser:
    """Learns from a tagged lexicon. `corpus` holds attested forms, which the default method takes as evidence."""

    def __init__(
        self,
        lexicon: Lexicon,
        profile: Profile,
        *,
        method: Literal["default", "paper"] = "default",
        corpus: Container[str] = (),
    ) -> None:
        if not any(map(lexicon.has, OPEN_CLASSES)):
            raise InputError(
                "the lexicon has no tagged noun, verb, adjective or adverb to learn paradigms from: "
                "give DELA, Lefff, MULTEXT or UniMorph lines, not a plain word list"
            )
        self._lexicon = lexicon
        self._method: paper.PaperGuesser | analogy.AnalogyGuesser
        if method == "paper":
            self._method, self.threshold = paper.PaperGuesser(lexicon), paper.THRESHOLD
        else:
            self._method = analogy.AnalogyGuesser(lexicon, frozenset(profile.prefixes), corpus)
            self.threshold = analogy.THRESHOLD

    def guess(self, form: str, threshold: float | None = None) -> list[Analysis]:
        """The (lemma, paradigm) pairs that score at least the threshold, best first."""
        return self._ranked(form, self._least(threshold))

    def guess_lemma(self, lemma: str, category: Category, threshold: float | None = None) -> list[Analysis]:
        """The same for a word whose category is known and that is its own lemma, as a harvest's candidates are."""
        fitting = [found for found in self._ranked(lemma, 0) if (found.lemma, found.category) == (lemma, category)]
        fitting = fitting or self._like_other_lemmas(lemma, category)
        total = sum(found.score for found in fitting)
        scaled = [found.scored(found.score / total) for found in fitting]
        return [found for found in scaled if found.score >= self._least(threshold)]

    def _like_other_lemmas(self, lemma: str, category: Category) -> list[Analysis]:
        """For a word that looks so much like a form of something else that no reading fits."""
        models = Inflector(self._lexicon, category).models(lemma)
        return [analysis_of(lemma, paradigm, model, share, self._lexicon) for model, paradigm, share in models]

    def _ranked(self, form: str, least: float) -> list[Analysis]:
        if not any(map(str.isalpha, form)):
            return []
        analyses = self._method.analyses(
            form.lower() if form.isupper() and len(form) > LONGEST_ACRONYM else form, least
        )
        best: dict[tuple[str, Paradigm], Analysis] = {}
        for found in sorted(analyses, key=lambda one: (-one.score, one.lemma, one.category, one.model)):
            best.setdefault((found.lemma, found.paradigm), found)
        return list(best.values())

    def _least(self, threshold: float | None) -> float:
        return self.threshold if threshold is None else threshold
