"""The hosts that a session's options name besides its sources."""

import re

from harvester.fetch.urls import lane_of
from harvester.settings.options import HarvestSettings

_URL = re.compile(r"https?://.+", re.IGNORECASE)


def service_hosts(settings: HarvestSettings) -> set[str]:
    """The hosts of the engines and of the Common Crawl mirror."""
    found = (_URL.search(name or "") for name in (settings.engine, settings.confirm_with, settings.commoncrawl_url))
    return {lane_of(url[0]) for url in found if url}
