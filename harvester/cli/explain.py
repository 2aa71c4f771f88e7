"""`webaffix explain`: why a word was kept or rejected."""

import json
from collections.abc import Iterator
from enum import StrEnum
from typing import Annotated, Any

from typer import Argument, Option

from harvester.cli.options import DEFAULT_DB, WHAT, Categories, Db, Known, Lang, Lexicons, Pairs, Suffixes
from harvester.rows import cell

QUOTATIONS = 5


class Layout(StrEnum):
    TEXT = "text"
    JSON = "json"


def explain(
    word: Annotated[str, Argument(metavar="WORD", show_default=False)],
    db: Db = DEFAULT_DB,
    lang: Lang = "fr",
    suffix: Suffixes = None,
    categories: Categories = None,
    lexicon: Lexicons = None,
    known: Known = None,
    pairs: Pairs = None,
    filters: Annotated[list[str] | None, Option(metavar="NAMES", help="As for harvest.", rich_help_panel=WHAT)] = None,
    format: Annotated[Layout, Option(help="How to write the explanation.")] = Layout.TEXT,
) -> None:
    """Say why a word was kept or rejected, with its predicted bases and its contexts.

    A word that the database lacks is judged by itself, as if met once in an ordinary sentence.

    Example: webaffix explain requêtage
    """
    import asyncio

    from harvester.cli.predict import given_words
    from harvester.explanation import from_database, from_word_alone
    from harvester.settings import settings_from
    from morphology.errors import InputError

    form = next(iter(given_words([word.lower()], None)), None)
    if form is None:
        raise InputError("no word to explain")
    given = {"suffix": suffix, "lexicon": lexicon, "known": known, "pairs": pairs, "filters": filters}
    settings = settings_from(
        {"lang": lang, "categories": categories} | {name: one or () for name, one in given.items()}
    )
    stored = asyncio.run(from_database(form, settings.profile(), db)) if db != DEFAULT_DB or db.exists() else None
    found = stored or from_word_alone(form, settings)
    print(json.dumps(found, ensure_ascii=False) if format is Layout.JSON else "\n".join(_lines(found)))


def _lines(found: dict[str, Any]) -> Iterator[str]:
    verdict = "kept" if found["kept"] else f"rejected ({found['reason']})"
    yield f"{found['word']}: {verdict}" + (f", score {found['score']:.2f}" if found["features"] else "")
    if found["detail"]:
        yield f"  {found['detail']}"
    if found["harvested"]:
        yield f"  occurrences kept: {found['occurrences']}; pages: {found['pages']}; sites: {found['sites']}"
        yield from (f"  occurrences rejected as {reason}: {times}" for reason, times in found["rejected"].items())
    else:
        yield "  not in the database: judged from the word alone"
    features = [f"{one['weight']:+.2f}  {one['name']:<16} {one['meaning']}" for one in found["features"]]
    yield from _section("Score, in log-odds", features)
    yield from _section("Predicted bases", [_base_line(base) for base in found["bases"]])
    contexts = [
        f"{one['context']}{one['reason'] and ' [' + one['reason'] + ']'}" for one in found["contexts"][:QUOTATIONS]
    ]
    yield from _section("Contexts", contexts, [one["url"] for one in found["contexts"]])
    evidence = [f"{one['base']}: {one['base_context']}" for one in found["evidence"][:QUOTATIONS]]
    yield from _section("Evidence", evidence, [one["url"] for one in found["evidence"]])


def _base_line(base: dict[str, Any]) -> str:
    line = f"{base['score']:.2f}  {base['lemma']}"
    if pair := base["pair"]:
        line += f": pair {'kept' if pair['kept'] else 'rejected'}, score {pair['score']:.2f}, pages: {pair['pages']}"
    return line


def _section(title: str, lines: list[str], urls: list[str] | None = None) -> Iterator[str]:
    if lines:
        yield f"\n{title}"
    for place, line in enumerate(lines):
        yield f"  {cell(line)}" + (f"\n    {cell(urls[place])}" if urls else "")
