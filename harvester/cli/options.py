"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Option

from harvester.cli.output import Format
from harvester.settings.config import SERVICE_OPTIONS
from harvester.settings.options import DEFAULT_DB

_DB = SERVICE_OPTIONS["db"]

Db = Annotated[Path, Option("--db", metavar=_DB.metavar, envvar="WEBAFFIX_DB", help=_DB.help)]
DbUnlessConfigured = Annotated[
    Path | None, Option("--db", metavar=_DB.metavar, help=f"{_DB.help} Default: {DEFAULT_DB}.")
]
"""For a command whose configuration file may name the database too."""
ConfigFile = Annotated[Path | None, Option("--config", metavar="FILE", help="A TOML file of options.")]
Input = Annotated[
    Path | None,
    Option("--input", metavar="FILE", help="A word list, one a line with an optional count; - is standard input."),
]
FormatOption = Annotated[Format, Option("--format", help="How to write the results.")]
Output = Annotated[
    Path | None, Option("--output", "-o", metavar="FILE", help="Write there instead of standard output.")
]
