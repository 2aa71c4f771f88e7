"""A small database of findings, stored by the product's own code, with scores that no tuning of the filters moves."""

from storage import findings, ratings, sessions
from storage.records import Evidence, Findings, Occurrence, Rating, Verdict

WORDS = {
    "requêtage": (0.95, "age", {"requêter": 0.9, "requérir": 0.6}),
    "floutage": (0.9, "age", {"flouter": 0.8}),
    "priorisation": (0.9, "tion", {"prioriser": 0.8}),
    "ubérisation": (0.7, "tion", {}),
    "mesage": (0.2, "age", {"meser": 0.1}),
}
"""Each with its score, its suffix and the scores of its bases."""


def _rate(tally):
    score, _, bases = WORDS[tally.word]
    return Rating(
        score, "", "typo", "", {"stem": 1.5, "slip": -0.5}, {one.base: bases.get(one.base, 0.7) for one in tally.pairs}
    )


def page(word, site, *, bases=None, sentence=0, before="", url=None):
    _, suffix, known = WORDS[word]
    context = f"{before}Le {word} de la table est lent."
    evidence = (Evidence(word, base, base, context, f"Il faut la {base}.", sentence, 30) for base in bases or known)
    return Findings(
        url or f"https://{site}/{word}/{sentence}",
        site,
        0,
        "2026-01-01T00:00:00Z",
        None,
        (Occurrence(word, suffix, word, context, len(before) + 3, sentence),),
        (Verdict(word, "", "", {}, ()),),
        tuple(evidence),
    )


async def store(database, name, *pages):
    async with database.transaction() as db:
        session = await sessions.start(db, name, "{}", "", None)
        await ratings.rate_changed(db, await findings.add(db, session.id, pages), _rate)
        await sessions.count(db, session.id, {("pages", ""): len(pages)})
        await sessions.finish(db, session.id)


async def stock(database):
    await store(database, "code", *(page(word, "code.example") for word in ("requêtage", "floutage", "mesage")))
    await store(database, "news", *(page(word, "news.example") for word in ("priorisation", "ubérisation")))
