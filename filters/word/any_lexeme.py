"""Judge a lexeme of any category and formation, whatever the page: reject it, or measure what the score weighs."""

import re
from collections.abc import Sequence
from math import log

from filters.language.language import CURRENT, Language
from filters.reason import Reason
from filters.word.assessment import Assessment, Explained
from filters.word.hyphenated import is_number, part_features
from filters.word.known import is_name_too
from filters.word.typo import NEGLIGIBLE, likeliest_slip
from filters.word.variant import usual_spelling
from morphology.formation.analyser import Reading, probabilities
from morphology.formation.derivation import Process, Step
from morphology.profile import Category
from morphology.spelling import unaccented

NEARLY_SURE = 0.98
LONG = 8
"""Letters. A shorter word is often a doubled letter away from another by chance."""
REGULAR = 5.0
"""The log-odds that the analyser gives to a common base with a living affix."""


class LexemeFilters:
    def __init__(self, language: Language, active: frozenset[Reason]) -> None:
        self._language = language
        self._active = active
        self._suffixes = {*language.profile.noun_suffixes, *language.profile.adjective_suffixes}

    def assess(self, lemma: str, form: str, readings: Sequence[Reading]) -> Assessment:
        """`readings` are those of `form`, its commonest, as this lexeme."""
        if rejection := self._rejection(lemma, form, readings[0].lexeme.category):
            return rejection
        derived = [reading for reading in readings if reading.step]
        # What follows a hyphen is mistyped, or foreign, as a word by itself would be.
        last = form.rpartition("-")[2]
        is_new = last not in self._language.lexicon
        explanations = (
            self._as_formed(readings, derived[0]) if derived else ("", {"no-base": 1.0}),
            self._as_slip(last, derived) if is_new else ("", {}),
            self._as_glued(last) if is_new else ("", {}),
            self._as_foreign(last, derived) if is_new else ("", {}),
            ("", part_features(form, self._language)),
            ("", self._as_listed(lemma, form, derived)),
        )
        features = {name: round(value, 2) for _, measured in explanations for name, value in measured.items() if value}
        features["slip-alone"] = round(
            features.get("slip", 0.0) * (1 - min(max(features.get("well-formed", 0.0), 0), 1)), 2
        )
        features["doubtful-slip"] = features.get("slip", 0.0) * features.get("base-unattested", 0.0)
        return Assessment("", "; or ".join(note for note, _ in explanations if note), features)

    def source_of(self, form: str) -> str:
        """The word that it may be a slip from."""
        slip = None if "-" in form else likeliest_slip(form, self._language.spellings.near(form), self._language)
        return slip.source if slip else ""

    def _rejection(self, lemma: str, form: str, pos: Category) -> Assessment | None:
        language = self._language
        if Reason.VARIANT in self._active and (usual := self._usual_spelling(lemma, form, pos)):
            return Assessment(Reason.VARIANT.value, f"a spelling of {usual}")
        if Reason.ESTABLISHED in self._active and language.is_established(form):
            return Assessment(Reason.ESTABLISHED.value, "in common use, though the lexicon lacks it")
        if Reason.MISSPELLING in self._active and (meant := self._correction(lemma, form, pos)):
            return Assessment(Reason.MISSPELLING.value, f"a misspelling of {meant}")
        if Reason.COMPOUND in self._active and "-" in form and is_number(form, language):
            return Assessment(Reason.COMPOUND.value, "a number")
        return None

    def _usual_spelling(self, lemma: str, form: str, pos: Category) -> str | None:
        language, solid = self._language, form.replace("-", "")
        same_letters = (one for one in language.spellings.alike(form) if re.sub("[- ]", "", one.lower()) == solid)
        inflected = f"a form of {lemma}" if language.lexicon.table(lemma, pos) else None
        return usual_spelling(form, language) or next(same_letters, None) or inflected

    def _correction(self, lemma: str, form: str, pos: Category) -> str | None:
        """A known word with other accents or, for a long one, with other doubled letters."""
        language, solid = self._language, form.replace("-", "")
        if form in language.dictionary:
            return None
        verbs = [
            one for one in language.spellings.alike(lemma) if pos is Category.VERB and language.lexicon.table(one, pos)
        ]
        for meant in (*language.spellings.alike(form), *verbs):
            # An accent near the end may make a participle of a noun, as in *caféiné*.
            is_participle = pos is not Category.NOUN and meant[:-3] == form[:-3] and not form[-3:].isascii()
            is_accent = unaccented(meant.lower().replace("-", "")) == unaccented(solid)
            if not is_participle and (is_accent or (len(lemma) >= LONG and meant.islower())):
                return meant
        return None

    def _as_formed(self, readings: Sequence[Reading], best: Reading) -> Explained:
        assert best.step
        step, shares = best.step, probabilities(list(readings))
        derived = min(
            max(sum(s for one, s in zip(readings, shares, strict=True) if one.step), 1 - NEARLY_SURE), NEARLY_SURE
        )
        own = step.features
        features = {
            "has-base": log(derived / (1 - derived)) / 4,
            "well-formed": min(max(best.log_odds, -2), 8) / 6,
            _kind(step): 1.0,
            "base-known": own.get("known", 0.0),
            "base-listed": own.get("listed", 0.0),
            "base-name": float(not step.base.islower()),
            "base-unattested": own.get("unattested", 0.0) + own.get("derivable", 0.0),
            "base-frequent": own.get("base-frequency", 0.0) + own.get("outside-frequency", 0.0),
            "base-foreign": float(step.process is not Process.CONVERSION and self._language.is_foreign(step.base)),
            "lent-verb": self._language.lender.zipf(step.base) / 4 * (step.process is Process.CONVERSION),
            f"is-{best.lexeme.category}": 1.0,
        }
        parts = [step.affix, step.base][:: 1 if step.process is Process.PREFIX else -1]
        return " + ".join(parts) if step.affix else f"a {step.process} from {step.base}", features

    def _as_slip(self, form: str, derived: Sequence[Reading]) -> Explained:
        language = self._language
        near = language.spellings.near(form)
        # A word is one letter from its own base, or from another of its forms, by no accident.
        own = {one.step.base for one in derived[:1] if one.step and one.step.process is not Process.PREFIX}
        plural = language.profile.plural
        near = [
            one
            for one in near
            if one in language.lexicon or (one not in own and one.rstrip(plural) != form.rstrip(plural))
        ]
        slip = likeliest_slip(form, near, language)
        if slip is None:
            return "", {}
        expected = min(slip.zipf - NEGLIGIBLE, 5) / 3
        return f"a slip from {slip.source} ({slip.kind.name})", {
            "slip" if slip.source in language.lexicon else "slip-from-new": expected,
            "same-sound": expected * slip.kind.by_ear,
        }

    def _as_glued(self, form: str) -> Explained:
        language, zipf = self._language, self._language.own.zipf
        for cut in range(1, len(form) - 1):
            left, right = form[:cut], form[cut:]
            if (
                left in language.prefixes
                or right in self._suffixes
                or not (right in language.lexicon and zipf(right) >= CURRENT)
            ):
                continue
            small = (left in language.grammatical_words and len(right) > 3) or (
                right in language.grammatical_words and len(left) > 4 and left in language.lexicon
            )
            if small or (min(len(left), len(right)) > 3 and left in language.lexicon and zipf(left) >= CURRENT):
                return f"{left} and {right} run together", {"glued": 1.0}
        return "", {}

    def _as_foreign(self, form: str, derived: Sequence[Reading]) -> Explained:
        language = self._language
        abroad, here = language.foreign_zipf(form), language.own.zipf(form)
        # A verb made from a borrowed word may well be spelt like one.
        converted = any(one.step and one.step.process is Process.CONVERSION for one in derived[:1])
        features = {
            "used-abroad": abroad / 3 * (not converted),
            "verb-used-abroad": abroad / 3 * converted,
            "commoner-abroad": min(max(abroad - here, 0.0), 2) / 2,
            "accented": float(not form.isascii()),
            "short": max(9 - len(form), 0) / 3,
        }
        return "a foreign word" if abroad >= CURRENT and abroad > here else "", features

    def _as_listed(self, lemma: str, form: str, derived: Sequence[Reading]) -> dict[str, float]:
        language = self._language
        solid = form.replace("-", "")
        return {
            "in-dictionary": float(any(one in language.dictionary for one in (form, solid))),
            "in-use": max(language.own.zipf(solid), language.own.zipf(lemma)) / 3,
            "name-too": float(is_name_too(form, language)),
        }


def ill_formed(readings: Sequence[Reading]) -> float:
    """How far the best reading with a base falls short of a regular one, from 0 to 1."""
    best = max((one.log_odds for one in readings if one.step), default=-REGULAR)
    return round(min(max(REGULAR - best, 0) / REGULAR, 1), 2)


def _kind(step: Step) -> str:
    has = step.features.get
    if step.process is Process.PREFIX:
        usual = "usual" if has("usual-prefix") else "other"
        return f"{usual}-prefix" + ("-hyphen" if has("hyphen") else "-short" if has("short-prefix") else "")
    if step.process is Process.SUFFIX:
        return (
            "long-suffix"
            if has("usual-suffix") and len(step.affix) > 4
            else "usual-suffix"
            if has("usual-suffix")
            else "other-suffix"
        )
    if step.process is Process.COMPOUND:
        return "hyphenated-compound" if has("hyphenated-compound") else "solid-compound"
    return "conversion"
