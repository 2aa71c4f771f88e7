"""The list of commands, and the exit status that each kind of error gives."""

import io
import logging
import os
import sys
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from harvester.cli import (
    analyse,
    backup,
    explain,
    export,
    families,
    guess,
    harvest,
    predict,
    productivity,
    revise,
    search,
    segment,
    serve,
    status,
    trends,
)
from harvester.cli.help import Command, Group
from harvester.errors import HarvestError
from harvester.reports.rows import cell
from morphology.errors import InputError
from storage.errors import StorageError, UnusableDatabase

COMMANDS: dict[str, list[Callable[..., None]]] = {
    "Harvest": [harvest.harvest, harvest.resume, harvest.index, revise.rejudge, revise.forget, revise.merge],
    "Results": [status.status, export.export, trends.trends, productivity.productivity, explain.explain, search.search],
    "Morphology": [analyse.analyse, predict.predict, guess.guess, segment.segment, families.families],
    "Service": [serve.serve, backup.backup],
}

app = typer.Typer(cls=Group, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"webaffix {version('webaffix')}")
        raise typer.Exit


@app.callback()
def _webaffix(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Log each failure as it happens.")] = False,
) -> None:
    """Find words that a lexicon lacks, the word that each was built from, and the sentences that prove the link."""
    for package in ("harvester", "morphology", "filters"):
        logging.getLogger(package).setLevel(logging.DEBUG if verbose else logging.INFO)


class _Stderr(logging.Handler):
    """Looks standard error up for each line, since a live display takes it over."""

    def emit(self, record: logging.LogRecord) -> None:
        prefix = "warning: " if record.levelno >= logging.WARNING else ""
        text = self.format(record)
        print(prefix + (text if record.exc_info else cell(text)), file=sys.stderr)


def _with_exit_status(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def guarded(**options: Any) -> None:
        try:
            command(**options)
            sys.stdout.flush()
        except (BrokenPipeError, KeyboardInterrupt):
            raise _PassThrough from None
        except (InputError, StorageError, HarvestError, OSError) as error:
            print(f"error: {cell(error)}", file=sys.stderr)
            raise typer.Exit(2 if isinstance(error, InputError | UnusableDatabase) else 1) from None

    return guarded


class _PassThrough(Exception):
    """Carries an exception past typer, which would end the program in its own way."""


def _with_home(argument: str) -> str:
    """Windows shells leave `~` as it is, and the others do so after `=`."""
    flag, equals, value = argument.partition("=") if argument.startswith("--") else ("", "", argument)
    is_home = value == "~" or value.startswith(("~/", f"~{os.sep}"))
    return flag + equals + str(Path.home() / value[2:]) if is_home and not Path(value).exists() else argument


def run(arguments: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    logging.getLogger().addHandler(_Stderr())
    try:
        app(list(map(_with_home, arguments)), prog_name="webaffix")
    except _PassThrough as carrier:
        raise carrier.__context__ or carrier from None
    except SystemExit as end:
        return end.code if isinstance(end.code, int) else 1
    return 0


for panel, commands in COMMANDS.items():
    for function in commands:
        app.command(cls=Command, rich_help_panel=panel)(_with_exit_status(function))
