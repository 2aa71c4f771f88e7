"""`webaffix segment`: prefixes, base and suffixes, learned from a word list alone."""

from typing import Annotated, Any

from typer import Option

from harvester.cli.options import FormatOption, Input, Output
from harvester.cli.output import Format, destination, write_rows
from harvester.cli.steps import steps
from harvester.cli.vocabulary import Harvest, MethodOption, TrainingWords, read_vocabulary
from morphology.progress import tracked
from morphology.segmentation.affixes import TRAINING_WORDS
from morphology.segmentation.segments import Method, Segmentation


def segment(
    input: Input = None,
    db: Harvest = None,
    method: MethodOption = Method.DEFAULT,
    training_words: TrainingWords = TRAINING_WORDS,
    plot: Annotated[str | None, Option(metavar="WORD", help="Draw the curves and cuts of one word as SVG.")] = None,
    format: FormatOption = Format.TABLE,
    output: Output = None,
) -> None:
    """Cut words into prefixes, a base and suffixes, with no lexicon and no list of affixes.

    Example: webaffix segment --input words.txt
    """
    from morphology.segmentation.paper import PaperSegmenter
    from morphology.segmentation.plot import plot_word
    from morphology.segmentation.segmenter import Segmenter

    vocabulary = read_vocabulary(input, db, plot)
    with steps() as progress:
        segmenter = (
            PaperSegmenter(vocabulary.words, training_words=training_words, progress=progress)
            if method is Method.PAPER
            else Segmenter(vocabulary.words, progress=progress)
        )
        found = [segmenter.segment(word) for word in tracked(vocabulary.wanted, "Segmenting", progress)]
        drawing = plot and plot_word(found[0], vocabulary.words, progress)
    if drawing:
        with destination(output) as file:
            file.write(drawing)
    else:
        write_rows(map(_row, found), ("word", "prefixes", "base", "suffixes"), format, output)


def _row(found: Segmentation) -> dict[str, Any]:
    return {name: getattr(found, name) for name in ("word", "prefixes", "base", "suffixes", "segments")}
