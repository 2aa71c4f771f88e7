"""Time every page while a harvest runs.

    python -m benchmarks.review_page DATA [--db HARVEST.db]

It serves a copy of the database, or else 100,000 made-up candidates that the product's own code stores. The harvest
reads DATA/pages, again and again. It exits with 1 if the 95th percentile of a page reaches 300 ms.
"""

import argparse
import asyncio
import shutil
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path
from statistics import median, quantiles
from urllib.parse import quote

from benchmarks.service import Service, stems
from harvester.judge.options import adopt
from harvester.runtime.judging import judge_in_transaction
from harvester.runtime.processes import ProcessPool
from harvester.settings.options import HarvestSettings
from storage import sessions
from storage.database import writing
from storage.facts import store
from storage.facts.records import Cooccurrence, Findings, Observation

TARGET_MS = 300
SUFFIXES = ("ade", "age", "ance", "ement", "ence", "erie", "ation")
WORDS_A_PAGE = 10


def made_up_page(number: int, page_stems: list[str]) -> Findings:
    observations, cooccurrences = [], []
    for place, stem in enumerate(page_stems):
        word, base = stem + SUFFIXES[(number + place) % len(SUFFIXES)], f"{stem}er"
        context = f"Depuis la dernière mise à jour, le {word} de la table prend bien plus de temps qu'il ne le devrait."
        observations.append(Observation(word, number, 0, word, context, 35, None))
        if place % 2:
            cooccurrences.append(
                Cooccurrence(word, base, 0, 0, 80, number, context, f"Il faut {base} la table ce soir.")
            )
    site = f"site-{number % 500}.example"
    found = tuple(observations), tuple(cooccurrences)
    return Findings(f"https://{site}/{number}", site, number, "2026-03-01T08:00:00Z", None, *found)


async def fill(path: Path, candidates: int) -> None:
    """Without filters, which would reject made-up words."""
    coined = stems()
    pages = [made_up_page(number, list(islice(coined, WORDS_A_PAGE))) for number in range(candidates // WORDS_A_PAGE)]
    async with writing(path) as database, ProcessPool(None, 2) as processes, database.transaction() as db:
        session = await sessions.start(db, "made-up", "{}", "", None)
        await adopt(db, HarvestSettings(filters="none"))
        await store.add(db, session.id, pages)
        await judge_in_transaction(db, processes)
        await sessions.finish(db, session.id)


def views(service: Service) -> dict[str, str]:
    middle = ""
    for _ in range(50):
        middle = service.call(f"/api/candidates?limit=1000&after={middle}")["next"] or middle
    session = service.call("/api/sessions")["items"][-1]["name"]
    word = service.call("/api/candidates?limit=1&sort=frequency")["items"][0]["word"]
    return {
        "home": "/",
        "Atom feed": "/feed.atom",
        "trends": "/trends",
        "trends of 2020": "/trends?period=2020",
        "productivity": "/productivity",
        "the commonest candidate": f"/words/{quote(word)}",
        "watches": "/watches",
        "sessions": "/sessions",
        "overview": "/overview",
        "candidates by recency": "/review?list=candidates&sort=recent",
        "candidates by frequency": "/review?list=candidates&sort=frequency",
        "pairs": "/review",
        "candidates": "/review?list=candidates",
        "candidates, far down": f"/review?list=candidates&after={middle}",
        "rejections": "/review?list=rejections",
        "pairs of one suffix": "/review?suffix=erie",
        "pairs of a suffix that has none": "/review?suffix=itude",
        "pairs of the large session": f"/review?session={session}",
        "pairs of the running session": "/review?session=corpus",
        "candidates of one small site": "/review?list=candidates&site=site-7.example",
        "a search that finds nothing": "/review?list=candidates&q=xyz",
        "a search of pairs in a session": f"/review?session={session}&q=xyz",
        "accepted pairs": "/review?state=accepted",
    }


def measure(service: Service, harvest: dict[str, object], paths: dict[str, str], rounds: int) -> dict[str, list[float]]:
    """A time counts only if the harvest was reading pages both before and after it."""
    times: dict[str, list[float]] = {name: [] for name in paths}

    def harvesting() -> bool:
        session = service.call("/api/sessions/corpus")
        if session["state"] == "failed":
            sys.exit(session["error"])
        if session["state"] == "done":
            service.call("/api/sessions", harvest)
        return session["state"] == "running" and session["pages"] > 0

    while name := next(
        (name for name in sorted(times, key=lambda name: len(times[name])) if len(times[name]) < rounds), None
    ):
        time.sleep(0.05)
        if harvesting():
            began = time.perf_counter()
            service.get(paths[name])
            took = 1000 * (time.perf_counter() - began)
            times[name] += [took] if harvesting() else []
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--db", type=Path)
    parser.add_argument("--candidates", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=20)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.db:
            shutil.copy(arguments.db, Path(scratch) / "webaffix.db")
        else:
            asyncio.run(fill(Path(scratch) / "webaffix.db", arguments.candidates))
        service = Service(Path(scratch), "--files", arguments.data.resolve())
        try:
            print(f"{service.call('/api/status')['totals']['candidates']:,} candidates stored")
            paths = views(service)
            # Other filters than the stored ones would have every word judged again.
            harvest = {"session": "corpus", "sources": ["pages"]} | ({} if arguments.db else {"filters": "none"})
            service.call("/api/sessions", harvest)
            times = measure(service, harvest, paths, arguments.rounds)
        finally:
            service.stop()
    slow = {name: quantiles(took, n=20, method="inclusive")[-1] for name, took in times.items()}
    print(f"{'milliseconds':32}{'median':>8}{'95 %':>8}{'most':>8}")
    for name, took in times.items():
        print(f"{name:32}{median(took):8.0f}{slow[name]:8.0f}{max(took):8.0f}")
    worst = max(slow.values())
    print(f"95th percentile of the slowest page: {worst:.0f} ms")
    sys.exit(int(worst >= TARGET_MS))


if __name__ == "__main__":
    main()
