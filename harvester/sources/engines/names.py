"""Read an engine's name, such as `opensearch:https://host:9200/news`, and keep its credentials apart."""

import os
import re
from dataclasses import dataclass, field

from yarl import URL

from harvester.settings.options import HarvestSettings
from morphology.errors import InputError

CREDENTIALS = "WEBAFFIX_ENGINE_AUTH"
WITH_URL = ("mediawiki", "opensearch", "searxng")
_REACHABLE = re.compile(r"\w@[\w-]+\.\w|https?://[\w-]+\.\w")
_WIKIMEDIA = re.compile(
    r"(^|\.)(mediawiki|wiktionary|wiki(books|data|functions|media|news|pedia|quote|source|versity|voyage))\.org\.?$"
)


@dataclass(frozen=True, slots=True)
class Address:
    kind: str
    url: URL
    """Without credentials."""
    credentials: tuple[str, str] | None = field(default=None, repr=False)

    def __str__(self) -> str:
        return f"{self.kind}:{self.url}"

    @property
    def wikimedia(self) -> bool:
        return bool(_WIKIMEDIA.search(self.url.host or ""))


def check(settings: HarvestSettings) -> None:
    """Refuse an engine that could never work, before anything is stored or sent."""
    for address in _addresses(settings):
        if not address.wikimedia:
            continue
        # A name alone counts as no identification, which Wikimedia allows ten requests a minute.
        if not _REACHABLE.search(settings.contact or ""):
            raise InputError(
                f"{address.url.host} asks who runs a robot: give your e-mail address or your URL with --contact"
            )
        # Its robot policy allows fewer than 10 pages at a time, and fewer than 20 a second.
        if settings.delay < 0.1 or (settings.connections or 1) > 9:
            raise InputError(f"{address.url.host} needs a --delay of 0.1 or more, and 9 --connections at most")


def address_of(name: str, settings: HarvestSettings) -> Address:
    """Where a remote engine is. No message repeats the name, which may hold a password."""
    if name == "wikipedia":
        language = settings.profile().language
        if not re.fullmatch(r"[a-z]+(-[a-z]+)*", language):
            raise InputError(f"the language {language!r} names no Wikipedia: use mediawiki:URL")
        return Address("mediawiki", URL(f"https://{language}.wikipedia.org/w/api.php"))
    kind, _, location = name.partition(":")
    if kind not in WITH_URL:
        choices = ", ".join(["local", "wikipedia", *(f"{kind}:URL" for kind in WITH_URL)])
        raise InputError(f"unknown engine {kind[:40]!r}: give one of {choices}")
    url = _url(location, f"{kind} needs an http or https address with no query, as in {kind}:https://example.org")
    return Address(kind, url.with_user(None), _credentials(url) or _credentials_in_environment(url))


def _addresses(settings: HarvestSettings) -> list[Address]:
    names = (settings.engine, settings.confirm_with)
    return [address_of(name, settings) for name in names if name is not None and name != "local"]


def _url(text: str, complaint: str) -> URL:
    try:
        url = URL(text)
        if url.scheme not in {"http", "https"} or not url.host or url.query_string or url.fragment:
            raise ValueError
    except ValueError:
        raise InputError(
            f"{complaint}; in a password, percent-encode / ? and #" if "@" in text else complaint
        ) from None
    if "@" in url.path:
        raise InputError(f"{complaint}; in a password, percent-encode / ? and #")
    return url


def _credentials(url: URL) -> tuple[str, str] | None:
    return (url.user or "", url.password or "") if url.user or url.password else None


def _credentials_in_environment(url: URL) -> tuple[str, str] | None:
    """Each entry names its host, so a password cannot go to another engine that is harvested later."""
    for entry in os.environ.get(CREDENTIALS, "").split():
        owner = _url(entry, f"{CREDENTIALS} holds addresses such as https://user:password@host:9200")
        if (owner.scheme, owner.host, owner.port) == (url.scheme, url.host, url.port):
            return _credentials(owner)
    return None
