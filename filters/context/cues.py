"""Signs for and against a word in what precedes it. The score weighs them."""

import re

from filters.context.hit import Hit
from filters.context.signs import Cue
from filters.language.language import Language
from morphology.profile import Category

_NEXT_WORDS = re.compile(r" ([^\W\d_]+)(?:[ '’]([^\W\d_]+))?")


def words_before(text: str, hit: Hit) -> tuple[str, str]:
    """The last two, in lower case. Each is empty if punctuation comes between it and the hit."""
    left = text[max(hit.start - 40, 0) : hit.start].rpartition("\n")[2].lower()
    for mark in "'’«“\"(":
        left = left.replace(mark, " ")
    earlier, previous = ["", "", *left.split()][-2:]
    return (earlier * earlier.isalpha(), previous) if previous.isalpha() else ("", "")


def cues_of(text: str, hit: Hit, before: tuple[str, str], language: Language) -> int:
    opens_line = text[hit.start - 1 : hit.start] in ("", "\n")
    profile, previous = language.profile, before[1]
    following = _NEXT_WORDS.match(text, hit.end, hit.end + 50)
    after = [word.lower() for word in following.groups("")] if following else ["", ""]
    strange = any(
        len(word) > 2 and (not language.has(word) or language.is_foreign(word)) for word in (previous, after[0])
    )
    strange = strange and not (previous in profile.elisions or after[0] in profile.elisions)
    signs = {
        Cue.AFTER_SUBJECT: previous in language.verb_markers,
        Cue.AFTER_AUXILIARY: previous in profile.auxiliaries,
        Cue.AFTER_INFINITIVE_MARKER: previous in profile.infinitive_markers,
        Cue.AFTER_DEGREE_WORD: previous in profile.degree_words,
        Cue.AFTER_NOUN: previous not in language.grammatical_words and Category.NOUN in language.categories(previous),
        Cue.IN_PROSE: not strange and not language.grammatical_words.isdisjoint((*before, *after)),
        Cue.BESIDE_UNKNOWN: strange,
        Cue.CAPITAL: text[hit.start].isupper(),
        Cue.DETERMINER: _opens_noun_phrase(*before, language),
        Cue.LABEL: not before[1] and (hit.markup or (opens_line and text[hit.start].islower())),
    }
    return sum([cue for cue, present in signs.items() if present])


def _opens_noun_phrase(earlier: str, previous: str, language: Language) -> bool:
    if previous in language.determiners:
        return True
    if earlier not in language.determiners:
        return False
    categories = language.categories(previous)
    return Category.ADJECTIVE in categories and previous not in language.stop_words
