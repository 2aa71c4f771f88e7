"""`webaffix guess`: a lemma and a full table for each unknown form."""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

from typer import Option

from harvester.cli.declared import Given, with_options
from harvester.cli.options import Input, Output
from harvester.cli.output import Format, destination, write_rows
from harvester.cli.predict import Words, given_words
from harvester.cli.steps import steps
from harvester.cli.vocabulary import MethodOption
from harvester.settings.options import settings_from
from morphology.errors import InputError
from morphology.progress import tracked
from morphology.segmentation.segments import Method

if TYPE_CHECKING:
    from morphology.guesser.analysis import Analysis
    from morphology.lexicon.lexicon import Lexicon
    from morphology.lexicon.writers import EntryFormat
    from morphology.profile import Profile

Guesses = Iterable[tuple[str, list["Analysis"]]]


class GuessFormat(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"
    CSV = "csv"
    TSV = "tsv"
    DELA = "dela"
    LEFFF = "lefff"
    UNIMORPH = "unimorph"


@with_options("lexicon", "lang", "categories")
def guess(
    given: Given,
    words: Words = None,
    input: Input = None,
    db: Annotated[
        Path | None, Option(metavar="FILE", help="A harvest: its pages are the corpus, and its candidates the words.")
    ] = None,
    corpus: Annotated[
        Path | None, Option(metavar="FILE", help="A list of attested forms, which speak for the tables that have them.")
    ] = None,
    threshold: Annotated[
        float | None, Option(min=0, max=1, metavar="X", help="The lowest score kept: 0.3, or 0.05 with --method paper.")
    ] = None,
    method: MethodOption = Method.DEFAULT,
    format: Annotated[GuessFormat, Option(help="How to write the results.")] = GuessFormat.TABLE,
    output: Output = None,
) -> None:
    """Guess the lemma, the paradigm and all the forms of words that the lexicon lacks.

    Example: webaffix guess gentrifiaient stagiairisations --format dela
    """
    from morphology.guesser.guesser import Guesser

    if corpus and method is Method.PAPER:
        raise InputError("the paper's method uses no corpus: drop --corpus or --method paper")
    forms = list(given_words(words, input))
    candidates, attested = _harvested(db) if db else ([], set())
    if not forms and not candidates:
        raise InputError(f"{db} has no candidate" if db else "no word to guess: give words, --input or --db")
    attested.update(word.lower() for word in given_words(None, corpus))
    profile, reference = _language(db, given)
    guesser = Guesser(reference, profile, method=method.value, corpus=attested)
    with steps() as progress:
        guesses = [
            (
                word,
                guesser.guess(word, threshold)
                if forms
                else guesser.guess_lemma(word, profile.word_category, threshold),
            )
            for word in tracked(forms or candidates, "Guessing", progress)
        ]
    _write(guesses, reference, format, output)


def _language(db: Path | None, given: Given) -> tuple["Profile", "Lexicon"]:
    """What the options leave unsaid is as the harvest had it."""
    from harvester.reports.corpus import read_settings
    from morphology.lexicon.lexicon import load_lexicon

    stored = (
        read_settings(db).model_dump(include={"lang", "categories", "lexicon"}) if db and "lang" not in given else {}
    )
    settings = settings_from(stored | given)
    profile = settings.profile()
    return profile, load_lexicon(profile, settings.lexicon, borrow="lexicon" not in given)


def _harvested(db: Path) -> tuple[list[str], set[str]]:
    from harvester.reports.corpus import read_corpus

    harvest = read_corpus(db)
    return harvest.candidates, set(harvest.vocabulary)


def _write(guesses: Guesses, lexicon: "Lexicon", format: GuessFormat, output: Path | None) -> None:
    from morphology.lexicon.writers import entry_lines

    if format in (GuessFormat.DELA, GuessFormat.LEFFF, GuessFormat.UNIMORPH):
        new = (analysis for _, analyses in guesses for analysis in analyses if not analysis.known)
        with destination(output) as file:
            file.writelines(entry_lines(new, cast("EntryFormat", format)))
    elif format is GuessFormat.JSONL:
        records = (
            {"word": word, "known": word in lexicon, "analyses": list(map(_record, analyses))}
            for word, analyses in guesses
        )
        write_rows(records, ("word", "known", "analyses"), Format.JSONL, output)
    else:
        columns = ("word", "lemma", "pos", "paradigm", "score", "known", "forms")
        write_rows(_rows(guesses, lexicon), columns, Format(format), output)


def _record(analysis: "Analysis") -> dict[str, Any]:
    return {
        "lemma": analysis.lemma,
        "pos": analysis.category,
        "paradigm": analysis.model,
        "score": round(analysis.score, 4),
        "known": analysis.known,
        "forms": [{"form": entry.form, "tag": entry.tag} for entry in analysis.table],
    }


def _rows(guesses: Guesses, lexicon: "Lexicon") -> Iterator[dict[str, Any]]:
    """What the lexicon says of a word comes first, with no score, then what it may lack."""
    for word, analyses in guesses:
        rows: list[dict[str, Any]] = [
            {"lemma": lemma, "pos": paradigm.category, "known": True, "forms": paradigm.forms(lemma)}
            for lemma, paradigm in sorted(lexicon.readings(word), key=lambda found: (found[0], found[1].category))
        ]
        listed = {(row["lemma"], row["pos"]) for row in rows}
        rows += [
            _record(analysis) | {"forms": analysis.paradigm.forms(analysis.lemma)}
            for analysis in analyses
            if (analysis.lemma, analysis.category) not in listed
        ]
        yield from ({"word": word, **row} for row in rows or [{}])
