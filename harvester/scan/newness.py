"""Which words of a page are worth a look, and what is thought of each. Both are worked out once."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from os.path import commonprefix

from filters.pipeline import Filters
from morphology.lexicon import Lexicon
from morphology.prediction import Base, BasePredictor
from morphology.profile import Category, Profile
from storage.records import Verdict

MAX_WORD = 64
"""A longer run of letters is no word."""

_FORMS_KEPT = 100_000
_VERDICTS_KEPT = 5_000
_MAX_ENCLITIC = 5
_GRAMMATICAL = {Category.OTHER, Category.ADVERB}
_STEM_GROUP = 3
_STEM = 8


@dataclass(frozen=True, slots=True)
class Unknown:
    word: str
    suffix: str
    length: int
    """Of the form, without its enclitics."""


@dataclass(frozen=True, slots=True)
class Sought:
    """A predicted base, ready to be looked for."""

    lemma: str
    forms: frozenset[str]
    stems: tuple[str, ...]
    """Each form begins with one of these."""


class Newness:
    def __init__(self, profile: Profile, lexicon: Lexicon, predictor: BasePredictor, filters: Filters) -> None:
        self._profile = profile
        self._lexicon = lexicon
        self._predictor = predictor
        self._filters = filters
        self.unknown = lru_cache(_FORMS_KEPT)(self._unknown)
        self.weigh = lru_cache(_VERDICTS_KEPT)(self._weigh)

    def _unknown(self, written: str) -> Unknown | None:
        form = self.without_enclitics(written) if "-" in written else written
        lower = form.lower()
        if lower in self._lexicon or not (found := self._profile.lemma_of(lower)):
            return None
        word, suffix = found
        spellings = {written, written.lower(), form, word, form[: len(word)], form.title() if form.isupper() else form}
        return None if any(one in self._lexicon for one in spellings) else Unknown(word, suffix, len(form))

    def without_enclitics(self, form: str) -> str:
        """*Ce requêtage-là*, *requêtez-les*, *requête-t-on*."""
        while (last := form.rpartition("-"))[0] and self._is_enclitic(last[2].lower()):
            form = last[0]
        return form

    def _is_enclitic(self, part: str) -> bool:
        if len(part) > _MAX_ENCLITIC or self._profile.lemma_of(part):
            return False
        return part in self._profile.elisions or not _GRAMMATICAL.isdisjoint(self._lexicon.categories(part))

    def are_two_words(self, left: str, right: str) -> bool:
        """Inline elements that touch in the source are often set apart by a style sheet."""
        return min(len(left), len(right)) > 3 and left.lower() in self._lexicon and right.lower() in self._lexicon

    def _weigh(self, word: str, suffix: str) -> tuple[Verdict, tuple[Sought, ...]]:
        bases = self._predictor.predict(word)
        assessment = self._filters.assess(word, suffix, bases)
        ranking = tuple((base.lemma, base.score) for base in bases)
        verdict = Verdict(word, assessment.reason, assessment.detail, assessment.features, ranking)
        return verdict, () if assessment.reason else tuple(self._sought(base, word) for base in bases)

    def _sought(self, base: Base, word: str) -> Sought:
        forms = frozenset(base.forms) - {word, word + self._profile.plural}
        groups = groupby(sorted(forms), lambda form: form[:_STEM_GROUP])
        return Sought(base.lemma, forms, tuple(commonprefix(list(group))[:_STEM] for _, group in groups))  # noqa: RUF071
