"""`webaffix serve`."""

from typer import Exit

from harvester.cli.declared import Given, with_options
from harvester.cli.options import ConfigFile
from harvester.settings.config import SERVICE_OPTIONS, load_config
from harvester.settings.declaration import Role


@with_options(*(name for name, option in SERVICE_OPTIONS.items() if option.role is Role.SERVICE), "allow_private")
def serve(given: Given, config: ConfigFile = None) -> None:
    """Run the service: scheduled harvests, the review pages and the JSON API.

    Example: webaffix serve --config webaffix.toml
    """
    from harvester.service.main import run_service

    raise Exit(run_service(load_config(config, given)))
