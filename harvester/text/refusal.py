"""Why a page is not read."""

MAX_BYTES = 32 << 20
"""Of a page, once unpacked."""
MAX_TEXT = 10_000_000
"""Bytes of its text, in UTF-8. The scan holds about 45 bytes for each."""
MAX_TAGS = 1_000_000


class Refusal(Exception):
    def __init__(self, reason: str, detail: str) -> None:
        super().__init__(reason, detail)
        self.reason = reason
        self.detail = detail


def check_size(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise Refusal("too-large", f"more than {limit:,} {unit}")
