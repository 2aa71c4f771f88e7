"""The name of each filter, which is also the reason that it gives."""

from collections.abc import Mapping
from enum import StrEnum


class Reason(StrEnum):
    # Context filters reject one occurrence.
    CODE = "code"
    FRAGMENT = "fragment"
    CASE = "case"
    FOREIGN_PASSAGE = "foreign-passage"
    KINDRED_LANGUAGE = "kindred-language"
    WORD_LIST = "word-list"
    ENUMERATION = "enumeration"

    # Word filters reject a word outright.
    VARIANT = "variant"
    MISSPELLING = "misspelling"
    ESTABLISHED = "established"
    COMPOUND = "compound"

    # Scored filters lower a word's score.
    TYPO = "typo"
    GLUED_WORDS = "glued-words"
    FOREIGN_WORD = "foreign-word"
    WRONG_CATEGORY = "wrong-category"
    UNSUPPORTED = "unsupported"


MEANINGS: Mapping[str, str] = {
    Reason.CODE: "part of an address, a path or an identifier",
    Reason.FRAGMENT: "a piece of a broken word",
    Reason.CASE: "written with capitals, as a name is",
    Reason.FOREIGN_PASSAGE: "in a passage of another language",
    Reason.KINDRED_LANGUAGE: "in an old state of the language, or a close relative",
    Reason.WORD_LIST: "in an alphabetical list",
    Reason.ENUMERATION: "in a list, a tag cloud or a conjugation table",
    Reason.VARIANT: "another spelling of a known word",
    Reason.MISSPELLING: "a known word with a wrong accent, a doubled letter or a missed space",
    Reason.ESTABLISHED: "too common to be new",
    Reason.COMPOUND: "hyphenated, but not a derivation",
    Reason.TYPO: "more likely a slip than a coinage",
    Reason.GLUED_WORDS: "more likely a name or two words run together",
    Reason.FOREIGN_WORD: "more likely a word of another language",
    Reason.WRONG_CATEGORY: "more likely another part of speech",
    Reason.UNSUPPORTED: "too little speaks for it",
}
