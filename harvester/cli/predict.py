"""`webaffix predict`: the base that each word was built from."""

import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from harvester.cli.options import Categories, FormatOption, Input, Lang, Lexicons, Output, Pairs, Suffixes, profile_from
from harvester.cli.output import Format, write_rows
from harvester.cli.steps import steps
from morphology.errors import InputError
from morphology.progress import tracked

if TYPE_CHECKING:
    from morphology.prediction import Base

Words = Annotated[list[str] | None, Argument(metavar="[WORD]...", show_default=False)]


def predict(
    words: Words = None,
    input: Input = None,
    limit: Annotated[int, Option(min=1, metavar="N", help="The most bases for a word.")] = 3,
    pairs: Pairs = None,
    lexicon: Lexicons = None,
    lang: Lang = "fr",
    suffix: Suffixes = None,
    categories: Categories = None,
    format: FormatOption = Format.TABLE,
    output: Output = None,
) -> None:
    """Predict the base of each word, with the forms that would confirm it.

    Example: webaffix predict requêtage icônification
    """
    from morphology.lexicon import load_lexicon
    from morphology.pairs import read_pairs
    from morphology.prediction import BasePredictor

    profile = profile_from(lang, suffix, categories)
    wanted = given_words(words, input)
    if not wanted:
        raise InputError("no word to predict: give words, or a word list with --input")
    examples = [pair for path in pairs or () for pair in read_pairs(path, profile)]
    predictor = BasePredictor(load_lexicon(profile, lexicon or ()), profile, examples)
    with steps() as progress:
        found = [(word, predictor.predict(word, limit)) for word in tracked(wanted, "Predicting", progress)]
    if format is Format.JSONL:
        write_rows(
            ({"word": word, "bases": list(map(_record, bases))} for word, bases in found),
            ("word", "bases"),
            format,
            output,
        )
        return
    rows = (
        {"word": word, "base": record.get("lemma"), **record}
        for word, bases in found
        for record in list(map(_record, bases)) or [{}]
    )
    write_rows(rows, ("word", "base", "score", "known", "forms"), format, output)


def _record(base: "Base") -> dict[str, Any]:
    return {"lemma": base.lemma, "score": base.score, "forms": base.forms, "known": base.known}


def given_words(words: list[str] | None, input: Path | None) -> dict[str, int]:
    """The arguments, then the word list, each word once and with its count."""
    from morphology.wordlist import MAX_WORD_LENGTH, read_word_list

    given = {unicodedata.normalize("NFC", word.strip()): 1 for word in words or () if word.strip()}
    for word in given:
        if len(word) > MAX_WORD_LENGTH or not word.isprintable():
            raise InputError(f"{word[:20]!r} is not a word of at most {MAX_WORD_LENGTH} printable characters")
    listed = read_word_list(input) if input else {}
    if input and not listed:
        raise InputError(f"the word list {input} is empty")
    return given | listed
