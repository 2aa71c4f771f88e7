"""What the request handlers share."""

import asyncio
from dataclasses import dataclass, field

from aiohttp import web

from harvester.service.daemon.health import Health
from harvester.service.daemon.schedule import Schedule
from harvester.service.daemon.supervisor import Supervisor
from harvester.service.web.analyst import Analyst
from harvester.service.web.readers import Readers
from harvester.service.web.throttle import Throttle
from harvester.service.web.totals import Totals
from harvester.settings.config import Config

DOWNLOADS = 4


@dataclass(frozen=True, slots=True)
class State:
    config: Config
    language: str
    token: str | None
    supervisor: Supervisor
    schedule: Schedule
    health: Health
    readers: Readers
    totals: Totals
    word_analyst: Analyst
    corpus_analyst: Analyst
    """For trends and productivity, which would keep the word page waiting."""
    throttle: Throttle = field(default_factory=Throttle)
    downloads: asyncio.Semaphore = field(default_factory=lambda: asyncio.Semaphore(DOWNLOADS))
    checking: asyncio.Lock = field(default_factory=asyncio.Lock)
    """Held while a new session's files are read, which may take a thread for seconds."""


STATE = web.AppKey("state", State)
