"""Find which fields hold the text, the date, the address and the language, from a sample of the records."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from harvester.readers.corpora.corpus import DEFAULT_TEXT_FIELD, Corpus
from harvester.readers.corpora.tables import names
from harvester.readers.dates import parse_date

Record = Mapping[str, str]
"""A dot in a field's name goes into a nested object."""

_PROSE = 2.0
"""Words in a value, on average."""
_DOMINANCE = 3.0
"""A field with no telling name is the text if it has this many times the words of any other."""
_WORD = re.compile(r"(?<!\S)[^\W\d_]{2}")
_URL = re.compile(r"\s*(?:https?|file):", re.IGNORECASE)
_DAY_AND_MONTH = re.compile(r"\s*(\d\d?) ?[-/.] ?(\d\d?) ?[-/.] ?\d\d")
# FineWeb and C4 call the day of the crawl `date` or `timestamp`.
_FINEWEB = frozenset({"dump", "language_score"})
_C4 = ["text", "timestamp", "url"]

_Columns = Mapping[str, Sequence[str]]


@dataclass(frozen=True, slots=True)
class Fields:
    """Of several, a record gives the first that it has, or the latest of its dates."""

    text: tuple[str, ...]
    published: tuple[str, ...]
    fetched: tuple[str, ...]
    address: tuple[str, ...]
    language: tuple[str, ...]
    shares_addresses: bool
    """As the comments on one article do."""

    def __str__(self) -> str:
        roles = {"text": self.text, "date": self.published, "date of crawl": self.fetched}
        roles |= {"URL": self.address, "language": self.language}
        found = [f"{role} from {' or '.join(map(repr, paths))}" for role, paths in roles.items() if paths]
        return ", ".join(found) + ("" if self.published or self.fetched else ", and no date")


def fields_of(sample: Sequence[Record], corpus: Corpus, *, nested: bool = False, alone: bool = False) -> Fields | None:
    """None if no field is clearly the text.

    Records that are `nested` in others must hold prose, unlike the hashtags of a tweet. One that is `alone` in its
    file must name its text, unlike a file of settings.
    """
    columns: dict[str, list[str]] = {}
    for record in sample:
        for path, value in record.items():
            columns.setdefault(path, []).extend([value] if value.strip() else [])
    if corpus.text_field == DEFAULT_TEXT_FIELD:
        text = _text_fields(columns, len(sample), nested=nested, alone=alone)
    else:
        text = _called(corpus.text_field, columns)
    if not text:
        return None
    own = {path: values for path, values in columns.items() if path not in text and not names.is_of_another(path)}
    address = tuple(path for path in own if _is_address(path, own[path]))
    addresses = [value for path in address for value in own[path]]
    published, fetched = _date_fields(own, corpus, is_crawl=_is_crawl(columns))
    if corpus.date_field:
        published = _called(corpus.date_field, columns)
    language = tuple(filter(names.is_language_name, own))
    return Fields(text, published, fetched, address, language, len(set(addresses)) < 0.9 * len(addresses))


def day_comes_first(written: str) -> bool | None:
    """What a date such as 16/05/2020 proves of its column. None if it can be read both ways, or has another form."""
    found = _DAY_AND_MONTH.match(written)
    return int(found[1]) > 12 if found and (int(found[1]) > 12) != (int(found[2]) > 12) else None


def is_ambiguous(written: str) -> bool:
    return bool(_DAY_AND_MONTH.match(written)) and day_comes_first(written) is None


def _text_fields(columns: _Columns, count: int, *, nested: bool, alone: bool) -> tuple[str, ...]:
    words = {path: _words(set(values)) for path, values in columns.items() if any(map(_WORD.search, values))}
    ranked = sorted(words, key=lambda path: (path != DEFAULT_TEXT_FIELD, -words[path]))
    prose = [path for path in ranked if words[path] >= _PROSE * len(set(columns[path]))]
    # The author's biography is never the text, but a column called `user_comment` may be.
    prose = [path for path in prose if not names.is_of_another(path)] or [path for path in prose if "." not in path]
    named = [path for path in ranked if names.is_text_name(path)]
    clear = [path for path in named if path in prose or (path == DEFAULT_TEXT_FIELD and not nested)]
    if not clear and prose and not alone:
        return (prose[0],) if all(words[prose[0]] >= _DOMINANCE * words[other] for other in prose[1:]) else ()
    if not (best := _shallowest(clear or named * (not nested))[:1]):
        return ()
    # Another may stand in for it in some records, as Reddit's `selftext` does for `body`.
    return best + tuple(
        p for p in _shallowest(named) if p not in best and len(columns[p]) + len(columns[best[0]]) <= count
    )


def _words(values: Iterable[str]) -> int:
    """Less those with a capital, of which names and places are made."""
    return sum(not word.istitle() for value in values for word in _WORD.findall(value))


def _date_fields(columns: _Columns, corpus: Corpus, *, is_crawl: bool) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Those of publication, and those of the crawl."""

    def is_date(value: str) -> bool:
        return parse_date(value, corpus.profile) is not None

    def holds_dates(path: str) -> bool:
        # Any number would pass for a year or for seconds, so its name must speak for it.
        is_plausible = names.is_date_like_name(path) or not _mostly(re.compile(r"[\d.]+").fullmatch, columns[path])
        return bool(columns[path]) and is_plausible and _mostly(is_date, columns[path][:20])

    fetched = tuple(path for path in columns if names.is_fetched_name(path) and holds_dates(path))
    named = [path for path in columns if names.is_published_name(path)]
    published = (
        _shallowest(path for path in named if any(map(is_date, columns[path])))
        or _shallowest(path for path in columns if path not in fetched and holds_dates(path))
        or _shallowest(named)
    )
    # A year stands for its last day, which would hide a column that has the day.
    published = tuple(path for path in published if any(len(value) > 4 for value in columns[path])) or published
    return ((), published + fetched) if is_crawl else (published, fetched)


def _is_crawl(columns: _Columns) -> bool:
    return not _FINEWEB.isdisjoint(columns) or list(columns) == _C4


def _called(name: str, columns: _Columns) -> tuple[str, ...]:
    return (name,) if name in columns else _shallowest(path for path in columns if names.is_called(path, name))[:1]


def _shallowest(paths: Iterable[str]) -> tuple[str, ...]:
    listed = list(paths)
    least = min((path.count(".") for path in listed), default=0)
    return tuple(path for path in listed if path.count(".") == least)


def _is_address(path: str, values: Sequence[str]) -> bool:
    """That of the record itself, not of its picture."""
    is_own = "." not in path or path.startswith(("meta", "warc"))
    return is_own and names.is_address_name(path) and _mostly(_URL.match, values)


def _mostly(test: Callable[[str], object], values: Sequence[str]) -> bool:
    return 2 * sum(bool(test(value)) for value in values) >= len(values)
