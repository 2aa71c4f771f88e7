"""Language profiles: every fact about a language is data in one TOML file."""

import tomllib
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from morphology.errors import InputError

BUILT_IN = Path(__file__).with_name("profiles")


class Category(StrEnum):
    NOUN = "noun"
    VERB = "verb"
    ADJECTIVE = "adjective"
    ADVERB = "adverb"
    OTHER = "other"


def _split(value: Any) -> Any:
    return value.split() if isinstance(value, str) else value


Words = Annotated[tuple[str, ...], BeforeValidator(_split)]
"""A list, or one string with spaces between the words."""


class Profile(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    language: str
    iso_639_3: str
    lexicon: str
    """`dela`, `lemminflect`, or the path of a lexicon file."""
    suffixes: tuple[str, ...]
    plural: str = "s"
    base_category: Category = Category.VERB
    word_category: Category = Category.NOUN
    prefixes: tuple[str, ...] = ()
    """Productive prefixes, likeliest first."""
    elisions: tuple[str, ...] = ()
    stop_words: Words = ()
    foreign_stop_words: Words = ()

    def lemma_of(self, form: str) -> tuple[str, str] | None:
        """The singular of a lower-case form and its longest wanted suffix, if it has one."""
        for word in (form, form.removesuffix(self.plural)):
            if endings := [suffix for suffix in self.suffixes if word.endswith(suffix) and word != suffix]:
                return word, max(endings, key=len)
        return None


def load_profile(
    lang: str = "fr",
    *,
    suffixes: tuple[str, ...] = (),
    categories: tuple[Category, Category] | None = None,
) -> Profile:
    """Read a built-in profile by its code, or the user's own by its path. `categories` is (base, word)."""
    path = Path(lang) if lang.endswith(".toml") else BUILT_IN / f"{lang}.toml"
    if not path.is_file():
        built_in = ", ".join(sorted(file.stem for file in BUILT_IN.glob("*.toml")))
        raise InputError(f"no language profile {lang!r}: give one of {built_in}, or the path of a .toml file")
    try:
        facts = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        if suffixes:
            facts["suffixes"] = suffixes
        if categories:
            facts["base_category"], facts["word_category"] = categories
        return Profile.model_validate(facts)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{path}: {'.'.join(map(str, first['loc']))}: {first['msg']}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None
