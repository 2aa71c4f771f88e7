"""What a scanner is built from: small, hashable and cheap to send to another process."""

from dataclasses import dataclass
from pathlib import Path

from morphology.profile import Profile


@dataclass(frozen=True, slots=True)
class ScanSetup:
    profile: Profile
    lexicons: tuple[Path, ...] = ()
    known: tuple[Path, ...] = ()
    pairs: tuple[Path, ...] = ()
    accepted: tuple[tuple[str, str], ...] = ()
    """(base, word) pairs that a reviewer accepted; they join the analogy base."""
    filters: tuple[str, ...] = ()
    """The words of `--filters`; none means all filters."""
    vocabulary: bool = True
