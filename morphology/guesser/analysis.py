"""What a guesser proposes, and the paradigms that it chooses from."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from morphology.lexicon.lexicon import Lexicon
from morphology.lexicon.paradigm import Entry, Paradigm
from morphology.profile import Category

OPEN_CLASSES = (Category.NOUN, Category.VERB, Category.ADJECTIVE, Category.ADVERB)


@dataclass(frozen=True, slots=True)
class Analysis:
    lemma: str
    paradigm: Paradigm
    model: str
    """A lemma of the lexicon that inflects in the same way; it serves as the paradigm's name."""
    score: float
    known: bool
    """The lexicon has this lemma in this category."""

    def scored(self, score: float) -> "Analysis":
        return Analysis(self.lemma, self.paradigm, self.model, score, self.known)

    @property
    def category(self) -> Category:
        return self.paradigm.category

    @property
    def table(self) -> tuple[Entry, ...]:
        return self.paradigm.table(self.lemma)


def analysis_of(lemma: str, paradigm: Paradigm, model: str, score: float, lexicon: Lexicon) -> Analysis:
    return Analysis(lemma, paradigm, model, score, lexicon.paradigm(lemma, paradigm.category) is not None)


class Lexeme(NamedTuple):
    lemma: str
    paradigm: Paradigm
    model: str
    peers: int
    """How many lemmas share the paradigm."""


def lexemes(lexicon: Lexicon) -> Iterator[Lexeme]:
    """The (lemma, paradigm) entries of the open classes."""
    for category in OPEN_CLASSES:
        paradigms = lexicon.lexemes(category)
        sizes = Counter(paradigms.values())
        models: dict[Paradigm, str] = {}
        for lemma in sorted(paradigms, key=lambda lemma: not (lemma.isalpha() and lemma.islower() and len(lemma) > 4)):
            paradigm = paradigms[lemma]
            yield Lexeme(lemma, paradigm, models.setdefault(paradigm, lemma), sizes[paradigm])


class Cell(NamedTuple):
    """A place in a paradigm, told by the ending that a form has there."""

    category: Category
    model: str
    ending: str

    @classmethod
    def parse(cls, text: str) -> "Cell":
        category, model, ending = text.split("\t")[:3]
        return cls(Category(category), model, ending)

    def __str__(self) -> str:
        return "\t".join(self)

    def analyse(self, form: str, lexicon: Lexicon, score: float) -> Analysis | None:
        """None unless the form has the cell's ending, after a stem: the paper's coherence check."""
        paradigm = lexicon.paradigm(self.model, self.category)
        if paradigm is None or not form.endswith(self.ending) or form == self.ending:
            return None
        return analysis_of(form.removesuffix(self.ending) + paradigm.ending, paradigm, self.model, score, lexicon)
