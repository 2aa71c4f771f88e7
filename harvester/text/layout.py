"""Turn the flow of a page's characters into clean text: NFC, single spaces, a block a line."""

from functools import cached_property

import numpy as np

from harvester.text.alphabet import BLOCK, BREAK, SEAM, SPACE, SUSPECT, Offsets, codes_of, shapes_of, text_of
from harvester.text.refusal import MAX_CHARACTERS, check_size
from harvester.text.repair import join_hyphenated, repair_characters, resolve_entities
from morphology.lexicon import Lexicon


class Layout:
    """The text begins and ends with a line end, so that each word has a character on both sides."""

    def __init__(self, flow: str, known: Lexicon) -> None:
        check_size(len(flow), MAX_CHARACTERS, "characters of text")
        flow = resolve_entities(f"{BREAK}{flow}{BREAK}")
        self._flow = join_hyphenated(flow, known)
        codes = codes_of(self._flow.replace(SEAM, ""))
        shapes = shapes_of(codes)
        if shapes.max() >= SUSPECT:
            self._flow = join_hyphenated(repair_characters(flow), known)
            codes = codes_of(self._flow.replace(SEAM, ""))
            shapes = shapes_of(codes) & (SUSPECT - 1)

        # Of a run of white space the first character is kept; it ends the line if the run holds a break.
        visible = shapes > SPACE
        kept = np.ones(len(codes), np.bool_)
        np.logical_or(visible[1:], visible[:-1], out=kept[1:])
        self._origins = kept.nonzero()[0]
        self.codes, self.shapes = codes.take(self._origins), shapes.take(self._origins)
        spaces = (self.shapes <= SPACE).nonzero()[0]
        self.codes[spaces], self.shapes[spaces] = ord(" "), SPACE
        self.codes[self._origins.searchsorted((shapes == BLOCK).nonzero()[0], "right") - 1] = ord("\n")

    @cached_property
    def text(self) -> str:
        return text_of(self.codes)

    def piece_at(self, offset: int) -> int:
        """How many seams come before this character of the text."""
        return int(self._seams.searchsorted(self._origins[offset], "right"))

    @cached_property
    def _seams(self) -> Offsets:
        seams = (codes_of(self._flow) == ord(SEAM)).nonzero()[0]
        return seams - np.arange(len(seams))
