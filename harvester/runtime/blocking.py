"""Run a coroutine to its end from ordinary code."""

import asyncio
import sys
from collections.abc import AsyncIterator, Callable, Coroutine, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractAsyncContextManager, AsyncExitStack
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")


def new_loop() -> asyncio.AbstractEventLoop:
    try:
        import uvloop
    except ImportError:
        # Windows has none.
        return asyncio.new_event_loop()
    return uvloop.new_event_loop()


def run(work: Coroutine[Any, Any, T]) -> T:
    """Also works in a notebook, whose thread already has a running loop."""
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:
        return _run_aside(work)
    with asyncio.Runner(loop_factory=new_loop) as runner:
        return runner.run(work)


def _run_aside(work: Coroutine[Any, Any, T]) -> T:
    loop = new_loop()
    task = loop.create_task(work)
    try:
        with ThreadPoolExecutor(1) as thread:
            try:
                return thread.submit(loop.run_until_complete, task).result()
            except KeyboardInterrupt:
                loop.call_soon_threadsafe(task.cancel)
                raise
    finally:
        loop.close()


def stream(
    resource: AbstractAsyncContextManager[R], items: Callable[[R], AsyncIterator[T]]
) -> Generator[T, None, None]:
    """The items that an open resource gives, a batch at a time, so that memory stays flat."""

    async def batch(iterator: AsyncIterator[T]) -> list[T]:
        taken = []
        async for item in iterator:
            taken.append(item)
            if len(taken) == 1000:
                break
        return taken

    with asyncio.Runner() as runner:
        stack = AsyncExitStack()
        try:
            iterator = items(runner.run(stack.enter_async_context(resource)))
            if close := getattr(iterator, "aclose", None):
                stack.push_async_callback(close)
            while taken := runner.run(batch(iterator)):
                yield from taken
        finally:
            runner.run(_leave(stack, *sys.exc_info()))


async def _leave(stack: AsyncExitStack, *error: Any) -> None:
    await stack.__aexit__(*(error if isinstance(error[1], Exception) else (None, None, None)))
