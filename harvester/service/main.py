"""`webaffix serve` from start to stop: one process that holds the database, harvests, and answers HTTP."""

import asyncio
import logging
import os
import signal
import threading
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress

from aiohttp import web

from harvester.runtime import blocking
from harvester.service.daemon import logs
from harvester.service.daemon.schedule import Schedule
from harvester.service.daemon.supervisor import Supervisor
from harvester.service.web.app import application
from harvester.service.web.token import token_for
from harvester.settings.config import Config
from morphology.errors import InputError
from storage.lock import locked_database

log = logging.getLogger(__name__)

GRACE = 4.0
"""Seconds between a signal and the end of the process, whatever is still running."""


def run_service(config: Config) -> int:
    """Serve until a signal comes, and return the exit status."""
    logs.configure(config.log_format)
    if config.files and not config.files.is_dir():
        raise InputError(f"files: {config.files} is not a folder")
    config.profile()
    return blocking.run(_until_signalled(config, token_for(config)))


async def _until_signalled(config: Config, token: str | None) -> int:
    serving = asyncio.create_task(_serve(config, token))
    status = 0

    def stop(code: int) -> None:
        nonlocal status
        if not serving.cancelling():
            status = code
            log.info("Stopping; unfinished sessions resume at the next start")
            serving.cancel()
            # A thread cannot be interrupted. Leaving without it is safe, as SIGKILL is.
            deadline = threading.Timer(GRACE, os._exit, [code])
            deadline.daemon = True
            deadline.start()

    for number, code in [(signal.SIGTERM, 0), (signal.SIGINT, 130)]:
        with suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(number, stop, code)
    with suppress(asyncio.CancelledError):
        await serving
    return status


async def _serve(config: Config, token: str | None) -> None:
    async with listening(config, token) as (_, schedule, url):
        log.info("Serving %s at %s%s/", config.db, url, config.base_path)
        await schedule.keep()


@asynccontextmanager
async def listening(config: Config, token: str | None) -> AsyncIterator[tuple[Supervisor, Schedule, str]]:
    """The service and its address. No round starts by itself until its schedule is kept."""
    async with AsyncExitStack() as stack:
        database = await stack.enter_async_context(locked_database(config.db))
        supervisor = Supervisor(database, config)
        stack.push_async_callback(supervisor.close)
        schedule = Schedule(supervisor, config)
        await schedule.load()
        app = await stack.enter_async_context(application(config, supervisor, schedule, token))
        # A compressed body could swell past the size limit before it is counted.
        runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.5, keepalive_timeout=75, auto_decompress=False)
        await runner.setup()
        stack.push_async_callback(runner.cleanup)
        try:
            await web.TCPSite(runner, config.host, config.port).start()
        except (OSError, UnicodeError) as error:
            raise InputError(f"cannot listen on {config.host}, port {config.port}: {error}") from None
        host = f"[{config.host}]" if ":" in config.host else config.host
        yield supervisor, schedule, f"http://{host}:{runner.addresses[0][1]}"
