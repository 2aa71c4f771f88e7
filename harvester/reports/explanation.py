"""Gather the reasons for a word's fate, from the database or from the word alone."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from filters.context.signs import Cue
from filters.scoring.features import FEATURES
from filters.scoring.score import SITES
from filters.scoring.usage import Usage
from harvester.judge.bases import formation_of
from harvester.judge.grouping import Entry, Grouper
from harvester.judge.options import settings_of_judging, stored_targets
from harvester.judge.stems import Stems
from harvester.judge.word_judge import KNOWN, WordJudge
from harvester.settings.options import settings_from
from harvester.settings.targets import Targets
from morphology.errors import InputError
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Category
from storage import lookups
from storage.database import reading
from storage.selection import MIN_SCORE, TRAITS
from storage.verdicts import judging
from storage.verdicts.judging import Judging

OTHER_SUFFIX = "other-suffix"

Row = Mapping[str, Any]

_MEANINGS = {name: feature.meaning for name, feature in FEATURES.items()} | {SITES: "met on several sites"}
_DOUBTS = {name for name, feature in FEATURES.items() if feature.against}
# These only adjust the weight of another feature, and would tell a reader nothing.
_ADJUSTING = ("prior", "is-", "short", "accented", "base-unattested", "other-", "rare-base-on-page", "verb-used-abroad")
TELLING = {name: meaning for name, meaning in _MEANINGS.items() if name in _DOUBTS or not name.startswith(_ADJUSTING)}
_NOTICEABLE = 0.2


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
    pos: str = ""
    process: str = ""
    affix: str = ""
    novelty: str = ""
    forms: Sequence[str] = ()


async def explain(form: str, options: Mapping[str, Any], path: Path | None) -> Explanation:
    """`options` are those of a harvest. The ones left out are those that the database's words are judged by."""
    if path is None:
        return _from_word_alone(form, _judge(form, options, None))
    async with reading(path) as db:
        stored = await judging.current(db)
        plural = (settings_of_judging(stored) if stored else settings_from(options)).profile().plural
        row = await lookups.word(db, await lookups.lemma_of(db, form)) or await lookups.word(
            db, form.removesuffix(plural)
        )
    if row is None:
        return _from_word_alone(form, _judge(form, options, stored))
    if not row["bases"]:
        # Nothing is predicted for a word that no context supports. The harvest's files may be gone by now.
        with suppress(InputError):
            return replace(_from_row(row), bases=_from_word_alone(row["word"], _judge(form, options, stored)).bases)
    return _from_row(row)


def _judge(form: str, options: Mapping[str, Any], stored: Judging | None) -> WordJudge:
    if stored is None:
        return WordJudge(settings_from(options))
    fitting = [suffix for suffix in stored_targets(stored).suffixes if suffix in form[-len(suffix) - 1 :]]
    inherited = settings_of_judging(stored, max(fitting, key=len, default=""))
    # Suffixes and lexicons are of no use in another language.
    if options.get("lang", inherited.lang) != inherited.lang:
        return WordJudge(settings_from(options))
    accepted = [(base, word) for base, word in json.loads(stored.accepted)]
    return WordJudge(settings_from(inherited.model_dump() | dict(options)), accepted)


def _from_row(row: Row) -> Explanation:
    same = ("word", "detail", "score", "occurrences", "pages", "sites", "evidence", "forms", *TRAITS)
    return Explanation(
        **{name: row[name] for name in same},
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
    """As if it stood once in an ordinary sentence."""
    profile, targets = judge.profile, judge.settings.targets()
    word, suffix = (profile.lemma_of(form) if targets.suffixes else None) or (form, "")
    entry = Entry(word, profile.word_category, (form,))
    if targets.in_any_category(form):
        (entry,) = Grouper(judge.analyser, Stems(profile), profile.plural).entries({form: [0]})
        suffix = suffix if entry.is_suffixed(word, profile.word_category) else ""
    alone = Explanation(entry.lemma)
    if is_wanted := suffix or entry.readings:
        usage = Usage(1, {Cue.DETERMINER: int(entry.pos is Category.NOUN), Cue.IN_PROSE: 1}, {})
        scored = judge.score(entry, suffix, usage, lambda _: [])
        alone = replace(alone, bases=_bases([(one.base.lemma, one.base.score) for one in scored.proposals], ()))
    if listed := next((one for one in (word, form, word.capitalize()) if one in judge.lexicon), None):
        known = replace(alone, word=word, reason=KNOWN, detail=_entries(listed, judge.lexicon))
        return known if listed.islower() else replace(known, bases=())
    if not is_wanted:
        return replace(alone, reason=OTHER_SUFFIX, detail=_not_wanted(targets))
    rating = scored.rating
    kept = not rating.reason and rating.score >= MIN_SCORE
    process, affix, _ = formation_of(scored.proposals, suffix)
    judged = replace(alone, kept=kept, reason="" if kept else rating.doubt, detail=rating.detail)
    judged = replace(judged, pos=entry.pos.value, process=process, affix=affix, novelty=judge.novelty(entry))
    return replace(judged, score=round(rating.score, 4), features=_features(rating.contributions))


def _not_wanted(targets: Targets) -> str:
    lacks = [f"ends in none of {', '.join(f'-{one}' for one in targets.suffixes)}"] * bool(targets.suffixes)
    lacks += [f"starts with none of {', '.join(f'{one}-' for one in targets.prefixes)}"] * bool(targets.prefixes)
    return f"it {' and '.join(lacks)}; --suffix asks for others, and --words derived for any word"


def _entries(form: str, lexicon: Lexicon) -> str:
    lexemes = sorted({f"{lemma} ({paradigm.category})" for lemma, paradigm in lexicon.readings(form)})
    return f"the lexicon has it under {', '.join(lexemes)}" if lexemes else "it is listed among the known words"


def in_plain_words(contributions: Mapping[str, float]) -> tuple[list[str], list[str]]:
    """What speaks most for a word, and what speaks most against it."""
    ranked = sorted(contributions.items(), key=lambda item: -abs(item[1]))
    telling = [(name, weight) for name, weight in ranked if name in TELLING and abs(weight) >= _NOTICEABLE]
    against = [TELLING[name] for name, weight in telling if weight < 0 and name in _DOUBTS]
    return [TELLING[name] for name, weight in telling if weight > 0 and name not in _DOUBTS][:5], against[:5]


def _features(contributions: Mapping[str, float]) -> list[Row]:
    return [
        {"name": name, "weight": round(weight, 2), "meaning": _MEANINGS.get(name, "")}
        for name, weight in sorted(contributions.items(), key=lambda item: -item[1])
    ]


def _bases(predicted: Sequence[tuple[str, float]], pairs: Sequence[Row]) -> list[Row]:
    found = {row["base"]: {"kept": bool(row["kept"]), "score": row["score"], "pages": row["pages"]} for row in pairs}
    return [{"lemma": lemma, "score": score, "pair": found.get(lemma.lower())} for lemma, score in predicted]
