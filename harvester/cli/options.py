"""Options that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from harvester.cli.output import Format

if TYPE_CHECKING:
    from morphology.profile import Profile

DEFAULT_DB = Path("webaffix.db")
WHAT = "What to look for"

Db = Annotated[Path, Option("--db", metavar="FILE", envvar="WEBAFFIX_DB", help="The SQLite database.")]
Input = Annotated[
    Path | None,
    Option("--input", metavar="FILE", help="A word list, one a line with an optional count; - is standard input."),
]
FormatOption = Annotated[Format, Option("--format", help="How to write the results.")]
Output = Annotated[
    Path | None, Option("--output", "-o", metavar="FILE", help="Write there instead of standard output.")
]
Lang = Annotated[
    str, Option("--lang", metavar="CODE|FILE", help="fr, en, or your own .toml profile.", rich_help_panel=WHAT)
]
Suffixes = Annotated[
    list[str] | None,
    Option("--suffix", metavar="age,tion", help="Wanted endings; the profile's by default.", rich_help_panel=WHAT),
]
Categories = Annotated[
    str | None,
    Option(
        "--categories",
        metavar="BASE:WORD",
        help="Parts of speech, such as adjective:noun; verb:noun by default.",
        rich_help_panel=WHAT,
    ),
]
Lexicons = Annotated[
    list[Path] | None,
    Option(
        "--lexicon",
        metavar="FILE",
        help="The reference lexicon: DELA, Lefff, MULTEXT, UniMorph or a word list. May be repeated.",
        rich_help_panel=WHAT,
    ),
]
Known = Annotated[
    list[Path] | None,
    Option("--known", metavar="FILE", help="More words to ignore. May be repeated.", rich_help_panel=WHAT),
]
Pairs = Annotated[
    list[Path] | None,
    Option(
        "--pairs",
        metavar="FILE",
        help="Known pairs to learn from: Verbaction XML, TSV or MorphyNet. May be repeated.",
        rich_help_panel=WHAT,
    ),
]


def profile_from(lang: str, suffixes: list[str] | None = None, categories: str | None = None) -> "Profile":
    """The profile that `--lang`, `--suffix` and `--categories` describe."""
    from harvester.settings import settings_from

    return settings_from({"lang": lang, "suffix": suffixes or (), "categories": categories}).profile()
