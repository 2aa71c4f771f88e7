"""The OpenAPI description, made from the models that the handlers use."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from http import HTTPStatus
from importlib.metadata import version
from typing import Any

from aiohttp.typedefs import Handler
from pydantic import BaseModel, ConfigDict, Field
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from harvester.reports.exports import Table
from harvester.service.daemon.confinement import OPEN
from harvester.service.web.replies import Error
from harvester.settings.config import Timing
from harvester.settings.options import OPTIONS, HarvestSettings

_MODE: JsonSchemaMode = "validation"
_PATH_VALUES: dict[str, Any] = {"table": {"type": "string", "enum": list(Table)}, "id": {"type": "integer"}}


def _open_options(schema: dict[str, Any]) -> None:
    schema["properties"] = {
        name: value for name, value in schema["properties"].items() if name in OPEN or name not in OPTIONS
    }


class Harvest(HarvestSettings, Timing):
    """The options of `webaffix harvest`. Those left out take the service's values. `every` or `at` makes a watch."""

    model_config = ConfigDict(json_schema_extra=_open_options)


class WatchOptions(Harvest):
    """The options of a session, of which `every` or `at` is needed."""

    name: str | None = None
    opml: str | None = Field(None, description="The text of an OPML file, whose feeds join the sources.")


@dataclass(frozen=True, slots=True)
class Endpoint:
    method: str
    path: str
    handler: Handler
    summary: str
    reply: type[BaseModel] | tuple[str, ...]
    """A model, or media types."""
    query: type[BaseModel] | None = None
    body: type[BaseModel] | None = None
    statuses: tuple[int, ...] = (200,)
    is_open: bool = False


def describe(endpoints: Sequence[Endpoint]) -> dict[str, Any]:
    models: list[type[BaseModel]] = [Error]
    models += [model for one in endpoints for model in (one.reply, one.body) if isinstance(model, type)]
    found, schemas = models_json_schema(
        [(model, _MODE) for model in dict.fromkeys(models)], ref_template="#/components/schemas/{model}"
    )
    contents = {model: {"application/json": {"schema": found[model, _MODE]}} for model in models}
    paths: dict[str, dict[str, Any]] = {}
    for endpoint in endpoints:
        paths.setdefault(endpoint.path, {})[endpoint.method.lower()] = _operation(endpoint, contents)
    return {
        "openapi": "3.1.0",
        "info": {"title": "webaffix", "version": version("webaffix")},
        "paths": paths,
        "components": {"schemas": schemas["$defs"], "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
    }


def _operation(endpoint: Endpoint, contents: dict[type[BaseModel], Any]) -> dict[str, Any]:
    reply = endpoint.reply
    content = {media: {} for media in reply} if isinstance(reply, tuple) else contents[reply]
    responses = {str(code): {"description": HTTPStatus(code).phrase, "content": content} for code in endpoint.statuses}
    operation = {
        "operationId": endpoint.summary.partition(",")[0].lower().replace(" a ", " ").replace(" ", "_"),
        "summary": endpoint.summary,
        "security": [] if endpoint.is_open else [{"token": []}],
        "parameters": _parameters(endpoint),
        "responses": responses | {"4XX": {"description": "The client's mistake", "content": contents[Error]}},
    }
    return operation | (
        {"requestBody": {"required": True, "content": contents[endpoint.body]}} if endpoint.body else {}
    )


def _parameters(endpoint: Endpoint) -> list[dict[str, Any]]:
    in_path = [
        {"name": name, "in": "path", "required": True, "schema": _PATH_VALUES.get(name, {"type": "string"})}
        for name in re.findall(r"\{(\w+)\}", endpoint.path)
    ]
    fields = endpoint.query.model_json_schema()["properties"] if endpoint.query else {}
    return in_path + [
        {"name": name, "in": "query", "explode": False, "schema": schema} for name, schema in fields.items()
    ]
