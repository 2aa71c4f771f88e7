"""Judge a word once, whatever the page: reject it outright, or measure the features that the score weighs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from filters.foreign_word import foreignness
from filters.formation import SHORTEST_STEM, Formation, formations, unprefixed
from filters.fragment import stump_of
from filters.glued_words import glued_parts
from filters.language import Language
from filters.misspelling import corrected_base, simple_correction
from filters.reason import Reason
from filters.spelling import unaccented
from filters.typo import BY_EAR, NEGLIGIBLE, Slip, likeliest_slip
from filters.variant import usual_spelling
from filters.wrong_category import adjective_behind, is_of_other_category
from morphology.prediction import Base

EXPLAINED = {"known-base", "rare-suffix", "new-base", "stem"}


@dataclass(frozen=True, slots=True)
class Assessment:
    reason: str = ""
    """The word filter that rejects it, or nothing."""
    detail: str = ""
    """The explanations that were found for it, for people to read."""
    features: Mapping[str, float] = field(default_factory=dict)


class WordFilters:
    def __init__(self, language: Language, active: frozenset[Reason]) -> None:
        self._language = language
        self._active = active
        self._near = lru_cache(maxsize=1000)(language.neighbours.near)
        self.slip = lru_cache(maxsize=20_000)(self._slip)

    def assess(self, word: str, suffix: str, bases: Sequence[Base]) -> Assessment:
        language, active = self._language, self._active
        if Reason.VARIANT in active and (usual := usual_spelling(word, language)):
            return Assessment(Reason.VARIANT.value, f"a spelling of {usual}")
        if Reason.ESTABLISHED in active and language.is_established(word):
            return Assessment(Reason.ESTABLISHED.value, "in common use, though the lexicon lacks it")
        if Reason.FRAGMENT in active and (whole := stump_of(word, suffix, language)):
            return Assessment(Reason.FRAGMENT.value, f"the end of a word such as {whole}")
        if "-" in word:
            return self._assess_hyphenated(word, suffix, bases)
        formed = formations(word, suffix, bases, language)
        if Reason.MISSPELLING in active and (meant := simple_correction(word, self._near(word), language)):
            # Ravisement may come from raviser, not from ravissement: the typo filter weighs such cases.
            disputed = any(
                one.kind in ("known-base", "new-base", "prefixed") and one.strength > 0.7 for one in formed
            ) and unaccented(meant) != unaccented(word)
            if not (disputed and Reason.TYPO in active):
                return Assessment(Reason.MISSPELLING.value, f"a misspelling of {meant}")
        measured = self._measure(word, formed)
        if meant := corrected_base(bases, language):
            return Assessment(
                "", f"{measured.detail}; or a misspelling, from {meant}", {**measured.features, "misspelt-base": 1.0}
            )
        return measured

    def _assess_hyphenated(self, word: str, suffix: str, bases: Sequence[Base]) -> Assessment:
        """The last part carries the suffix, so the word is as good as that part."""
        language = self._language
        head, _, tail = word.rpartition("-")
        prefixed = all(
            part in language.prefixes or part[-1:] == language.profile.linking_vowel for part in head.split("-")
        )
        derived = any(base.known and "-" in base.lemma for base in bases[:1])
        if Reason.COMPOUND in self._active and not prefixed and not derived and ("-" in head or language.knows(tail)):
            return Assessment(Reason.COMPOUND.value, f"{head} is no prefix")
        if is_of_other_category(tail, language):
            return Assessment("", f"{tail} is no {language.profile.word_category}", {"other-category": 1.0})
        if language.knows(tail):
            return Assessment("", f"{head}- + {tail}", {"prefixed": 1.0})
        lemmas = [(base, base.lemma.rpartition("-")[2]) for base in bases]
        return self.assess(
            tail, suffix, [replace(base, lemma=own, known=own in language.lexicon) for base, own in lemmas]
        )

    def _slip(self, word: str) -> Slip | None:
        return likeliest_slip(word, self._near(word), self._language)

    def _measure(self, word: str, formed: Sequence[Formation]) -> Assessment:
        features = {formation.kind: formation.strength for formation in formed}
        regular = max(features.get(kind, 0.0) for kind in ("known-base", "rare-suffix", "prefixed"))
        features |= foreignness(word, self._language)
        features["in-use"] = self._language.own.zipf(word) / 3
        features["productive"] = float(word[SHORTEST_STEM:].endswith(self._language.profile.productive_suffixes))
        features["odd-letters"] = (
            0 if regular == 1 or features.keys() & EXPLAINED else min(self._language.neighbours.odd_runs(word), 3) / 3
        )
        notes = [formation.parts for formation in formed[:1]]
        for note, measured in (self._as_slip(word, regular), self._as_pieces(word, regular), self._as_adverb(word)):
            features |= measured
            notes += [note] if note else []
        return Assessment("", "; or ".join(notes), {name: round(value, 2) for name, value in features.items() if value})

    def _as_slip(self, word: str, regular: float) -> tuple[str, dict[str, float]]:
        slip = self.slip(word)
        if slip is None:
            return "", {}
        expected = min(slip.zipf - NEGLIGIBLE, 5) / 3
        rival = "same-sound" if slip.kind in BY_EAR else "near-miss"
        features = {
            "slip": (1 - regular) * expected,
            "slip-alone": (1 - regular) * min(expected * 2, 1),
            rival: regular * expected,
        }
        features["in-use"] = max(self._language.own.zipf(word) - max(slip.zipf + 1, 0), 0) / 3
        return f"a slip from {slip.source} ({slip.kind})", features

    def _as_pieces(self, word: str, regular: float) -> tuple[str, dict[str, float]]:
        if regular < 1 and (parts := glued_parts(word, self._language)):
            return f"{' and '.join(parts)} run together", {"glued": 1 - regular}
        if regular < 1 and (whole := self._language.neighbours.ending_with(word)):
            return f"the end of {whole}", {"truncated": 1 - regular}
        return "", {}

    def _as_adverb(self, word: str) -> tuple[str, dict[str, float]]:
        language = self._language
        features = {"other-ending": max(language.neighbours.odds_against_category(word), 0.0) / 3}
        if adjective := adjective_behind(word, language):
            return f"an adverb from {adjective}", features | {"adverb": 1.0}
        slip = self.slip(word)
        sources = [
            *(rest for _, rest in unprefixed(word, language)),
            *([slip.source] if slip and slip.zipf > -1 else []),
        ]
        return "", features | {"other-category": float(any(is_of_other_category(one, language) for one in sources))}
