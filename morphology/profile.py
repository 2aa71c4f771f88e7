"""Language profiles: every fact about a language is data in one TOML file."""

import re
import tomllib
import unicodedata
from difflib import get_close_matches
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from morphology.decoding import decode
from morphology.errors import InputError

BUILT_IN = Path(__file__).with_name("profiles")
BUNDLED_LEXICONS = ("dela", "lemminflect")


class Category(StrEnum):
    NOUN = "noun"
    VERB = "verb"
    ADJECTIVE = "adjective"
    ADVERB = "adverb"
    OTHER = "other"


def _split(value: Any) -> Any:
    return value.split() if isinstance(value, str) else value


def _suffix(written: str) -> str:
    suffix = written.lstrip("-").lower()
    if not suffix.isalpha():
        raise ValueError(f"a suffix is made of letters, and {written!r} is not")
    return suffix


def _code(written: str) -> str:
    if not (written.isascii() and written.isalpha() and len(written) in (2, 3)):
        raise ValueError(f"give a language code of two or three letters, such as 'es', not {written!r}")
    return written.lower()


def _twelve(months: tuple[tuple[str, ...], ...]) -> tuple[tuple[str, ...], ...]:
    if len(months) not in (0, 12):
        raise ValueError(f"give twelve months, not {len(months)}")
    return months


Letters = Annotated[str, Field(min_length=1)]
Code = Annotated[str, AfterValidator(_code)]
Words = Annotated[tuple[Annotated[Letters, AfterValidator(str.lower)], ...], BeforeValidator(_split)]
"""A list, or one string with spaces between the words."""
Suffixes = Annotated[tuple[Annotated[str, AfterValidator(_suffix)], ...], BeforeValidator(_split)]


class Profile(BaseModel):
    """docs/languages.md describes every field."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    language: Code
    iso_639_3: Code = ""
    lexicon: Letters
    """`dela`, `lemminflect`, or the path of a lexicon file."""
    dictionary: str = ""
    """The name of an installed Hunspell dictionary, such as `fr`."""
    suffixes: Suffixes = Field(min_length=1)
    plural: str = "s"
    base_category: Category = Category.VERB
    word_category: Category = Category.NOUN
    prefixes: Words = ()
    """Productive prefixes, likeliest first."""
    elisions: Words = ()
    established: float | None = Field(None, gt=0)

    productive_suffixes: Suffixes = ()
    verbalising_suffixes: Suffixes = ()
    stem_suffixes: Suffixes = ()
    stem_endings: Words = ()
    adverb_suffix: str = ""
    linking_vowel: str = ""
    combining_forms: Words = ()
    adjectival_prefixes: Words = ()
    noun_suffixes: Suffixes = ()
    adjective_suffixes: Suffixes = ()
    verb_suffixes: Suffixes = ()
    name_suffixes: Suffixes = ()
    name_endings: Suffixes = ()
    participle_endings: Suffixes = ()
    infinitive_ending: str = ""
    inflection_pieces: Words = ()
    compound_links: Words = ()
    numerals: Words = ()

    determiners: Words = ()
    verb_markers: Words = ()
    verb_endings: Suffixes = ()
    auxiliaries: Words = ()
    infinitive_markers: Words = ()
    degree_words: Words = ()
    stop_words: Words = ()
    foreign_stop_words: Words = ()
    kindred_stop_words: Words = ()
    foreign_languages: Annotated[tuple[Code, ...], BeforeValidator(_split)] = ()

    accents: Words = ()
    variants: tuple[tuple[Letters, str], ...] = ()
    sounds: tuple[tuple[Letters, str], ...] = ()
    keyboard: Words = ()

    months: Annotated[tuple[Words, ...], AfterValidator(_twelve)] = ()
    """The names and abbreviations of each month, from January."""
    weekdays: Words = ()
    day_first: bool = True
    byline_words: Words = ()
    other_date_words: Words = ()

    def suffixes_of(self, category: Category) -> tuple[str, ...]:
        """The suffixes that make words of a category."""
        adverbs = (self.adverb_suffix,) if self.adverb_suffix else ()
        made = {Category.NOUN: self.noun_suffixes, Category.ADJECTIVE: self.adjective_suffixes}
        return (made | {Category.VERB: self.verb_suffixes, Category.ADVERB: adverbs}).get(category, ())

    def uninflected(self, form: str) -> str:
        """What is left of a form without all the letters that an inflection could have brought."""
        pieces = _last_pieces(self.inflection_pieces, self.plural).match(form[::-1])
        return form[: len(form) - pieces.end()] if pieces else form

    def lemma_of(self, form: str) -> tuple[str, str] | None:
        """The singular of a lower-case form and its longest wanted suffix, if it has one."""
        for word in (form, form.removesuffix(self.plural)):
            if word.endswith(self.suffixes) and (
                endings := [suffix for suffix in self.suffixes if word.endswith(suffix) and word != suffix]
            ):
                return word, max(endings, key=len)
        return None


@cache
def _last_pieces(pieces: tuple[str, ...], plural: str) -> re.Pattern[str]:
    """It matches a form that is read backwards."""
    return re.compile(f"(?:{'|'.join(re.escape(piece[::-1]) for piece in (*pieces, plural))})*+")


def load_profile(
    lang: str = "fr",
    *,
    suffixes: tuple[str, ...] = (),
    categories: tuple[Category, Category] | None = None,
) -> Profile:
    """Read a built-in profile by its code, or the user's own by its path. `categories` is (base, word)."""
    path = Path(lang) if lang.lower().endswith(".toml") else BUILT_IN / f"{lang.lower()}.toml"
    if not path.is_file():
        built_in = ", ".join(sorted(file.stem for file in BUILT_IN.glob("*.toml")))
        raise InputError(f"no language profile {lang!r}: give one of {built_in}, or the path of a .toml file")
    try:
        facts = _read(path)
        if suffixes:
            facts["suffixes"] = suffixes
        if categories:
            facts["base_category"], facts["word_category"] = categories
        return Profile.model_validate(facts)
    except ValidationError as error:
        raise InputError(f"{path}: {_first_problem(error)}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None


def _first_problem(error: ValidationError) -> str:
    """A misspelt key is also a missing one, and the misspelling is the cause."""
    problem = min(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
    key = str(problem["loc"][0])
    if problem["type"] == "extra_forbidden":
        meant = get_close_matches(key, Profile.model_fields, n=1)
        return f"unknown key {key!r}" + "".join(f"; did you mean {name!r}?" for name in meant)
    if problem["type"] == "missing" and len(problem["loc"]) == 1:
        return f"the key {key!r} is missing"
    if problem["type"] in ("too_short", "string_too_short"):
        return f"{key}: a value is empty"
    return f"{key}: {problem['msg'].removeprefix('Value error, ')}"


def _read(path: Path) -> dict[str, Any]:
    text = unicodedata.normalize("NFC", decode(path.read_bytes())).replace("\N{NO-BREAK SPACE}", " ")
    facts = tomllib.loads("\n".join(text.splitlines()))
    # A lexicon is named from the profile's folder, so that the two can move together.
    if isinstance(lexicon := facts.get("lexicon"), str) and lexicon not in BUNDLED_LEXICONS:
        facts["lexicon"] = str((path.parent / Path(lexicon).expanduser()).resolve())
    return facts
