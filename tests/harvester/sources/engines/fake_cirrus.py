"""A wiki that keeps the rules of CirrusSearch, and notes each query that the real one would silently misread."""

import re
import unicodedata
from html import escape

from tests.harvester.sources.engines.stub import Reply, Stub

TERM = re.compile(r"\w+(?:['’]\w+)*")
PATTERN = re.compile(r'(\w+)\*(\w+)((?: -"[^"]+")*)')
ALTERNATIVES = re.compile(r'"[^"]+"(?: OR "[^"]+")*')
CONJUNCTION = re.compile(r'"[^"]+"(?: "[^"]+")+')


def error(code, *headers):
    return Reply({"errors": [{"code": code, "text": "Erreur."}]}, headers=(("MediaWiki-API-Error", code), *headers))


def folded(term):
    return "".join(letter for letter in unicodedata.normalize("NFD", term) if not unicodedata.combining(letter))


class Cirrus(Stub):
    def __init__(self):
        super().__init__()
        self.pages = {}
        self.misread = []
        self.longest_query = 300
        self.largest_reply = 500
        self.engine = f"mediawiki:{self.url}/w/api.php"

    @property
    def searches(self):
        return [request for request in self.requests if "srsearch" in request.parameters]

    @property
    def queries(self):
        return [request.parameters["srsearch"] for request in self.searches]

    @property
    def fetched(self):
        return [request.path.removeprefix("/wiki/") for request in self.requests if request.path.startswith("/wiki/")]

    def answer(self, request):
        if request.path == "/robots.txt":
            return Reply("User-agent: *\nDisallow: /w/\n")
        if text := self.pages.get(request.path.removeprefix("/wiki/").replace("_", " ")):
            return Reply(f"<html lang='fr'><body><p>{escape(text)}</p></body></html>")
        if request.path != "/w/api.php":
            return super().answer(request)
        if request.parameters.get("meta") == "siteinfo":
            return Reply({"query": {"general": {"articlepath": "/wiki/$1"}, "extensions": [{"name": "CirrusSearch"}]}})
        return self._search(request.parameters)

    def _search(self, parameters):
        query, offset = parameters["srsearch"], int(parameters.get("sroffset", 0))
        if len(query) > self.longest_query:
            return error("cirrussearch-query-too-long")
        if parameters.get("srwhat") != "text" or not any(
            syntax.fullmatch(query) for syntax in (PATTERN, ALTERNATIVES, CONJUNCTION)
        ):
            self.misread.append(query)
        found = [
            {"ns": 0, "title": title, "snippet": _snippet(text, term)}
            for title, text in sorted(self.pages.items())
            if (term := _match(query, TERM.findall(text.lower())))
        ]
        end = offset + min(int(parameters["srlimit"]), self.largest_reply)
        reply = {"query": {"searchinfo": {"totalhits": len(found)}, "search": found[offset:end]}}
        return Reply(reply | ({"continue": {"sroffset": end, "continue": "-||"}} if end < len(found) else {}))


def _snippet(text, term):
    start = text.lower().index(term)
    before, match, after = text[max(start - 70, 0) : start], text[start : start + len(term)], text[start + len(term) :]
    return f'{escape(before)}<span class="searchmatch">{escape(match)}</span>{escape(after[:70])}'


def _match(query, terms):
    """The first term that matches, if the page does. An excluded word rules the whole page out."""
    quoted = set(re.findall(r'"([^"]+)"', query))
    if pattern := PATTERN.fullmatch(query):
        wanted = re.compile(f"{pattern[1]}.*{pattern[2]}")
        matches = (term for term in terms if wanted.fullmatch(term) or wanted.fullmatch(folded(term)))
        return None if quoted & set(terms) else next(matches, None)
    if " OR " not in query and not quoted <= set(terms):
        return None
    return next((term for term in terms if term in quoted), None)
