import pytest

from filters.hit import Hit, Markup
from filters.pipeline import Filters
from filters.reason import Reason
from filters.score import main_doubt, weigh
from morphology.lexicon import load_lexicon
from morphology.prediction import BasePredictor
from morphology.profile import load_profile


class Judge:
    """The filters of one profile. In a text, the word to judge stands between ‹ and ›."""

    def __init__(self, profile, *selection, lexicons=()):
        self.profile = profile
        lexicon = load_lexicon(profile, lexicons)
        self.filters = Filters(profile, lexicon, selection)
        self.predictor = BasePredictor(lexicon, profile)

    def _place(self, text, markup=Markup.NONE, lang=""):
        start, end = text.index("‹"), text.index("›") - 1
        return self.filters.page(text.replace("‹", "").replace("›", "")), Hit(start, end, markup, lang)

    def occurrence(self, text, **where):
        page, hit = self._place(text, **where)
        return page.judge_word(text[hit.start + 1 : hit.end + 1].lower(), hit)

    def base_form(self, text):
        page, hit = self._place(text)
        return page.judge_base(hit)

    def assess(self, word):
        return self.filters.assess(*self.profile.lemma_of(word), self.predictor.predict(word))

    def word(self, word):
        """The reason to reject it on its shape alone, or nothing."""
        found = self.assess(word)
        contributions = weigh(found.features, self.filters.active)
        return found.reason or ("" if sum(contributions.values()) >= 0 else Reason(main_doubt(contributions)))


@pytest.fixture(scope="session")
def french():
    return Judge(load_profile("fr"))


@pytest.fixture(scope="session")
def judge():
    def build(*selection, lang="fr", lexicons=(), **wanted):
        return Judge(load_profile(lang, **wanted), *selection, lexicons=lexicons)

    return build
