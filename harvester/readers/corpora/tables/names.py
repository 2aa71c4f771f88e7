"""The names that corpora give to their fields, in columns, keys, elements and attributes alike."""

import re
from functools import lru_cache

from harvester.readers.dates import fold


def _names(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


_TEXT = _names("""
    text texte texto testo txt fulltext rawtext plaintext texteintegral content contents contenu rawcontent body corps
    articlebody selftext message messages msg tweet tweets comment commentaire commentaires post article sentence
    phrase review avis verbatim transcript transcription contribution
""")
_TEXT_ENDING = re.compile(r"\A\w+(?:_(?:text|body|content)|[a-z](?:Text|Body|Content))\Z")
_PUBLISHED = _names("""
    date datetime dateheure timestamp timestampms published publishedat publishedon publishdate publisheddate pubdate
    datepublished publication publicationdate datepublication datedepublication publiele parution dateparution created
    createdat createdon createdutc createdtime creationdate datecreated datecreation datedecreation posted postedat
    postdate sent sentat dateenvoi when fecha datum horodatage horodateur
""")
_FETCHED = re.compile(r"crawl|fetch|scrap|download|retriev|collect|warcdate")
_ADDRESS = _names("url uri link lien permalink href warctargeturi sourceurl pageurl articleurl tweeturl posturl")
_LANGUAGE = _names("lang language langue lng languagecode identificationlabel")
_PERSON = _names("user users username author auteur utilisateur account profile owner sender pseudo screenname")
_QUOTED = re.compile(r"retweeted|quoted|reblog|parent[._]|birth|naissance|joined|inscription|registered")
_DATE_LIKE = re.compile(r"date|time|year|annee|jour|day|updated|modified|edited|^ts$")
_WORD = re.compile(r"[A-Z]?[^\WA-Z_]+|[A-Z]+")
_WRAPPERS = _names("rendered value raw plain")


@lru_cache(maxsize=4096)
def _keys(path: str) -> tuple[str, ...]:
    """Each step of a path, without case, accents or separators. WordPress has its text in `content.rendered`."""
    keys = ["".join(filter(str.isalnum, fold(step))) for step in path.split(".")]
    return tuple(keys[:-1] if len(keys) > 1 and keys[-1] in _WRAPPERS else keys)


def is_called(path: str, name: str) -> bool:
    """Whether the user means this field, who may leave out the start of its path."""
    return _keys(path)[-len(_keys(name)) :] == _keys(name)


def is_text_name(path: str) -> bool:
    return _keys(path)[-1] in _TEXT or bool(_TEXT_ENDING.search(path))


def is_person_name(path: str) -> bool:
    return _keys(path)[-1] in _PERSON


def is_published_name(path: str) -> bool:
    return _keys(path)[-1] in _PUBLISHED


def is_date_like_name(path: str) -> bool:
    return bool(_DATE_LIKE.search(_keys(path)[-1]))


def is_fetched_name(path: str) -> bool:
    return bool(_FETCHED.search(_keys(path)[-1]))


def is_address_name(path: str) -> bool:
    return _keys(path)[-1] in _ADDRESS


def is_language_name(path: str) -> bool:
    return _keys(path)[-1] in _LANGUAGE or "".join(_keys(path)[-2:]) in _LANGUAGE


@lru_cache(maxsize=4096)
def is_of_another(path: str) -> bool:
    """Whether it speaks of the author, or of a message that is quoted. Their dates are older than the text."""
    words = {*map(fold, _WORD.findall(path)), *_keys(path)}
    return not _PERSON.isdisjoint(words) or bool(_QUOTED.search(path.lower()))
