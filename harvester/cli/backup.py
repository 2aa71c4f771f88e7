"""`webaffix backup`."""

import logging
from pathlib import Path
from typing import Annotated

from typer import Argument

from harvester.cli.options import Db
from harvester.settings.options import DEFAULT_DB
from storage.backup import back_up

log = logging.getLogger(__name__)


def backup(
    file: Annotated[Path, Argument(metavar="FILE", help="Where to write the copy.", show_default=False)],
    db: Db = DEFAULT_DB,
) -> None:
    """Copy the database into one file. It works while a harvest or the service runs.

    Example: webaffix backup monday.db
    """
    back_up(db, file)
    log.info("Wrote %s (%.1f MB).", file, file.stat().st_size / 1e6)
