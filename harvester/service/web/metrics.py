"""`/metrics`, in the text format of Prometheus. No label holds harvested text, so their number stays small."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from aiohttp import web
from prometheus_client import CollectorRegistry, Metric, ProcessCollector, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from harvester.service.web import watching
from harvester.service.web.state import STATE
from harvester.service.web.totals import summed
from storage import sessions, sources


class _Snapshot(Collector):
    def __init__(self, gauges: list[Metric]) -> None:
        self._gauges = gauges

    def collect(self) -> list[Metric]:
        return self._gauges


async def metrics(request: web.Request) -> web.Response:
    state = request.app[STATE]
    async with state.readers.one() as db:
        states = Counter(session.state for session in await sessions.newest_first(db))
        watches = Counter((await watching.states(state, db)).values())
        failing_sources = sum((await sources.failing(db)).values())
    size = state.supervisor.database.path.stat().st_size
    gauges = [
        GaugeMetricFamily("webaffix_database_bytes", "Size of the database file", size),
        _by("state", "sessions", "Sessions", {name.value: states[name] for name in sessions.State}),
        _by("state", "watches", "Watches", {name: watches[name] for name in ("ok", "running", "failing", "paused")}),
        GaugeMetricFamily("webaffix_sources_failing", "Watched sources that failed when last tried", failing_sources),
        *_health(await state.health.report()),
        *_findings(await state.totals.get()),
    ]
    registry = CollectorRegistry()
    ProcessCollector(registry=registry)
    registry.register(_Snapshot(gauges))
    return web.Response(
        body=generate_latest(registry), headers={"Content-Type": "text/plain; version=0.0.4; charset=utf-8"}
    )


def _health(report: Mapping[str, Any]) -> Iterator[Metric]:
    yield _by("part", "healthy", "1 when it works", {part: report[part] == "ok" for part in ("writer", "pool")})
    yield GaugeMetricFamily("webaffix_sessions_waiting", "Sessions that wait for their turn", report["waiting"])


def _findings(totals: Mapping[str, Any]) -> Iterator[Metric]:
    # Gauges, not counters: a review or a retry may take any of them down.
    yield _by("step", "funnel", "From pages to pairs", totals["totals"])
    yield _by("name", "work", "Work done, by counter", summed(totals["counters"], "name", "amount"))
    yield _by(
        "reason",
        "failures",
        "Failed tasks of each session's latest round",
        summed(totals["failures"], "reason", "count"),
    )
    yield _by("reason", "rejected_words", "Rejected words", summed(totals["rejections"], "reason", "words"))
    for name, counts in totals["reviews"].items():
        states = {review: counts[review] for review in ("pending", "accepted", "rejected")}
        yield _by("review", f"reviewed_{name}", f"Decisions on the {name} that the filters kept", states)


def _by(label: str, name: str, help: str, values: Mapping[str, float]) -> Metric:
    family = GaugeMetricFamily(f"webaffix_{name}", help, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
