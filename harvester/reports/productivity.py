"""The words of a database, by the affix that made them."""

import asyncio
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from harvester.judge.options import settings_of_judging, stored_targets
from morphology.errors import InputError
from morphology.lexicon.lexicon import load_lexicon
from morphology.productivity import Affixes, Member, Productivity, productivity, with_hyphens
from morphology.progress import Progress
from storage import usage
from storage.database import reading
from storage.verdicts import judging
from storage.verdicts.judging import Judging


@dataclass(frozen=True, slots=True)
class Harvested:
    judging: Judging
    frequencies: dict[str, int]
    candidates: list[tuple[str, str, int]]

    def members(self, progress: Progress) -> Iterator[Member]:
        """Only for the affixes that were sought: the others would lack their new words, which are most hapaxes."""
        settings, targets = settings_of_judging(self.judging), stored_targets(self.judging)
        named = with_hyphens(targets.suffixes, targets.prefixes)
        profile = settings.profile()
        affixes = Affixes(profile, [*named, *Affixes(profile).names * targets.everything])
        for word, own, occurrences in self.candidates:
            yield from (Member(affix, word, occurrences, True) for affix in affixes.covering(own))
        yield from affixes.by_analysis(self.frequencies, load_lexicon(profile, settings.lexicon), progress)


async def read_harvested(path: Path) -> Harvested:
    async with reading(path) as db:
        stored, frequencies = await judging.current(db), await usage.frequencies(db)
        if not (stored and frequencies):
            raise InputError("the database has no vocabulary yet: harvest some pages, without --no-vocabulary")
        return Harvested(stored, frequencies, await usage.affixed(db))


def productivity_in(path: Path) -> list[dict[str, Any]]:
    return list(map(as_row, productivity(asyncio.run(read_harvested(path)).members(lambda *_: None))))


def as_row(measured: Productivity) -> dict[str, Any]:
    return asdict(measured) | {"growth": [{"tokens": tokens, "types": types} for tokens, types in measured.growth]}
