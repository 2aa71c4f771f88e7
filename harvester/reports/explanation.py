"""Gather the reasons for a word's fate, from the database or from the word alone."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from filters.scoring.score import FEATURES, SITES
from harvester.judge.options import settings_of_judging, sought_suffixes
from harvester.judge.word_judge import KNOWN, WordJudge
from harvester.settings.options import settings_from
from morphology.errors import InputError
from morphology.formation.prediction import Base
from morphology.lexicon.lexicon import Lexicon
from storage import reports
from storage.database import reading
from storage.verdicts import judging
from storage.verdicts.judging import Judging

OTHER_SUFFIX = "other-suffix"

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
    """`options` are those of a harvest. The ones left out are those that the database's words are judged by."""
    if path is None:
        return _from_word_alone(form, _judge(form, options, None))
    async with reading(path) as db:
        stored = await judging.current(db)
        plural = (settings_of_judging(stored) if stored else settings_from(options)).profile().plural
        row = await reports.word(db, form) or await reports.word(db, form.removesuffix(plural))
    if row is None:
        return _from_word_alone(form, _judge(form, options, stored))
    if not row["bases"]:
        # Nothing is predicted for a word that no context supports. The harvest's files may be gone by now.
        with suppress(InputError):
            row["bases"] = _ranking(_judge(form, options, stored).predictor.predict(row["word"]))
    return _from_row(row)


def _judge(form: str, options: Mapping[str, Any], stored: Judging | None) -> WordJudge:
    if stored is None:
        return WordJudge(settings_from(options))
    fitting = [suffix for suffix in sought_suffixes(stored) if suffix in form[-len(suffix) - 1 :]]
    inherited = settings_of_judging(stored, max(fitting, key=len, default=""))
    # Suffixes and lexicons are of no use in another language.
    if options.get("lang", inherited.lang) != inherited.lang:
        return WordJudge(settings_from(options))
    accepted = [(base, word) for base, word in json.loads(stored.accepted)]
    return WordJudge(settings_from(inherited.model_dump() | dict(options)), accepted)


def _from_row(row: Row) -> Explanation:
    return Explanation(
        **{name: row[name] for name in ("word", "detail", "score", "occurrences", "pages", "sites", "evidence")},
        kept=bool(row["kept"]),
        reason="" if row["kept"] else row["why"],
        features=_features(row["contributions"]),
        bases=_bases(row["bases"], row["pairs"]),
        harvested=True,
        rejected=row["reasons"],
        contexts=[_context(one) for one in row["contexts"]],
    )


def _context(occurrence: Row) -> Row:
    shown = {name: occurrence[name] for name in ("context", "url", "reason", "dated")}
    return shown | {"published": occurrence["seen_at"] if occurrence["dated"] else None}


def _from_word_alone(form: str, judge: WordJudge) -> Explanation:
    word, suffix = judge.profile.lemma_of(form) or (form, "")
    alone = Explanation(word, bases=_bases(_ranking(judge.predictor.predict(word) if suffix else []), ()))
    if listed := next((one for one in (word, form, word.capitalize()) if one in judge.lexicon), None):
        entry = replace(alone, reason=KNOWN, detail=_entries(listed, judge.lexicon))
        return entry if listed.islower() else replace(entry, bases=())
    if not suffix:
        wanted = ", ".join(f"-{suffix}" for suffix in judge.profile.suffixes)
        return replace(alone, reason=OTHER_SUFFIX, detail=f"it ends in none of {wanted}; --suffix asks for others")
    rating = judge.rate_unseen(word, suffix)
    kept = not rating.reason and rating.score >= reports.MIN_SCORE
    judged = replace(alone, kept=kept, reason="" if kept else rating.doubt, detail=rating.detail)
    return replace(judged, score=round(rating.score, 4), features=_features(rating.contributions))


def _ranking(bases: Sequence[Base]) -> list[tuple[str, float]]:
    return [(base.lemma, base.score) for base in bases]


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
