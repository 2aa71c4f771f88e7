"""Results in the formats that lexicon maintainers use. Each reads back as `--pairs` or as `--lexicon`."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from html import escape
from typing import Literal

from morphology.formation.derivation import Lexeme
from morphology.formation.pairs import MORPHYNET_CODES, Pair
from morphology.guesser.analysis import Analysis
from morphology.guesser.guesser import Guesser
from morphology.lexicon.formats import DELA_CODES, LEFFF_CODES
from morphology.lexicon.lexicon import Lexicon
from morphology.lexicon.paradigm import shared_length
from morphology.lexicon.tags import features_of, to_letters, to_unimorph
from morphology.profile import Category, Profile

EntryFormat = Literal["dela", "lefff", "unimorph"]

DELA_SPECIAL = re.compile(r"([\\,.+:/=#-])")
GENDERS = {"m": "masculine", "f": "feminine"}
LEMMA_TAGS = {Category.VERB: "Vmn----", Category.ADJECTIVE: "Afpms", Category.ADVERB: "Rgp"}


def entry_lines(analyses: Iterable[Analysis], format: EntryFormat) -> Iterator[str]:
    """The full table of each analysis, written once however many forms led to it."""
    write = {"dela": _dela, "lefff": _lefff, "unimorph": _unimorph}[format]
    written = set()
    for analysis in analyses:
        if (entry := (analysis.lemma, analysis.paradigm)) not in written:
            written.add(entry)
            yield from dict.fromkeys(write(analysis))


def candidate_lines(
    lexemes: Iterable[tuple[str, Category]], format: EntryFormat, lexicon: Lexicon, profile: Profile
) -> Iterator[str]:
    """The likeliest table of each harvested lemma, in its category."""
    guesser = Guesser(lexicon, profile)
    return entry_lines((best for lexeme in lexemes for best in guesser.guess_lemma(*lexeme, 0)[:1]), format)


def morphynet_line(base: Lexeme, word: Lexeme, affix: str) -> str:
    """`affix` has its hyphen, as in `anti-` and `-age`. If it is empty, what the word adds to its base is taken."""
    codes = [MORPHYNET_CODES.get(one.category, "U") for one in (base, word)]
    morpheme = affix.strip("-") or word.lemma[shared_length(base.lemma, word.lemma) :]
    return "\t".join([base.lemma, word.lemma, *codes, morpheme, "prefix" if affix.endswith("-") else "suffix"]) + "\n"


def verbaction_lines(pairs: Iterable[Pair], lexicon: Lexicon, profile: Profile) -> Iterator[str]:
    """A noun's gender is the guesser's."""
    guesser = Guesser(lexicon, profile)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<lexicon>\n'
    for base, word in pairs:
        members = _member(base, profile.base_category, guesser) + _member(word, profile.word_category, guesser)
        yield f"    <couple>\n{members}    </couple>\n"
    yield "</lexicon>\n"


def _member(lemma: str, category: Category, guesser: Guesser) -> str:
    attributes, tag = "", LEMMA_TAGS.get(category, "X")
    if category is Category.NOUN:
        gender = _gender(lemma, guesser)
        attributes = (f' gender="{GENDERS[gender]}"' if gender in GENDERS else "") + ' number="singular"'
        tag = f"Nc{gender}s"
    return (
        f"        <{category}{attributes}>\n"
        f"            <lemma>{escape(lemma, quote=False)}</lemma>\n"
        f"            <tag>{tag}</tag>\n"
        f"        </{category}>\n"
    )


def _gender(noun: str, guesser: Guesser) -> str:
    tags = [
        entry.tag
        for best in guesser.guess_lemma(noun, Category.NOUN, 0)[:1]
        for entry in best.table
        if entry.form == noun
    ]
    return max((features.gender for tag in tags for features in features_of(tag)), default="") or "-"


def _dela(analysis: Analysis) -> Iterator[str]:
    tags: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for entry in analysis.table:
        tags[entry.form] |= dict.fromkeys(filter(None, to_letters(entry.tag)))
    code = _code(DELA_CODES, analysis.category)
    for form, letters in tags.items():
        words = (DELA_SPECIAL.sub(r"\\\1", word) for word in (form, "" if form == analysis.lemma else analysis.lemma))
        yield f"{','.join(words)}.{':'.join([code, *letters])}\n"


def _lefff(analysis: Analysis) -> Iterator[str]:
    for form, lemma, category, tag in analysis.table:
        yield from (f"{form}\t{_code(LEFFF_CODES, category)}\t{lemma}\t{letters}\n" for letters in to_letters(tag))


def _unimorph(analysis: Analysis) -> Iterator[str]:
    for form, lemma, category, tag in analysis.table:
        yield from (f"{lemma}\t{form}\t{features}\n" for features in to_unimorph(tag, category))


def _code(codes: dict[str, Category], category: Category) -> str:
    return next(code for code, coded in codes.items() if coded is category)
