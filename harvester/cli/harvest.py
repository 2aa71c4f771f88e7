"""`webaffix harvest`, `resume` and `index`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from harvester.cli.declared import Given, with_options
from harvester.cli.options import ConfigFile, Db, DbUnlessConfigured
from harvester.settings.config import load_config
from harvester.settings.declaration import Role
from harvester.settings.options import DEFAULT_DB, OPTIONS, names_with


@with_options(*OPTIONS)
def harvest(given: Given, db: DbUnlessConfigured = None, config: ConfigFile = None) -> None:
    """Find new words and their bases, and print the best pairs with their evidence.

    Running the same unfinished harvest again resumes it.

    Example: webaffix harvest https://blog.example.org/ --depth 3 --contact you@example.org
    """
    _start(given, db, config)


@with_options("sources", "urls", "lang", *names_with(Role.CRAWL, Role.CORPUS, Role.PACE))
def index(given: Given, db: DbUnlessConfigured = None, config: ConfigFile = None) -> None:
    """Add pages to the embedded engine, for `search` and `harvest --engine local`.

    Example: webaffix index ~/corpus
    """
    _start(given | {"index_only": True, "engine": None, "confirm_with": None}, db, config)


@with_options(*names_with(Role.PACE))
def resume(
    given: Given,
    name: Annotated[
        str | None, Argument(metavar="NAME", help="The session; by default, the latest that is unfinished.")
    ] = None,
    db: Db = DEFAULT_DB,
    retry_failed: Annotated[bool, Option("--retry-failed", help="Also try again what failed.")] = False,
) -> None:
    """Carry on with a session that was interrupted. It keeps its options, but for those given here.

    Example: webaffix resume --retry-failed
    """
    from harvester.cli import foreground

    config = load_config(None, given)
    changes = config.model_dump(include=config.model_fields_set.intersection(names_with(Role.PACE)))
    foreground.resume(db, name, changes, retry_failed=retry_failed)


def _start(given: Given, db: Path | None, config: Path | None) -> None:
    from harvester.cli import foreground

    foreground.start(load_config(config, given | ({"db": db} if db else {})))
