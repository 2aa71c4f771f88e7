"""Measure the features that come from how a word is used, over all its occurrences."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import log2

from filters.context.signs import Cue
from filters.reason import Reason
from morphology.profile import Category, Profile


@dataclass(frozen=True, slots=True)
class Usage:
    kept: int
    cues: Mapping[Cue, int]
    """Of the kept occurrences."""
    rejected: Mapping[str, int]
    """The other occurrences, by reason."""
    sites: int = 1
    forms: int = 1

    def share(self, cue: Cue) -> float:
        return self.cues.get(cue, 0) / self.kept

    def share_rejected(self, *reasons: Reason) -> float:
        rejected = sum(self.rejected.get(reason, 0) for reason in reasons)
        return rejected / (rejected + self.kept)


def usage_features(word: str, shape: Mapping[str, float], usage: Usage, profile: Profile) -> dict[str, float]:
    """`shape` holds the features of the word alone."""
    # A regular word is no worse for also naming a function or a menu.
    irregular = 1 - shape.get("known-base", 0.0)
    features = {
        "source-on-page": usage.share(Cue.SOURCE_ON_PAGE) * min(shape.get("slip", 0.0) * 2, 1.0),
        "label": usage.share(Cue.LABEL),
        "repeated": min(log2(usage.kept), 2.0) / 2 * (1 - usage.share(Cue.LABEL)),
        "beside-unknown": usage.share(Cue.BESIDE_UNKNOWN) * (1 - usage.share(Cue.DETERMINER)),
        "name-or-code": irregular * usage.share_rejected(Reason.CASE, Reason.CODE),
    }
    return features | _place(word, shape, usage.share(Cue.DETERMINER), profile) if profile.determiners else features


def lexeme_usage_features(pos: Category, shape: Mapping[str, float], usage: Usage) -> dict[str, float]:
    """For a lexeme of any category."""
    fitting = {
        Category.NOUN: (Cue.DETERMINER,),
        Category.ADJECTIVE: (Cue.AFTER_NOUN, Cue.AFTER_DEGREE_WORD, Cue.AFTER_AUXILIARY),
    }.get(pos, (Cue.AFTER_SUBJECT, Cue.AFTER_AUXILIARY, Cue.AFTER_INFINITIVE_MARKER))
    placed = min(sum(map(usage.share, fitting)), 1.0)
    return {
        "source-on-page": usage.share(Cue.SOURCE_ON_PAGE) * min(shape.get("slip", 0.0) * 2, 1.0),
        "label": usage.share(Cue.LABEL),
        "repeated": min(log2(usage.kept), 2.0) / 2 * (1 - usage.share(Cue.LABEL)),
        "name-or-code": usage.share_rejected(Reason.CASE, Reason.CODE),
        "met-abroad": usage.share_rejected(Reason.FOREIGN_PASSAGE, Reason.KINDRED_LANGUAGE),
        "in-place": placed,
        "verb-in-place": placed * (pos is Category.VERB),
        "in-prose": usage.share(Cue.IN_PROSE),
        "beside-unknown": usage.share(Cue.BESIDE_UNKNOWN),
        "set-off": usage.share(Cue.SET_OFF),
        "in-heading": usage.share(Cue.SHORT_SENTENCE),
        "capital": usage.share(Cue.CAPITAL),
        "conjugated": min(usage.forms - 1, 2) / 2 * (pos is Category.VERB),
        "inflected": min(usage.forms - 1, 1) * (pos is not Category.VERB),
    }


def _place(word: str, shape: Mapping[str, float], determined: float, profile: Profile) -> dict[str, float]:
    """`determined` is the share of its occurrences that follow a determiner."""
    if profile.word_category is Category.ADVERB:
        return {"misplaced": determined, "adverb-place": determined}
    if profile.word_category is not Category.NOUN:
        return {}
    bare = max(1 - 3 * determined, 0.0)
    unlike_a_noun = shape.get("adverb", 0.0) + shape.get("other-ending", 0.0)
    return {
        "misplaced": bare,
        "adverb-place": bare * bool(profile.adverb_suffix and word.endswith(profile.adverb_suffix)),
        "noun-after-all": min(unlike_a_noun, 2.0) * determined,
    }
