"""The rule is tested as a function, with made-up answers from DNS: nothing here opens a connection."""

import pytest

from harvester.fetch.guard import Guard, PrivateAddress, is_public


class Names:
    def __init__(self, *addresses):
        self.addresses = addresses

    async def resolve(self, host, port, family):
        if not self.addresses:
            raise OSError
        return [{"host": address, "port": port} for address in self.addresses]


def guard(*addresses, trusted=(), allow_private=False):
    return Guard(frozenset(trusted), allow_private=allow_private, names=Names(*addresses))


@pytest.mark.parametrize(
    "address",
    [
        *("127.0.0.1", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.1.1", "169.254.1.1", "100.64.0.1", "224.0.0.1"),
        *("::1", "::", "fe80::1", "fd00::1", "fec0::1", "::ffff:10.0.0.1", "64:ff9b::a00:1", "2002:a00:1::"),
    ],
)
def test_is_not_public(address):
    assert not is_public(address)


@pytest.mark.parametrize("address", ["11.0.0.1", "2a00::1", "::ffff:11.0.0.1"])
def test_is_public(address):
    assert is_public(address)


async def test_a_name_is_judged_by_the_addresses_that_would_be_used():
    assert [found["host"] for found in await guard("10.0.0.1", "11.0.0.1").resolve("a.example", 80)] == ["11.0.0.1"]
    with pytest.raises(PrivateAddress):
        await guard("10.0.0.1").resolve("a.example", 80)


async def test_naming_a_host_does_not_open_its_other_ports():
    named = guard("10.0.0.1", trusted=["a.example"])
    assert await named.resolve("a.example", 443)
    with pytest.raises(PrivateAddress):
        await named.resolve("a.example", 8080)
    assert await guard("10.0.0.1", allow_private=True).resolve("a.example", 8080)


async def test_behind_a_proxy_a_name_is_still_checked():
    await guard().check("a.example", 80, look_up=True)
    for names, host in [(guard("10.0.0.1"), "a.example"), (guard(), "intranet"), (guard(), "a.internal")]:
        with pytest.raises(PrivateAddress):
            await names.check(host, 80, look_up=True)
