"""The date among the properties of an office document or a book."""

from collections.abc import Container
from zipfile import ZipFile

from harvester.readers.corpora.corpus import Corpus
from harvester.readers.corpora.markup import Start, events_of
from harvester.readers.corpora.zips import open_member
from harvester.readers.dates import parse_date


def latest_date(bundle: ZipFile, member: str, tags: Container[str], corpus: Corpus) -> str | None:
    """A document keeps the date of creation of the one that it was copied from, so only the latest is safe."""
    latest, is_date = "", False
    for event in events_of(open_member(bundle, member)) if member in bundle.namelist() else ():
        if not isinstance(event, str):
            is_date = isinstance(event, Start) and event.tag in tags
        elif is_date:
            latest = max(latest, parse_date(event, corpus.profile) or "")
    return latest or None
