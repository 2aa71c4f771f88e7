"""Which URLs a crawl may go to."""

import re
from collections import Counter
from collections.abc import Iterable

from harvester.fetch.patterns import contains
from harvester.fetch.urls import origin_of, site_of
from harvester.readers.listings.leads import Lead, Way
from harvester.settings.options import HarvestSettings

OUT_OF_SCOPE = "out-of-scope"
LONGEST_LINK, MOST_SEGMENTS, MOST_REPEATS = 2000, 20, 3

_FEED_HOST = re.compile(r"^(?:www\.)?(?:(?:feeds?|rss|flux)\.(?=[^.]+\.))?")
_NOT_TEXT = re.compile(
    r"\.(?:7z|apk|avi|avif|bmp|bz2|css|deb|dmg|docx?|eot|epub|exe|flac|gif|ico|ics|iso|jar|jpe?g|m4[av]|mkv|mov|mp[34]"
    r"|mpe?g|msi|od[gpst]|og[agv]|otf|pdf|png|pptx?|ps|rar|rpm|svg|swf|tar(?:\.gz)?|tgz|tiff?|ttf|wav|web[mp]|wmv"
    r"|woff2?|xcf|xlsx?|xz|zip|zst)$",
    re.IGNORECASE,
)


class Scope:
    def __init__(self, settings: HarvestSettings, named_lanes: Iterable[str]) -> None:
        self._settings = settings
        # Naming feeds.example.org names example.org too.
        lanes = list(named_lanes)
        self._sites = {lane.removeprefix("www.") for lane in lanes} | {_FEED_HOST.sub("", lane) for lane in lanes}

    def refusal(self, lead: Lead) -> str:
        """Why it is not followed, or nothing."""
        settings, url = self._settings, lead.url
        if any(contains(url, pattern) for pattern in settings.exclude):
            return "excluded"
        # A site may leave its feed to another host.
        if settings.scope == "site" and lead.way != Way.OWN_FEED and site_of(url) not in self._sites:
            return OUT_OF_SCOPE
        # `--include` chooses among pages, so it lets through what leads to them.
        chosen = not settings.include or any(contains(url, pattern) for pattern in settings.include)
        if not chosen and lead.way in (Way.LINK, Way.FEED_ENTRY, Way.SITEMAP_ENTRY):
            return "excluded"
        path, _, query = url.removeprefix(origin_of(url)).partition("?")
        if _NOT_TEXT.search(path) and ":" not in path:
            # The colon is that of a wiki's page about a file.
            return "not-text"
        return "trap" if len(url) > LONGEST_LINK or _repeats(path.split("/")) or _repeats(query.split("&")) else ""


def _repeats(parts: list[str]) -> bool:
    """A relative link that a server answers under any path grows by a piece each time it is followed."""
    if len(parts) <= MOST_REPEATS:
        return False
    return len(parts) > MOST_SEGMENTS or max(Counter(filter(None, parts)).values(), default=0) > MOST_REPEATS
