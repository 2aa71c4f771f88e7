"""Cut a word where its substrings predict each other least (Bernhard 2005, section 2.1)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise
from statistics import fmean, pstdev, quantiles

from morphology.segmentation.substrings import EDGE, Substrings

NAMES = ("maximum", "upper quartile", "median", "mean", "lower quartile", "minimum")


@dataclass(frozen=True, slots=True)
class Curves:
    word: str
    values: dict[str, tuple[float, ...]]
    """For each of the six statistics, its value before each letter and after the last."""

    @property
    def cuts(self) -> list[int]:
        """The places where at least half of the curves have a deep minimum."""
        votes = Counter(place for curve in self.values.values() for place in deep_minima(curve))
        return sorted(place for place, count in votes.items() if 2 * count >= len(self.values))

    @property
    def segments(self) -> list[str]:
        return [self.word[start:end] for start, end in pairwise([0, *self.cuts, len(self.word)])]


def curves_of(word: str, substrings: Substrings) -> Curves:
    """At each place, the greater of p(left | right) and p(right | left) for every two substrings that meet there."""
    marked, count = f"{EDGE}{word}{EDGE}", cache(substrings.count)
    columns = []
    for place in range(1, len(marked)):
        probabilities = [
            count(marked[start:end]) / min(count(marked[start:place]), count(marked[place:end]))
            for start in range(place)
            for end in range(place + 1, len(marked) + 1)
        ]
        lower, median, upper = quantiles(probabilities, method="inclusive")
        columns.append((max(probabilities), upper, median, fmean(probabilities), lower, min(probabilities)))
    return Curves(word, dict(zip(NAMES, zip(*columns, strict=True), strict=True)))


def deep_minima(curve: Sequence[float]) -> Iterator[int]:
    """The local minima at least one standard deviation under the maxima on both sides. A flat one counts once."""
    deviation = pstdev(curve)
    places = [next(run) for _, run in groupby(range(len(curve)), key=curve.__getitem__)]
    levels = [curve[place] for place in places]
    for n, place in enumerate(places):
        depth = min(_summit(levels[n::-1]), _summit(levels[n:])) - levels[n]
        if depth > 0 and depth >= deviation:
            yield place


def _summit(levels: Sequence[float]) -> float:
    return next((level for level, following in pairwise(levels) if following < level), levels[-1])
