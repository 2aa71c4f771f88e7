"""What a scanner is built from: small, hashable and cheap to send to another process."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

from harvester.settings.targets import Targets
from morphology.profile import Profile, load_profile

if TYPE_CHECKING:
    from harvester.settings.options import HarvestSettings


@dataclass(frozen=True, slots=True)
class ScanSetup:
    profile: Profile
    """With the suffixes and the categories that are sought."""
    language: Profile
    """The same as it stands in its file. The context filters use this one, so what they see depends on no option."""
    targets: Targets
    lexicons: tuple[Path, ...] = ()
    """A form is observed if these lack it, or if the profile's own lexicon does."""
    vocabulary: bool = True

    @classmethod
    def of(cls, settings: "HarvestSettings") -> Self:
        return cls(
            settings.profile(), load_profile(settings.lang), settings.targets(), settings.lexicon, settings.vocabulary
        )
