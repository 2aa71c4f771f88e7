"""Which forms must be judged together, because they may be one lexeme."""

import re

from morphology.profile import Profile
from morphology.spelling import skeleton

SHORTEST, AFTER_A_PREFIX = 4, 3
"""Letters. They keep the groups small when a whole word is made of those that inflections have."""


class Stems:
    """A stem is what inflection, accents and hyphens leave of a form. A form's lemma always has the form's stem."""

    def __init__(self, profile: Profile) -> None:
        self._plural, self._uninflected = profile.plural, profile.uninflected
        prefixes = profile.prefixes + profile.combining_forms
        self._prefixes = re.compile("|".join(map(re.escape, sorted(map(skeleton, prefixes), key=len, reverse=True))))
        self._named = frozenset(prefixes)
        self._parts = re.compile("[^-]+-")

    def __call__(self, form: str) -> str:
        bare = skeleton(self._parts.sub(self._singular, form).rstrip(self._plural))
        prefix = found[0] if (found := self._prefixes.match(bare)) else ""
        return bare[: max(len(self._uninflected(bare)), SHORTEST, len(prefix) + AFTER_A_PREFIX)]

    def _singular(self, part: re.Match[str]) -> str:
        """Both parts of *députés-maires* inflect."""
        word = part[0][:-1]
        return word if word in self._named else word.rstrip(self._plural)
