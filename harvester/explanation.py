"""Gather the reasons for a word's fate, from the database or from the word alone."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from filters.cues import Cue
from filters.pipeline import Filters
from filters.score import FEATURES
from harvester.scan.rating import rate
from harvester.scan.setup import ScanSetup
from harvester.settings import HarvestSettings
from morphology.lexicon import load_lexicon
from morphology.pairs import read_pairs
from morphology.prediction import BasePredictor
from morphology.profile import Category, Profile
from storage import reports
from storage.database import reading
from storage.records import Tally, Verdict

_NOTHING: Mapping[str, Any] = {
    "kept": False, "reason": "", "detail": "", "score": 0.0, "features": (), "bases": (), "harvested": False,
    "occurrences": 0, "pages": 0, "sites": 0, "rejected": {}, "contexts": (), "evidence": (),
}


async def from_database(form: str, profile: Profile, path: Path) -> dict[str, Any] | None:
    async with reading(path) as db:
        row = await reports.word(db, form) or await reports.word(db, form.removesuffix(profile.plural))
    if row is None:
        return None
    tally: Tally = row["tally"]
    return {
        **{name: row[name] for name in ("word", "detail", "score", "occurrences", "pages", "sites")},
        "kept": bool(row["kept"]),
        "reason": "" if row["kept"] else row["why"],
        "features": _features(row["contributions"]),
        "bases": _bases(tally, {pair["base"]: pair for pair in row["pairs"]}),
        "harvested": True,
        "rejected": dict(tally.rejected),
        "contexts": [{name: one[name] for name in ("context", "url", "reason")} for one in row["contexts"]],
        "evidence": row["evidence"],
    }


def from_word_alone(form: str, settings: HarvestSettings) -> dict[str, Any]:
    profile = settings.profile()
    lexicon = load_lexicon(profile, settings.lexicon, settings.known)
    filters = Filters(profile, lexicon, settings.filters)
    word, suffix = profile.lemma_of(form) or (form, "")
    if form in lexicon or word in lexicon:
        return {"word": word, **_NOTHING, "reason": "known", "detail": "the lexicon has it"}
    if not suffix:
        wanted = ", ".join(f"-{suffix}" for suffix in profile.suffixes)
        return {"word": word, **_NOTHING, "reason": "other-suffix", "detail": f"it ends in none of {wanted}"}
    examples = [pair for path in settings.pairs for pair in read_pairs(path, profile)]
    bases = BasePredictor(lexicon, profile, examples).predict(word)
    found = filters.assess(word, suffix, bases)
    verdict = Verdict(word, found.reason, found.detail, found.features, tuple((one.lemma, one.score) for one in bases))
    cues = {Cue.DETERMINER.value: int(profile.word_category is Category.NOUN)}
    tally = Tally(word, suffix, verdict, occurrences=1, pages=1, sites=1, cues=cues, rejected={}, pairs=())
    rating = rate(tally, ScanSetup(profile, filters=settings.filters))
    kept = not rating.reason and rating.score >= reports.MIN_SCORE
    return {
        "word": word,
        **_NOTHING,
        "kept": kept,
        "reason": "" if kept else rating.doubt,
        "detail": rating.detail,
        "score": round(rating.score, 4),
        "features": _features(rating.contributions),
        "bases": _bases(tally, {}),
    }


def _features(contributions: Mapping[str, float]) -> list[dict[str, Any]]:
    meanings = {name: feature.meaning for name, feature in FEATURES.items()} | {"sites": "on several sites"}
    return [
        {"name": name, "weight": round(weight, 2), "meaning": meanings.get(name, "")}
        for name, weight in sorted(contributions.items(), key=lambda item: -item[1])
    ]


def _bases(tally: Tally, pairs: Mapping[str, Mapping[str, Any]]) -> list[dict[str, Any]]:
    def pair(lemma: str) -> dict[str, Any] | None:
        row = pairs.get(lemma)
        return {"kept": bool(row["kept"]), "score": row["score"], "pages": row["pages"]} if row else None

    predicted = tally.verdict.bases if tally.verdict else ()
    return [{"lemma": lemma, "score": score, "pair": pair(lemma)} for lemma, score in predicted]
