"""Why a page is not read."""

MAX_BYTES = 32 << 20
"""Of a page, once unpacked."""
MAX_TEXT = 10_000_000
"""Characters of its text."""


class Refusal(Exception):
    def __init__(self, reason: str, detail: str) -> None:
        super().__init__(reason, detail)
        self.reason = reason
        self.detail = detail


def check_size(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise Refusal("too-large", f"more than {limit:,} {unit}")
