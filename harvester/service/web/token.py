"""The token that guards the service, and the cookie that stands for it in a browser."""

import hmac
import ipaddress
import logging
import os
import secrets
import time
from pathlib import Path

from harvester.settings.config import Config
from morphology.decoding import decode
from morphology.errors import InputError

log = logging.getLogger(__name__)

COOKIE = "webaffix"
COOKIE_SECONDS = 30 * 86_400
_SHORT = 16


def token_for(config: Config) -> str | None:
    """None means that the service is open, which it may be on loopback alone."""
    token = config.token.get_secret_value().strip() if config.token else ""
    if not token and config.token_file:
        token = _kept_in(config.token_file)
    if not (token.isascii() and token.isprintable()):
        raise InputError("the token goes into a header, so it must be printable ASCII")
    if not is_loopback(config.host):
        if not token:
            raise InputError(f"{config.host} is not a loopback address: set WEBAFFIX_TOKEN to listen there")
        if len(token) < _SHORT:
            log.warning("The token is short enough to be guessed: use %d random characters or more", _SHORT)
    return token or None


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _kept_in(path: Path) -> str:
    try:
        if not path.exists():
            token = secrets.token_urlsafe(24)
            partial = path.with_name(f".{path.name}.partial")
            with os.fdopen(
                os.open(partial, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w", encoding="ascii"
            ) as file:
                print(token, file=file, flush=True)
                os.fsync(file.fileno())
            partial.replace(path)
            log.info("Made a token")
        token = decode(path.read_bytes()).strip()
    except OSError as error:
        raise InputError(f"token_file: {path}: {error.strerror}") from None
    if not token:
        raise InputError(f"token_file: {path} is empty: write a token in it, or delete it to have one made")
    log.info("Sign in with the token in %s", path)
    return token


def matches(given: str, expected: str) -> bool:
    return given.isascii() and hmac.compare_digest(given, expected)


def cookie_for(token: str) -> str:
    """It does not hold the token, and a new token voids it."""
    return _signed(token, str(int(time.time()) + COOKIE_SECONDS))


def is_valid(cookie: str, token: str) -> bool:
    expiry = cookie.partition(".")[0]
    return cookie.isascii() and matches(cookie, _signed(token, expiry)) and int(expiry) > time.time()


def feed_key(token: str) -> str:
    """Feed readers send no header, so the feed has a key for its address, which opens nothing else."""
    return hmac.digest(token.encode(), b"the feed", "sha256").hex()[:32]


def _signed(token: str, expiry: str) -> str:
    return f"{expiry}.{hmac.digest(token.encode(), f'signed in until {expiry}'.encode(), 'sha256').hex()}"
