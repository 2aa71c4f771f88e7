"""The ways to read a form as something put before a word: a prefix, or the first part of a compound."""

from collections.abc import Callable, Iterator
from math import log

from morphology.formation.attestation import IN_USE, Attestations
from morphology.formation.derivation import Features, Lexeme, Process, Step
from morphology.formation.rules import Rules
from morphology.guesser.analysis import OPEN_CLASSES
from morphology.profile import Category, Profile

Heads = Callable[[str], list[tuple[Lexeme, Features]]]
"""The lexemes that a form outside the lexicon may belong to, each with what vouches for it."""

SHORTEST_HEAD, LONGEST_PREFIX = 3, 12
SHORTEST_NEW_HEAD = 5
RARER = 1.2
"""On the Zipf scale: sixteen times."""
SHORTEST_PART = 4
"""Of a compound that is written in one word."""


class Prefixation:
    def __init__(self, rules: Rules, words: Attestations, profile: Profile) -> None:
        self._learned = rules.prefixes
        self._words = words
        self._profile = profile
        self._usual = frozenset(profile.prefixes + profile.combining_forms)
        self._stem_endings = ("", *profile.stem_endings, *profile.adjective_suffixes)
        self._grammatical = frozenset(profile.stop_words + profile.determiners + profile.verb_markers)

    def steps(self, form: str, heads: Heads | None) -> Iterator[tuple[Lexeme, Step]]:
        """The last part inflects, so it gives the lemma and the category."""
        for cut, process, features in self._cuts(form):
            left, right = form[:cut], form[cut:]
            # Only a sure prefix, or a hyphen, is worth asking about a head that the lexicon lacks.
            is_usual = "usual-prefix" in features and len(right) + (cut > SHORTEST_HEAD) >= SHORTEST_NEW_HEAD
            is_sure = left.endswith("-") or is_usual or (cut >= SHORTEST_PART and self._words.zipf(right) >= IN_USE)
            for head, vouched in self._known_heads(right) or (heads(right) if heads and is_sure else []):
                both = features | vouched | _head_features(right, head, process)
                if process is Process.PREFIX:
                    yield from self._prefixed(left, head, both)
                else:
                    yield from self._compounded(left, right, head, both)

    def _cuts(self, form: str) -> Iterator[tuple[int, Process, Features]]:
        first, hyphen, rest = form.partition("-")
        if hyphen and (features := self._as_prefix(first)):
            yield len(first) + 1, Process.PREFIX, features | {"hyphen": 1.0}
        if hyphen and first not in self._usual and (features := self._as_parts(form.split("-")[:-1])):
            yield form.rindex("-") + 1, Process.COMPOUND, features | {"hyphenated-compound": 1.0}
        for cut in range(1, min(len(first) - SHORTEST_HEAD, LONGEST_PREFIX) + 1):
            left = first[:cut]
            if (
                form[cut:] not in self._words.lexicon
                and left not in self._usual
                and not self._words.outside(form[cut:])
            ):
                continue
            if (features := self._as_prefix(left)) and (not rest or left in self._usual):
                yield cut, Process.PREFIX, features
            elif not rest and SHORTEST_PART <= cut <= len(form) - SHORTEST_PART and self._is_word(left):
                yield cut, Process.COMPOUND, {"solid-compound": 1.0}

    def _is_word(self, start: str) -> bool:
        return bool(self._words.categories(start)) or (self._words.is_listed(start) and self._words.zipf(start) >= 3)

    def _as_prefix(self, start: str) -> Features:
        features = {"usual-prefix": 1.0} if start in self._usual else {}
        if start in self._learned:
            features["learned-prefix"] = log(sum(self._learned[start].values())) / 5
        if len(start) > SHORTEST_HEAD and start[-1] == self._profile.linking_vowel:
            stem = start[:-1]
            features["linking-vowel"] = 1.0
            features["learned-stem"] = float(
                any(map(self._words.categories, (stem + one for one in self._stem_endings)))
            )
        return features and features | {
            "short-prefix": max(3 - len(start), 0) / 1.0,
            "long-prefix": min(len(start), 6) / 6,
        }

    def _as_parts(self, parts: list[str]) -> Features:
        """Empty unless each could be a word."""
        words, links = self._words, self._profile.compound_links
        full = [part for part in parts if part not in links or len(parts) == 1]
        new = [part for part in full if part not in words.lexicon]
        linked = [part for part in new if len(part) > SHORTEST_HEAD and part[-1] == self._profile.linking_vowel]
        if not all(part in linked or words.outside(part) or words.is_name(part) for part in new):
            return {}
        return {
            "part-unknown": float(len(new) > len(linked)),
            "part-linked": float(bool(linked)),
            "part-grammatical": float(any(part in self._grammatical for part in full)),
            "part-short": float(any(len(part) < SHORTEST_HEAD for part in full)),
            "more-parts": float(min(len(full) - 1, 2)),
        }

    def _known_heads(self, form: str) -> list[tuple[Lexeme, Features]]:
        heads = [head for head in self._words.lexemes(form) if head.category in OPEN_CLASSES and head.lemma.islower()]
        if any(head.lemma == form for head in heads):
            # *Mars* is also the plural of a word that hardly anybody uses.
            least = self._words.zipf(form) - RARER
            heads = [head for head in heads if head.category is Category.VERB or self._words.zipf(head.lemma) > least]
        singular = {head.category for head in heads if head.lemma != form}
        return [
            (
                head,
                self._words.known(head.lemma)
                | {"listed-plural": float(head.lemma == form and head.category in singular)},
            )
            for head in heads
        ]

    def _prefixed(self, left: str, head: Lexeme, features: Features) -> Iterator[tuple[Lexeme, Step]]:
        prefix = left.rstrip("-")
        counts = self._learned.get(prefix, {})
        share = (counts.get(head.category, 0) + 1) / (sum(counts.values()) + 3)
        features = features | {"prefix": 1.0, "prefix-suits-category": log(share) / 3}
        # A word in -isation or -ique is oftener made from a prefixed word than by a prefix.
        if suffix := max(filter(head.lemma.endswith, self._profile.suffixes_of(head.category)), key=len, default=""):
            features[f"prefix-before:{suffix}"] = 1.0
        yield Lexeme(left + head.lemma, head.category), Step(*head, Process.PREFIX, f"{prefix}-", features)
        if head.category is Category.NOUN and prefix in self._profile.adjectival_prefixes:
            made = Step(*head, Process.PREFIX, f"{prefix}-", features | {"noun-to-adjective": 1.0})
            yield Lexeme(left + head.lemma, Category.ADJECTIVE), made

    def _compounded(self, left: str, right: str, head: Lexeme, features: Features) -> Iterator[tuple[Lexeme, Step]]:
        first = left.rstrip("-")
        readings = self._words.lexicon.readings(first) if left.endswith("-") else []
        # Both parts of *députés-maires* inflect.
        agreeing = sorted(lemma for lemma, one in readings if one.category is head.category and lemma != first)
        start = f"{agreeing[0]}-" if agreeing and (right != head.lemma or not self._words.categories(first)) else left
        features = features | {
            "compound": 1.0,
            "parts-alike": float(any(one.category is head.category for _, one in readings)),
        }
        end, plural = head.lemma, self._profile.plural
        # *Deux-roues* has no singular, and *actrice-réalisatrice* no masculine of this spelling.
        if first.rpartition("-")[2] in self._profile.numerals:
            end = right
        elif start == left and head.category is Category.NOUN and Category.NOUN in self._words.categories(first):
            end = singular if (singular := right.removesuffix(plural)) in self._words.lexicon else end
        yield Lexeme(start + end, head.category), Step(*head, Process.COMPOUND, "", features)


def _head_features(form: str, head: Lexeme, process: Process) -> Features:
    return {
        f"{process}:{head.category}": 1.0,
        f"inflected:{head.category}": float(form != head.lemma),
        "short-head": max(6 - len(form), 0) / 2,
    }
