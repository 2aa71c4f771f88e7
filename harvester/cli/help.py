"""`--help` in a user's words. Left to itself, typer shows Python types, such as `<bool>` and `<list[str]>`."""

from functools import partial
from typing import Any

from typer.core import TyperCommand, TyperGroup


class Command(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _relabelled(super().get_params(ctx))


class Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _relabelled(super().get_params(ctx))


def _relabelled(parameters: list[Any]) -> list[Any]:
    for parameter in parameters:
        parameter.display_type_rich = partial(_label, parameter)
    return parameters


def _label(parameter: Any, ctx: Any) -> str | None:
    """An option's own placeholder, or else its choices. A switch needs neither."""
    if parameter.param_type_name == "option" and parameter.metavar:
        return str(parameter.metavar)
    shown = parameter.display_type(ctx) or ""
    return shown.strip("<>") if "|" in shown else None
