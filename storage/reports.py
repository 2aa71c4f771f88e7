"""The findings as users read them: candidates, pairs, evidence, rejections and vocabulary."""

import json
from collections.abc import AsyncGenerator, AsyncIterator
from dataclasses import asdict, dataclass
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
TRAITS = ("pos", "process", "affix", "novelty")
"""What a lexeme is, beyond its spelling. Findings are selected and counted by each."""
_LISTED = "(SELECT value FROM json_each(:{}))"
WORDS_OF_SITE = "SELECT word FROM site_words s WHERE site = :site"
WORDS_OF_SESSION = "SELECT word FROM session_words s WHERE session_id = (SELECT id FROM sessions WHERE name = :session)"

CANDIDATE = """
    word, suffix, score, occurrences, pages, sites, first_seen, context, url, review, review_reason,
    pos, forms, process, affix, base_lemma AS base, novelty, last_seen, dated
"""
_FORMATION = """json_extract(verdict, '$.formations."' || p.base || '"[{}]')"""
PAIR = f"""
    word, base, p.score, p.pages, p.review, p.review_reason, suffix, pos, novelty,
    {_FORMATION.format(0)} AS base_pos, {_FORMATION.format(1)} AS process, {_FORMATION.format(2)} AS affix
"""
# The date of the block that holds the word's sentence, for `evidence e` joined with `words w`.
EVIDENCE_DATE = """(
    SELECT min(nullif(coalesce(o.published, v.published), ''))
    FROM versions v CROSS JOIN json_each(w.forms) f
    CROSS JOIN observations o ON o.form = f.value AND o.version_id = v.id
    CROSS JOIN sentences s ON s.page_id = v.page_id AND s.id = o.sentence_id
    WHERE v.page_id = e.page_id AND s.text = e.word_context
)"""
EVIDENCE_DATING = f"{EVIDENCE_DATE} AS published, {EVIDENCE_DATE} IS NOT NULL AS dated"
EVIDENCE = f"word, base, base_form, pages.url, word_context, base_context, e.fetched_at, p.score, {EVIDENCE_DATING}"
REJECTION = f"""
    word, {WHY_REJECTED} AS reason, occurrences + rejected AS occurrences, context,
    iif(review = 'rejected', review_reason, detail) AS detail, score, url
"""


@dataclass(frozen=True, slots=True)
class Selection:
    """Which findings to report. By default, all those that are kept."""

    min_score: float = MIN_SCORE
    suffixes: tuple[str, ...] = ()
    session: str | None = None
    review: str | None = None
    site: str | None = None
    search: str | None = None
    """Part of the word, or of a pair's base."""
    word: str | None = None
    reason: str | None = None
    """Why the word was rejected."""
    pos: tuple[str, ...] = ()
    process: tuple[str, ...] = ()
    affix: tuple[str, ...] = ()
    """Such as `anti-` or `-isme`; without its hyphen, either."""
    novelty: tuple[str, ...] = ()

    def where(self, *, pairs: bool = False, rejected: bool = False) -> str:
        """A condition on `words w`, joined with `pairs p` if asked, that takes `parameters`."""
        kept, table = (KEPT_PAIR, "p") if pairs else (KEPT_WORD, "w")
        word = f"{table}.word"
        endings = " OR ".join(f"substr({word}, -{len(one)}) = :suffix{n}" for n, one in enumerate(self.suffixes))
        conditions = {
            "(instr(p.word, :search) OR instr(p.base, :search))" if pairs else "instr(w.word, :search)": self.search,
            f"{word} = :word": self.word,
            f"{table}.review = :review": self.review,
            # By the ending and not by the `suffix` column, since a word in -isation is also one in -tion.
            f"({endings})": self.suffixes,
            **{f"w.{name} IN {_LISTED.format(name)}": getattr(self, name) for name in ("pos", "process", "novelty")},
            f"(w.affix IN {_LISTED.format('affix')} OR trim(w.affix, '-') IN {_LISTED.format('affix')})": self.affix,
            f"NOT {kept}" if rejected else kept: self.review != "rejected",
            f"{WHY_REJECTED} = :reason": rejected and self.reason,
            f"EXISTS ({WORDS_OF_SITE} AND s.word = {word})": self.site,
            f"EXISTS ({WORDS_OF_SESSION} AND s.word = {word})": self.session,
        }
        return " AND ".join(condition for condition, wanted in conditions.items() if wanted)

    @property
    def parameters(self) -> dict[str, Any]:
        each = {f"suffix{n}": one for n, one in enumerate(self.suffixes)}
        return asdict(self) | each | {name: json.dumps(getattr(self, name)) for name in TRAITS}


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
    query = f"SELECT {CANDIDATE} FROM words w WHERE {selection.where()} ORDER BY score DESC, word"
    return _rows(db, query, selection)


def pairs(db: Connection, selection: Selection) -> Rows:
    query = f"""
        SELECT {PAIR} FROM pairs p JOIN words w USING (word)
        WHERE {selection.where(pairs=True)} ORDER BY p.score DESC, word, base
    """
    return _rows(db, query, selection)


def evidence(db: Connection, selection: Selection) -> Rows:
    query = f"""
        SELECT {EVIDENCE}
        FROM pairs p JOIN words w USING (word) JOIN evidence e USING (word, base) JOIN pages ON pages.id = page_id
        WHERE {selection.where(pairs=True)} AND word_context IS NOT NULL
        ORDER BY p.score DESC, word, base, distance, fingerprint
    """
    return _rows(db, query, selection)


def rejections(db: Connection, selection: Selection) -> Rows:
    query = f"SELECT {REJECTION} FROM words w WHERE {selection.where(rejected=True)} ORDER BY w.score DESC, word"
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
            SELECT word, suffix, forms, base_lemma AS base FROM session_words JOIN words w USING (word)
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
    """A word's row in `words`, with `kept`, `why`, `bases`, `reasons`, `contexts`, `pairs` and `evidence`."""
    chosen = {"word": word, "min_score": MIN_SCORE}

    async def select(query: str) -> list[dict[str, Any]]:
        return [as_dict(row) for row in await db.execute_fetchall(query, chosen)]

    found = await select(f"SELECT *, {KEPT_WORD} AS kept, {WHY_REJECTED} AS why FROM words w WHERE word = :word")
    if not found:
        return None
    reasons = await select(
        "SELECT reason, count(*) AS times FROM occurrences WHERE word = :word AND reason != '' GROUP BY 1"
    )
    return found[0] | {
        "contributions": json.loads(found[0]["contributions"]),
        "bases": json.loads(found[0]["verdict"] or "{}").get("bases", []),
        "reasons": {row["reason"]: row["times"] for row in reasons},
        "contexts": await select("""
            SELECT reason, cues, form, start, context, seen_at, dated, url, site
            FROM occurrences JOIN pages ON id = page_id
            WHERE word = :word AND context IS NOT NULL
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
