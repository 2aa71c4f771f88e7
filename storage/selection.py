"""Which findings a report shows, and in what order."""

import json
import unicodedata
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any

MIN_SCORE = 0.5

# A reviewer's decision outranks the filters and the score.
KEPT_WORD = "(w.review = 'accepted' OR (w.review = 'pending' AND w.reason = '' AND w.score >= :min_score))"
KEPT_PAIR = f"(p.review = 'accepted' OR (p.review = 'pending' AND p.score >= :min_score AND {KEPT_WORD}))"
WHY_REJECTED = "iif(w.review = 'rejected', 'review', coalesce(nullif(w.reason, ''), nullif(w.doubt, ''), 'low-score'))"
TRAITS = {
    **{name: f"coalesce(json_extract(w.entry, '$.{name}'), w.{name})" for name in ("pos", "process", "affix")},
    "novelty": "iif(w.review_reason = 'not-new', 'established', w.novelty)",
}
"""What a lexeme is beyond its spelling, with a reviewer's corrections. Findings are selected and counted by each."""
LISTED = "(SELECT value FROM json_each(:{}))"
WORDS_OF_SITE = "SELECT word FROM site_words s WHERE site = :site"
WORDS_OF_SESSION = "SELECT word FROM session_words s WHERE session_id = (SELECT id FROM sessions WHERE name = :session)"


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
        affix, affixes = TRAITS["affix"], LISTED.format("affix")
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
                f"{TRAITS[name]} IN {LISTED.format(name)}": getattr(self, name)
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
