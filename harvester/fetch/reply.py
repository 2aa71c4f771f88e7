"""A server's answer, read whole."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from harvester.errors import TaskError, TransientError

if TYPE_CHECKING:
    from multidict import CIMultiDictProxy

NOT_MODIFIED = 304
REDIRECTS = frozenset({301, 302, 303, 307, 308})


@dataclass(frozen=True, slots=True)
class Reply:
    status: int
    headers: "CIMultiDictProxy[str]"
    body: bytes = b""
    """Decompressed. Only a successful reply has one."""
    location: str = ""
    """Where a redirect points, as the server wrote it."""

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300

    def header(self, name: str) -> str:
        """Its value, if that is fit to be stored and sent back."""
        value = self.headers.get(name, "")
        return value if value.isascii() and value.isprintable() and len(value) <= 256 else ""


def status_error(status: int) -> TaskError:
    if status == 407:
        return TransientError("proxy", "the proxy answered 407")
    transient = status in (408, 425, 429) or (500 <= status < 600 and status not in (501, 505))
    return (TransientError if transient else TaskError)(f"http-{status}")
