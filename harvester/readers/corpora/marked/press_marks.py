"""What gives away the export of a press database, and where its articles part."""

import re

# Europresse's and Factiva's accession numbers hold the day.
CLOSING = re.compile(
    r"(?:(?:AN\s+)?Document [A-Za-z0-9]{7,8}(?P<factiva>(?:19|20)\d{6})\w{9}"
    r"|(?:.{0,40} )?(?:news|web|report)·(?P<europresse>\d{8})·\S+"
    r"|End of Document|Fin du document)"
)
OPENING = re.compile(r"\d+ (?:of|de|sur) \d+ DOCUMENTS?|Do[ck]ument \d+ (?:of|de|sur|von) \d+|\*{4} +\*\S.*")
"""LexisNexis numbers its articles. Alceste and IRaMuTeQ, for which exports are converted, start each with stars."""

_HINTS = (b"Document ", b"DOCUMENT", b"Dokument ", b"of Document", b"du document", b"\xb7", b"**** ")
_HTML_MARKS = (b"DocPublicationName", b"docOcurrContainer", b"articleParagraph", b'class="article ')
_ARTICLE_CLASS = re.compile(rb"""class=["']?(?:DocPublicationName|docOcurrContainer|article [a-z]{2}Article)""")


def is_press_html(head: bytes) -> bool:
    return any(mark in head for mark in _HTML_MARKS) and bool(_ARTICLE_CLASS.search(head))


def is_press_text(head: bytes) -> bool:
    if not any(hint in head for hint in _HINTS):
        return False
    lines = (line.strip().replace(b"\xc2\xb7", b"\xb7").decode("latin-1") for line in head.splitlines())
    marks = [line for line in lines if CLOSING.fullmatch(line) or OPENING.fullmatch(line)]
    # Any text may end with "End of Document", so one mark is only enough if it has a day or variables.
    return len(marks) > 1 or any(re.search(r"\d{8}|\*", mark) for mark in marks)
