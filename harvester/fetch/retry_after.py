"""The Retry-After header (RFC 9110, 10.2.3)."""

import re
import time
from collections.abc import Mapping
from datetime import UTC
from email.utils import parsedate_to_datetime

_SECONDS = re.compile(r"[0-9]+(?:\.[0-9]+)?")


def retry_after(headers: Mapping[str, str]) -> float:
    """The pause that a reply asks for, in seconds: 0 if it names none, or one that is past or unreadable."""
    value = headers.get("Retry-After", "").strip()
    if _SECONDS.fullmatch(value):
        return float(value)
    if (until := _moment(value)) is None:
        return 0.0
    # The server's clock may be wrong, so its dates are compared with its own time.
    return max(0.0, until - (_moment(headers.get("Date", "")) or time.time()))


def _moment(date: str) -> float | None:
    try:
        moment = parsedate_to_datetime(date)
        return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
    except (ValueError, OverflowError, IndexError):
        return None
