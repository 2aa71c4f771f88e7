"""Give a command the options that `harvester.settings` declares, so that none is written twice."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, get_origin

import typer

from harvester.settings.config import SERVICE_OPTIONS, Config, help_for

Given = dict[str, Any]
"""The options that were typed, as text. The settings check them, and supply those that are missing."""
Command = Callable[..., None]


def with_options(*names: str) -> Callable[[Command], Command]:
    """The command takes the typed ones as its `given` parameter."""
    flags = [name for name in names if SERVICE_OPTIONS[name].has_flag]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(**arguments: Any) -> None:
            typed = {name: arguments.pop(name) for name in flags}
            command(given={name: value for name, value in typed.items() if value not in (None, [])}, **arguments)

        own = [one for one in inspect.signature(command).parameters.values() if one.name != "given"]
        parameters = [*own, *map(_parameter, flags)]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {one.name: one.annotation for one in parameters}
        return run

    return decorate


def _parameter(name: str) -> inspect.Parameter:
    option, field = SERVICE_OPTIONS[name], Config.model_fields[name]
    flag = name.replace("_", "-")
    is_switch = field.annotation is bool
    text = help_for(name)
    if name == "sources":
        declaration = typer.Argument(metavar=option.metavar, help=text, show_default=False)
    else:
        spelling = f"--{flag}/--no-{flag}" if is_switch and field.default else f"--{flag}"
        declaration = typer.Option(
            spelling, metavar=option.metavar or None, help=text, rich_help_panel=option.role.value, show_default=False
        )
    kind: Any = bool if is_switch else list[str] if get_origin(field.annotation) is tuple else str
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind | None, declaration]
    )
