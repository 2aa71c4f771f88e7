"""Take a page out of what it was saved in: gzip, MHTML, a mail or a Safari web archive."""

import email
import gzip
import io
import plistlib
import re
import zlib
from dataclasses import dataclass
from email.message import Message
from email.policy import Compat32
from typing import Any

from harvester.readers.refusal import MAX_BYTES, Refusal, check_size

GZIP = b"\x1f\x8b\x08"
HEADERS = re.compile(rb"(?:\xef\xbb\xbf)?(?:From |[A-Z][\w-]{1,40}:)")
MIME_VERSION = re.compile(rb"^MIME-Version: *1", re.I | re.M)
MAX_PARTS = 5_000
MAX_LINES = 1_000_000
_LAYERS = 3
_LONGEST_HEADER = 1_000


@dataclass(frozen=True, slots=True)
class Content:
    body: bytes
    content_type: str


class _ShortHeaders(Compat32):
    """The standard library splits a header's parameters in quadratic time."""

    def header_fetch_parse(self, name: str, value: str) -> Any:
        return super().header_fetch_parse(name, value[:_LONGEST_HEADER])


def unpack(body: bytes, content_type: str) -> Content:
    for _ in range(_LAYERS):
        if body.startswith(GZIP):
            body = _gunzip(body)
    check_size(len(body), MAX_BYTES, "bytes")
    if body.startswith(b"bplist00"):
        return _web_archive(body)
    if HEADERS.match(body) and MIME_VERSION.search(body, 0, 16384):
        return _message(body) or Content(body, content_type)
    return Content(body, content_type)


def _gunzip(packed: bytes) -> bytes:
    """A stream that is cut short gives what came before the cut."""
    body = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(packed)) as stream:
            while chunk := stream.read1(1 << 16):
                body.write(chunk)
                check_size(body.tell(), MAX_BYTES, "bytes once unpacked")
    except (EOFError, OSError, zlib.error) as error:
        if not body.tell():
            raise Refusal("damaged", f"gzip: {error}") from None
    return body.getvalue()


def _message(body: bytes) -> Content | None:
    """The first HTML part is the page; later ones are its frames. None for a text that only quotes headers."""
    message = parse_message(body)
    if "MIME-Version" not in message:
        return None
    if content := text_part(message, ("text/html", "application/xhtml+xml", "text/plain")):
        return content
    raise Refusal("binary", "a MIME message with no text")


def parse_message(body: bytes) -> Message:
    check_size(body.count(b"\n--"), MAX_PARTS, "MIME parts")
    check_size(body.count(b"\n"), MAX_LINES, "lines of MIME")
    try:
        return email.message_from_bytes(body.removeprefix(b"\xef\xbb\xbf"), policy=_ShortHeaders())
    except RecursionError:
        raise Refusal("too-deep", "MIME parts within MIME parts") from None


def text_part(message: Message, media_types: tuple[str, ...]) -> Content | None:
    """The first part that has the first of these types, or else the next."""
    for media_type in media_types:
        for part in message.walk():
            if part.get_content_type() == media_type and isinstance(payload := part.get_payload(decode=True), bytes):
                return Content(payload, f"{media_type}; charset={part.get_content_charset('')}")
    return None


def _web_archive(body: bytes) -> Content:
    try:
        page = plistlib.loads(body)["WebMainResource"]
        data, media_type = page["WebResourceData"], page["WebResourceMIMEType"]
        if isinstance(data, bytes):
            return Content(data, f"{media_type}; charset={page.get('WebResourceTextEncodingName', '')}")
    except (ValueError, LookupError, TypeError, RecursionError):
        pass
    raise Refusal("binary", "a property list with no page")
