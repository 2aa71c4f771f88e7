import random

import pytest

from storage import queue, sessions
from storage.tasks import Task


async def test_a_task_is_queued_once_even_after_it_is_done(database):
    async with database.transaction() as db:
        assert await queue.add(db, 1, [Task("page", "a", "host"), Task("page", "a", "host")]) == 1
        (task,) = await queue.next_tasks(db, 1, "host", held=(), limit=9)
        await queue.complete(db, [task.id])

        assert await queue.add(db, 1, [Task("page", "a", "host", priority=-1)]) == 0
        assert await queue.lanes(db, 1, 9) == []


async def test_a_deferred_task_waits_for_its_time(database):
    async with database.transaction() as db:
        await queue.add(db, 1, [Task("page", "a", "host")])
        await queue.defer(db, 1, until=100)
        await queue.wake(db, 1, now=99)
        assert (await queue.lanes(db, 1, 9), await queue.next_due(db, 1)) == ([], 100)

        await queue.wake(db, 1, now=100)
        assert [task.attempts for task in await queue.next_tasks(db, 1, "host", held=(), limit=9)] == [1]


async def test_ending_a_session_prunes_its_tasks_but_those_to_retry(database):
    async with database.transaction() as db:
        await queue.add(db, 1, [Task("page", key, "host") for key in "abc"])
        await queue.complete(db, [1, 2])
        await queue.fail(db, 3)
        await sessions.add_failures(db, 1, [sessions.FailureRow("c", "host", "timeout", "", True)])
        await sessions.finish(db, 1)
        await sessions.finish(db, (await sessions.start(db, None, "{}", "", None)).id)

        assert [key for (key,) in await db.execute_fetchall("SELECT key FROM tasks")] == ["c"]
        assert await sessions.retry_failed(db, 1) == 1
        assert await queue.lanes(db, 1, 9) == ["host"]


@pytest.mark.parametrize("seed", range(10))
async def test_the_queue_agrees_with_a_model_under_random_operations(database, seed):
    rng = random.Random(seed)
    seen, pending = {}, {}
    async with database.transaction() as db:
        for _ in range(150):
            key = f"k{rng.randrange(40)}"
            lane = f"host{int(key[1:]) % 3}"
            if rng.random() < 0.6:
                priority = rng.randrange(3)
                assert await queue.add(db, 1, [Task("page", key, lane, priority=priority)]) == (key not in seen)
                if key not in seen or key in pending:
                    seen.setdefault(key, len(seen) + 1)
                    pending[key] = min(priority, pending.get(key, priority))
            elif key in pending:
                await (queue.complete(db, [seen[key]]) if rng.random() < 0.8 else queue.fail(db, seen[key]))
                del pending[key]
            held = {seen[one] for one in pending if rng.random() < 0.3}
            mine = [one for one in pending if lane == f"host{int(one[1:]) % 3}" and seen[one] not in held]

            tasks = await queue.next_tasks(db, 1, lane, held=held, limit=4)

            assert [task.key for task in tasks] == sorted(mine, key=lambda one: (pending[one], seen[one]))[:4]
            assert await queue.lanes(db, 1, 9) == sorted({f"host{int(one[1:]) % 3}" for one in pending})


async def test_reading_the_queue_costs_no_more_when_it_is_long(database):
    async def steps():
        counted = []
        await db.set_progress_handler(lambda: counted.append(1), 1)
        await queue.lanes(db, 1, 9)
        await queue.next_due(db, 1)
        await queue.next_tasks(db, 1, "host", held=(), limit=5)
        await db.set_progress_handler(None, 1)
        return len(counted)

    async with database.transaction() as db:
        await queue.add(db, 1, [Task("page", str(number), "host") for number in range(10)])
        await steps()
        short = await steps()
        await queue.add(db, 1, [Task("page", str(number), "host") for number in range(10_000)])
        await queue.complete(db, list(range(1, 5000)))

        assert await steps() <= short * 1.1
