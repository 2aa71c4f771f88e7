"""Where a request may go, and by which way: the private-address rule and the environment's proxies."""

import ipaddress
import socket
from contextlib import suppress
from functools import lru_cache
from urllib.request import getproxies_environment, proxy_bypass_environment  # type: ignore[attr-defined]

from aiohttp import ClientError, ClientHandlerType, ClientRequest, ClientResponse, ThreadedResolver
from aiohttp.abc import AbstractResolver, ResolveResult
from yarl import URL

from morphology.errors import InputError

_NAT64 = ipaddress.IPv6Network("64:ff9b::/96")
_LOCAL_DOMAINS = (".localhost", ".local", ".internal", ".lan", ".home.arpa")


class PrivateAddress(ClientError):
    def __init__(self, host: str) -> None:
        super().__init__(f"{host} is on a private network; --allow-private lets it through")


@lru_cache(maxsize=4096)
def is_public(address: str) -> bool:
    """Raises ValueError for what is not an IP address."""
    ip = ipaddress.ip_address(address)
    if isinstance(ip, ipaddress.IPv6Address):
        if carried := ipaddress.IPv4Address(ip.packed[-4:]) if ip in _NAT64 else ip.ipv4_mapped or ip.sixtofour:
            return is_public(str(carried))
        if ip.is_site_local:
            return False
    return ip.is_global and not ip.is_multicast and not ip.is_reserved


class Guard(AbstractResolver):
    """Both the resolver and a middleware of a session.

    As the resolver it checks the very addresses that are connected to, so a name cannot change its answer in between.
    The middleware covers what never reaches a resolver: IP literals, and the targets of proxied requests.
    """

    def __init__(self, trusted: frozenset[str], *, allow_private: bool, names: AbstractResolver | None = None) -> None:
        self._trusted = trusted
        self._allow_private = allow_private
        self._names = names or ThreadedResolver()
        self._environment = getproxies_environment()
        self._proxies = {scheme: url for scheme in ("http", "https") if (url := self._proxy_setting(scheme))}
        self._proxy_hosts = {(url.raw_host, url.port) for url in self._proxies.values()}

    async def resolve(
        self, host: str, port: int = 0, family: socket.AddressFamily = socket.AF_INET
    ) -> list[ResolveResult]:
        found = await self._names.resolve(host, port, family)
        if self._is_trusted(host, port) or (host, port) in self._proxy_hosts:
            return found
        if public := [result for result in found if is_public(result["host"])]:
            return public
        raise PrivateAddress(host)

    async def close(self) -> None:
        await self._names.close()

    async def route(self, request: ClientRequest, send: ClientHandlerType) -> ClientResponse:
        host, port = request.url.raw_host or "", request.url.port or 0
        proxy = self._proxies.get(request.url.scheme)
        if proxy and proxy_bypass_environment(f"{host}:{port}", self._environment):
            proxy = None
        await self.check(host, port, look_up=proxy is not None or (host, port) in self._proxy_hosts)
        if proxy:
            request.update_proxy(proxy, None, None)
        return await send(request)

    async def check(self, host: str, port: int, *, look_up: bool) -> None:
        if self._is_trusted(host, port):
            return
        try:
            public = is_public(host)
        except ValueError:
            public = not look_up or await self._seems_public(host, port)
        if not public:
            raise PrivateAddress(host)

    async def _seems_public(self, name: str, port: int) -> bool:
        with suppress(OSError):
            return all(is_public(found["host"]) for found in await self._names.resolve(name, port, socket.AF_UNSPEC))
        # On some networks only the proxy can resolve outside names.
        return "." in name and not name.endswith(_LOCAL_DOMAINS)

    def _is_trusted(self, host: str, port: int) -> bool:
        name = f"[{host}]" if ":" in host else host
        return self._allow_private or f"{name}:{port}" in self._trusted or (port in (80, 443) and name in self._trusted)

    def _proxy_setting(self, scheme: str) -> URL | None:
        name = scheme if scheme in self._environment else "all"
        if not (setting := self._environment.get(name)):
            return None
        with suppress(ValueError):
            url = URL(setting if "://" in setting else f"http://{setting}")
            if url.scheme in ("http", "https") and url.host:
                return url
        # Going direct would show the user's address to sites. The value is left out, since it may hold a password.
        raise InputError(f"{name}_proxy is not the URL of an http or https proxy")
