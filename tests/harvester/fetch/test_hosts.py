import time

import pytest
from asyncio_throttle import Throttler

from harvester.errors import NotYet, TaskError, TransientError
from harvester.fetch.hosts import DOWN, FAILING, Host, Hosts


def fail(host, numbers, reason="http-503", sent=None):
    for number in numbers:
        host.failed(f"/{number}", TransientError(reason), sent or time.monotonic())


async def test_a_host_that_keeps_failing_is_paused_then_given_up():
    host = Host()
    fail(host, range(FAILING - 1))
    assert host.pause_left <= 0
    fail(host, [FAILING])
    assert host.failing and not host.closed
    fail(host, range(100, 100 + DOWN))
    with pytest.raises(TaskError, match="host-down"):
        async with host.turn(0, 1):
            pass


async def test_broken_pages_that_fail_again_do_not_pause_their_host():
    host = Host()
    for number in range(DOWN):
        fail(host, [number])
        host.succeeded()
    fail(host, range(DOWN))
    assert not host.failing


async def test_nor_do_pages_that_hung_while_others_were_served():
    host, sent = Host(), time.monotonic()
    host.succeeded()
    fail(host, range(DOWN), "timeout", sent)
    assert not host.failing


async def test_a_host_that_was_sound_for_long_is_waited_for():
    host = Host()
    host._met -= 600
    fail(host, range(2 * DOWN), "unreachable")
    assert host.pause_left > 1 and not host.closed


async def test_a_turn_is_refused_until_the_delay_is_over():
    host = Host()
    async with host.turn(0.05, 1):
        pass
    with pytest.raises(NotYet):
        async with host.turn(0.05, 1):
            pass
    await host.ready(0.05, 1)
    async with host.turn(0.05, 1):
        assert not host.idle


async def test_old_hosts_are_forgotten_but_not_one_that_asked_for_a_pause():
    hosts = Hosts(size=10)
    paused = hosts["paused"]
    paused.pause(100)
    for number in range(1000):
        hosts[str(number)]
    assert len(hosts) == 10
    assert hosts["paused"] is paused


async def test_a_pause_of_an_hour_outlasts_thousands_of_other_hosts():
    hosts = Hosts()
    hosts["tired"].asked_to_wait(3600)
    for number in range(5000):
        hosts[str(number)]

    with pytest.raises(TaskError, match="retry-after"):
        async with hosts["tired"].turn(0, 1):
            pass


async def test_the_throttler_is_what_makes_a_host_wait(monkeypatch):
    async def at_once(self):
        pass

    monkeypatch.setattr(Throttler, "acquire", at_once)
    host = Host()
    async with host.turn(3600, 1):
        pass

    await host.ready(3600, 1)

    async with host.turn(3600, 1):
        assert not host.idle
