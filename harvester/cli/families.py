"""`webaffix families`: morphological families, from a word list alone or with a lexicon."""

from typing import Annotated

from typer import Option

from harvester.cli.declared import Given, with_options
from harvester.cli.options import FormatOption, Input, Output
from harvester.cli.output import Format, destination, write_rows
from harvester.cli.steps import steps
from harvester.cli.vocabulary import Harvest, MethodOption, TrainingWords, language_for, read_vocabulary
from harvester.reports.rows import cell
from morphology.segmentation.affixes import TRAINING_WORDS
from morphology.segmentation.segments import Method


@with_options("lexicon", "lang")
def families(
    given: Given,
    input: Input = None,
    db: Harvest = None,
    method: MethodOption = Method.DEFAULT,
    training_words: TrainingWords = TRAINING_WORDS,
    prefixes: Annotated[bool, Option(help="Whether recharger joins the family of charger.")] = True,
    tree: Annotated[str | None, Option(metavar="WORD", help="Draw the family of one word.")] = None,
    format: FormatOption = Format.TABLE,
    output: Output = None,
) -> None:
    """Group words into morphological families.

    With --lexicon, such as dela or lemminflect, each is a tree of derivations. With --db, confirmed pairs count too.

    Example: webaffix families --input words.txt --tree satellite
    """
    from morphology.families.grouping import find_families
    from morphology.families.tree import draw_derivations, draw_tree

    vocabulary = read_vocabulary(input, db, tree)
    profile, lexicon = language_for(given, method, db, vocabulary.words)
    with steps() as progress:
        forest = find_families(
            vocabulary.words,
            vocabulary.pairs,
            method=method,
            prefixes=prefixes,
            training_words=training_words,
            profile=profile,
            lexicon=lexicon,
            progress=progress,
        )
    if tree:
        with destination(output) as file:
            file.writelines(f"{cell(line)}\n" for line in (draw_derivations if lexicon else draw_tree)(forest, tree))
        return
    wanted = set(vocabulary.wanted)
    rows = (
        {"radical": family.radical, "size": len(family.words), "words": family.words}
        for family in forest
        if not wanted.isdisjoint(family.words)
    )
    write_rows(rows, ("radical", "size", "words"), format, output)
