"""The date and the address that a TEI header gives to its text."""

from collections.abc import Iterator

from harvester.readers.corpora.corpus import Corpus
from harvester.readers.corpora.markup import End, Event, Start
from harvester.readers.dates import parse_date

_DATE_ATTRIBUTES = ("when", "when-iso", "to", "notafter", "value")
"""Of a period, its end."""
_DATED_PARTS = ({"creation", "correspaction"}, {"sourcedesc", "settingdesc"}, {"publicationstmt"})
"""From the text's own date to that of the electronic edition, which is never earlier."""
_ABOUT_OTHERS = frozenset({"person", "author", "birth", "death", "title", "availability", "licence", "revisiondesc"})
_LONGEST_VALUE = 2000


def date_attribute(attributes: dict[str, str]) -> str:
    return next(filter(None, map(attributes.get, _DATE_ATTRIBUTES)), "")


def read_header(events: Iterator[Event], corpus: Corpus) -> dict[str, str]:
    """Takes the events up to the header's end."""
    path: list[Start] = []
    text, address = "", ""
    dates = [("", "")] * len(_DATED_PARTS)
    for event in events:
        if isinstance(event, str):
            text = (text + event)[:_LONGEST_VALUE]
        elif isinstance(event, Start):
            path.append(event)
            text = ""
        elif isinstance(event, End) and not path:
            break
        else:
            (tag, attributes), around = path.pop(), {start.tag for start in path}
            if around & _ABOUT_OTHERS:
                continue
            link = attributes.get("target", text).strip()
            if link.startswith("http") and (tag == "idno" or (tag in ("ref", "ptr") and "sourcedesc" in around)):
                address = link if "sourcedesc" in around else address or link
            if tag == "date":
                written = date_attribute(attributes) or text.strip()
                found = (parse_date(written, corpus.profile) or "", written)
                dates = [
                    max(old, found) if around & parts else old for old, parts in zip(dates, _DATED_PARTS, strict=True)
                ]
    date = next((written for parsed, written in dates if parsed), "")
    return {name: value for name, value in (("date", date), ("address", address)) if value}
