"""What a caller of the service may choose for a harvest: files in one folder, and no more than the operator's means."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from harvester.fetch.guard import is_public
from harvester.runtime.checks import checked
from harvester.settings.config import Config
from harvester.settings.declaration import Access
from harvester.settings.options import HarvestSettings, is_path, names_with, settings_from
from morphology.errors import InputError
from morphology.lexicon.bundled import BUNDLED

OPEN = names_with(Access.FREE, Access.CAPPED, Access.CONFINED)
_LONGEST_WAIT = 3600
_SESSION_NAME = re.compile(r"\w[\w .,:;+@&!?'’«»()\xa0\u202f–—-]*")


class Forbidden(Exception):
    """The caller asks for something that is the operator's."""


def folder_of(config: Config) -> str:
    return str(config.files.resolve()) if config.files else ""


def confined(options: Mapping[str, Any], config: Config) -> HarvestSettings:
    """The checked settings for a caller's options. It reads files, so call it in a thread."""
    asked = settings_from({name: value for name, value in options.items() if value is not None})
    chosen = asked.model_dump(include=asked.model_fields_set)
    _check_ranges(asked)
    # A profile may name a lexicon anywhere on the disk.
    if asked.lang != config.lang and not re.fullmatch(r"[a-z]{2,8}", asked.lang):
        raise Forbidden("lang: give a language's code; only the service's own configuration may name a profile")
    for name in chosen.keys() - OPEN:
        if chosen.pop(name) not in (getattr(config, name), HarvestSettings.model_fields[name].default):
            raise Forbidden(f"{name}: only the service's own configuration may set it")
    for name in chosen.keys() & names_with(Access.CAPPED):
        chosen[name] = min(chosen[name], getattr(config, name))
    for name in chosen.keys() & names_with(Access.CONFINED):
        if isinstance(value := chosen[name], tuple):
            chosen[name] = [_located(name, str(one), config.files) for one in value]
        else:
            chosen[name] = _located(name, str(value), config.files)
    if not (asked.sources or asked.urls or asked.engine):
        raise InputError("sources: give a URL, a file or a folder to harvest, or else urls or engine")
    if not config.allow_private:
        _check_public(asked, config)
    return checked(settings_from(config.defaults() | chosen))


def _check_public(asked: HarvestSettings, config: Config) -> None:
    """The fetcher is the guard. This only spares the caller a session that is bound to fail."""
    for name in ("sources", "engine", "confirm_with", "commoncrawl_url"):
        if name != "sources" and getattr(asked, name) in (config.engine, config.confirm_with, config.commoncrawl_url):
            continue
        for value in asked.sources if name == "sources" else [getattr(asked, name) or ""]:
            with suppress(ValueError):
                host = urlsplit(value.partition(":")[2] if name in ("engine", "confirm_with") else value).hostname
                if host == "localhost" or (host and not is_public(host)):
                    raise Forbidden(f"{name}: {host} is on a private network, which needs `serve --allow-private`")


def _check_ranges(asked: HarvestSettings) -> None:
    if asked.session and not _SESSION_NAME.fullmatch(asked.session):
        raise InputError("session: a name is made of letters, digits, spaces and common punctuation, with no slash")
    if asked.commoncrawl_url and not asked.commoncrawl_url.startswith(("http://", "https://")):
        raise InputError("commoncrawl_url: give an http or https URL")
    for name in ("delay", "timeout"):
        if getattr(asked, name) > _LONGEST_WAIT:
            raise InputError(f"{name}: at most {_LONGEST_WAIT} seconds")
    for name in ("depth", "max_pages", "max_pages_per_host"):
        if (getattr(asked, name) or 0) >= 2**31:
            raise InputError(f"{name}: too large")


def _located(option: str, value: str, folder: Path | None) -> str:
    if (option == "sources" and not is_path(value)) or (option == "lexicon" and value in BUNDLED):
        return value
    if folder is None:
        raise Forbidden(
            f"{option}: this service reads no file, since it has no --files folder; a URL starts with https://"
        )
    if not value.strip() or "\0" in value:
        raise InputError(f"{option}: not the name of a file")
    path = _inside(value, folder)
    if path is None:
        raise Forbidden(f"{option}: {value!r} is outside the service's folder of files")
    if not (os.path.isfile(path) or (option == "sources" and os.path.isdir(path))):  # noqa: PTH112, PTH113
        raise InputError(f"{option}: the service's folder of files has no {value!r}; a URL starts with https://")
    return str(path)


def _inside(name: str, folder: Path) -> Path | None:
    """The name is judged as text first, so that the answer never depends on what exists outside the folder."""
    root = folder.resolve()
    written = Path(os.path.normpath(root / name))
    if not (written.is_relative_to(root) or written.is_relative_to(os.path.normpath(folder.absolute()))):
        return None
    real = Path(os.path.realpath(written))
    return real if real.is_relative_to(root) else None
