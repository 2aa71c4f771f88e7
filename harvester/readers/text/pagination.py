"""Text that was printed on pages, as a PDF's is: sentences and words run on past footers and running heads."""

import re
from collections import Counter

from harvester.readers.text.repair import rejoined
from morphology.lexicon.lexicon import Lexicon

_MARGIN = 2
"""Lines at the top and at the bottom of a page that may be a running head or a footer."""
_NUMBER = re.compile(r"\d+")
_PAGE_NUMBER = re.compile(r"\W*(?:page|p\.)?\W*#(?:\W*(?:sur|of)?\W*#)?\W*", re.IGNORECASE)
_CUT = re.compile(r"-(?<=[^\W\d_]{2}-)[ \t]*+\n")
_REST = re.compile(r"[ \t\f]*+([^\W\d_]{2,40}+)")
_LAST_WORD = re.compile(r"(?<![^\W\d_])[^\W\d_]++\Z")
_LINES_BETWEEN, _LINES_WITH_NOTES = 6, 30


def unpaginated(text: str, known: Lexicon) -> str:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\f" in text:
        text = _without_margins(text.split("\f"))
    if "-\n" in text or "- \n" in text:
        text = _with_whole_words(text, known)
    return text.replace("\f", "")


def _without_margins(pages: list[str]) -> str:
    """A line that recurs in the margins is kept once, at the end."""
    lined = [page.strip().split("\n") for page in pages if page.strip()]
    counts = Counter(shape for lines in lined for shape in {_shape(lines[number]) for number in _margins(lines)})
    bodies, running = [], {}
    for lines in lined:
        for number in _margins(lines):
            shape = _shape(lines[number])
            if (counts[shape] > 1 and not shape.endswith("-")) or _PAGE_NUMBER.fullmatch(shape[:40]):
                running[shape], lines[number] = lines[number], ""
        bodies.append("\n".join(lines).strip())
    return "\n\n".join(["\n\f".join(bodies), *running.values()])


def _margins(lines: list[str]) -> list[int]:
    filled = [number for number, line in enumerate(lines) if line.strip()]
    return sorted({*filled[:_MARGIN], *filled[-_MARGIN:]})


def _shape(line: str) -> str:
    return _NUMBER.sub("#", line.strip())


def _with_whole_words(text: str, known: Lexicon) -> str:
    """What stood between the two parts of a word is moved to the end."""
    kept, moved, position = [], [], 0
    for cut in _CUT.finditer(text):
        left = _LAST_WORD.search(text, max(cut.start() - 40, 0), cut.start())
        if cut.start() < position or not left or not (rest := _rest_of_word(text, cut.end())):
            continue
        is_plain = "\f" in text[cut.end() : rest.end()] or rejoined(left[0], rest[1], known) is not None
        if rest.start() > cut.end() and is_plain:
            kept.append(text[position : cut.end()])
            moved.append(text[cut.end() : rest.start()])
            position = rest.start()
    return "\n\n".join(["".join([*kept, text[position:]]), *moved])


def _rest_of_word(text: str, start: int) -> re.Match[str] | None:
    """The first line that begins in lower case. Past the very next one, it is looked for on the next page if any."""
    lines = text[start : start + 200 * _LINES_WITH_NOTES].split("\n")[:_LINES_WITH_NOTES]
    turn = next((number for number, line in enumerate(lines) if "\f" in line), 0)
    for number, line in enumerate(lines[: turn + _LINES_BETWEEN]):
        if (number >= turn or not number) and (rest := _REST.match(text, start)) and rest[1].islower():
            return rest
        start += len(line) + 1
    return None
