"""Learn the initial affixes from the longest words (Bernhard 2005, section 2.2)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from morphology.progress import Progress, silent, tracked
from morphology.segmentation.alignment import Alignment, align
from morphology.segmentation.curves import curves_of
from morphology.segmentation.substrings import EDGE, Substrings

TRAINING_WORDS = 300
MIN_PREFIX = 2
MIN_BASE = 3


@dataclass(frozen=True, slots=True)
class Affixes:
    prefixes: frozenset[str]
    suffixes: frozenset[str]


def initial_affixes(alignments: Sequence[Alignment]) -> Affixes:
    return Affixes(
        frozenset(prefix for alignment in alignments for prefix in alignment.prefixes if len(prefix) >= MIN_PREFIX),
        frozenset(suffix for alignment in alignments for suffix in alignment.suffixes),
    )


def training_alignments(substrings: Substrings, training_words: int, progress: Progress = silent) -> list[Alignment]:
    """One alignment for each valid pseudo-base of the longest words."""
    longest = sorted(substrings.words, key=lambda word: (-len(word), word))[:training_words]
    bases = {
        pseudo_base(curves_of(word, substrings).segments, substrings.count)
        for word in tracked(longest, "Learning affixes", progress)
    }
    return [align(base, substrings.containing(base)) for base in sorted(bases) if is_valid(base, substrings)]


def pseudo_base(segments: Sequence[str], count: Callable[[str], int]) -> str:
    """The segment that is both the longest and the rarest, or "" if none is."""
    length, rarity = max(map(len, segments)), min(map(count, segments))
    return next((segment for segment in segments if len(segment) == length and count(segment) == rarity), "")


def is_valid(base: str, substrings: Substrings) -> bool:
    """It is in two words at least, and begins one."""
    return len(base) >= MIN_BASE and substrings.count(EDGE + base) > 0 and len(substrings.containing(base)) >= 2
