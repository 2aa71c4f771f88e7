"""`webaffix analyse`: how each word was formed."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from harvester.cli.declared import Given, with_options
from harvester.cli.options import FormatOption, Input, Output
from harvester.cli.output import Format, write_rows
from harvester.cli.predict import Words, given_words
from harvester.cli.steps import steps
from harvester.settings.options import settings_from
from morphology.errors import InputError
from morphology.progress import tracked

if TYPE_CHECKING:
    from morphology.formation.analyser import WordFormation

COLUMNS = ("word", "lemma", "pos", "process", "affix", "base", "score", "chain")


@with_options("pairs", "lexicon", "lang")
def analyse(
    given: Given,
    words: Words = None,
    input: Input = None,
    limit: Annotated[int, Option(min=1, metavar="N", help="The most bases for a word, in JSON Lines.")] = 3,
    format: FormatOption = Format.TABLE,
    output: Output = None,
) -> None:
    """Give the lemma, the category and the base of any word, and the chain down to its root.

    Example: webaffix analyse dédiabolisation surcouches dockerisait
    """
    from morphology.formation.analyser import Analyser
    from morphology.formation.pairs import read_pairs
    from morphology.lexicon.lexicon import load_lexicon

    settings = settings_from(given)
    profile = settings.profile()
    if not (wanted := given_words(words, input)):
        raise InputError("no word to analyse: give words, or a word list with --input")
    examples = [pair for path in settings.pairs for pair in read_pairs(path, profile, any_category=True)]
    analyser = Analyser(load_lexicon(profile, settings.lexicon), profile, examples)
    with steps() as progress:
        found = [analyser.analyse(word, limit) for word in tracked(wanted, "Analysing", progress)]
    write_rows(map(asdict if format is Format.JSONL else _row, found), COLUMNS, format, output)


def _row(found: "WordFormation") -> dict[str, Any]:
    """With its base only if it is likelier to have that one than none."""
    row: dict[str, Any] = {"word": found.word, "lemma": found.lemma, "pos": found.pos, "chain": " ← ".join(found.chain)}
    for base in found.bases[: len(found.chain) > 1]:
        row |= {"process": base.process, "affix": base.affix, "base": base.lemma, "score": base.score}
    return row
