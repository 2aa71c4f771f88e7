"""The C of `native/`, if there was a compiler when webaffix was installed. Without it, numpy gives the same results."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from harvester.text import _native as native
else:
    try:
        from harvester.text import _native as native
    except ImportError:
        native = None

enabled = native is not None

__all__ = ["enabled", "native"]
