"""Turn the flow of a page's characters into clean text: NFC, single spaces, a block a line."""

import numpy as np
from numpy.typing import NDArray

from harvester.text import accelerator
from harvester.text.alphabet import (
    BREAK,
    BREAK_SHAPE,
    GAP_SHAPE,
    SEAM_SHAPE,
    SHAPES,
    SPACE,
    SUSPECT,
    Offsets,
    Shapes,
    codes_of,
    survey,
    text_of,
)
from harvester.text.repair import join_hyphenated, repair_characters
from morphology.lexicon import Lexicon


class Layout:
    """The text begins and ends with a line end, so that each word has a character on both sides."""

    text: str
    shapes: Shapes
    low_bytes: bytes
    """A byte of each character, which is enough to tell words and texts apart."""
    _origins: NDArray[np.signedinteger]
    _marks: NDArray[np.signedinteger]

    def __init__(self, flow: str, known: Lexicon) -> None:
        flow = _repaired(flow + BREAK, known)
        if accelerator.enabled:
            self.text, shapes, self.low_bytes, origins, marks = accelerator.native.lay_out(flow, SHAPES)
            self.shapes = np.frombuffer(shapes, np.uint8)
            self._origins, self._marks = np.frombuffer(origins, np.int32), np.frombuffer(marks, np.int32)
        else:
            self._lay_out(flow)

    def _lay_out(self, flow: str) -> None:
        codes = codes_of(flow)
        flow_shapes = SHAPES.take(codes) & (SUSPECT - 1)
        unseamed = (flow_shapes != SEAM_SHAPE).nonzero()[0]
        shapes = flow_shapes.take(unseamed)

        # Of a run of white space the first character is kept; it ends the line if the run holds a break.
        visible = shapes > SPACE
        kept = visible.copy()
        kept[1:] |= visible[:-1]
        kept[0] = True
        places = kept.nonzero()[0]
        self._origins, self._marks = unseamed.take(places), (flow_shapes <= GAP_SHAPE).nonzero()[0]
        codes, self.shapes = codes.take(self._origins), shapes.take(places)
        codes *= self.shapes > SPACE
        np.maximum(codes, ord(" "), out=codes)
        codes[places.searchsorted((shapes == BREAK_SHAPE).nonzero()[0], "right") - 1] = ord("\n")
        self.text, self.low_bytes = text_of(codes), codes.astype(np.uint8).tobytes()

    def is_unbroken(self, start: int, end: int) -> bool:
        """Whether no mark stood inside a word."""
        return bool(self._origins.item(end - 1) - self._origins.item(start) == end - 1 - start)

    def piece_at(self, offset: int) -> int:
        """The number of the last mark before this character of the text."""
        return int(self._marks.searchsorted(self._origins[offset])) - 1

    def start_of(self, pieces: Offsets | int) -> Offsets:
        return self._origins.searchsorted(self._marks[pieces])


def _repaired(flow: str, known: Lexicon) -> str:
    suspects, has_cut_word = survey(flow)
    repaired = repair_characters(flow, suspects) if suspects else flow
    if repaired != flow or has_cut_word:
        repaired = join_hyphenated(repaired, known)
    if repaired == flow:
        return flow
    # A repair may bring characters that were never met, and a soft hyphen at the very end takes the last break.
    survey(repaired := repaired + BREAK)
    return repaired
