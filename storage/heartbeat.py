"""The write behind the health check."""

from aiosqlite import Connection


async def beat(db: Connection) -> None:
    await db.execute("INSERT INTO heartbeat VALUES (1, 1) ON CONFLICT DO UPDATE SET beats = beats + 1")
