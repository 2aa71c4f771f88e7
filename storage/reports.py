"""The findings as users read them: candidates, pairs, evidence, rejections and vocabulary."""

import json
import unicodedata
from collections.abc import AsyncGenerator, AsyncIterator, Sequence
from dataclasses import asdict, dataclass
from enum import StrEnum
from sqlite3 import Row
from typing import Any

from aiosqlite import Connection

Rows = AsyncGenerator[dict[str, Any], None]

MIN_SCORE = 0.5

# A reviewer's decision outranks the filters and the score.
KEPT_WORD = "(w.review = 'accepted' OR (w.review = 'pending' AND w.reason = '' AND w.score >= :min_score))"
KEPT_PAIR = f"(p.review = 'accepted' OR (p.review = 'pending' AND p.score >= :min_score AND {KEPT_WORD}))"
WHY_REJECTED = "iif(w.review = 'rejected', 'review', coalesce(nullif(w.reason, ''), nullif(w.doubt, ''), 'low-score'))"
# A heading shows nothing of how a word is used, however close it stands to its base.
MOST_TELLING = "length(word_context) < 40, length(base_context) < 40, distance, fingerprint"
TRAITS = {
    **{name: f"coalesce(json_extract(w.entry, '$.{name}'), w.{name})" for name in ("pos", "process", "affix")},
    "novelty": "iif(w.review_reason = 'not-new', 'established', w.novelty)",
}
"""What a lexeme is beyond its spelling, with a reviewer's corrections. Findings are selected and counted by each."""
_LISTED = "(SELECT value FROM json_each(:{}))"
WORDS_OF_SITE = "SELECT word FROM site_words s WHERE site = :site"
WORDS_OF_SESSION = "SELECT word FROM session_words s WHERE session_id = (SELECT id FROM sessions WHERE name = :session)"

# The earliest copy of the sentence that a reviewer chose. Once its pages are forgotten, there is none.
_CHOSEN = """
    iif(json_extract(w.entry, '$.quotation') IS NULL, NULL, (
        SELECT {} FROM json_each(w.forms) f CROSS JOIN observations o ON o.form = f.value
        CROSS JOIN versions v ON v.id = version_id CROSS JOIN pages g ON g.id = v.page_id
        CROSS JOIN sentences s ON (s.page_id, s.id) = (v.page_id, sentence_id)
        WHERE sentence_id = CAST(json_extract(w.entry, '$.quotation') AS INTEGER) ORDER BY precedence LIMIT 1
    ))
"""
CONTEXT = f"coalesce({_CHOSEN.format('s.text')}, w.context)"
CONTEXT_URL = f"coalesce({_CHOSEN.format('g.url')}, w.url)"
_LEXEME = f"""
    {", ".join(f"{value} AS {name}" for name, value in TRAITS.items())},
    coalesce(json_extract(w.entry, '$.lemma'), word) AS lemma, coalesce(json_extract(w.entry, '$.note'), '') AS note
"""
_BASE = """coalesce((SELECT min(base) FROM pairs p WHERE p.word = w.word AND p.review = 'accepted'), base_lemma)"""
CANDIDATE = f"""
    word, suffix, score, occurrences, pages, sites, first_seen, {CONTEXT} AS context, {CONTEXT_URL} AS url,
    review, review_reason, forms, {_BASE} AS base, last_seen, dated, {_LEXEME}
"""
_FORMATION = """json_extract(verdict, '$.formations."' || p.base || '"[{}]')"""
PAIR = f"""
    word, base, p.score, p.pages, p.review, p.review_reason, suffix, {TRAITS["pos"]} AS pos,
    {TRAITS["novelty"]} AS novelty, {_FORMATION.format(0)} AS base_pos,
    coalesce(json_extract(entry, '$.process'), {_FORMATION.format(1)}) AS process,
    coalesce(json_extract(entry, '$.affix'), {_FORMATION.format(2)}) AS affix,
    coalesce(json_extract(entry, '$.lemma'), word) AS lemma
"""
SENTENCE_DATE = """(
    SELECT min(nullif(coalesce(o.published, v.published), ''))
    FROM versions v CROSS JOIN json_each(w.forms) f
    CROSS JOIN observations o ON o.form = f.value AND o.version_id = v.id
    CROSS JOIN sentences s ON s.page_id = v.page_id AND s.id = o.sentence_id
    WHERE v.page_id = {page} AND s.text = {text}
)"""
"""The date of the block in which a page has a sentence of `words w`."""
EVIDENCE_DATE = SENTENCE_DATE.format(page="e.page_id", text="e.word_context")
EVIDENCE_DATING = f"{EVIDENCE_DATE} AS published, {EVIDENCE_DATE} IS NOT NULL AS dated"
EVIDENCE = f"word, base, base_form, pages.url, word_context, base_context, e.fetched_at, p.score, {EVIDENCE_DATING}"
REJECTION = f"""
    word, {WHY_REJECTED} AS reason, occurrences + rejected AS occurrences, context,
    iif(review = 'rejected', review_reason, detail) AS detail, score, url
"""


class Sort(StrEnum):
    SCORE = "score"
    RECENT = "recent"
    FREQUENCY = "frequency"
    NOVELTY = "novelty"
    FOUND = "found"


_RANKS = {
    Sort.RECENT: "coalesce(julianday(w.first_seen), 0)",
    Sort.FREQUENCY: "w.occurrences",
    Sort.NOVELTY: f"w.score + CASE {TRAITS['novelty']} WHEN 'unrecorded' THEN 4 WHEN 'recorded' THEN 2 ELSE 0 END",
    Sort.FOUND: "coalesce((SELECT id FROM arrivals a WHERE a.word = w.word), 0)",
}
_ACCENTED = [(chr(code), unicodedata.normalize("NFD", chr(code))[0]) for code in range(0xE0, 0x180)]


@dataclass(frozen=True, slots=True)
class Selection:
    """Which findings to report. By default, all those that are kept."""

    min_score: float = MIN_SCORE
    suffixes: tuple[str, ...] = ()
    session: str | None = None
    review: str | None = None
    site: str | None = None
    search: str | None = None
    """Part of the word, or of a pair's base, whatever their accents."""
    word: str | None = None
    reason: str | None = None
    """Why the word was rejected."""
    pos: tuple[str, ...] = ()
    process: tuple[str, ...] = ()
    affix: tuple[str, ...] = ()
    """Such as `anti-` or `-isme`; without its hyphen, either."""
    novelty: tuple[str, ...] = ()
    since: str | None = None
    """A year, a month or a day, from which on the word is first attested."""
    found_after: int | None = None
    """Like the next, a number of `arrivals`."""
    found_until: int | None = None
    sort: Sort = Sort.SCORE

    def rank(self, *, pairs: bool = False) -> str:
        """What rows are sorted by, the highest first."""
        return _RANKS.get(self.sort, "p.score" if pairs else "w.score")

    def where(self, *, pairs: bool = False, rejected: bool = False) -> str:
        """A condition on `words w`, joined with `pairs p` if asked, that takes `parameters`."""
        kept, table = (KEPT_PAIR, "p") if pairs else (KEPT_WORD, "w")
        word = f"{table}.word"
        endings = " OR ".join(f"substr({word}, -{len(one)}) = :suffix{n}" for n, one in enumerate(self.suffixes))
        searched = "p.word || ' ' || p.base" if pairs else "w.word"
        affix, affixes = TRAITS["affix"], _LISTED.format("affix")
        conditions = {
            f"replace(replace({searched}, 'œ', 'oe'), 'æ', 'ae') GLOB :search": self.search,
            "w.first_seen >= :since": self.since,
            f"+{word} IN (SELECT word FROM arrivals WHERE id > :found_after)": self.found_after,
            f"+{word} IN (SELECT word FROM arrivals WHERE id <= :found_until)": self.found_until is not None,
            f"{word} = :word": self.word,
            f"{table}.review = :review": self.review,
            # By the ending and not by the `suffix` column, since a word in -isation is also one in -tion.
            f"({endings})": self.suffixes,
            **{
                f"{TRAITS[name]} IN {_LISTED.format(name)}": getattr(self, name)
                for name in ("pos", "process", "novelty")
            },
            f"({affix} IN {affixes} OR trim({affix}, '-') IN {affixes})": self.affix,
            f"NOT {kept}" if rejected else kept: self.review != "rejected",
            f"{WHY_REJECTED} = :reason": rejected and self.reason,
            f"EXISTS ({WORDS_OF_SITE} AND s.word = {word})": self.site,
            f"EXISTS ({WORDS_OF_SESSION} AND s.word = {word})": self.session,
        }
        return " AND ".join(condition for condition, wanted in conditions.items() if wanted)

    @property
    def parameters(self) -> dict[str, Any]:
        each = {f"suffix{n}": one for n, one in enumerate(self.suffixes)}
        traits = {name: json.dumps(getattr(self, name)) for name in TRAITS}
        return asdict(self) | each | traits | {"search": _any_accents(self.search or "")}


def _any_accents(text: str) -> str:
    """A GLOB pattern. A function of ours would take the interpreter's lock for each word that SQLite tries."""
    plain = unicodedata.normalize("NFD", text.replace("œ", "oe").replace("æ", "ae"))
    letters = (letter for letter in plain if not "\u0300" <= letter <= "\u036f")
    classes = (
        one + "".join(accented for accented, base in _ACCENTED if base == one)
        for one in unicodedata.normalize("NFC", "".join(letters))
    )
    return "*" + "".join(f"[{each}]" if len(each) > 1 or each in "*?[" else each for each in classes) + "*"


def as_dict(row: Row) -> dict[str, Any]:
    """With the forms and the truth value that SQLite keeps as text and as a number."""
    found = dict(row)
    if "forms" in found:
        found["forms"] = tuple(json.loads(found["forms"]))
    if "dated" in found:
        found["dated"] = bool(found["dated"])
    return found


async def _rows(db: Connection, query: str, selection: Selection) -> Rows:
    async with db.execute(query, selection.parameters) as cursor:
        async for row in cursor:
            yield as_dict(row)


def candidates(db: Connection, selection: Selection) -> Rows:
    query = f"SELECT {CANDIDATE} FROM words w WHERE {selection.where()} ORDER BY {selection.rank()} DESC, word"
    return _rows(db, query, selection)


def pairs(db: Connection, selection: Selection) -> Rows:
    query = f"""
        SELECT {PAIR} FROM pairs p JOIN words w USING (word)
        WHERE {selection.where(pairs=True)} ORDER BY {selection.rank(pairs=True)} DESC, word, base
    """
    return _rows(db, query, selection)


def evidence(db: Connection, selection: Selection) -> Rows:
    query = f"""
        SELECT {EVIDENCE}
        FROM pairs p JOIN words w USING (word) JOIN evidence e USING (word, base) JOIN pages ON pages.id = page_id
        WHERE {selection.where(pairs=True)} AND word_context IS NOT NULL
        ORDER BY {selection.rank(pairs=True)} DESC, word, base, distance, fingerprint
    """
    return _rows(db, query, selection)


def rejections(db: Connection, selection: Selection) -> Rows:
    query = (
        f"SELECT {REJECTION} FROM words w WHERE {selection.where(rejected=True)} ORDER BY {selection.rank()} DESC, word"
    )
    return _rows(db, query, selection)


def vocabulary(db: Connection, selection: Selection) -> Rows:
    """Every word of the harvested pages, with the number of distinct pages that hold it."""
    return _rows(db, "SELECT word, pages AS count FROM vocabulary ORDER BY pages DESC, word", selection)


async def totals(db: Connection, selection: Selection) -> tuple[int, int]:
    """How many candidates and how many pairs are selected."""
    ((words, links),) = await db.execute_fetchall(
        f"""
        SELECT (SELECT count(*) FROM words w WHERE {selection.where()}),
            (SELECT count(*) FROM pairs p JOIN words w USING (word) WHERE {selection.where(pairs=True)})
        """,
        selection.parameters,
    )
    return words, links


async def unconfirmed(db: Connection, session_id: int) -> AsyncIterator[dict[str, Any]]:
    """The session's candidates that have no pair yet."""
    last = ""
    # In slices: a cursor left open would keep the write-ahead log from being recycled.
    while rows := list(
        await db.execute_fetchall(
            f"""
            SELECT word, suffix, score, forms, base_lemma AS base FROM session_words JOIN words w USING (word)
            WHERE session_id = :session AND word > :last AND {KEPT_WORD}
            AND NOT EXISTS (SELECT 1 FROM pairs p WHERE p.word = w.word AND {KEPT_PAIR})
            ORDER BY word LIMIT 1000
            """,
            {"session": session_id, "last": last, "min_score": MIN_SCORE},
        )
    ):
        last = rows[-1]["word"]
        for row in rows:
            yield as_dict(row)


async def is_candidate(db: Connection, word: str) -> bool:
    query = f"SELECT 1 FROM words w WHERE word = :word AND {KEPT_WORD}"
    return bool(await db.execute_fetchall(query, {"word": word, "min_score": MIN_SCORE}))


async def is_settled(db: Connection, forms: Sequence[str]) -> bool:
    """Whether a reviewer has rejected the word of these forms, or a pair proves it: no page could change much."""
    query = f"""
        SELECT 1 FROM forms CROSS JOIN words w USING (word) WHERE form IN {_LISTED.format("forms")}
        AND (w.review = 'rejected' OR EXISTS (SELECT 1 FROM pairs p WHERE p.word = w.word AND {KEPT_PAIR}))
    """
    return bool(await db.execute_fetchall(query, {"forms": json.dumps(forms), "min_score": MIN_SCORE}))


async def accepted_pairs(db: Connection) -> tuple[tuple[str, str], ...]:
    rows = await db.execute_fetchall("SELECT base, word FROM pairs WHERE review = 'accepted' ORDER BY word, base")
    return tuple((base, word) for base, word in rows)


async def lemma_of(db: Connection, form: str) -> str:
    """The word that a form was grouped under, unless it is a word itself."""
    query = (
        "SELECT word FROM words WHERE word = :form UNION ALL SELECT word FROM forms WHERE form = :form AND word != ''"
    )
    return str(next((word for (word,) in await db.execute_fetchall(query, {"form": form})), form))


async def word(db: Connection, word: str) -> dict[str, Any] | None:
    """A word as a candidate, with `entry`, `kept`, `why`, `bases`, `reasons`, `contexts`, `pairs` and `evidence`."""
    chosen = {"word": word, "min_score": MIN_SCORE}

    async def select(query: str) -> list[dict[str, Any]]:
        return [as_dict(row) for row in await db.execute_fetchall(query, chosen)]

    found = await select(f"""
        SELECT {CANDIDATE}, reason, detail, contributions, verdict, base_lemma, entry, {KEPT_WORD} AS kept,
            {WHY_REJECTED} AS why
        FROM words w WHERE word = :word
    """)
    if not found:
        return None
    reasons = await select(
        "SELECT reason, count(*) AS times FROM occurrences WHERE word = :word AND reason != '' GROUP BY 1"
    )
    return found[0] | {
        "contributions": json.loads(found[0]["contributions"]),
        "entry": json.loads(found[0]["entry"] or "{}"),
        "bases": json.loads(found[0]["verdict"] or "{}").get("bases", []),
        "reasons": {row["reason"]: row["times"] for row in reasons},
        "contexts": await select("""
            SELECT reason, cues, coalesce(form, word) AS form, start, text AS context, seen_at, dated, url, site,
                sentence_id
            FROM judged_occurrences o CROSS JOIN sentences s ON (s.page_id, s.id) = (o.page_id, sentence_id)
            JOIN pages ON pages.id = o.page_id WHERE word = :word
            ORDER BY reason, NOT dated, iif(dated, seen_at, 0), fingerprint
        """),
        "pairs": await select(f"""
            SELECT base, p.score, p.pages, p.review, p.review_reason, {KEPT_PAIR} AS kept
            FROM pairs p JOIN words w USING (word) WHERE word = :word ORDER BY p.score DESC, base
        """),
        "evidence": await select(f"""
            SELECT base, base_form, word_context, base_context, distance, pages.url, site, {EVIDENCE_DATING}
            FROM evidence e JOIN words w USING (word) JOIN pages ON id = page_id
            WHERE word = :word AND word_context IS NOT NULL ORDER BY base, {MOST_TELLING}
        """),
    }


async def attestations(db: Connection, word: str) -> list[tuple[str, str, int]]:
    """A word's kept occurrences, counted by day and by site."""
    rows = await db.execute_fetchall(
        """
        SELECT substr(seen_at, 1, 10), site, count(*) FROM occurrences JOIN pages ON id = page_id
        WHERE word = ? AND reason = '' GROUP BY 1, 2
        """,
        (word,),
    )
    return [(day, site, count) for day, site, count in rows]
