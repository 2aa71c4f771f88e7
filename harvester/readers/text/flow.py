"""A flow is a document's characters as they are written, with a mark wherever its format parts them."""

SEAM = "\0"
"""Stands between two pieces of text, such as the text nodes of HTML. A word runs on through it."""
BREAK = "\x1e"
"""Ends a block. Python counts it as white space."""


def text_of(flow: str) -> str:
    """A block a line, with single spaces. It begins and ends with a line end, so that no word is at its edge."""
    blocks = filter(None, map(str.split, flow.replace(SEAM, "").split(BREAK)))
    return "\n".join(["", *map(" ".join, blocks), ""])


def piece_starts(flow: str, text: str) -> list[int]:
    """Where each of a flow's pieces begins in its text."""
    starts, offset = [], 0
    for piece in map(str.strip, flow.split(SEAM)):
        if piece and text[offset] in " \n":
            offset += 1
        starts.append(offset)
        # Most pieces stand in the text as they are, and need not be cut into words to be measured.
        offset += len(piece if text.startswith(piece, offset) else " ".join(piece.split()))
    return starts
