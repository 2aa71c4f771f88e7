"""The judging stage: send the pending facts to the pool's processes, and store the verdicts that come back."""

import asyncio
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractAsyncContextManager, nullcontext, suppress
from typing import NoReturn

from aiosqlite import Connection

from filters.context.signs import Cue
from harvester.errors import HarvestError, ProcessLost
from harvester.judge.options import settings_of_judging
from harvester.judge.stems import Stems
from harvester.runtime.processes import ProcessPool
from morphology.errors import InputError
from storage.database import Database
from storage.facts import pending
from storage.facts.pending import Facts
from storage.verdicts import judging, store
from storage.verdicts.judging import Judging
from storage.verdicts.records import Verdict

Transaction = Callable[[], AbstractAsyncContextManager[Connection]]

STEMS_A_BATCH, OBSERVATIONS_A_BATCH = 200, 20_000
MANY_FORMS = 2_500
"""Fewer are not worth another process's loading the judge's models."""
PATIENCE = 500.0
"""Seconds for a batch. The first may have to compile a lexicon and learn from it."""
SHORTEST_REST, REST_SHARE = 0.5, 2
"""During a harvest, a round is followed by a rest of this many times its duration, so that scanning comes first."""
FLOOD_REST, FLOOD_REST_SHARE = 120.0, 10
"""The same, once `MANY_FORMS` are pending."""


class JudgingStage:
    """For a session. Each batch commits by itself, and what a crash leaves pending is judged by the next command."""

    def __init__(self, database: Database, reader: Connection, processes: ProcessPool) -> None:
        self._database = database
        self._reader = reader
        self._processes = processes
        self._arrived = asyncio.Event()
        self._arrived.set()

    def notify(self) -> None:
        """New facts were committed."""
        self._arrived.set()

    async def follow(self) -> NoReturn:
        """Keep the verdicts a moment behind the facts, with one process at a time."""
        cost, ended = 0.0, time.monotonic()
        while True:
            await self._arrived.wait()
            await asyncio.sleep(max(REST_SHARE * cost, SHORTEST_REST))
            # The forms of a flood come again and again, and would each be judged many times.
            is_flood = await pending.count(self._reader, MANY_FORMS) == MANY_FORMS
            if not is_flood or time.monotonic() - ended > max(FLOOD_REST_SHARE * cost, FLOOD_REST):
                self._arrived.clear()
                start = time.monotonic()
                await self._round(every=False, at_once=1)
                ended = time.monotonic()
                cost = ended - start

    async def catch_up(self) -> None:
        """Judge all that is pending now. If another session changes the options meanwhile, start again with those."""
        while True:
            options = await judging.current(self._reader)
            is_much = await pending.count(self._reader, MANY_FORMS) == MANY_FORMS
            await self._round(every=True, at_once=self._processes.slots() if is_much else 1)
            if options == await judging.current(self._reader):
                return

    async def _round(self, *, every: bool, at_once: int) -> None:
        async with self._database.judging:
            await _judge(self._reader, self._database.transaction, self._processes, every=every, at_once=at_once)


async def judge_pending(database: Database) -> None:
    """For the last facts of a session that was stopped. Its options may be at fault, so this may do nothing."""
    with suppress(HarvestError, InputError):
        async with database.reading() as reader, ProcessPool(None, 1, eager=False) as processes:
            await JudgingStage(database, reader, processes).catch_up()


async def judge_in_transaction(db: Connection, processes: ProcessPool) -> None:
    """For a command that must change all the verdicts or none."""
    await _judge(db, lambda: nullcontext(db), processes, every=True, at_once=processes.slots())


async def _judge(
    reader: Connection, transaction: Transaction, processes: ProcessPool, *, every: bool, at_once: int
) -> None:
    if not await pending.count(reader, 1):
        return
    async with transaction() as db:
        if (options := await judging.current(db)) is None:
            return
        await pending.assign_stems(db, Stems(settings_of_judging(options).profile()))
    batches = _batches(await pending.due_stems(reader, every=every))

    async def work() -> None:
        for stems in batches:
            facts = await pending.facts_of(reader, stems, text_if=Cue.CUT)
            verdicts = await processes.call(_verdicts, options, facts, patience=PATIENCE)
            async with transaction() as db:
                # Another session may have begun with other options.
                if await judging.current(db) != options:
                    return
                await store.replace(db, facts.pending, verdicts)

    try:
        async with asyncio.TaskGroup() as group:
            for _ in range(at_once):
                group.create_task(work())
    except ExceptionGroup as errors:
        if isinstance(error := errors.exceptions[0], ProcessLost):
            raise HarvestError(f"words cannot be judged ({error.detail}): is the machine out of memory?") from None
        raise error from error.__cause__


def _batches(stems: Sequence[tuple[str, int]]) -> Iterator[list[str]]:
    batch: list[str] = []
    observations = 0
    for stem, observed in stems:
        batch.append(stem)
        observations += observed
        if len(batch) == STEMS_A_BATCH or observations >= OBSERVATIONS_A_BATCH:
            yield batch
            batch, observations = [], 0
    if batch:
        yield batch


def _verdicts(options: Judging, facts: Facts) -> list[Verdict]:
    # Imported here, so that only the pool's processes pay for loading the filters.
    from harvester.judge.lexemes import judge_facts

    return judge_facts(options, facts)
