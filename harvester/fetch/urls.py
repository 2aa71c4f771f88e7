"""One spelling for each URL, so that the queue can tell what it has seen."""

import ipaddress
import re
import socket
from collections.abc import Iterable
from functools import lru_cache
from urllib.parse import quote, unquote

LONGEST_URL = 4096
MOST_REDIRECTS = 10

_PORTS = {"http": "80", "https": "443"}
_BLANKS = "".join(map(chr, range(0x21))) + "\xa0\ufeff"
_LINE_BREAKS = dict.fromkeys(map(ord, "\t\n\r"))
_PARTS = re.compile(r"(https?):/{2,}([^/?]*)([^?]*)(?:\?(.*))?", re.IGNORECASE | re.DOTALL)
_SCHEME = re.compile(r"([A-Za-z][A-Za-z0-9+.-]*):")
_ORIGIN = re.compile(r"(https?):/{2,}([^/?#]*)", re.IGNORECASE)
_AUTHORITY = re.compile(r"(\[[0-9a-fA-F:.]+\]|[^:\[\]]+)(?::([0-9]{0,5}))?")
_NAME = re.compile(r"(?:[a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}")
_NUMBER = re.compile(r"[0-9]+|0x[0-9a-f]*")
_ESCAPE = re.compile(r"%([0-9a-fA-F]{2})?")
_UNRESERVED = re.compile(r"[A-Za-z0-9._~-]")
_VERBATIM = "%/:@!$&'()*+,;=?[]"
_PLAIN_PATH = r"(?:[\w~,+=-][\w~.,+=-]*(?:/|\Z))*+"
_PLAIN_LINK = re.compile(rf"(?:(https?)://([a-z0-9.-]+(?::[0-9]+)?)(?=/))?(/?{_PLAIN_PATH})", re.ASCII)
_IN_A_FOLDER = re.compile(r"[\w.~,+=-][^:]*\Z")
_SESSION_IN_PATH = re.compile(r";(?:jsessionid|phpsessid|sessionid|sid)=[^/;]*", re.IGNORECASE)
_TRACKER = re.compile(
    r"""
    (?: (?:utm|mtm|pk)_\w+ | (?:fb|g|d|ms|y)clid | mc_[ce]id | _ga | _gl | igshid | xtor | at_(?:medium|campaign)
      | (?:php|j|asp)?sess(?:ion)?[_-]?id | aspsessionid\w+ | cfid | cftoken | oscsid | zenid
    ) (?:=.*)?
    # These names also number articles and sittings, so the value must look like a token.
    | sid = (?: [0-9]{10,} | (?=.*[a-z])(?=.*[0-9])[a-z0-9]{6,} | [0-9a-f-]{16,} )
    | (?:s|session) = (?=.*[0-9])[a-z0-9]{16,}
    """,
    re.IGNORECASE | re.VERBOSE,
)


def resolve(url: str, base: str = "") -> str | None:
    """The URL that a browser would request, less its credentials. None if it is not a sound http or https one."""
    head, mark, query = url.partition("#")[0].strip(_BLANKS).translate(_LINE_BREAKS).partition("?")
    url = head.replace("\\", "/") + mark + query
    try:
        if not (parts := _PARTS.fullmatch(url) or _PARTS.fullmatch(_joined(base, url))):
            return None
        scheme = parts[1].lower()
        path, query = _without_dots(_escaped(parts[3])), _escaped(parts[4] or "")
        url = f"{scheme}://{_authority(scheme, parts[2].rpartition('@')[2])}{path}{'?' if query else ''}{query}"
    except ValueError:
        return None
    return url if len(url) <= LONGEST_URL else None


def normalise(url: str, base: str = "") -> str | None:
    """As `resolve`, and without session ids and tracking parameters."""
    resolved = resolve(url, base)
    if resolved is None or not ("?" in resolved or ";" in resolved):
        return resolved
    head, _, query = resolved.partition("?")
    query = "&".join(field for field in query.split("&") if field and not _TRACKER.fullmatch(field))
    return resolve(_SESSION_IN_PATH.sub("", head) + ("?" if query else "") + query)


def normalise_all(targets: Iterable[str], base: str) -> list[str]:
    """`normalise` for the links of a page, without repeats. `base` is resolved."""
    origin, folder = origin_of(base), base.partition("?")[0].rpartition("/")[0] + "/"
    found = []
    for target in targets:
        target = target.partition("#")[0]
        # Pages share most of their links, so the cache is given no more of the base than the link depends on.
        if target.startswith(("/", "https://", "http://")):
            found.append(_normalise_link(target, origin + "/"))
        else:
            found.append(_normalise_link(target, folder if _IN_A_FOLDER.match(target) else base))
    return [url for url in dict.fromkeys(found) if url]


@lru_cache(maxsize=16_384)
def _normalise_link(target: str, base: str) -> str | None:
    """Most links need only joining, which is ten times quicker than the whole of `normalise`."""
    if not target or ";" in base or not (plain := _PLAIN_LINK.fullmatch(target)):
        return normalise(target, base)
    scheme, authority, path = plain.groups()
    try:
        url = f"{scheme}://{_authority(scheme, authority)}{path}" if scheme else base + path.removeprefix("/")
    except ValueError:
        return None
    return url if len(url) <= LONGEST_URL else None


def lane_of(url: str) -> str:
    """`name[:port]`: what a pace applies to. A host's http and https pages share it."""
    if not (parts := _ORIGIN.match(url)):
        return ""
    authority = parts[2].rpartition("@")[2]
    try:
        return _authority(parts[1].lower(), authority)
    except ValueError:
        return authority.lower()


def site_of(url: str) -> str:
    return lane_of(url).removeprefix("www.")


def origin_of(url: str) -> str:
    """What a robots.txt applies to. The URL is a resolved one."""
    return url[: url.index("/", len("https://"))]


def _joined(base: str, reference: str) -> str:
    """RFC 3986, 5.2, less the dots. `urljoin` is slow, and it drops the empty segments that a browser keeps."""
    if not (parts := _PARTS.fullmatch(base.partition("#")[0])):
        return ""
    scheme, authority, path, query = parts.groups("")
    if named := _SCHEME.match(reference):
        if named[1].lower() != scheme.lower():
            return ""
        reference = reference[named.end() :]
    if reference.startswith("//"):
        return f"{scheme}:{reference}"
    if not reference.startswith("/"):
        same_page = reference[:1] in ("", "?")
        reference = path + (reference or f"?{query}") if same_page else f"{path.rpartition('/')[0]}/{reference}"
    return f"{scheme}://{authority}{reference}"


@lru_cache(maxsize=4096)
def _authority(scheme: str, authority: str) -> str:
    if not (parts := _AUTHORITY.fullmatch(authority)) or not 0 < int(parts[2] or 1) < 65536:
        raise ValueError(authority)
    port = str(int(parts[2] or _PORTS[scheme]))
    return _host(parts[1]) + ("" if port == _PORTS[scheme] else f":{port}")


def _host(host: str) -> str:
    if host.startswith("["):
        return f"[{ipaddress.IPv6Address(host[1:-1])}]"
    host = unquote(host)
    host = (host.lower() if host.isascii() else _punycode(host)).removesuffix(".")
    if len(host) > 253 or not _NAME.fullmatch(host):
        raise ValueError(host)
    if not _NUMBER.fullmatch(host.rpartition(".")[2]):
        return host
    # 2130706433 and 0x7f.1 are addresses too, and the private-address rule must see them as such.
    try:
        return socket.inet_ntoa(socket.inet_aton(host))
    except OSError:
        raise ValueError(host) from None


def _punycode(host: str) -> str:
    from yarl import URL

    return URL.build(host=host).raw_host or ""


def _escaped(text: str) -> str:
    """RFC 3986, 6.2.2. `%26` and `&` stay distinct, and a byte that is not UTF-8 stays that byte."""
    text = quote(text, safe=_VERBATIM, errors="surrogateescape")
    return _ESCAPE.sub(_canonical_escape, text) if "%" in text else text


def _canonical_escape(escape: re.Match[str]) -> str:
    if not escape[1]:
        return "%25"
    character = chr(int(escape[1], 16))
    return character if _UNRESERVED.match(character) else escape[0].upper()


def _without_dots(path: str) -> str:
    if "/." not in path:
        return path or "/"
    segments = path.split("/")[1:]
    kept: list[str] = []
    for segment in segments:
        if segment == "..":
            del kept[-1:]
        elif segment != ".":
            kept.append(segment)
    return "/" + "/".join([*kept, ""] if segments[-1] in (".", "..") else kept)
