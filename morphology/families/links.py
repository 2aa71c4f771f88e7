"""The links from a lemma to a base that may join two families, and the features by which each is trusted.

The analyser says how a word could have been formed. Whether it was, or only looks so, also shows in the word list.
"""

import tomllib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from math import log, log1p
from pathlib import Path
from typing import NamedTuple

from morphology.families.forest import Forest
from morphology.formation.analyser import Analyser, Reading, probabilities
from morphology.formation.derivation import Features, Process
from morphology.guesser.analysis import OPEN_CLASSES
from morphology.lexicon.frequencies import Frequencies
from morphology.lexicon.lexicon import Lexicon
from morphology.lexicon.paradigm import shared_length
from morphology.profile import Profile
from morphology.segmentation.spelling import fold

WEIGHTS_FILE = Path(__file__).with_name("weights.toml")
HOMOGRAPH = "homograph"
"""Stands for a process: the word is also a form of the base, as *porte* is of *porter*."""
LEAST_SHARE = 0.01


class Link(NamedTuple):
    word: str
    base: str
    affix: str
    features: Features


@cache
def weights_for(language: str) -> Mapping[str, float]:
    """A language that has none of its own takes those of French, less the ones that name an affix."""
    tables: dict[str, dict[str, float]] = tomllib.loads(WEIGHTS_FILE.read_text(encoding="utf-8"))
    return tables.get(language) or {name: weight for name, weight in tables["fr"].items() if name[0] != "="}


class Links:
    def __init__(
        self,
        forms: Mapping[str, Sequence[str]],
        guessed: Forest,
        analyser: Analyser,
        lexicon: Lexicon,
        profile: Profile,
    ) -> None:
        """`forms` has the listed forms of each lemma, and `guessed` the families that the list gives by itself."""
        self._forms, self._guessed, self._analyser, self._lexicon = forms, guessed, analyser, lexicon
        self._zipf = Frequencies((profile.language,), "best").zipf
        self._use = cache(self._find_use)

    def of(self, lemma: str, *, prefixes: bool) -> Iterator[Link]:
        entries = self._lexicon.readings(lemma)
        own = {paradigm.category for other, paradigm in entries if other == lemma}
        categories = [one for one in OPEN_CLASSES if one in own or not entries]
        readings = self._analyser.readings_on_known_bases(lemma, categories)
        shares: dict[str, float] = defaultdict(float)
        best: dict[str, Reading] = {}
        for reading, share in zip(readings, probabilities(readings), strict=True):
            if reading.step and share > LEAST_SHARE:
                shares[reading.step.base] += share
                best.setdefault(reading.step.base, reading)
        homographs = {other for other, _ in entries} - {lemma}
        for base in sorted({*shares, *homographs}):
            step = best[base].step if base in best else None
            process = step.process.value if step else HOMOGRAPH
            if process != Process.COMPOUND and (prefixes or process != Process.PREFIX):
                features = self._features(lemma, base, process, best.get(base), shares)
                features |= {"homograph-too": float(base in homographs), "unknown": float(not entries)}
                yield Link(lemma, base, step.affix if step else "", features)

    def _features(
        self, word: str, base: str, process: str, reading: Reading | None, shares: Mapping[str, float]
    ) -> Features:
        is_prefix = process == Process.PREFIX
        shared = len(base) if is_prefix else shared_length(fold(base), fold(word))
        share = min(max(shares.get(base, 0), LEAST_SHARE), 0.995)
        (family, zipf, forms), (its_family, its_zipf, its_forms) = self._use(word), self._use(base)
        # These count once for any link, and once more for its process.
        common = {
            "any": 1.0,
            "odds": log(share / (1 - share)) / 3,
            "guessed-too": float(family == its_family),
            "short-stem": max(6 - shared, 0) / 2,
            "long-stem": min(shared, 9) / 5,
            "common": zipf / 3,
            "commoner": max(zipf - its_zipf, 0),
            "own-forms": log1p(forms),
            "base-forms": log1p(its_forms),
        }
        features = common | {f"{name}:{process}": value for name, value in common.items()}
        features |= {
            "share": share,
            "best": float(shares.get(base, 0) >= max(shares.values(), default=0)),
            "derived": sum(shares.values()),
            "base-common": its_zipf / 3,
            "base-unused": float(not its_zipf),
            "base-absent": float(base not in self._forms),
            "base-unsure": float(not its_forms),
            "base-longer": float(len(base) > len(word)),
            "both-common": float(min(zipf, its_zipf) > 3.5),
            "letters-lost": max(len(base) - shared, 0) / 2,
            "letters-added": min(len(word) - shared, 6) / 3,
            "other-accent": float(not is_prefix and base[:shared] != word[:shared]),
        }
        if reading and (step := reading.step):
            rule = step.base_category if is_prefix else f"{base[shared:]}:{word[shared:]}"
            features |= {
                f"{step.base_category}>{reading.lexeme.category}": 1.0,
                f"={step.affix}": 1.0,
                f"={step.affix}:{rule}": 1.0,
            }
            features["usual-affix"] = float("usual-prefix" in step.features or "any-stem" in step.features)
        return features

    def _find_use(self, lemma: str) -> tuple[str, float, int]:
        """Its guessed family, its frequency, and how many of its listed forms are of no other lemma."""
        forms = self._forms.get(lemma, ())
        family = self._guessed.family(lemma if lemma in forms or not forms else forms[0]).radical
        sure = sum({other for other, _ in self._lexicon.readings(form)} == {lemma} for form in forms)
        return family, max(map(self._zipf, [lemma, *forms])), sure
