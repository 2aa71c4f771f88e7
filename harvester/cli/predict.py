"""`webaffix predict`: the base that each word was built from."""

import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from harvester.cli.declared import Given, with_options
from harvester.cli.options import FormatOption, Input, Output
from harvester.cli.output import Format, write_rows
from harvester.cli.steps import steps
from harvester.settings.options import settings_from
from morphology.errors import InputError
from morphology.progress import tracked

if TYPE_CHECKING:
    from morphology.formation.prediction import Base

Words = Annotated[list[str] | None, Argument(metavar="WORD", show_default=False)]


@with_options("pairs", "lexicon", "lang", "suffix", "categories")
def predict(
    given: Given,
    words: Words = None,
    input: Input = None,
    limit: Annotated[int, Option(min=1, metavar="N", help="The most bases for a word.")] = 3,
    format: FormatOption = Format.TABLE,
    output: Output = None,
) -> None:
    """Predict the base of each word, with the forms that would confirm it.

    Example: webaffix predict requêtage icônification
    """
    from morphology.formation.pairs import read_pairs
    from morphology.formation.prediction import BasePredictor
    from morphology.lexicon.lexicon import load_lexicon

    settings = settings_from(given)
    profile = settings.profile()
    wanted = given_words(words, input)
    if not wanted:
        raise InputError("no word to predict: give words, or a word list with --input")
    examples = [pair for path in settings.pairs for pair in read_pairs(path, profile)]
    predictor = BasePredictor(load_lexicon(profile, settings.lexicon), profile, examples)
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
    from morphology.lexicon.wordlist import MAX_WORD_LENGTH, read_word_list

    given = {unicodedata.normalize("NFC", word.strip()): 1 for word in words or () if word.strip()}
    for word in given:
        if len(word) > MAX_WORD_LENGTH or not word.isprintable():
            raise InputError(f"{word[:20]!r} is not a word of at most {MAX_WORD_LENGTH} printable characters")
    listed = read_word_list(input) if input else {}
    if input and not listed:
        raise InputError(f"the word list {input} is empty")
    return given | listed
