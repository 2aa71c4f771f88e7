"""A side process for the word page's morphology. It starts when first asked and ends when left idle."""

import asyncio
import logging
from contextlib import suppress
from pathlib import Path

from harvester.errors import HarvestError, TaskError
from harvester.runtime.processes import ProcessPool
from harvester.service.web.word_analysis import WordAnalysis, analyse_word
from harvester.settings.config import Config
from harvester.settings.options import HarvestSettings
from morphology.errors import InputError
from storage.errors import StorageError

log = logging.getLogger(__name__)

WAIT = 0.7
"""Seconds that a page waits for an answer. The work goes on, so asking again soon finds it ready."""
IDLE = 600.0
PATIENCE = 300.0
_QUEUED = 8

_Question = tuple[str, HarvestSettings]


class Analyst:
    def __init__(self, config: Config) -> None:
        self._config = config
        self._questions: asyncio.Queue[_Question] = asyncio.Queue()
        self._answers: dict[_Question, asyncio.Future[WordAnalysis | str]] = {}
        self._working = asyncio.create_task(self._work())

    async def analysis(self, word: str, settings: HarvestSettings) -> WordAnalysis | str | None:
        """The word's analysis, or why there is none, or None if it is not ready yet."""
        question = (word, settings)
        if question not in self._answers:
            if self._questions.qsize() >= _QUEUED:
                return None
            self._answers = {asked: answer for asked, answer in self._answers.items() if not answer.done()}
            self._answers[question] = asyncio.get_running_loop().create_future()
            self._questions.put_nowait(question)
        answer = self._answers[question]
        await asyncio.wait([answer], timeout=WAIT)
        if not answer.done():
            return None
        self._answers.pop(question, None)
        return answer.result()

    async def close(self) -> None:
        self._working.cancel()
        await asyncio.wait([self._working])

    async def _work(self) -> None:
        while True:
            question = await self._questions.get()
            async with ProcessPool(None, 1, patience=PATIENCE) as process:
                with suppress(TimeoutError):
                    while True:
                        answer = self._answers[question]
                        answer.set_result(await _ask(process, self._config.db, question))
                        async with asyncio.timeout(IDLE):
                            question = await self._questions.get()


async def _ask(process: ProcessPool, db: Path, question: _Question) -> WordAnalysis | str:
    try:
        return await process.call(analyse_word, db, *question)
    except (InputError, HarvestError, TaskError, StorageError) as error:
        return str(error)
    except Exception:
        log.exception("unexpected error on the morphology of %s", question[0])
        return "an unexpected error, which the service's log describes"
