"""`webaffix serve`."""

from pathlib import Path
from typing import Annotated

from typer import Context, Exit, Option

from harvester.cli.harvest import AllowPrivate, ConfigFile
from harvester.cli.options import DEFAULT_DB, Db


def serve(
    context: Context,
    db: Db = DEFAULT_DB,
    host: Annotated[
        str, Option(metavar="ADDRESS", help="Where to listen. Any but loopback needs WEBAFFIX_TOKEN.")
    ] = "127.0.0.1",
    port: Annotated[int, Option(metavar="N", help="0 takes a free one.")] = 8080,
    config: ConfigFile = None,
    files: Annotated[
        Path | None, Option(metavar="FOLDER", help="The one folder that the API and the pages may harvest.")
    ] = None,
    log_format: Annotated[str, Option(metavar="text|json", help="How to write the log.")] = "text",
    allow_private: AllowPrivate = False,
) -> None:
    """Run the service: scheduled harvests, the review pages and the JSON API.

    Example: webaffix serve --config webaffix.toml
    """
    from harvester.config import load_config
    from harvester.service import run_service

    sources = {name: context.get_parameter_source(name) for name in context.params if name != "config"}
    typed = {name: context.params[name] for name, source in sources.items() if source and source.name == "COMMANDLINE"}
    raise Exit(run_service(load_config(config, typed)))
