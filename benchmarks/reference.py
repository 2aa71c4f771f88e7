"""A plain scan, and a check that the fast one agrees with it on every page.

python -m benchmarks.reference DATA

This one has Lexbor build the whole tree, walks it, and looks at every character and every word. It shares with the
product what is not a matter of speed: decoding, the lists of elements, the repairs, the filters and the predictor.
"""

import html
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from selectolax.lexbor import LexborHTMLParser, LexborNode

from benchmarks.corpus import files_of, pages_in
from benchmarks.scan import load_pages, new_scanner
from filters.hit import Hit, Markup
from harvester.page import Page
from harvester.scan import vocabulary
from harvester.scan.newness import MAX_WORD
from harvester.scan.scanner import Scanner
from harvester.text.alphabet import BREAK, GAP, MARKS, SEAM, SYMBOLS, is_letter
from harvester.text.containers import unpack
from harvester.text.elements import BLOCKS, HIDDEN, INLINE, MARKUP, RAW, VOID
from harvester.text.plain import flow_of
from harvester.text.repair import join_hyphenated, repair_characters
from harvester.text.sniffing import transcoded
from harvester.text.source import open_source
from harvester.text.words import Span
from morphology.lexicon import Lexicon


@dataclass(frozen=True)
class Piece:
    """A mark for a tag, and the text after it."""

    text: str
    markup: Markup = Markup.NONE
    lang: str = ""


def walk(node: LexborNode, markup: Markup = Markup.NONE, lang: str = "") -> Iterator[Piece]:
    if not node.is_element_node:
        yield Piece(SEAM + re.sub(f"[{MARKS}]", " ", node.text_content or ""), markup, lang)
        return
    name = node.tag or ""
    mark = BREAK if name in BLOCKS else SEAM if name in INLINE else GAP
    yield Piece(GAP if name == "a" and node.prev and node.prev.tag == "a" else mark)
    if name in VOID or name in RAW:
        return
    for kind, names in MARKUP.items():
        if name in names:
            markup |= kind
    lang = (node.attributes.get("lang") or node.attributes.get("xml:lang") or lang).strip().lower()
    if name not in HIDDEN:
        for child in node.iter(include_text=True):
            yield from walk(child, markup, lang)
    yield Piece(mark)


def pieces_of(page: Page) -> Iterator[Piece]:
    content = unpack(page.body, page.content_type)
    source = open_source(transcoded(content), content.content_type, page.url)
    if not source.html:
        yield Piece(flow_of(source.text).decode())
        return
    markup = source.html.decode()
    if source.is_xml:
        markup = markup.replace("<![CDATA[", "").replace("]]>", "") if "<![CDATA[" in markup else markup
        markup = re.sub(
            r"<([\w:-]+)(\s[^<>]*)?/>", lambda tag: tag[0] if tag[1] in VOID else f"{tag[0][:-2]}></{tag[1]}>", markup
        )
    # The tag that leads to a text node has left a mark already.
    waiting = Piece(BREAK)
    for piece in walk(LexborHTMLParser(markup).root):
        if piece.text[0] == SEAM and len(piece.text) > 1 and len(waiting.text) == 1:
            waiting = Piece(waiting.text + piece.text[1:], piece.markup, piece.lang)
        else:
            yield waiting
            waiting = piece
    yield waiting


def unescaped(flow: str) -> str:
    """The references that were escaped twice, or left in a text file."""

    def resolve(found: re.Match[str]) -> str:
        return html.unescape(f"&{found[1]}") if found[1][0] == "#" or found[1] in html.entities.html5 else found[0]

    return re.sub(r"&(?:amp;){0,2}(#?\w{2,8};)", resolve, flow, flags=re.ASCII)


class PlainProse:
    def __init__(self, page: Page, known: Lexicon) -> None:
        self._pieces = list(pieces_of(page))
        flow = unescaped("".join(piece.text for piece in self._pieces)) + BREAK
        flow = join_hyphenated(repair_characters(flow, set(flow)), known)
        characters, self._piece_numbers, number = [], [], -1
        for character in flow:
            number += character in MARKS
            if character == SEAM:
                continue
            if not character.isspace():
                characters.append(character)
            elif characters and characters[-1].isspace():
                characters[-1] = "\n" if character == BREAK else characters[-1]
                continue
            else:
                characters.append("\n" if character == BREAK else " ")
            self._piece_numbers.append(min(number, len(self._pieces) - 1))
        self.text = "".join(characters)
        self.words = list(self._words())

    def _words(self) -> Iterator[Span]:
        letters = [is_letter(character) for character in self.text]

        def in_word(offset: int) -> bool:
            return letters[offset] or (self.text[offset] == "-" and letters[offset - 1] and letters[offset + 1])

        for is_word, run in groupby(range(len(self.text)), in_word):
            if is_word:
                offsets = list(run)
                yield offsets[0], offsets[-1] + 1

    def ending_in(self, endings: object) -> list[Span]:
        return self.words

    def starting_with(self, stem: str) -> list[Span]:
        return self.words

    def hit(self, start: int, end: int) -> Hit:
        piece = self._pieces[self._piece_numbers[end - 1]]
        return Hit(start, end, piece.markup, piece.lang)

    def last_seam(self, start: int, end: int) -> int:
        return self._piece_numbers.index(self._piece_numbers[end - 1], start)

    def vocabulary(self, stop_words: set[str]) -> list[str]:
        words = [self.text[start:end] for start, end in self.words if self._stands_free(start, end)]
        distinct = list(dict.fromkeys(words))
        repeats_itself = len(distinct) <= vocabulary.MOST_DISTINCT * len(words)
        has_stop_words = len(stop_words.intersection(words)) >= min(vocabulary.LEAST_STOP_WORDS, len(stop_words))
        is_prose = len(words) < vocabulary.ENOUGH_TO_TELL or (repeats_itself and has_stop_words)
        return distinct[: vocabulary.MAX_VOCABULARY] if is_prose else []

    def _stands_free(self, start: int, end: int) -> bool:
        text = self.text
        return (
            end - start <= MAX_WORD
            and all(letter.islower() or letter == "-" for letter in text[start:end])
            and text[start - 1] not in SYMBOLS + "."
            and text[end] not in SYMBOLS + "'’"
            and not (text[end] == "." and is_letter(text[end + 1]))
            and Markup.CODE not in self.hit(start, end).markup
        )


def differences(scanner: Scanner, page: Page) -> dict[str, tuple[list[object], list[object]]]:
    """For each part of the findings on which the scans differ: what only the fast one has, and only the plain one."""
    if (fast := scanner.read(page).findings) is None:
        return {}
    prose = PlainProse(page, scanner.lexicon)
    occurrences, verdicts, evidence = scanner.observe(prose)
    parts = {
        "occurrences": (fast.occurrences, occurrences),
        "verdicts": (fast.verdicts, verdicts),
        "evidence": (fast.evidence, evidence),
        "vocabulary": (
            sorted(fast.vocabulary.split()),
            sorted(prose.vocabulary(set(scanner.setup.profile.stop_words))),
        ),
    }
    return {
        name: ([one for one in ours if one not in theirs], [one for one in theirs if one not in ours])
        for name, (ours, theirs) in parts.items()
        if ours != theirs
    }


def main(data: Path) -> None:
    scanner, pages, differing = new_scanner(), load_pages(files_of(pages_in(data))), 0
    for page in pages:
        if found := differences(scanner, page):
            differing += 1
            print(page.url, found, flush=True)
    print(f"The fast scan and the plain one agree on {len(pages) - differing:,} of {len(pages):,} pages.")
    sys.exit(bool(differing))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
