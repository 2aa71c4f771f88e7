"""`webaffix segment`: prefixes, base and suffixes, from a word list alone or with a lexicon."""

from typing import Annotated, Any

from typer import Option

from harvester.cli.declared import Given, with_options
from harvester.cli.options import FormatOption, Input, Output
from harvester.cli.output import Format, destination, write_rows
from harvester.cli.steps import steps
from harvester.cli.vocabulary import Harvest, MethodOption, TrainingWords, language_for, read_vocabulary
from morphology.errors import InputError
from morphology.profile import load_profile
from morphology.progress import tracked
from morphology.segmentation.affixes import TRAINING_WORDS
from morphology.segmentation.segments import Method, Segmentation

COLUMNS = ("word", "prefixes", "base", "suffixes")


@with_options("lexicon", "lang")
def segment(
    given: Given,
    input: Input = None,
    db: Harvest = None,
    method: MethodOption = Method.DEFAULT,
    training_words: TrainingWords = TRAINING_WORDS,
    canonical: Annotated[
        bool, Option("--canonical", help="Also give the morphemes, as a dictionary writes them.")
    ] = False,
    plot: Annotated[str | None, Option(metavar="WORD", help="Draw the curves and cuts of one word as SVG.")] = None,
    format: FormatOption = Format.TABLE,
    output: Output = None,
) -> None:
    """Cut words into prefixes, a base and suffixes.

    It learns from the list alone, unless it is given --canonical or a --lexicon, such as dela or lemminflect.

    Example: webaffix segment --input words.txt
    """
    from morphology.lexicon.lexicon import load_lexicon
    from morphology.segmentation.morphemes import LexicalSegmenter
    from morphology.segmentation.paper import PaperSegmenter
    from morphology.segmentation.plot import plot_word
    from morphology.segmentation.segmenter import Segmenter

    if canonical and method is Method.PAPER:
        raise InputError("--method paper gives no canonical morphemes")
    vocabulary = read_vocabulary(input, db, plot)
    profile, lexicon = language_for(given, method, db, vocabulary.words)
    morphemes: list[tuple[str, ...]] = []
    with steps() as progress:
        if lexicon or canonical:
            profile = profile or load_profile()
            lexical = LexicalSegmenter(lexicon or load_lexicon(profile), profile, vocabulary.pairs)
            analyses = [lexical.analyse(word) for word in tracked(vocabulary.wanted, "Segmenting", progress)]
            found, morphemes = [one.segmentation for one in analyses], [one.morphemes for one in analyses]
        else:
            segmenter = (
                PaperSegmenter(vocabulary.words, training_words=training_words, progress=progress)
                if method is Method.PAPER
                else Segmenter(vocabulary.words, profile=profile, progress=progress)
            )
            found = [segmenter.segment(word) for word in tracked(vocabulary.wanted, "Segmenting", progress)]
        drawing = plot and plot_word(found[0], vocabulary.words, progress)
    if drawing:
        with destination(output) as file:
            file.write(drawing)
    elif canonical:
        # A table writes them as SIGMORPHON 2022 does.
        written = morphemes if format is Format.JSONL else map(" @@".join, morphemes)
        rows = (_row(one) | {"morphemes": own} for one, own in zip(found, written, strict=True))
        write_rows(rows, (*COLUMNS, "morphemes"), format, output)
    else:
        write_rows(map(_row, found), COLUMNS, format, output)


def _row(found: Segmentation) -> dict[str, Any]:
    return {name: getattr(found, name) for name in ("word", "prefixes", "base", "suffixes", "segments")}
