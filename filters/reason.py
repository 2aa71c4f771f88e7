"""The name of each filter, which is also the reason that it gives."""

from enum import StrEnum


class Reason(StrEnum):
    CODE = "code"
    CASE = "case"
    FOREIGN_PASSAGE = "foreign-passage"
    WORD_LIST = "word-list"
    MISSPELLING = "misspelling"
