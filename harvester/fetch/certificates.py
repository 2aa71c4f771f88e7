"""The certificates that requests trust."""

import ssl
import sys
from pathlib import Path

from morphology.decoding import decode
from morphology.errors import InputError


def tls_context(ca_file: Path | None) -> ssl.SSLContext | None:
    """None if aiohttp's own will do. On Linux, OpenSSL reads the system's store by itself."""
    context: ssl.SSLContext
    if sys.platform in ("darwin", "win32"):
        # The Python that python.org builds for macOS has no certificates until a script is run.
        import truststore

        context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    elif ca_file:
        context = ssl.create_default_context()
    else:
        return None
    if ca_file:
        try:
            saved = ca_file.read_bytes()
            # Windows exports a certificate as DER, which begins with the tag of a sequence.
            is_der = saved.startswith(b"\x30\x82")
            context.load_verify_locations(cadata=saved if is_der else decode(saved).encode("ascii", "ignore").decode())
        except (OSError, ValueError) as error:
            problem = "it holds no certificate" if isinstance(error, ssl.SSLError | ValueError) else error.strerror
            raise InputError(f"--ca-file {ca_file}: {problem}") from None
    return context
