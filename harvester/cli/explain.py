"""`webaffix explain`: why a word was kept or rejected."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from harvester.cli.declared import Given, with_options
from harvester.cli.options import Db
from harvester.cli.wording import counted
from harvester.reports.rows import cell
from harvester.settings.declaration import Role
from harvester.settings.options import DEFAULT_DB, names_with

if TYPE_CHECKING:
    from harvester.reports.explanation import Explanation

QUOTATIONS = 5


class Layout(StrEnum):
    TEXT = "text"
    JSON = "json"


@with_options("lang", "suffix", "prefix", "words", "categories", *names_with(Role.JUDGING))
def explain(
    given: Given,
    word: Annotated[str, Argument(metavar="WORD", show_default=False)],
    db: Db = DEFAULT_DB,
    format: Annotated[Layout, Option(help="How to write the explanation.")] = Layout.TEXT,
) -> None:
    """Say why a word was kept or rejected, with its predicted bases and its contexts.

    A word that the database lacks is judged as if met once in an ordinary sentence, with the database's options.

    Example: webaffix explain requêtage
    """
    import asyncio

    from harvester.cli.predict import given_words
    from harvester.reports import explanation
    from morphology.errors import InputError

    form = next(iter(given_words([word.lower()], None)), "")
    if not form or len(form.split()) > 1:
        raise InputError("give one word to explain")
    found = asyncio.run(explanation.explain(form, given, db if db != DEFAULT_DB or db.exists() else None))
    print(json.dumps(asdict(found), ensure_ascii=False) if format is Layout.JSON else "\n".join(_lines(found)))


def _lines(found: "Explanation") -> Iterator[str]:
    yield from _summary(found)
    features = [f"{one['weight']:+.2f}  {one['name']:<20} {one['meaning']}" for one in found.features]
    yield from _section("Score (log-odds: the word is kept if they add up to 0 or more)", features)
    yield from _section("Predicted bases", [_base_line(base) for base in found.bases])
    contexts = [
        (one["context"] + (one["reason"] and f"  [rejected: {one['reason']}]"), _source(one)) for one in found.contexts
    ]
    yield from _quotations("Contexts", contexts)
    yield from _quotations(
        "Evidence", [(f"{one['base']}: {one['base_context']}", _source(one)) for one in found.evidence]
    )


def _source(quotation: Mapping[str, Any]) -> str:
    return f"{quotation['url']}  ({quotation['published'][:10] if quotation['dated'] else 'undated'})"


def _summary(found: "Explanation") -> Iterator[str]:
    from filters.reason import MEANINGS
    from harvester.judge.word_judge import KNOWN
    from harvester.reports.explanation import OTHER_SUFFIX

    if found.reason in (KNOWN, OTHER_SUFFIX):
        yield f"{found.word}: {'known, so not new' if found.reason == KNOWN else 'not looked for'}"
        yield f"  {cell(found.detail)}"
        return
    verdict = ("" if found.harvested else "would be ") + ("kept" if found.kept else f"rejected ({found.reason})")
    yield f"{found.word}: {verdict}" + (f", score {found.score:.2f}" if found.features else "")
    yield from (f"  {cell(line)}" for line in (MEANINGS.get(found.reason), found.detail) if line)
    if not found.harvested:
        yield "  never met: judged as if it stood once in an ordinary sentence"
    if found.occurrences:
        counts = counted(found.occurrences, "occurrence"), counted(found.pages, "page"), counted(found.sites, "site")
        yield "  {} on {} of {}".format(*counts)
    yield from (f"  {counted(times, 'occurrence')} rejected ({reason})" for reason, times in found.rejected.items())
    if found.novelty:
        yield f"  {', '.join(filter(None, [found.pos, f'{found.process} {found.affix}'.strip(), found.novelty]))}"
    if len(found.forms) > 1:
        yield f"  met as {cell(', '.join(found.forms))}"


def _base_line(base: Mapping[str, Any]) -> str:
    line = f"{base['score']:.2f}  {base['lemma']}"
    if pair := base["pair"]:
        fate = "kept" if pair["kept"] else "rejected"
        line += f": together on {counted(pair['pages'], 'page')}, pair {fate}, score {pair['score']:.2f}"
    return line


def _section(title: str, lines: Sequence[str]) -> Iterator[str]:
    if lines:
        yield f"\n{title}"
    yield from (f"  {cell(line)}" for line in lines)


def _quotations(title: str, quotations: Sequence[tuple[str, str]]) -> Iterator[str]:
    if len(quotations) > QUOTATIONS:
        title += f" ({QUOTATIONS} of {len(quotations)}; --format json gives them all)"
    return _section(title, [line for text, source in quotations[:QUOTATIONS] for line in (text, f"  {source}")])
