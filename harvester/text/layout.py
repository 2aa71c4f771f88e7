"""Turn the flow of a page's characters into clean text: NFC, single spaces, a block a line."""

from functools import cached_property

import numpy as np

from harvester.text.alphabet import (
    BREAK,
    BREAK_SHAPE,
    GAP_SHAPE,
    HYPHEN,
    LETTER,
    SEAM_SHAPE,
    SPACE,
    Codes,
    Offsets,
    Shapes,
    codes_of,
    shapes_of,
    text_of,
)
from harvester.text.repair import join_hyphenated, repair_characters
from morphology.lexicon import Lexicon


class Layout:
    """The text begins and ends with a line end, so that each word has a character on both sides."""

    def __init__(self, flow: str, known: Lexicon) -> None:
        codes, self._flow_shapes = _repaired(flow + BREAK, known)
        unseamed = (self._flow_shapes != SEAM_SHAPE).nonzero()[0]
        shapes = self._flow_shapes.take(unseamed)

        # Of a run of white space the first character is kept; it ends the line if the run holds a break.
        visible = shapes > SPACE
        kept = visible.copy()
        kept[1:] |= visible[:-1]
        kept[0] = True
        places = kept.nonzero()[0]
        self._origins = unseamed.take(places)
        self.codes, self.shapes = codes.take(self._origins), shapes.take(places)
        self.codes *= self.shapes > SPACE
        np.maximum(self.codes, ord(" "), out=self.codes)
        self.codes[places.searchsorted((shapes == BREAK_SHAPE).nonzero()[0], "right") - 1] = ord("\n")
        self.text = text_of(self.codes)
        self.low_bytes = self.codes.astype(np.uint8).tobytes()
        """A byte of each character, which is enough to tell words and texts apart."""

    def is_unbroken(self, start: int, end: int) -> bool:
        """Whether no mark stood inside a word."""
        return bool(self._origins.item(end - 1) - self._origins.item(start) == end - 1 - start)

    def piece_at(self, offset: int) -> int:
        """The number of the last mark before this character of the text."""
        return int(self._marks.searchsorted(self._origins[offset])) - 1

    def start_of(self, pieces: Offsets | int) -> Offsets:
        return self._origins.searchsorted(self._marks[pieces])

    @cached_property
    def _marks(self) -> Offsets:
        return (self._flow_shapes <= GAP_SHAPE).nonzero()[0]


def _repaired(flow: str, known: Lexicon) -> tuple[Codes, Shapes]:
    codes = codes_of(flow)
    shapes, suspects = shapes_of(codes)
    repaired = repair_characters(flow, suspects) if suspects else flow
    if repaired != flow or np.count_nonzero((shapes[:-2] >= LETTER) & (shapes[1:-1] == HYPHEN) & (shapes[2:] <= SPACE)):
        repaired = join_hyphenated(repaired, known)
    if repaired == flow:
        return codes, shapes
    codes = codes_of(repaired)
    return codes, shapes_of(codes)[0]
