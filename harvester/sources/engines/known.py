"""What the lexicon tells the fan-out: where to look first, and which words to leave out."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import takewhile

from harvester.settings.targets import Targets
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Profile
from morphology.spelling import unaccented

TRIGRAM = 3


class KnownWords:
    """The lexicon's words that have a wanted affix."""

    def __init__(self, lexicon: Lexicon, profile: Profile, targets: Targets) -> None:
        self.lexicon = lexicon
        self.everything = targets.everything
        # An engine that cannot list its words is asked for the affixes that make most new ones.
        suffixes = dict.fromkeys(targets.suffixes + profile.productive_suffixes * targets.everything)
        self.prefixes = tuple(dict.fromkeys(targets.prefixes + profile.prefixes * targets.everything))
        self.suffixes = {suffix + number: suffix for number in ("", profile.plural) for suffix in suffixes}
        """The suffix of each ending, singulars first."""
        endings = tuple(self.suffixes)
        self._prefixes, self._productive = profile.prefixes, profile.productive_suffixes
        plain, spelt = tuple(map(unaccented, endings)), ((unaccented(form), form) for form in lexicon.forms())
        self._words = sorted(word for word in spelt if word[0].endswith(plain))
        self._derived = Counter(form[:TRIGRAM] for _, form in self._words if form.endswith(endings))

    def matching(self, prefix: str, ending: str, *, fold_accents: bool = False) -> list[str]:
        """Those that `prefix*ending` finds, shortest first."""
        if not ending:
            # An engine reads *anti-vax* as two words, so the prefix by itself is never left out.
            return sorted(
                set(filter(str.isalpha, self.lexicon.forms(prefix))) - {*self.prefixes},
                key=lambda form: (len(form), form),
            )
        # An index that folds accents has each word both ways, so `deme*age` finds *déménagé*.
        found = (
            form
            for form in self._starting(unaccented(prefix))
            for term in ({form, unaccented(form)} if fold_accents else [form])
            if term.startswith(prefix) and term.endswith(ending)
        )
        return sorted(set(found), key=lambda form: (len(form), form))

    def likeliest_first(self, trigrams: Iterable[str]) -> list[str]:
        """Productive prefixes lead, in the profile's order; then the trigrams that begin most known derived words."""

        def unlikelihood(trigram: str) -> tuple[int, int, str]:
            ranks = (rank for rank, prefix in enumerate(self._prefixes) if trigram.startswith(prefix[:TRIGRAM]))
            return next(ranks, len(self._prefixes)), -self._derived[trigram], trigram

        return sorted(trigrams, key=unlikelihood)

    def rarity(self, ending: str) -> int:
        """About how many times fewer new words have it than have a productive suffix in the singular."""
        suffix = self.suffixes[ending]
        is_productive = any(one.endswith(suffix) for one in self._productive)
        return (1 if is_productive else 5) * (1 if ending == suffix else 4)

    def next_letters(self, prefix: str) -> set[str]:
        """The letters that follow a prefix in the lexicon."""
        return {letter for form in self.lexicon.forms(prefix) if (letter := form[len(prefix) :][:1]).islower()}

    def _starting(self, start: str) -> Iterator[str]:
        following = (self._words[at] for at in range(bisect_left(self._words, (start,)), len(self._words)))
        return (form for _, form in takewhile(lambda word: word[0].startswith(start), following))
