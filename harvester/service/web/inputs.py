"""Read queries, JSON bodies and forms. Whatever is wrong with them is an `InputError` that names the field."""

import asyncio
from collections.abc import Mapping
from typing import Any, TypeVar
from urllib.parse import parse_qsl

from aiohttp import web
from multidict import MultiDict
from pydantic import BaseModel, ValidationError
from pydantic_core import from_json

from harvester.service.web.errors import MAX_BODY, Refusal
from harvester.settings.options import first_problem
from morphology.errors import InputError

Model = TypeVar("Model", bound=BaseModel)

BODY_SECONDS = 30
_MAX_FIELDS = 2000


def validated(model: type[Model], values: Mapping[str, Any]) -> Model:
    try:
        return model.model_validate(values)
    except ValidationError as error:
        raise InputError(first_problem(error)) from None


def query(request: web.Request, model: type[Model]) -> Model:
    """An empty parameter counts as absent, since that is how a form sends a field that was left alone."""
    return validated(model, {name: value for name, value in request.query.items() if value.strip()})


async def json_object(request: web.Request) -> dict[str, Any]:
    body = await _body(request, "application/json")
    try:
        value = from_json(body.removeprefix(b"\xef\xbb\xbf"), allow_inf_nan=False, cache_strings=False)
    except ValueError as error:
        raise InputError(f"body: not valid JSON in UTF-8: {error}") from None
    if not isinstance(value, dict):
        raise InputError("body: give a JSON object")
    return value


async def form(request: web.Request) -> MultiDict[str]:
    body = await _body(request, "application/x-www-form-urlencoded")
    try:
        return MultiDict(parse_qsl(body.decode(), errors="strict", max_num_fields=_MAX_FIELDS))
    except ValueError:
        raise InputError(f"body: not a form in UTF-8 of at most {_MAX_FIELDS} fields") from None


async def form_with_files(request: web.Request) -> tuple[dict[str, str], dict[str, bytes]]:
    """The fields that were filled in, and the files that were chosen."""
    if request.content_type != "multipart/form-data":
        return {name: value.strip() for name, value in (await form(request)).items() if value.strip()}, {}
    fields, files = {}, {}
    _check_length(request)
    try:
        async with asyncio.timeout(BODY_SECONDS):
            posted = await request.post()
    except (ValueError, LookupError, AssertionError, TimeoutError):
        raise InputError("body: not a whole form in UTF-8") from None
    for name, value in posted.items():
        if isinstance(value, web.FileField):
            with value.file:
                files[name] = value.file.read()
        elif isinstance(value, str) and value.strip():
            fields[name] = value.strip()
    return fields, files


def _check_length(request: web.Request) -> None:
    if (request.content_length or 0) > MAX_BODY:
        raise web.HTTPRequestEntityTooLarge(MAX_BODY, request.content_length or 0)


async def _body(request: web.Request, content_type: str) -> bytes:
    _check_length(request)
    if request.headers.get("Content-Type", "").partition(";")[0].strip().lower() != content_type:
        raise Refusal(415, f"Content-Type: send {content_type}")
    if request.headers.get("Content-Encoding", "identity").lower() != "identity":
        raise Refusal(415, "Content-Encoding: send the body uncompressed")
    try:
        async with asyncio.timeout(BODY_SECONDS):
            return await request.read()
    except TimeoutError:
        raise Refusal(408, f"body: not received within {BODY_SECONDS} s") from None
