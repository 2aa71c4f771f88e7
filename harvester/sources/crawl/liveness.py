"""Whether a source is still what it was. A dead feed often answers 200, with a parking page or a home page."""

from harvester.errors import TaskError
from harvester.readers.listings.leads import Leads, Way
from harvester.sources.crawl.frontier import OWN_FEED
from storage.sources import Kind
from storage.tasks import Task

WAS = "was"
"""In a seed's payload: the `Kind` that earlier rounds found it to be."""
MOST_FEEDS = 5


def with_own_feeds(leads: Leads) -> Leads:
    """The first feeds that a page announces are then read whatever the depth."""
    feeds = [lead for lead in leads.others if lead.way == Way.ANNOUNCED][:MOST_FEEDS]
    return Leads(
        leads.links, tuple(lead._replace(way=Way.OWN_FEED) if lead in feeds else lead for lead in leads.others)
    )


def proof_of_life(task: Task, leads: Leads, is_listing: bool | None) -> Kind:
    """`is_listing` is None for a reply that has not changed, and so has passed this check before."""
    was = Kind(task.payload.get(WAS, Kind.UNREAD))
    if is_listing is False and (was is Kind.FEED or OWN_FEED in task.payload):
        raise TaskError("not-a-feed", "it gives a page where a feed is expected")
    if OWN_FEED in task.payload:
        return Kind.SITE
    if not task.payload.get("seed"):
        return Kind.UNREAD
    if is_listing or was is Kind.FEED:
        return Kind.FEED
    if was is not Kind.SITE:
        return Kind.PAGES
    if not any(lead.way == Way.ANNOUNCED for lead in leads.others):
        raise TaskError("no-feed", "the page no longer announces a feed")
    # Its feed will tell.
    return Kind.UNREAD
