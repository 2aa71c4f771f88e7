"""Lists of (base, derived word) pairs: Verbaction XML, MorphyNet, or two columns of a spreadsheet."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from morphology.errors import InputError
from morphology.lexicon.sheets import lines_of, read_bytes, rows_of, text_of
from morphology.profile import Category, Profile

Pair = tuple[str, str]

MORPHYNET_CODES = {Category.NOUN: "N", Category.VERB: "V", Category.ADJECTIVE: "J", Category.ADVERB: "R"}
BASE_HEADINGS = frozenset({"base", "bases", "source", "source word"})
WORD_HEADINGS = frozenset({"word", "words", "mot", "mots", "derived", "derivative", "dérivé", "target", "target word"})
CATEGORY_HEADINGS = {
    Category.NOUN: {"noun", "nouns", "nom", "noms", "substantif"},
    Category.VERB: {"verb", "verbs", "verbe", "verbes"},
    Category.ADJECTIVE: {"adjective", "adjectives", "adjectif", "adjectifs"},
    Category.ADVERB: {"adverb", "adverbs", "adverbe", "adverbes"},
}
WORD = re.compile(r"[^\W\d_]+(?:[-' ][^\W\d_]+)*")


def read_pairs(path: Path | str, profile: Profile, *, any_category: bool = False) -> list[Pair]:
    """The (base, word) pairs of a file, in lower case.

    Where it names categories, only those of the profile are read, unless `any_category` is set.
    """
    text = text_of(read_bytes(path), path)
    found = _verbaction(text, path, profile) if text.lstrip().startswith("<") else _table(text, profile, any_category)
    pairs = [(base.lower(), word.lower()) for base, word in found if WORD.fullmatch(base) and WORD.fullmatch(word)]
    if not pairs:
        raise InputError(
            f"{path} has no {profile.base_category}-{profile.word_category} pair: "
            "give Verbaction XML, MorphyNet TSV, or a base and a word on each line"
        )
    return list(dict.fromkeys(pairs))


def _verbaction(text: str, path: Path | str, profile: Profile) -> Iterator[Pair]:
    from defusedxml import ElementTree

    try:
        root = ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"{path} is not readable XML: {error}") from None
    for couple in root.iterfind(".//{*}couple"):
        bases = couple.findall(f"{{*}}{profile.base_category}/{{*}}lemma")
        words = couple.findall(f"{{*}}{profile.word_category}/{{*}}lemma")
        if bases and words and bases[0] is not words[-1]:
            yield (bases[0].text or "").strip(), (words[-1].text or "").strip()


def _table(text: str, profile: Profile, any_category: bool) -> Iterable[Pair]:
    rows = list(rows_of(lines_of(text)))
    if all(len(row) == 1 for row in rows):
        rows = [cells for (line,) in rows if len(cells := re.split(r"[\s:]+", line)) in (2, 3, 6)]
    rows = [row for row in rows if len(row) > 1]
    for n, row in enumerate(rows[:4]):
        if (columns := _named_columns(row, profile)) and not _is_morphynet(rows[-1]):
            base, word = columns
            kept = (row for row in rows[n + 1 :] if len(row) > max(columns) and not _rejected(row, columns))
            return [(row[base], row[word]) for row in kept]
    if morphynet := list(filter(_is_morphynet, rows)):
        wanted = [MORPHYNET_CODES.get(profile.base_category), MORPHYNET_CODES.get(profile.word_category)]
        fitting = (row for row in morphynet if any_category or (row[2:4] == wanted and row[-1].lower() == "suffix"))
        return [(row[0], row[1]) for row in fitting]
    return _oriented([(words[0], words[1]) for row in rows if len(words := list(filter(WORD.match, row))) > 1], profile)


def _named_columns(header: list[str], profile: Profile) -> tuple[int, int] | None:
    def column(headings: frozenset[str], category: Category) -> int | None:
        names = headings.union(CATEGORY_HEADINGS.get(category, ()))
        return next((n for n, name in enumerate(header) if name.lower().replace("_", " ") in names), None)

    base, word = column(BASE_HEADINGS, profile.base_category), column(WORD_HEADINGS, profile.word_category)
    return None if base is None or word is None or base == word else (base, word)


def _is_morphynet(row: list[str]) -> bool:
    return len(row) > 4 and any(cell.lower() in ("prefix", "suffix") for cell in row)


def _rejected(row: list[str], words: tuple[int, int]) -> bool:
    """`export pairs` may list what a reviewer turned down."""
    return any(cell == "rejected" for n, cell in enumerate(row) if n not in words)


def _oriented(pairs: list[Pair], profile: Profile) -> list[Pair]:
    """With no header to say so, the derived words are the column that has the suffixes."""
    left, right = (sum(pair[side].lower().endswith(profile.suffixes) for pair in pairs) for side in (0, 1))
    return [(second, first) for first, second in pairs] if left > right else pairs
