from collections import namedtuple
from functools import cached_property

import pytest

from filters.context.hit import Hit, Markup
from filters.context.pipeline import ContextFilters
from filters.context.signs import cue_names, first_objection, objections_among
from filters.language.language import Language
from filters.reason import Reason
from filters.scoring.score import SUFFIXED, contributions_of, main_doubt
from filters.selection import select
from filters.word.any_lexeme import ill_formed
from filters.word.assessment import WordFilters
from morphology.formation.analyser import Analyser
from morphology.formation.prediction import BasePredictor
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import load_profile

Seen = namedtuple("Seen", "reason cues")


class Judge:
    """The filters of one profile. In a text, the word to judge stands between ‹ and ›."""

    def __init__(self, profile, *selection, lexicons=()):
        self.profile = profile
        lexicon = load_lexicon(profile, lexicons)
        self.language, self.active = Language(profile, lexicon), select(selection)
        self.filters = WordFilters(self.language, self.active)
        self.predictor = BasePredictor(lexicon, profile)

    @cached_property
    def analyser(self):
        return Analyser(self.language.lexicon, self.profile)

    def _place(self, text, markup=Markup.NONE, lang=""):
        start, end = text.index("‹"), text.index("›") - 1
        return ContextFilters(text.replace("‹", "").replace("›", ""), self.language), Hit(start, end, markup, lang)

    def _seen(self, signs):
        return Seen(first_objection(signs & objections_among(self.active)), cue_names(signs).split())

    def occurrence(self, text, **where):
        filters, hit = self._place(text, **where)
        return self._seen(filters.signs(hit))

    def base_form(self, text):
        filters, hit = self._place(text)
        return self._seen(filters.objections(hit))

    def assess(self, word):
        return self.filters.assess(*self.profile.lemma_of(word), self.predictor.predict(word))

    def word(self, word):
        """The reason to reject it on its shape alone, or nothing."""
        readings = [one for one in self.analyser.readings(word) if one.lexeme == (word, self.profile.word_category)]
        found = self.assess(word).with_ill_formed(ill_formed(readings))
        contributions = contributions_of(found.features, SUFFIXED, self.active)
        return found.reason or ("" if sum(contributions.values()) >= 0 else Reason(main_doubt(contributions)))


@pytest.fixture(scope="session")
def french():
    return Judge(load_profile("fr"))


@pytest.fixture(scope="session")
def judge():
    def build(*selection, lang="fr", lexicons=(), **wanted):
        return Judge(load_profile(lang, **wanted), *selection, lexicons=lexicons)

    return build
