from harvester.service.daemon import health
from tests.serving import eventually, serving


async def test_a_writer_that_is_held_up_is_reported(tmp_path, monkeypatch):
    monkeypatch.setattr(health, "WRITE_PATIENCE", 0.05)

    async with serving(tmp_path) as service, service.supervisor.database.transaction():
        reply = await service.get("/healthz")

    assert (reply.status, reply.json["writer"]) == (503, "stalled")


async def test_a_database_that_takes_no_write_is_reported(tmp_path):
    async with serving(tmp_path) as service:
        async with service.supervisor.database.transaction() as db:
            await db.execute("PRAGMA query_only = ON")
        reply = await service.get("/healthz")
        review = await service.post("/api/reviews", {"action": "accept", "items": [{"word": "floutage"}]})

    assert (reply.status, reply.json["writer"]) == (503, "failing")
    assert (review.status, "read-only" in review.text) == (503, True)


async def test_a_pool_that_makes_no_progress_is_reported(tmp_path, gate, monkeypatch):
    async with serving(tmp_path, sessions=[{"name": "slow", "sources": gate.url}]) as service:
        await eventually(gate.is_reached)
        assert (await service.get("/healthz")).json == {
            "status": "ok",
            "writer": "ok",
            "pool": "ok",
            "running": 1,
            "waiting": 0,
        }

        monkeypatch.setattr(health, "STALL", 0)
        reply = await service.get("/healthz")

    assert (reply.status, reply.json["pool"]) == (503, "stalled")
