"""The language of the pages. English is written in the templates, and each other has a catalogue in `locales/`."""

import re
from contextlib import suppress
from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

CATALOGUES = {path.stem: path for path in Path(__file__).with_name("locales").glob("*.po")}
DEFAULT = "en"

_PLACE = re.compile(r"\{\d\}")
_LONGEST = 500


def negotiate(accept_language: str) -> str:
    """RFC 9110, 12.5.4. Regions are ignored."""
    wishes = []
    for wish in accept_language[:_LONGEST].lower().split(","):
        tag, _, quality = wish.replace(" ", "").partition(";q=")
        with suppress(ValueError):
            if (code := tag.partition("-")[0]) in (DEFAULT, *CATALOGUES) and (weight := float(quality or 1)) > 0:
                wishes.append((code, weight))
    return max(wishes, key=lambda wish: wish[1], default=(DEFAULT, 0))[0]


class Translator:
    def __init__(self, language: str) -> None:
        self.messages = NullTranslations()
        self._patterns: list[tuple[re.Pattern[str], str]] = []
        if language not in CATALOGUES:
            return
        with CATALOGUES[language].open("rb") as file:
            catalogue = read_po(file)
        compiled = BytesIO()
        write_mo(compiled, catalogue)
        self.messages = GNUTranslations(BytesIO(compiled.getvalue()))
        for message in catalogue:
            if isinstance(message.id, str) and _PLACE.search(message.id):
                pattern = "(.+?)".join(map(re.escape, _PLACE.split(message.id)))
                self._patterns.append((re.compile(pattern), str(message.string)))

    def reworded(self, text: str) -> str:
        """For a message that was put together in English. In the catalogue, its values stand as {0} and {1}."""
        if (translated := self.messages.gettext(text) if text else text) != text:
            return translated
        for pattern, wording in self._patterns:
            if len(text) <= _LONGEST and (values := pattern.fullmatch(text)):
                return wording.format(*(self.reworded(one) if " " in one else one for one in values.groups()))
        return text


translator = cache(Translator)
