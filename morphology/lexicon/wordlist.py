"""Word lists: one word a line, with an optional count."""

import re
from collections.abc import Sequence
from pathlib import Path

from morphology.errors import InputError
from morphology.lexicon.sheets import lines_of, read_bytes, rows_of, sample_of, text_of

MAX_WORD_LENGTH = 200
WORD_HEADINGS = frozenset(
    {"word", "words", "form", "forms", "lemma", "token", "term", "mot", "mots", "forme", "formes", "lemme", "terme"}
)
COUNT_HEADINGS = ("count", "freq", "fréq", "occurrence", "nombre", "effectif")
NUMBER = re.compile(
    r"\+?(?P<whole>\d{1,3}(?:[ ,.']\d{3}){1,5}(?![eE])|\d{1,18})(?P<rest>(?:[.,]\d+)?(?:[eE]\+?\d\d?)?)"
)
TITLE = re.compile(r"[A-ZÀ-Ý]\S* |.* .*:$")
SPACED_COUNT = re.compile(r"(?P<word>.*\S) +(?P<count>\d+)|(?P<first>\d+) +(?P<second>\S+)")


def read_word_list(path: Path | str) -> dict[str, int]:
    """The words of a file in their order, with their counts (1 where none is given). `-` is standard input."""
    return parse_word_list(lines_of(text_of(read_bytes(path), path)), path)


def parse_word_list(lines: Sequence[str], path: Path | str) -> dict[str, int]:
    if any(len(line) > 50 * MAX_WORD_LENGTH for line in lines) or (lines and lines[0].lstrip().startswith(("<", "{"))):
        raise InputError(f"{path} is not a word list: it should have one word a line")
    rows = [_spaced(row) for row in rows_of(lines)]
    header, rows = _split_header(rows)
    word_column = next((n for n, name in enumerate(header) if name in WORD_HEADINGS), None)
    count_column = next((n for n, name in enumerate(header) if name.startswith(COUNT_HEADINGS)), None)
    words: dict[str, int] = {}
    for row in rows:
        texts = row if word_column is None else row[word_column : word_column + 1]
        word = next((cell for cell in texts if cell and not NUMBER.fullmatch(cell)), "")
        if len(word) > MAX_WORD_LENGTH:
            raise InputError(f"{path}: {word[:20]!r}... is longer than {MAX_WORD_LENGTH} characters: not a word list")
        if any(map(str.isalpha, word)):
            words[word] = words.get(word, 0) + _count(row if count_column is None else row[count_column:][:1])
    return _without_total(words)


def names_its_words(lines: Sequence[str]) -> bool:
    """Whether it is plain which column holds the words: a header says so, or few others hold text."""
    header, rows = _split_header(list(rows_of([*lines[:5], *sample_of(lines[5:])])))
    wide = sum(sum(not NUMBER.fullmatch(cell) for cell in row) > 2 for row in rows)
    return not WORD_HEADINGS.isdisjoint(header) or wide <= len(rows) / 2


def _without_total(words: dict[str, int]) -> dict[str, int]:
    last = next(reversed(words), "")
    if last.lower().startswith("total") and len(words) > 2 and 2 * words[last] == sum(words.values()):
        del words[last]
    return words


def _spaced(row: list[str]) -> list[str]:
    """`word 12`, and `12 word` as `uniq -c` prints it."""
    if len(row) == 1 and " " in row[0] and (found := SPACED_COUNT.fullmatch(row[0])):
        return [found["word"] or found["second"], found["count"] or found["first"]]
    return row


def _split_header(rows: list[list[str]]) -> tuple[list[str], list[list[str]]]:
    """Part the header row, and any title above it, from the data."""
    if len(rows) == 1 and len(rows[0]) > 1 and rows[0][0].lower() in WORD_HEADINGS and not _has_number(rows[0]):
        return rows[0], []
    for n, row in enumerate(rows[: min(4, len(rows) - 1)]):
        names = [name for cell in row for name in ([cell] if len(row) > 1 else cell.split()[:3])]
        names = [name.lower() for name in names]
        if _has_number(row):
            break
        if len(row) > 1 and (_has_number(rows[n + 1]) or WORD_HEADINGS.intersection(names)):
            return names, rows[n + 1 :]
        # "mot" heads a list only if it is on top, or under a title, and "mots" does not follow.
        on_top = all(" " in above[0] for above in rows[:n])
        if on_top and names[0] in WORD_HEADINGS and not rows[n + 1][0].lower().startswith(names[0]):
            return [], rows[n + 1 :]
    titled = len(rows) > 1 and TITLE.match(rows[0][0]) and not any(" " in row[0] for row in rows[1:])
    return [], rows[1:] if titled and not _has_number(rows[0]) else rows


def _has_number(row: list[str]) -> bool:
    return any(NUMBER.fullmatch(cell) for cell in row)


def _count(cells: list[str]) -> int:
    for cell in reversed(cells):
        if found := NUMBER.fullmatch(cell):
            return max(1, round(float(re.sub(r"\D", "", found["whole"]) + found["rest"].replace(",", "."))))
    return 1
