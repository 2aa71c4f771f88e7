"""Read a date as pages, feeds and corpora write it. Doubt leans late."""

import re
import unicodedata
from calendar import monthrange
from datetime import UTC, date, datetime, timedelta
from email.utils import parsedate_tz
from functools import cache, lru_cache

from harvester.readers.page import timestamp
from morphology.profile import Profile, load_profile

_LONGEST = 100
_BIRTH_OF_THE_WEB = "1991"
_CLOCK_SKEW = timedelta(days=1)
_FIRST_YEAR = 1000
# What Unix, Windows, SQL Server and spreadsheets make of an empty date, in any time zone.
_PLACEHOLDERS = frozenset(
    map(
        date.fromisoformat,
        ["1970-01-01", "1969-12-31", "1601-01-01", "1753-01-01", "1899-12-30", "1899-12-31", "1900-01-01"],
    )
)

_ACCENT = re.compile("[\u0300-\u036f]")
_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:T[0-9]{2}:[0-5][0-9]:[0-5][0-9](?:Z|[+-][0-9]{2}:[0-9]{2}))?")
_EPOCH = re.compile(r"(\d{9,10})(?:\d{3}|\.\d+)?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:t?(\d\d)(\d\d)(\d\d)?)?(?!\d)")
_TIME = re.compile(
    r"(?<![\d:])(?:(?<=\d)t)?(?P<hour>\d\d?)(?::| ?h ?)(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?(?!\d)"
    r"(?: ?(?P<half>[ap])\.?m\b\.?)?"
    r"(?: ?(?:gmt|utc)?(?P<offset>[+-](?:[01]\d:?[0-5]\d|[01]\d))(?![\d/.-])"
    r"| ?(?P<zone>z|utc?|gmt|[a-z]{1,2}[sd]t|cet)\b)?"
)
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})([-/.: ])(?P<month>\d\d?)\2(?P<day>\d\d?)(?!\d)")
_NUMERIC = re.compile(r"(?P<day>\d\d?) ?([-/.]) ?(?P<month>\d\d?) ?\2 ?(?P<year>\d{4}|\d\d)(?!\d)")
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)(?:[a-z]{1,3}|°)?", r"(?P<month>[a-z]{3,})", r"(?P<year>\d{4}|\d\d)(?!\d)"
_GAP = r"[-/., ]{1,3}(?:[a-z]{2} )?"
"""It may hold a particle, as in `3 de mayo de 2020` or `3rd of May`."""
_FULL_DATES = (
    _YEAR_FIRST,
    _NUMERIC,
    re.compile(f"{_DAY}{_GAP}{_MONTH}{_GAP}{_YEAR}"),
    re.compile(f"{_MONTH}{_GAP}{_DAY}{_GAP}{_YEAR}"),
    re.compile(rf"(?P<year>\d{{4}}){_GAP}{_MONTH}{_GAP}{_DAY}\b"),
)
_PERIODS = (
    re.compile(r"(?P<year>\d{4})(?:[-/](?P<month>\d\d))?\Z"),
    re.compile(rf"(?P<month>\d\d|[a-z]{{3,}}){_GAP}(?P<year>\d{{4}})\Z"),
)
_IN_URL = re.compile(r"(?<=/)(?:19|20)\d\d(?:/\d\d/\d\d(?=/|\Z)|[-_]\d\d[-_]\d\d(?!\d)|/\d\d/)")
_MAIL = re.compile(r"(?:From .*\n)?(?:[\w-]+: .*\n(?:[ \t].*\n)*+){0,100}?From: ")
_DATE_HEADER = re.compile(r"^Date: (.*)", re.M)


def parse_date(
    text: str, profile: Profile, *, not_after: str | None = None, day_first: bool | None = None
) -> str | None:
    """The timestamp of a text that begins with a date. None for a placeholder, the future and the unreadable.

    `not_after` is a timestamp, by default the present. `day_first` overrides the profile for dates such as 03/04/2020.
    A month or a year alone gives its last day.
    """
    if len(text := text.strip()) > _LONGEST:
        return None
    now = datetime.fromisoformat(not_after) if not_after else datetime.now(UTC)
    now = now if now.tzinfo else now.replace(tzinfo=UTC)
    try:
        if _ISO.fullmatch(text):
            # Most dates have this form, which is ten times quicker to read.
            moment: datetime | None = datetime.fromisoformat(text if "T" in text else f"{text}T00:00Z")
        else:
            moment = _read(fold(text), profile, now, profile.day_first if day_first is None else day_first)
    except (ValueError, OverflowError):
        return None
    if not moment or moment.year < _FIRST_YEAR or moment.date() in _PLACEHOLDERS or moment - now > _CLOCK_SKEW:
        return None
    # East of Greenwich, the small hours would fall on the day before the one that is written.
    return timestamp(max(moment, datetime(moment.year, moment.month, moment.day, tzinfo=UTC)))


def web_date(text: str, profile: Profile, not_after: str | None = None) -> str | None:
    """On a page or in a feed, a date from before the web is a placeholder, or that of the work which is discussed."""
    found = parse_date(text, profile, not_after=not_after)
    return found if found and found >= _BIRTH_OF_THE_WEB else None


def date_in_url(url: str, profile: Profile, not_after: str) -> str | None:
    """As in `/2015/06/18/` or `/2015-06-18-title`; `/2015/06/` gives the month's last day."""
    path, _, fragment = url.partition("#")
    # The name of a file says nothing of each of its records.
    if (fragment and not url.startswith("http")) or not (found := _IN_URL.findall(path.partition("?")[0])):
        return None
    return web_date(max(found).rstrip("/").replace("_", "-"), profile, not_after)


def date_of_mail(text: str, profile: Profile, not_after: str) -> str | None:
    """For a text that begins with a mail's headers. If it holds several mails, the latest."""
    if not _MAIL.match(text):
        return None
    dates = (parse_date(found, profile, not_after=not_after) for found in _DATE_HEADER.findall(text))
    return max(filter(None, dates), default=None)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """In lower case, without accents, with single spaces."""
    if not text.isascii():
        text = _ACCENT.sub("", unicodedata.normalize("NFKD", text))
    return " ".join(text.lower().split())


def _read(text: str, profile: Profile, now: datetime, day_first: bool) -> datetime | None:
    if epoch := _EPOCH.fullmatch(text):
        return datetime.fromtimestamp(int(epoch[1]), UTC)
    if compact := _COMPACT.match(text):
        year, month, day, hour, minute, second = compact.groups("00")
        text = f"{year}-{month}-{day} {hour}:{minute}:{second}{text[compact.end() :]}"
    if time := _TIME.search(text):
        text = f"{text[: time.start()]} {text[time.end() :].lstrip()}".replace("  ", " ").strip(" ,-")
    months, opening = _names(profile.months, profile.weekdays)
    # `mar` may be a weekday or a month, so the text is tried without, then with its opening.
    for rest in dict.fromkeys((opening.sub("", text), text)):
        for pattern in _FULL_DATES:
            found = pattern.match(rest)
            if found and (number := int(found["month"]) if found["month"].isdigit() else months.get(found["month"])):
                return _moment(found, number, time, now, day_first)
    return _end_of_period(text, months, now)


def _moment(found: re.Match[str], month: int, time: re.Match[str] | None, now: datetime, day_first: bool) -> datetime:
    year, day = int(found["year"]), int(found["day"])
    if found.re is _NUMERIC and (month > 12 or (not day_first and day <= 12)):
        day, month = month, day
    if len(found["year"]) == 2:
        year += 2000 if 2000 + year <= now.year else 1900
        if 1900 + now.year % 100 < year < 1970:
            raise ValueError("a date to come rather than one of the last century")
    return datetime.fromisoformat(f"{year:04}-{month:02}-{day:02}T{_clock(time) if time else '00:00Z'}")


def _clock(time: re.Match[str]) -> str:
    """In ISO 8601. An unknown zone counts as UTC."""
    hour = int(time["hour"])
    if time["half"] and hour <= 12:
        hour = hour % 12 + 12 * (time["half"] == "p")
    named = parsedate_tz(f"1 Jan 2000 00:00 {time['zone']}") if time["zone"] else None
    offset = time["offset"] or f"{(named[9] or 0) // 3600 if named else 0:+03}"
    return f"{hour:02}:{time['minute']}:{min(time['second'] or '00', '59')}{offset}"


def _end_of_period(text: str, months: dict[str, int], now: datetime) -> datetime | None:
    for pattern in _PERIODS:
        if (found := pattern.match(text)) and (month := months.get(found["month"] or "12")):
            year = int(found["year"])
            start = datetime(year, month if found["month"] else 1, 1, tzinfo=UTC)
            end = datetime(year, month, monthrange(year, month)[1], tzinfo=UTC)
            return min(end, now) if start <= now else None
    return None


@cache
def _names(months: tuple[tuple[str, ...], ...], weekdays: tuple[str, ...]) -> tuple[dict[str, int], re.Pattern[str]]:
    """The number of each way to write a month, and what may stand before a date. Protocols speak English everywhere."""
    english = load_profile("en")
    numbers = {
        fold(name): number
        for calendar in (english.months, months)
        for number, names in enumerate(calendar, 1)
        for name in (*names, f"{number:02}")
    }
    days = "|".join(re.escape(fold(name)) for name in (*weekdays, *english.weekdays))
    article = "(?:[a-z]{2} )?"
    return numbers, re.compile(rf"\A{article}(?:(?:{days})\b[-., ]*{article})?")
