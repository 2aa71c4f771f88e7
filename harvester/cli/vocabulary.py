"""The words that `segment` and `families` learn from, and the options that they share."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from harvester.cli.declared import Given
from harvester.settings.options import settings_from
from morphology.errors import InputError
from morphology.profile import Profile, load_profile
from morphology.segmentation.segments import Method
from morphology.segmentation.spelling import MAX_LENGTH, analysable, distinct, normal

if TYPE_CHECKING:
    from morphology.lexicon.lexicon import Lexicon

MAX_WORDS = 2_000_000

Harvest = Annotated[
    Path | None,
    Option("--db", metavar="FILE", help="A harvest: learn from the words of its pages, and report on its candidates."),
]
MethodOption = Annotated[Method, Option("--method", help="paper is the method as it was published.")]
TrainingWords = Annotated[
    int, Option(min=1, max=10_000, metavar="N", help="With --method paper, how many long words teach the affixes.")
]


@dataclass(frozen=True, slots=True)
class Vocabulary:
    wanted: list[str]
    """The words to report on, sorted."""
    words: list[str]
    """The words to learn from, which include the wanted ones."""
    pairs: list[tuple[str, str]]


def language_for(
    given: Given, method: Method, db: Path | None, words: list[str]
) -> tuple[Profile | None, "Lexicon | None"]:
    """The language is that of `--lang`, or of a named lexicon, or of the harvest, or else of the words."""
    from harvester.reports.corpus import read_settings
    from morphology.lexicon.foreign import BUILT_IN, language_of
    from morphology.lexicon.lexicon import load_lexicon

    lexicons = settings_from(given).lexicon
    if lexicons and method is Method.PAPER:
        raise InputError("--method paper learns from the words alone, so it takes no lexicon")
    if "lang" in given:
        profile: Profile | None = load_profile(given["lang"])
    else:
        named = (one for one in map(load_profile, BUILT_IN) if Path(one.lexicon) in lexicons)
        profile = next(named, None) or (read_settings(db).profile() if db else language_of(words))
    return profile, load_lexicon(profile or load_profile(), lexicons) if lexicons else None


def read_vocabulary(input: Path | None, db: Path | None, focus: str | None = None) -> Vocabulary:
    """A `focus` is the one word to report on. It is added to the list."""
    from morphology.lexicon.wordlist import read_word_list

    if not input and not db:
        raise InputError("no word to learn from: give a word list with --input, or a harvest with --db")
    if focus is not None and not (analysable(normal(focus)) and focus.isprintable()):
        raise InputError(f"{focus[:20]!r} is not a word of at most {MAX_LENGTH} letters, without digits or spaces")
    wanted = list(read_word_list(input)) if input else []
    if input and not wanted:
        raise InputError(f"the word list {input} is empty")
    words, pairs = wanted, []
    if db:
        from harvester.reports.corpus import read_corpus

        corpus = read_corpus(db)
        wanted, pairs = wanted or corpus.candidates, corpus.pairs
        words = [*wanted, *corpus.candidates, *corpus.vocabulary]
        if not (words if focus else wanted):
            raise InputError(f"{db} has no candidate: harvest some pages first, or give words with --input")
    if len(words) > MAX_WORDS:
        raise InputError(f"{len(words):,} words are more than the limit of {MAX_WORDS:,}: keep the commonest")
    if focus:
        wanted, words = [focus], [*words, focus]
    return Vocabulary(distinct(wanted), words, pairs)
