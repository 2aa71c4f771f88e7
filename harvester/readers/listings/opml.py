"""OPML, in which feed readers export their subscriptions."""

from selectolax.lexbor import LexborHTMLParser

from morphology.errors import InputError


def feeds_in(text: str) -> list[str]:
    """It is read as HTML, since many exports leave an ampersand bare, and since HTML has no entities to expand."""
    # An HTML parser ignores the slash of <outline/>, and would nest each in the one before.
    outlines = LexborHTMLParser(text.replace("<outline", "<link").replace("<OUTLINE", "<link")).css("link")
    addresses = (one.attributes.get("xmlurl") or one.attributes.get("htmlurl") or "" for one in outlines)
    feeds = [one.strip().replace("feed://", "https://", 1).removeprefix("feed:") for one in addresses]
    if not (found := list(dict.fromkeys(one for one in feeds if one.lower().startswith(("http://", "https://"))))):
        raise InputError("opml: it lists no feed; export the subscriptions of your feed reader as OPML")
    return found
