"""A small database of findings, stored by the product's own code, with scores that no tuning of the filters moves."""

from filters.word.assessment import Assessment
from harvester.judge.bases import Proposal
from harvester.judge.lexemes import Judge
from harvester.judge.options import adopt
from harvester.settings.options import HarvestSettings
from morphology.formation.derivation import Process
from morphology.formation.prediction import Base
from morphology.profile import Category
from storage import sessions
from storage.facts import pending
from storage.facts import store as facts
from storage.facts.records import Cooccurrence, Findings, Observation
from storage.verdicts import judging
from storage.verdicts import store as verdicts

WORDS = {
    "requêtage": (0.95, "age", {"requêter": 0.9, "requérir": 0.6}),
    "floutage": (0.9, "age", {"flouter": 0.8}),
    "priorisation": (0.9, "tion", {"prioriser": 0.8}),
    "ubérisation": (0.7, "tion", {}),
    "mesage": (0.2, "age", {"meser": 0.1}),
}
"""Each with its score, its suffix and the scores of its bases."""


def page(word, site, *, bases=None, sentence=0, before="", url=None):
    context = f"{before}Le {word} de la table est lent."
    nearby = (
        Cooccurrence(word, base, 0, 0, 30, sentence, context, f"Il faut la {base}.") for base in bases or WORDS[word][2]
    )
    seen = Observation(word, sentence, 0, word, context, len(before) + 3, None)
    return Findings(
        url or f"https://{site}/{word}/{sentence}", site, 0, "2026-01-01T00:00:00Z", None, (seen,), tuple(nearby)
    )


async def store(database, name, *pages):
    async with database.transaction() as db:
        session = await sessions.start(db, name, "{}", "", None)
        if await judging.current(db) is None:
            await adopt(db, HarvestSettings())
        await facts.add(db, session.id, pages)
        await pending.assign_stems(db, str)
        stored = await pending.facts_of(db, [one.observations[0].form for one in pages])
        judged = _judge(await judging.current(db), {(row[0], row[2]) for row in stored.cooccurrences}).judge(stored)
        await verdicts.replace(db, stored.pending, [_with_fixed_scores(verdict) for verdict in judged])
        await sessions.count(db, session.id, {("pages", ""): len(pages)})
        await sessions.finish(db, session.id)


def _judge(options, nearby):
    """One that takes each word of `nearby` for a base."""
    judge = Judge(options)
    for one in judge._judges.values():
        one._alone = lambda word, suffix: (
            Assessment(),
            [
                Proposal(Base(base, 1, (base,), True), Category.VERB, Process.SUFFIX, f"-{suffix}")
                for own, base in sorted(nearby)
                if own == word
            ],
        )
        one._analysed = lambda *_: ([], 0.0)
    return judge


def _with_fixed_scores(verdict):
    score, _, bases = WORDS[verdict.word.word]
    word = verdict.word._replace(score=score, reason="", doubt="typo", contributions='{"stem": 1.5, "slip": -0.5}')
    return verdict._replace(
        word=word, pairs=tuple(one._replace(score=bases.get(one.base, 0.7)) for one in verdict.pairs)
    )


async def stock(database):
    await store(database, "code", *(page(word, "code.example") for word in ("requêtage", "floutage", "mesage")))
    await store(database, "news", *(page(word, "news.example") for word in ("priorisation", "ubérisation")))
