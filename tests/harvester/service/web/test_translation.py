import re
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from filters.reason import MEANINGS
from harvester.reports.explanation import TELLING
from harvester.reports.traits import CHOICES
from harvester.service.web import translation
from storage.reviews import Fault
from storage.sessions import State


@pytest.mark.parametrize("language", translation.CATALOGUES)
def test_a_catalogue_has_every_message_with_its_values(language):
    with translation.CATALOGUES[language].open("rb") as file:
        catalogue = read_po(file)
    found = extract_from_dir(Path(translation.__file__).with_name("templates"), [("*", "jinja2.ext:babel_extract")])
    written = [message if isinstance(message, str) else message[0] for _, _, message, *_ in found]
    names = [*MEANINGS, *Fault, *State, *(value for values in CHOICES.values() for value in values)]
    needed = [*written, *MEANINGS.values(), *TELLING.values(), *(name.replace("-", " ") for name in names)]

    assert len(written) > 200
    assert [message for message in needed if message not in catalogue] == []
    for message in list(catalogue)[1:]:
        assert set(re.findall(r"%\(\w+\)s|\$1", str(message.id))) == set(
            re.findall(r"%\(\w+\)s|\$1", str(message.string))
        )


@pytest.mark.parametrize(
    ("header", "language"),
    [("fr-CA,en;q=0.8", "fr"), ("de,en;q=0.5,fr;q=0.7", "fr"), ("fr;q=0", "en"), ("fr;q=x,", "en")],
)
def test_the_browser_chooses_the_language(header, language):
    assert translation.negotiate(header) == language


def test_a_message_with_values_is_reworded():
    reworded = translation.translator("fr").reworded

    assert reworded("a slip from code (a missing letter)") == "une coquille pour code (une lettre omise)"
    assert reworded("{0} %(a)s") == "{0} %(a)s"


@pytest.mark.parametrize(
    "path",
    ["/", "/review", "/words/floutage", "/trends", "/productivity", "/watches", "/overview", "/sessions/code", "/x"],
)
async def test_every_page_is_in_french_and_under_the_proxys_path(service, path):
    reply = await service.get(path, headers={"Accept-Language": "fr", "X-Forwarded-Prefix": "/mots"})

    assert "Mots nouveaux" in reply.texts("nav a")
    addresses = re.findall(r'(?:href|src|action|data-live)="(/[^"]*)', reply.text)
    assert addresses
    assert [address for address in addresses if not address.startswith("/mots/")] == []
