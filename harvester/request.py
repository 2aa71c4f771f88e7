"""From the options that a user gives to a session in the database."""

import hashlib
import json
import re
from importlib.util import find_spec
from pathlib import Path

from aiosqlite import Connection

from filters import selection
from harvester.engines import stages
from harvester.fetch.urls import lane_of, redacted
from harvester.scan.setup import ScanSetup
from harvester.settings import HarvestSettings
from harvester.sources.seeds import check_seeds, is_path
from morphology.errors import InputError
from morphology.lexicon import load_lexicon
from morphology.pairs import read_pairs
from storage import sessions
from storage.sessions import Session

PACE = frozenset(
    {"contact", "delay", "connections", "timeout", "retries", "max_bytes", "workers", "jobs", "cluster", "max_pages"}
    | {"allow_private"}
)
"""Options that may change when a session is resumed."""

_URL = re.compile(r"https?://.+", re.IGNORECASE)


def checked(settings: HarvestSettings) -> HarvestSettings:
    """Refuse what cannot work before anything is written. Paths become absolute, so it resumes from any folder."""
    if not (settings.sources or settings.urls or settings.engine):
        raise InputError("nothing to harvest: give a file, a folder, a URL, --urls or --engine")
    if settings.cluster and not find_spec("distributed"):
        raise InputError("--cluster needs Dask: in the project's folder, run `pip install '.[cluster]'`")
    stages.check(settings)
    selection.check(settings.filters)
    check_seeds(settings)
    for path in (*settings.lexicon, *settings.known, *settings.pairs):
        if str(path) == "-" or (path.exists() and not (path.is_file() or path.is_dir())):
            raise InputError(f"{path}: a harvest reads its lists again when it resumes, so they must be regular files")
    profile = settings.profile()
    load_lexicon(profile, settings.lexicon, settings.known)
    for path in settings.pairs:
        read_pairs(path, profile)
    return settings.model_copy(
        update={
            "sources": tuple(str(Path(source).resolve()) if is_path(source) else source for source in settings.sources),
            "urls": settings.urls and settings.urls.absolute(),
            "lang": str(Path(settings.lang).resolve()) if settings.lang.endswith(".toml") else settings.lang,
            **{name: tuple(map(_absolute, getattr(settings, name))) for name in ("lexicon", "known", "pairs")},
        }
    )


def _absolute(path: Path) -> Path:
    if not path.exists():
        # The name of a bundled lexicon, such as `dela`: any other would have been refused.
        return path
    return path.resolve()


def scan_setup(settings: HarvestSettings, accepted: tuple[tuple[str, str], ...] = ()) -> ScanSetup:
    return ScanSetup(
        settings.profile(),
        settings.lexicon,
        settings.known,
        settings.pairs,
        accepted,
        settings.filters,
        settings.vocabulary,
    )


def service_hosts(settings: HarvestSettings) -> set[str]:
    """The hosts of the engines and of the Common Crawl mirror."""
    found = (_URL.search(name or "") for name in (settings.engine, settings.confirm_with, settings.commoncrawl_url))
    return {lane_of(url[0]) for url in found if url}


def stored(settings: HarvestSettings) -> str:
    """The settings as JSON, less the credentials of their URLs."""

    def public(text: str) -> str:
        return _URL.sub(lambda url: redacted(url[0]), text)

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
    what = {name: value for name, value in asked.items() if name not in PACE and name != "session"}
    return hashlib.sha256(json.dumps(what, sort_keys=True).encode()).hexdigest()


async def begin(db: Connection, settings: HarvestSettings, *, confinement: str | None = None) -> tuple[Session, bool]:
    """Reopen the unfinished session that these settings describe, or start one. Also says whether it was reopened."""
    wanted = identity(settings)
    for session in await sessions.unfinished(db):
        same = (session.identity, session.confinement) == (wanted, confinement)
        if same and settings.session in (None, session.name):
            return await sessions.reopen(db, session.id, stored(settings)), True
        if settings.session == session.name and await sessions.has_progress(db, session.id):
            raise InputError(
                f"session {session.name!r} is unfinished and has other options: "
                f"finish it with `webaffix resume {session.name}`, or choose another name"
            )
    return await sessions.start(db, settings.session, stored(settings), wanted, confinement), False


def settings_of(session: Session) -> HarvestSettings:
    return HarvestSettings.model_validate(json.loads(session.settings))
