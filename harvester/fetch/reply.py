"""A server's answer, read whole."""

from dataclasses import dataclass

from multidict import CIMultiDictProxy

NOT_MODIFIED = 304


@dataclass(frozen=True, slots=True)
class Reply:
    status: int
    headers: CIMultiDictProxy[str]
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
