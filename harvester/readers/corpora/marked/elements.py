"""What the elements of TEI, and those that other XML corpora commonly have, do to the text."""


def _tags(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


TEXTS = _tags("""
    tei tei.2 doc document article post posting message msg tweet sms mail email comment commentaire reply item entry
    record row contribution
""")
"""Each is a page, even with no date."""
REPLIES = _tags("comment commentaire reply")
PARAGRAPHS = _tags("p para paragraph s l u ab")
NOTES = _tags("note footnote")
BLOCKS = (TEXTS | PARAGRAPHS | NOTES | _tags("div head list lg sp speaker table cell figure floatingtext")) - {"email"}

BREAKS = _tags("lb pb cb br gap space")
TOKENS = _tags("w pc tok token")
CHOICES = _tags("choice app subst rdggrp")
INLINE = BREAKS | TOKENS | CHOICES | _tags("hi emph em b i strong span c g supplied unclear add")
UNEDITED = _tags("sic orig abbr am")
SILENT = _tags("""
    del surplus fw figdesc desc facsimile standoff timeline ana fs index code eg egxml formula pre programlisting script
    style binaryobject
""")

DATELINES = _tags("dateline byline docdate opener closer bibl")
"""A date in these is that of the text. In a paragraph, it is something that the text speaks of."""
WRAPPERS = DATELINES | _tags("head header meta metadata info front docimprint trailer")
"""What they say holds for the element around them."""
ALIASES = {"docdate": "date", "idno": "url", "ptr": "url"}
LABELS = _tags("id from to login nick")
"""Fields of a record that are not its text."""
