"""Readers of tagged lexicons: DELA, Lefff, MULTEXT and UniMorph, told apart by their content."""

import logging
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from morphology.errors import InputError
from morphology.lexicon.sheets import DELIMITERS, rows_of, sample_of
from morphology.profile import Category

log = logging.getLogger(__name__)

Line = tuple[str, str, Category, Sequence[str]]
"""A form, its lemma, its category and its tags."""

DELA_CODES = {"N": Category.NOUN, "V": Category.VERB, "A": Category.ADJECTIVE, "ADV": Category.ADVERB}
LEFFF_CODES = {"nc": Category.NOUN, "v": Category.VERB, "adj": Category.ADJECTIVE, "adv": Category.ADVERB}
MULTEXT_CODES = {"N": Category.NOUN, "V": Category.VERB, "A": Category.ADJECTIVE, "R": Category.ADVERB}
UNIMORPH_CODES = {"N": Category.NOUN, "V": Category.VERB, "ADJ": Category.ADJECTIVE, "ADV": Category.ADVERB}

DELA_ESCAPED_LINE = re.compile(r"((?:\\.|[^\\,])*),((?:\\.|[^\\.])*)\.(.*)")
DELA_GRAMMAR = re.compile(r"([A-Z][A-Za-z0-9]*)([+-][^:/]*)?(?::([^/]*))?(?:/.*)?")
DELA_ESCAPE = re.compile(r"\\(.)")
DELA_PROPER_NOUN = re.compile(r"\+(?:PR|NPropre|Prenom|Toponyme)\b")
LEFFF_CLOSED_CLASS = re.compile(
    r"np|prep|det|pro|pri|prel|pres|csu|coo|cl[a-z]{1,2}|ponct[sw]|parent[of]|aux[A-Z]\w+|(?:adj|adv)Pref|advneg"
    r"|suffAdj|que\w*|ilimp|caimp|ce|etr|epsilon|sbound|meta|clneg|:[GNP][A-Z]|[GNP][A-Z]:"
)
MULTEXT_TAG = re.compile(r"[NVARPDSCMIXYQF][a-z0-9-]*")
UNIMORPH_TAG = re.compile(r"[A-Z0-9][A-Z0-9.+/(){},_-]*(?:[;|][A-Za-z0-9.+/(){},_-]*)*")
UNIMORPH_CLOSED_CLASSES = frozenset({"PROPN", "PRO", "DET", "ART", "ADP", "CONJ", "NUM", "PART", "INTJ", "AUX"})


def parse_tagged(lines: Sequence[str], path: Path | str) -> Iterator[Line] | None:
    """The entries of a lexicon, or None if it is in none of the tagged formats."""
    sample = sample_of(lines)
    if _fits(_dela, sample) >= len(sample) / 2:
        return _parse(_dela, lines, path)
    # Tags hold semicolons of their own, so the delimiter is the one that makes sense of the lines.
    for delimiter in ("", *DELIMITERS):
        rows = list(_columns(sample, delimiter))
        best = max((_lefff, _unimorph, _multext), key=partial(_fits, sample=rows))
        if rows and _fits(best, rows) >= len(rows) / 2:
            return _parse(best, _columns(lines, delimiter), path)
    return None


def _fits(reader: Callable[[Any], Line | None], sample: Iterable[object]) -> int:
    return sum(reader(line) is not None for line in sample)


def _parse(reader: Callable[[Any], Line | None], lines: Iterable[object], path: Path | str) -> Iterator[Line]:
    """Published lexicons all have a few odd lines, and a spreadsheet adds a header; many mean a broken file."""
    read, unread = 0, []
    for line in lines:
        if entry := reader(line):
            read += 1
            yield entry
        elif read:
            unread.append(line)
    if len(unread) > max(2, read / 10):
        raise InputError(f"{path}: {len(unread)} lines are not in the format of the others, such as {unread[0]!r:.80}")
    if unread:
        log.warning("%s: skipped %d unreadable lines, such as %.80r", path, len(unread), unread[0])


def _columns(lines: Sequence[str], delimiter: str) -> Iterator[list[str]]:
    sample = sample_of(lines)
    if sum(len(line.split()) == 3 and "\t" not in line and '"' not in line for line in sample) > len(sample) / 2:
        return ([cell.strip(",;") for cell in line.split()] for line in lines)
    return rows_of(lines, delimiter)


def _dela(line: str) -> Line | None:
    """`form,lemma.N+z1:ms:mp`, where an empty lemma is the form itself."""
    if "\\" in line and (found := DELA_ESCAPED_LINE.fullmatch(line)):
        form, lemma, codes = DELA_ESCAPE.sub(r"\1", found[1]), DELA_ESCAPE.sub(r"\1", found[2]), found[3]
    else:
        form, _, rest = line.partition(",")
        lemma, _, codes = rest.partition(".")
    form = form.strip()
    if not form or "\t" in form or "," in lemma[-2:] or not (grammar := _dela_grammar(codes)):
        return None
    return form, lemma or form, *grammar


@lru_cache(maxsize=4096)
def _dela_grammar(codes: str) -> tuple[Category, Sequence[str]] | None:
    if not (found := DELA_GRAMMAR.fullmatch(codes.strip())):
        return None
    code, traits, tags = found.groups("")
    proper = code == "N" and DELA_PROPER_NOUN.search(traits)
    return Category.OTHER if proper else DELA_CODES.get(code, Category.OTHER), tags.split(":")


def _lefff(row: list[str]) -> Line | None:
    """Form, category, lemma, and a tag unless the word is invariable."""
    if len(row) not in (3, 4) or not (row[1] in LEFFF_CODES or LEFFF_CLOSED_CLASS.fullmatch(row[1])):
        return None
    return row[0], row[2] or row[0], LEFFF_CODES.get(row[1], Category.OTHER), row[3:] or [""]


def _multext(row: list[str]) -> Line | None:
    """Form, lemma (`=` for the form itself) and a positional tag such as `Ncms`."""
    if len(row) < 3 or not MULTEXT_TAG.fullmatch(row[2]):
        return None
    form, lemma, tag = row[:3]
    category = Category.OTHER if tag.startswith("Np") else MULTEXT_CODES.get(tag[0], Category.OTHER)
    return form, form if lemma in ("=", "") else lemma, category, [tag]


def _unimorph(row: list[str]) -> Line | None:
    """Lemma, form and features such as `V;IND;PRS;3;SG`."""
    if len(row) < 3 or not row[1] or not UNIMORPH_TAG.fullmatch(row[2]):
        return None
    # With semicolons between its columns too, a careless export spreads the features over several cells.
    tag = ";".join(cell for cell in row[2:] if UNIMORPH_TAG.fullmatch(cell))
    for feature in re.split("[;|.]", tag):
        if feature in UNIMORPH_CODES or feature in UNIMORPH_CLOSED_CLASSES:
            return row[1], row[0], UNIMORPH_CODES.get(feature, Category.OTHER), [tag]
    return None
