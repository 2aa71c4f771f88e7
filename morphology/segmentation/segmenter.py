"""The default segmenter: group the words into families, then cut each word around the base of its family."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from morphology.lexicon.foreign import language_of
from morphology.profile import Profile
from morphology.progress import Progress, silent, tracked
from morphology.segmentation.bases import Boundaries
from morphology.segmentation.prefixes import MAX_PREFIX, attach_prefixed
from morphology.segmentation.segments import Segmentation, cut_like
from morphology.segmentation.spelling import (
    analysable,
    distinct,
    fold,
    foreign_keys,
    lower,
    normal,
    spelled_as,
    undoubled,
)
from morphology.segmentation.stems import MIN_STEM, TELLING_STEM, group_by_stem, stem_odds
from morphology.segmentation.suffixes import Suffixes

MIN_COMBINING_FORM = 5
LONG_BASE, FEW_WORDS = 9, 3


@dataclass(frozen=True, slots=True)
class _Place:
    """Where the base stands in a word. Both fields are folded."""

    prefixes: tuple[str, ...]
    base: str

    def span(self) -> tuple[int, int]:
        start = sum(map(len, self.prefixes))
        return start, start + len(self.base)


class Segmenter:
    """Learns from a word list alone, and then segments any word, in the list or not."""

    def __init__(self, words: Iterable[str], *, profile: Profile | None = None, progress: Progress = silent) -> None:
        """`profile` tells which words are foreign, and is by default that of the words."""
        spellings = spelled_as(lower, distinct(words))
        keys = [fold(word) for word in spellings]
        apart = foreign_keys(spellings, profile or language_of(spellings))
        self.grouping = group_by_stem(sorted(dict.fromkeys(keys)), progress, apart)
        prefixing = attach_prefixed(self.grouping.groups, progress, apart)
        self.attachments, self._linking = prefixing.attachments, prefixing.linking_letters
        self._places: dict[str, _Place] = {}
        self._relative: dict[str, str] = {}
        self._boundaries = self._place_bases(progress)

        spans = [(word, *self._places[key].span()) for word, key in zip(spellings, keys, strict=True)]
        self._spelling = _spellings(spans)
        self._suffixes = Suffixes(((word, end) for word, _, end in spans), set(spellings), self._linking)
        self._prefixes = Counter(attachment.prefixes[0] for attachment in self.attachments.values())
        self._sizes = Counter(place.base for place in self._places.values())

    def segment(self, word: str) -> Segmentation:
        word = normal(word)
        if not analysable(word):
            return Segmentation(word, (), lower(word), ())
        place, spelled = self._place(word), lower(word)
        start, end = place.span()
        prefixes = tuple(part for prefix in place.prefixes for part in self._unlinked(prefix))
        kept, suffixes = self._suffixes.split(spelled[end - 1 :])
        base = self._spelling.get(place.base, spelled[start:end])
        return Segmentation(word, cut_like(word, prefixes), base, cut_like(word[end + kept :], suffixes))

    def relative(self, word: str) -> str | None:
        """A word of the list, folded, with the same base."""
        return self._relative.get(self._place(word).base) if analysable(word) else None

    def _place_bases(self, progress: Progress) -> Boundaries:
        families: dict[int, list[tuple[tuple[str, ...], list[str]]]] = defaultdict(list)
        for number, group in enumerate(self.grouping.groups):
            attachment = self.attachments.get(number)
            families[attachment.root if attachment else number].append(
                (attachment.prefixes if attachment else (), group.words)
            )
        unprefixed = {root: _unprefixed(members) for root, members in families.items()}
        boundaries = Boundaries(list(unprefixed.values()))
        choices = {root: boundaries.bases(unprefixed[root]) for root in tracked(families, "Finding bases", progress)}
        # Given the choice, a family does not shorten its base into that of another: the two would read as one.
        taken = {bases[-1] for bases in choices.values()}
        for root in sorted(families, key=lambda root: -len(unprefixed[root])):
            base = next((base for base in choices[root] if base not in taken), choices[root][-1])
            taken.add(base)
            self._relative.setdefault(base, self.grouping.groups[root].words[0])
            for prefixes, words in families[root]:
                self._places.update(dict.fromkeys(words, _Place(prefixes, base)))
        return boundaries

    def _place(self, word: str) -> _Place:
        key = fold(word)
        own = self._places.get(key)
        if own and (own.prefixes or len(own.base) < LONG_BASE or self._sizes[own.base] > FEW_WORDS):
            return own
        # A long base that few words have may hold a shorter one, of which the list lacks the words in between.
        readings = self._known_bases(lower(word))
        inner = (one for one in readings if not own or TELLING_STEM < len(one.base) < len(own.base) - 1)
        known = max(inner, key=lambda place: len(place.base), default=None)
        return known or own or _Place((), self._boundaries.bases([key])[0])

    def _known_bases(self, word: str) -> Iterator[_Place]:
        """The ways to read a new word as a known base, with or without a known prefix, and a likely ending."""
        key = fold(word)
        for start in range(MAX_PREFIX + 1):
            if start and not self._is_prefix(key[:start]):
                continue
            for end in range(start + (TELLING_STEM if start else MIN_STEM), len(key) + 1):
                if key[start:end] in self._relative:
                    count = self._suffixes.counts[undoubled(word, end)]
                    if end == len(key) or stem_odds(count, end - start, len(self._places)) >= 1:
                        yield _Place((key[:start],) if start else (), key[start:end])

    def _is_prefix(self, text: str) -> bool:
        linked = text[-1] in self._linking and len(text) > MIN_COMBINING_FORM and text[:-1] in self._relative
        return linked or self._prefixes[text] > 1

    def _unlinked(self, prefix: str) -> tuple[str, ...]:
        """*hormono* gives *hormon* and *o*, but *micro* stays whole if it is a word of the list."""
        linked = prefix[-1] in self._linking and len(prefix) >= MIN_COMBINING_FORM and prefix not in self._places
        return (prefix[:-1], prefix[-1]) if linked else (prefix,)


def _spellings(spans: Sequence[tuple[str, int, int]]) -> dict[str, str]:
    """The commonest spelling of each base. Its last letter is doubled if nearly all its words double it."""
    spelt = Counter(word[start:end] for word, start, end in spans)
    doubled = Counter(word[start:end] for word, start, end in spans if word[end : end + 1] == word[end - 1])
    return {
        fold(base): base + base[-1] * (doubled[base] > 0.8 * count) for base, count in reversed(spelt.most_common())
    }


def _unprefixed(members: Sequence[tuple[tuple[str, ...], list[str]]]) -> list[str]:
    starts = [(sum(map(len, prefixes)), words) for prefixes, words in members]
    return sorted({word[start:] for start, words in starts for word in words})
