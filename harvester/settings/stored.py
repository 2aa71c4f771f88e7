"""The options of a session as the database keeps them."""

import hashlib
import json
import re

from harvester.settings.declaration import Role
from harvester.settings.options import HarvestSettings, names_with
from storage.sessions import Session

_CREDENTIALS = re.compile(r"(?<=://)[^/?#]*@|(?<=://)[^/?#:@\[]*:(?![0-9]*(?:[/?#]|$)).*@")
_URL = re.compile(r"https?://.+", re.IGNORECASE)


def redacted(url: str) -> str:
    """Without `user:password@`, even when the password holds a slash that should have been escaped."""
    return _CREDENTIALS.sub("", url, count=1)


def stored(settings: HarvestSettings, *, credentials: bool = False) -> str:
    """The settings as JSON, by default less the credentials of their URLs."""

    def public(text: str) -> str:
        return text if credentials else _URL.sub(lambda url: redacted(url[0]), text)

    options = settings.model_dump(mode="json")
    options["sources"] = [public(source) for source in settings.sources]
    for name in ("engine", "confirm_with", "commoncrawl_url"):
        options[name] = options[name] and public(options[name])
    return json.dumps(options)


def identity(settings: HarvestSettings) -> str:
    """Equal for two harvests that ask for the same thing. Defaults are left out, so a new option changes nothing."""
    fields = HarvestSettings.model_fields
    options = json.loads(stored(settings))
    asked = {name: value for name, value in options.items() if getattr(settings, name) != fields[name].default}
    what = {name: value for name, value in asked.items() if name not in (*names_with(Role.PACE), "session")}
    return hashlib.sha256(json.dumps(what, sort_keys=True).encode()).hexdigest()


def settings_of(session: Session) -> HarvestSettings:
    return HarvestSettings.model_validate(json.loads(session.settings))
