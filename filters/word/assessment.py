"""Judge a word once, whatever the page: reject it outright, or measure the features that the score weighs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from filters.language.language import Language
from filters.reason import Reason
from filters.word.compound import is_compound
from filters.word.foreign_word import foreignness
from filters.word.formation import SHORTEST_STEM, Formation, formations, unprefixed
from filters.word.glued_words import glued_parts
from filters.word.known import is_name_too
from filters.word.misspelling import corrected_base, simple_correction
from filters.word.truncation import stump_of
from filters.word.typo import NEGLIGIBLE, Slip, likeliest_slip
from filters.word.variant import usual_spelling
from filters.word.wrong_category import adjective_behind, is_of_other_category
from morphology.formation.prediction import Base
from morphology.spelling import unaccented

REGULARITY = {"known-base": 1.0, "rare-suffix": 0.5, "prefixed": 1.0, "new-base": 0.5, "stem": 0.5, "verbalised": 0.2}
"""How far each kind of formation rules out that a word is a slip or two words run together."""
HYPHENATED = 0.6
"""The strength of a prefix with a hyphen: such words are sound, but less settled than those written in one."""
OTHER_CATEGORY = 2.5
"""The strength of an ending that is a whole word of another category."""

Explained = tuple[str, dict[str, float]]
"""One way to explain a word, for people to read, and its features."""


@dataclass(frozen=True, slots=True)
class Assessment:
    reason: str = ""
    """The word filter that rejects it, or nothing."""
    detail: str = ""
    """The explanations that were found for it, for people to read."""
    features: Mapping[str, float] = field(default_factory=dict)

    def with_ill_formed(self, degree: float) -> "Assessment":
        """With what the analyser of word formation found, which costs too much to ask of every word."""
        doubts = {"ill-formed": degree, "doubtful-slip": degree * self.features.get("slip", 0.0)}
        return replace(self, features={**self.features, **doubts})


class WordFilters:
    def __init__(self, language: Language, active: frozenset[Reason]) -> None:
        self._language = language
        self._active = active
        self._near = lru_cache(maxsize=2000)(language.neighbours.near)
        self._slip = lru_cache(maxsize=2000)(self._find_slip)
        self._correction = lru_cache(maxsize=2000)(self._find_correction)

    def assess(self, word: str, suffix: str, bases: Sequence[Base]) -> Assessment:
        language, active = self._language, self._active
        if Reason.VARIANT in active and (usual := usual_spelling(word, language)):
            return Assessment(Reason.VARIANT.value, f"a spelling of {usual}")
        if Reason.ESTABLISHED in active and language.is_established(word):
            return Assessment(Reason.ESTABLISHED.value, "in common use, though the lexicon lacks it")
        if "-" in word:
            return self._assess_hyphenated(word, suffix, bases)
        formed = formations(word, suffix, bases, language)
        if Reason.FRAGMENT in active and not formed and (whole := stump_of(word, suffix, language)):
            return Assessment(Reason.FRAGMENT.value, f"the end of a word such as {whole}")
        meant = self._correction(word)
        if meant and not (Reason.TYPO in active and _is_disputed(word, meant, formed)):
            return Assessment(Reason.MISSPELLING.value, f"a misspelling of {meant}")
        return self._measure(word, formed, bases)

    def _assess_hyphenated(self, word: str, suffix: str, bases: Sequence[Base]) -> Assessment:
        """The last part carries the suffix, so the word is as good as that part."""
        language = self._language
        head, _, tail = word.rpartition("-")
        if Reason.COMPOUND in self._active and is_compound(word, bases, language):
            return Assessment(Reason.COMPOUND.value, f"{head} is no prefix")
        lemmas = [(base, base.lemma.rpartition("-")[2]) for base in bases]
        bases = [replace(base, lemma=own, known=own in language.lexicon, forms=_tails(base)) for base, own in lemmas]
        if not language.knows(tail):
            alone = self.assess(tail, suffix, bases)
            return replace(alone, detail=f"{head}- + {tail}" + (alone.detail and f" ({alone.detail})"))
        derived = any(one.kind == "known-base" for one in formations(tail, suffix, bases, language))
        # A lexicon may list a derived noun as a form of its base only, as with the English -ing.
        inflected = derived and language.profile.base_category in language.categories(tail)
        if is_of_other_category(tail, language) and not inflected:
            category = language.profile.word_category
            return Assessment("", f"{tail} is no {category}", {"other-ending": OTHER_CATEGORY})
        return Assessment("", f"{head}- + {tail}", {"prefixed": HYPHENATED, "productive": float(derived)})

    def source_of(self, word: str) -> str:
        """The word that it may be a slip from."""
        if "-" in word:
            return ""
        return self._correction(word) or (slip.source if (slip := self._slip(word)) else "")

    def _find_correction(self, word: str) -> str | None:
        return simple_correction(word, self._near(word), self._language) if Reason.MISSPELLING in self._active else None

    def _find_slip(self, word: str) -> Slip | None:
        return likeliest_slip(word, self._near(word), self._language)

    def _measure(self, word: str, formed: Sequence[Formation], bases: Sequence[Base]) -> Assessment:
        language = self._language
        regular = max((REGULARITY[one.kind] * one.strength for one in formed), default=0.0)
        readings = (
            self._as_formed(word, formed),
            self._as_slip(word, regular),
            _as_misspelt(corrected_base(bases, language)),
            self._as_pieces(word, regular),
            foreignness(word, language),
            self._as_other_category(word, regular),
            ("", {"in-dictionary": float(word in language.dictionary), "name-too": float(is_name_too(word, language))}),
        )
        features = {name: round(value, 2) for _, measured in readings for name, value in measured.items() if value}
        if "glued" in features:
            # A glued word has odd letters where its parts meet, so don't count them twice.
            features.pop("odd-letters", None)
        return Assessment("", "; or ".join(note for note, _ in readings if note), features)

    def _as_formed(self, word: str, formed: Sequence[Formation]) -> Explained:
        language = self._language
        features = {formation.kind: formation.strength for formation in formed}
        features["productive"] = float(word[SHORTEST_STEM - 1 :].endswith(language.productive_suffixes))
        features["common-base"] = max((min(max(one.base_zipf - 2.5, 0), 2) / 2 for one in formed), default=0.0)
        if features.keys().isdisjoint(REGULARITY.keys() - {"verbalised"}):
            features["odd-letters"] = min(language.neighbours.odd_runs(word), 3) / 3
        return formed[0].parts if formed else "", features

    def _as_slip(self, word: str, regular: float) -> Explained:
        slip, zipf = self._slip(word), self._language.own.zipf(word)
        if slip is None:
            return "", {"in-use": zipf / 3}
        expected = min(slip.zipf - NEGLIGIBLE, 5) / 3
        return f"a slip from {slip.source} ({slip.kind.name})", {
            "slip": expected,
            "same-sound": expected * slip.kind.by_ear,
            "slip-alone": (1 - regular) * min(3 * expected, 1),
            # A common word's typos are listed too, so only the uses that they leave unexplained count.
            "in-use": max(zipf - max(slip.zipf + 1, 0), 0) / 3,
        }

    def _as_pieces(self, word: str, regular: float) -> Explained:
        if regular < 1 and (parts := glued_parts(word, self._language)):
            return f"{' and '.join(parts)} run together", {"glued": 1 - regular}
        if regular < 1 and (whole := self._language.neighbours.ending_with(word)):
            return f"the end of {whole}", {"truncated": 1 - regular}
        return "", {}

    def _as_other_category(self, word: str, regular: float) -> Explained:
        language = self._language
        odds = max(language.neighbours.odds_against_category(word), 0.0)
        features = {"other-ending": odds / 3 * (1 - regular / 2)}
        if adjective := adjective_behind(word, language):
            return f"an adverb from {adjective}", features | {"adverb": 1.0}
        for _, rest in unprefixed(word, language) if regular < REGULARITY["new-base"] else ():
            if len(rest) > 6 and is_of_other_category(rest, language):
                return f"{rest} is no {language.profile.word_category}", {"other-ending": OTHER_CATEGORY}
        return "", features


def _is_disputed(word: str, meant: str, formed: Sequence[Formation]) -> bool:
    """*Ravisement* may come from *raviser*, not from *ravissement*: the typo filter weighs such cases."""
    regular = any(one.kind in ("known-base", "new-base", "prefixed") and one.strength > 0.7 for one in formed)
    return regular and unaccented(meant) != unaccented(word)


def _as_misspelt(base: str | None) -> Explained:
    return (f"a misspelling, from {base}", {"misspelt-base": 1.0}) if base else ("", {})


def _tails(base: Base) -> tuple[str, ...]:
    return tuple(form.rpartition("-")[2] for form in base.forms)
