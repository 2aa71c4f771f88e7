"""The name of each filter, which is also the reason that it gives."""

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

    # Weighed filters lower a word's score.
    TYPO = "typo"
    GLUED_WORDS = "glued-words"
    FOREIGN_WORD = "foreign-word"
    WRONG_CATEGORY = "wrong-category"
    UNSUPPORTED = "unsupported"
