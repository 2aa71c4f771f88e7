"""One JSON exchange with an engine. Its credentials are known here and nowhere else."""

import json
from base64 import b64encode
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, TypeVar

from pydantic import BaseModel
from yarl import URL

from harvester.errors import HarvestError, NotYet, TaskError, TransientError
from harvester.fetch.body import read_body
from harvester.fetch.reply import Reply, status_error
from harvester.fetch.retry_after import retry_after
from harvester.fetch.urls import resolve
from harvester.sources.context import SessionContext
from harvester.sources.engines.names import CREDENTIALS, Address
from harvester.sources.engines.pace import Pace, Rate

Model = TypeVar("Model", bound=BaseModel)

LARGEST_REPLY = 64_000_000
LONGEST_QUOTATION = 200
_ADVICE = {
    ("mediawiki", 404): "give the address of its api.php",
    ("searxng", 403): "add json to search.formats in its settings",
}


class Unavailable(Exception):
    """Trouble that may pass."""

    def __init__(self, cause: str, retry_after: float = 0.0) -> None:
        super().__init__(cause)
        self.retry_after = retry_after


class Refused(Exception):
    """The same request would be refused again."""


class Client:
    def __init__(self, address: Address, context: SessionContext, pace: Pace, rate: Rate) -> None:
        self._address = address
        self._context = context
        self._pace = pace
        self._rate = rate
        self._headers = {"Accept": "application/json", "Accept-Encoding": "gzip"}
        self._secrets: list[str] = []
        if address.credentials:
            token = b64encode(":".join(address.credentials).encode()).decode()
            self._headers["Authorization"] = f"Basic {token}"
            self._secrets = [token, address.credentials[1] or address.credentials[0]]

    async def get(self, url: URL, parameters: Mapping[str, str | int], model: type[Model]) -> tuple[Model, float]:
        """The reply, and the pause that it asks for."""
        reply = await self._exchange(url.with_query(parameters))
        return self._read(reply, model), retry_after(reply.headers)

    async def post(self, url: URL, body: Mapping[str, Any], model: type[Model]) -> Model:
        return self._read(await self._exchange(url, body), model)

    def quotable(self, text: str) -> str:
        """An engine's own words, fit for a one-line message. Some echo the request, secrets included."""
        for secret in self._secrets:
            text = text.replace(secret, "***")
        return "".join(character if character.isprintable() else " " for character in text[:LONGEST_QUOTATION])

    async def _exchange(self, url: URL, body: Mapping[str, Any] | None = None) -> Reply:
        async with self._pace.turn(self._rate):
            # The wait for this turn may have been long.
            if self._context.budget.spent:
                raise NotYet
            try:
                async with self._context.fetcher.client().request(str(url), self._headers, json=body) as response:
                    return Reply(response.status, response.headers, await read_body(response, LARGEST_REPLY))
            except TaskError as error:
                raise (Unavailable if isinstance(error, TransientError) else Refused)(str(error)) from None

    def _read(self, reply: Reply, model: type[Model]) -> Model:
        if not reply.ok:
            raise self._refusal(reply)
        if len(reply.body) > LARGEST_REPLY:
            raise Refused(f"its reply is over {LARGEST_REPLY:,} bytes; lower --pages-per-query")
        try:
            return model.model_validate(json.loads(reply.body))
        except (ValueError, RecursionError):
            cause = self._reason(reply) or f"its reply is not the JSON of {self._address.kind}"
            raise Unavailable(cause, retry_after(reply.headers)) from None

    def _refusal(self, reply: Reply) -> Exception:
        if reply.status == 401:
            return HarvestError(f"the engine {self._address} wants a valid password, in its URL or in {CREDENTIALS}")
        if target := reply.status < 400 and resolve(reply.header("Location"), str(self._address.url)):
            return Refused(f"it redirects to {self.quotable(target.partition('?')[0])}, so name that address instead")
        explanation = _ADVICE.get((self._address.kind, reply.status)) or self._reason(reply)
        cause = f"HTTP {reply.status}, {explanation}" if explanation else f"HTTP {reply.status}"
        if isinstance(status_error(reply.status), TransientError):
            return Unavailable(cause, retry_after(reply.headers))
        return Refused(cause)

    def _reason(self, reply: Reply) -> str:
        with suppress(ValueError, TypeError, LookupError, RecursionError):
            error = json.loads(reply.body)["error"]
            return self.quotable(str(error["reason"] if isinstance(error, dict) else error))
        return ""
