"""`webaffix rejudge`, `forget` and `merge`: change the findings without fetching."""

import logging
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, confirm

from harvester.cli.declared import Given, with_options
from harvester.cli.options import Db
from harvester.cli.wording import counted
from harvester.runtime import blocking
from harvester.settings.config import load_config
from harvester.settings.declaration import Role
from harvester.settings.options import DEFAULT_DB, is_path, names_with
from morphology.errors import InputError
from storage import reports
from storage.database import reading
from storage.facts.forget import Origin, count_pages
from storage.selection import Selection

log = logging.getLogger(__name__)

_JUDGING = ("lang", *names_with(Role.JUDGING))


@with_options(*_JUDGING, "jobs")
def rejudge(
    given: Given,
    db: Db = DEFAULT_DB,
    reset: Annotated[bool, Option("--reset", help="Options left out go back to their defaults.")] = False,
) -> None:
    """Judge every stored word again, with no fetching. Options left out stay as they were.

    Example: webaffix rejudge --known ours.txt --filters no-typo
    """
    from harvester.runtime import revision

    config = load_config(None, given)
    changes = config.model_dump(include=config.model_fields_set.intersection(_JUDGING))
    blocking.run(revision.rejudge(db, changes, reset=reset, jobs=config.jobs))
    if "lexicon" in given:
        log.info(
            "Words that both the earlier lexicon and the profile's own had were never stored: they need a harvest."
        )
    log.info("Judged again: %s.", blocking.run(_totals(db)))


@with_options(*_JUDGING, "jobs")
def merge(
    given: Given,
    others: Annotated[list[Path], Argument(metavar="OTHER.db...", help="They are only read.", show_default=False)],
    db: Db = DEFAULT_DB,
) -> None:
    """Add the findings and the reviews of other databases, as if one harvest had read all their pages.

    Example: webaffix merge shard1.db shard2.db shard3.db --db all.db
    """
    from harvester.runtime import merging

    config = load_config(None, given)
    changes = config.model_dump(include=config.model_fields_set.intersection(_JUDGING))
    blocking.run(merging.merge(db, others, changes, jobs=config.jobs))
    log.info("Merged: %s.", blocking.run(_totals(db)))


def forget(
    site: Annotated[str | None, Option("--site", metavar="SITE", help="A host, or the folder of a mirror.")] = None,
    url: Annotated[str | None, Option("--url", metavar="URL", help="One page, or the path of one file.")] = None,
    db: Db = DEFAULT_DB,
    yes: Annotated[bool, Option("--yes", "-y", help="Do not ask first.")] = False,
) -> None:
    """Remove a site or a page from the database, with all its sentences. Reviews stay.

    Example: webaffix forget --site blog.example.org
    """
    from harvester.runtime import revision

    if bool(site) == bool(url):
        raise InputError("give one of --site and --url")
    origin, pages = blocking.run(_find(db, site, url))
    name = origin.site or origin.url
    if pages and not yes:
        if not sys.stdin.isatty():
            raise InputError(f"this would remove {counted(pages, 'page')} of {name} for good: add --yes")
        confirm(f"Remove {counted(pages, 'page')} of {name} for good?", abort=True, err=True)
    if yes or pages:
        pages = blocking.run(revision.forget(db, origin, jobs=load_config(None, {}).jobs))
    if not pages:
        raise InputError(f"{db} has no page of {name}")
    log.info("Forgot %s of %s. Left: %s.", counted(pages, "page"), name, blocking.run(_totals(db)))
    log.info("A harvest of the same sources would read them again: --exclude keeps a crawl away.")


async def _find(db: Path, site: str | None, url: str | None) -> tuple[Origin, int]:
    """The first reading of what the user typed that has pages: as it stands, or as a harvest would have stored it."""
    from harvester.fetch.urls import normalise, site_of

    if site:
        address = normalise(site if "://" in site else f"https://{site}")
        origins = [Origin(site=site), Origin(site=site_of(address) if address else site)]
    else:
        assert url
        origins = [Origin(url=url), Origin(url=_file_url(url) if is_path(url) else normalise(url) or url)]
    async with reading(db) as connection:
        for origin in origins:
            if pages := await count_pages(connection, origin):
                return origin, pages
    return origins[-1], 0


def _file_url(path: str) -> str:
    return Path(path).resolve().as_uri()


async def _totals(db: Path) -> str:
    async with reading(db) as connection:
        candidates, pairs = await reports.totals(connection, Selection())
    return f"{counted(candidates, 'candidate')} and {counted(pairs, 'pair')}"
