"""Gather the reasons for a word's fate, from the database or from the word alone."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from filters.cues import Cue
from filters.pipeline import Filters
from filters.score import FEATURES, SITES
from harvester.scan.rating import rate
from harvester.scan.setup import ScanSetup
from harvester.settings import HarvestSettings, settings_from
from morphology.errors import InputError
from morphology.lexicon import Lexicon, load_lexicon
from morphology.pairs import read_pairs
from morphology.prediction import Base, BasePredictor
from morphology.profile import Category
from storage import reports, sessions
from storage.database import reading
from storage.records import Tally, Verdict

KNOWN, OTHER_SUFFIX = "known", "other-suffix"
_INHERITED = ("lang", "suffix", "categories", "lexicon", "known", "pairs", "filters")

Row = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Explanation:
    word: str
    kept: bool = False
    reason: str = ""
    detail: str = ""
    score: float = 0.0
    features: Sequence[Row] = ()
    bases: Sequence[Row] = ()
    harvested: bool = False
    occurrences: int = 0
    pages: int = 0
    sites: int = 0
    rejected: Mapping[str, int] = field(default_factory=dict)
    contexts: Sequence[Row] = ()
    evidence: Sequence[Row] = ()


async def explain(form: str, options: Mapping[str, Any], path: Path | None) -> Explanation:
    """`options` are those of a harvest. The ones left out are taken from the database's latest session."""
    if path is None:
        return _from_word_alone(form, settings_from(options))
    async with reading(path) as db:
        latest = [json.loads(session.settings) for session in await sessions.newest_first(db, 1)]
        inherited = {name: stored[name] for stored in latest for name in _INHERITED if name in stored}
        # Suffixes and lexicons are of no use in another language.
        same_language = options.get("lang", inherited.get("lang")) == inherited.get("lang")
        settings = settings_from({**inherited, **options} if same_language else options)
        row = await reports.word(db, form) or await reports.word(db, form.removesuffix(settings.profile().plural))
    return _from_row(row, settings) if row else _from_word_alone(form, settings)


def _from_row(row: Row, settings: HarvestSettings) -> Explanation:
    tally: Tally = row["tally"]
    predicted = tally.verdict.bases if tally.verdict else ()
    if not tally.verdict:
        # The scan predicts nothing for a word that no context supports. The harvest's files may be gone by now.
        with suppress(InputError):
            predicted = _ranking(_predict(tally.word, _lexicon(settings), settings))
    return Explanation(
        **{name: row[name] for name in ("word", "detail", "score", "occurrences", "pages", "sites", "evidence")},
        kept=bool(row["kept"]),
        reason="" if row["kept"] else row["why"],
        features=_features(row["contributions"]),
        bases=_bases(predicted, row["pairs"]),
        harvested=True,
        rejected=dict(tally.rejected),
        contexts=[{name: one[name] for name in ("context", "url", "reason")} for one in row["contexts"]],
    )


def _from_word_alone(form: str, settings: HarvestSettings) -> Explanation:
    profile, lexicon = settings.profile(), _lexicon(settings)
    filters = Filters(profile, lexicon, settings.filters)
    word, suffix = profile.lemma_of(form) or (form, "")
    bases = _predict(word, lexicon, settings) if suffix else []
    alone = Explanation(word, bases=_bases(_ranking(bases), ()))
    if listed := next((one for one in (word, form, word.capitalize()) if one in lexicon), None):
        entry = replace(alone, reason=KNOWN, detail=_entries(listed, lexicon))
        return entry if listed.islower() else replace(entry, bases=())
    if not suffix:
        wanted = ", ".join(f"-{suffix}" for suffix in profile.suffixes)
        return replace(alone, reason=OTHER_SUFFIX, detail=f"it ends in none of {wanted}; --suffix asks for others")
    found = filters.assess(word, suffix, bases)
    verdict = Verdict(word, found.reason, found.detail, found.features, _ranking(bases))
    cues = {Cue.DETERMINER.value: int(profile.word_category is Category.NOUN)}
    tally = Tally(word, suffix, verdict, occurrences=1, pages=1, sites=1, cues=cues, rejected={}, pairs=())
    rating = rate(tally, ScanSetup(profile, filters=settings.filters))
    kept = not rating.reason and rating.score >= reports.MIN_SCORE
    judged = replace(alone, kept=kept, reason="" if kept else rating.doubt, detail=rating.detail)
    return replace(judged, score=round(rating.score, 4), features=_features(rating.contributions))


def _lexicon(settings: HarvestSettings) -> Lexicon:
    return load_lexicon(settings.profile(), settings.lexicon, settings.known)


def _predict(word: str, lexicon: Lexicon, settings: HarvestSettings) -> list[Base]:
    profile = settings.profile()
    examples = [pair for path in settings.pairs for pair in read_pairs(path, profile)]
    return BasePredictor(lexicon, profile, examples).predict(word)


def _ranking(bases: Sequence[Base]) -> tuple[tuple[str, float], ...]:
    return tuple((base.lemma, base.score) for base in bases)


def _entries(form: str, lexicon: Lexicon) -> str:
    lexemes = sorted({f"{lemma} ({paradigm.category})" for lemma, paradigm in lexicon.readings(form)})
    return f"the lexicon has it under {', '.join(lexemes)}" if lexemes else "it is listed among the known words"


def _features(contributions: Mapping[str, float]) -> list[Row]:
    meanings = {name: feature.meaning for name, feature in FEATURES.items()} | {SITES: "met on several sites"}
    return [
        {"name": name, "weight": round(weight, 2), "meaning": meanings.get(name, "")}
        for name, weight in sorted(contributions.items(), key=lambda item: -item[1])
    ]


def _bases(predicted: Sequence[tuple[str, float]], pairs: Sequence[Row]) -> list[Row]:
    found = {row["base"]: {"kept": bool(row["kept"]), "score": row["score"], "pages": row["pages"]} for row in pairs}
    return [{"lemma": lemma, "score": score, "pair": found.get(lemma)} for lemma, score in predicted]
