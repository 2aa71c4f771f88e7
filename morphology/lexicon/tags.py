"""Inflection tags, translated between the notations of DELA and Lefff, MULTEXT and UniMorph."""

import re
from itertools import product
from typing import NamedTuple

from morphology.lexicon.formats import UNIMORPH_CODES
from morphology.profile import Category

LETTERS = re.compile(r"([PFIJCYSTKGW]*)([123]*)([mf]?)([sp]?)")
MULTEXT_VERB = re.compile(r"V[ma](?P<tense>[ismcnp][pifs-]?)(?P<person>[123-]?)(?P<number>[sp-]?)(?P<gender>[mf]?).*")
MULTEXT_NOMINAL = re.compile(r"(?:Nc|A[a-z][pcs-])(?P<gender>[mfn-]?)(?P<number>[sp]?).*")
MULTEXT_TENSES = dict(zip(["ip", "ii", "is", "if", "sp", "si", "pp", "ps", "c", "m", "n"], "PIJFSTGKCYW", strict=True))
# The most specific first: a tag takes the first letter whose features it all has.
UNIMORPH_TENSES = {
    "K": "V.PTCP;PST",
    "G": "V.PTCP;PRS",
    "T": "SBJV;PST",
    "S": "SBJV;PRS",
    "J": "IND;PST;PFV",
    "I": "IND;PST;IPFV",
    "F": "IND;FUT",
    "P": "IND;PRS",
    "C": "COND",
    "Y": "IMP",
    "W": "NFIN",
}
UNIMORPH_DEGREES = {"C": "CMPR", "S": "SPRL"}
UNIMORPH_AGREEMENT = {"m": "MASC", "f": "FEM", "s": "SG", "p": "PL"}


class Features(NamedTuple):
    """In DELA's letters; "" where a feature is not marked."""

    tense: str = ""
    person: str = ""
    gender: str = ""
    number: str = ""


def features_of(tag: str) -> list[Features]:
    """Several for a Lefff tag such as `PS13s`; no feature at all for a notation that is not known here."""
    if found := LETTERS.fullmatch(tag):
        tenses, persons, gender, number = found.groups()
        return [Features(tense, person, gender, number) for tense, person in product(tenses or [""], persons or [""])]
    if _is_unimorph(tag):
        return [_from_unimorph(set(re.split("[;|]", tag)))]
    if found := MULTEXT_VERB.fullmatch(tag) or MULTEXT_NOMINAL.fullmatch(tag):
        marks = {name: value.strip("-") for name, value in found.groupdict().items()}
        code = marks.pop("tense", "")
        return [Features(MULTEXT_TENSES.get(code) or MULTEXT_TENSES.get(code[:1], ""), **marks)]
    return [Features()]


def to_letters(tag: str) -> list[str]:
    """The tags of DELA, which Lefff reads too."""
    return ["".join(features) for features in features_of(tag)]


def to_unimorph(tag: str, category: Category) -> list[str]:
    if _is_unimorph(tag):
        return [tag]
    code = next(code for code, known in UNIMORPH_CODES.items() if known is category)
    tenses = UNIMORPH_TENSES if category is Category.VERB else UNIMORPH_DEGREES
    parts = [
        (code, tenses.get(tense), person, UNIMORPH_AGREEMENT.get(gender), UNIMORPH_AGREEMENT.get(number))
        for tense, person, gender, number in features_of(tag)
    ]
    return [";".join(filter(None, features)) for features in parts]


def _is_unimorph(tag: str) -> bool:
    return any(feature in UNIMORPH_CODES for feature in re.split("[;|.]", tag))


def _from_unimorph(features: set[str]) -> Features:
    if "V.CVB" in features:
        features.add("V.PTCP")
    # English marks neither the indicative nor an aspect.
    features |= {"IND", "IPFV"}
    tenses = {**UNIMORPH_TENSES, **UNIMORPH_DEGREES} if features & {"CMPR", "SPRL"} else UNIMORPH_TENSES
    agreement = "".join(letter for letter, name in UNIMORPH_AGREEMENT.items() if name in features)
    return Features(
        next((letter for letter, names in tenses.items() if features.issuperset(names.split(";"))), ""),
        min(features & {"1", "2", "3"}, default=""),
        agreement.strip("sp")[:1],
        agreement.strip("mf")[:1],
    )
