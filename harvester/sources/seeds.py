"""Turn the sources that a user names into a session's first tasks."""

import logging
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from harvester.fetch.urls import normalise, site_of
from harvester.readers.lines import lines_of
from harvester.settings.options import HarvestSettings, is_path
from harvester.settings.stored import redacted
from harvester.sources import files
from harvester.sources.archives import commoncrawl
from harvester.sources.archives import tasks as archive_tasks
from harvester.sources.crawl import tasks as crawl_tasks
from harvester.sources.crawl.frontier import URL
from harvester.sources.crawl.liveness import WAS
from morphology.decoding import decode
from morphology.errors import InputError
from storage.sources import Kind
from storage.tasks import Task

log = logging.getLogger(__name__)

_LISTED_URL = re.compile(r"""(?<=")https?://[^"]+|https?://[^\s"<>\0]+""", re.IGNORECASE)
_LONGEST_LINE = 1 << 20
_WARNINGS = 5


def check_seeds(settings: HarvestSettings) -> None:
    for source in settings.sources:
        _seed(source)
    if settings.commoncrawl_url and not normalise(settings.commoncrawl_url):
        raise InputError("--commoncrawl-url takes an http or https URL")
    if settings.urls:
        if not _readable(settings.urls).is_file():
            raise InputError(f"{settings.urls}: --urls takes a regular file, so that the session can be resumed")
        if not any(map(_LISTED_URL.search, _lines(settings.urls))):
            raise InputError(f"{settings.urls} holds no http or https URL")


def seed_tasks(settings: HarvestSettings, watched: Mapping[str, tuple[int, Kind]]) -> Iterator[Task]:
    """`watched` has the number and the kind of each source of a watch, by its name without credentials."""
    for source in settings.sources:
        task = _seed(source)
        if known := watched.get(redacted(source)):
            # A site is only held to its feed while feeds are looked for.
            was = Kind.PAGES if known[1] is Kind.SITE and not settings.find_feeds else known[1]
            task = replace(task, source_id=known[0], payload=task.payload | {WAS: was})
        if _is_ours(task, settings):
            yield task
    if settings.urls:
        yield from (task for task in _listed(_readable(settings.urls)) if _is_ours(task, settings))


def _is_ours(task: Task, settings: HarvestSettings) -> bool:
    """A host falls to one shard, which keeps its pace. A folder or a crawl is shared out when it is listed."""
    if settings.shard is None or task.kind in ("folder", "commoncrawl"):
        return True
    return settings.is_ours(site_of(task.key) if task.kind == URL else task.key.rpartition("/")[2])


def _seed(source: str) -> Task:
    if is_path(source):
        return files.seed_task(_readable(Path(source)))
    if source.lower().startswith(("http://", "https://")):
        return _url_seed(source, named=True)
    if source.lower().startswith(commoncrawl.SCHEME):
        return archive_tasks.crawl_task(commoncrawl.crawl_of(source))
    raise InputError(f"{redacted(source)}: only http and https URLs are read; name a file by its path")


def _url_seed(url: str, *, named: bool) -> Task:
    return archive_tasks.download_task(url) or crawl_tasks.seed_task(url, named=named)


def _readable(path: Path) -> Path:
    try:
        path.stat()
    except FileNotFoundError:
        hint = " (a URL starts with https://)" if re.match(r"www\.|[\w.-]+\.(com|org|net|fr)\b", str(path)) else ""
        raise InputError(f"{path}: no such file or folder{hint}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from None
    if not os.access(path, os.R_OK):
        raise InputError(f"{path}: permission denied")
    return path


def _listed(path: Path) -> Iterator[Task]:
    """The first URL of each line, in a plain list or in a spreadsheet's rows."""
    ignored = 0
    separator = None
    for number, line in enumerate(_lines(path), 1):
        if not line.strip(' \t\r\n,;"\ufeff') or line.lstrip().startswith("#"):
            continue
        found = _LISTED_URL.search(line)
        if not found and separator is None:
            # A header row, which tells how the cells are separated.
            separator = next((mark for mark in ";," if mark in line), None)
            continue
        separator = separator or ""
        try:
            if not found:
                raise InputError("no http or https URL")
            quoted = line[: found.start()].endswith('"')
            url = found[0].split(separator)[0] if separator and not quoted else found[0].rstrip(",;")
            yield _url_seed(url.strip(), named=False)
        except InputError as error:
            ignored += 1
            if ignored <= _WARNINGS:
                log.warning("%s, line %d is ignored: %s", path, number, error)
    if ignored > _WARNINGS:
        log.warning("%s: %d lines are ignored in all", path, ignored)


def _lines(path: Path) -> Iterator[str]:
    """Line by line, since the list may hold millions."""
    with path.open("rb") as file:
        for line in lines_of(file, _LONGEST_LINE):
            yield "(too long)" if line is None else line.decode() if line.isascii() else decode(line)
