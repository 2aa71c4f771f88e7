"""Families from a lexicon: forms join their lemma, and each lemma joins at most one base, so a family is a tree."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import log

from morphology.families.forest import Forest, Merge, Partition, Step
from morphology.families.links import Link, Links, weights_for
from morphology.formation.analyser import Analyser
from morphology.guesser.guesser import Guesser
from morphology.lexicon.foreign import foreign_among
from morphology.lexicon.frequencies import Frequencies
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Category, Profile
from morphology.progress import Progress, silent, tracked
from morphology.segmentation.spelling import analysable, by_length, lower, normal

CAUTION = 0.58
"""The log-odds that a link needs, for each factor of e in the words that it would bring together."""
WORTH_FOLLOWING = 1.0
"""The log-odds from which a base that the list lacks is analysed in its turn."""


class LexicalFamilies:
    def __init__(self, guessed: Forest, lexicon: Lexicon, profile: Profile, *, prefixes: bool = True) -> None:
        """`guessed` holds the families that the word list gives by itself."""
        self._guessed, self._lexicon, self._profile, self._prefixes = guessed, lexicon, profile, prefixes
        self._zipf = Frequencies((profile.language,), "best").zipf
        self._weights = weights_for(profile.language)
        self._analyser, self._guesser = Analyser(lexicon, profile), Guesser(lexicon, profile)

    def forest(self, words: Sequence[str], pairs: Iterable[tuple[str, str]], progress: Progress = silent) -> Forest:
        forms = self.lemmas(words)
        merges = [Merge(Step.INFLECTION, lemma, form) for lemma, own in forms.items() for form in own if form != lemma]
        lemma_of = {form: lemma for lemma, own in forms.items() for form in own}
        confirmed = sorted({(normal(base), normal(word)) for base, word in pairs})
        sure = [Merge(Step.PAIR, lemma_of.get(base, base), lemma_of.get(word, word)) for base, word in confirmed]
        scored = sorted(((self._log_odds(link), link) for link in self.links(forms, progress)), key=lambda one: -one[0])
        likely = (Merge(Step.DERIVATION, link.base, link.word, link.affix, odds) for odds, link in scored)
        derivations = _tree_of([*sure, *likely, *self._among_unknown(forms)], forms)
        derived = {merge.right for merge in derivations}
        return Forest(words, merges + derivations, lambda word: word not in forms or word in derived)

    def lemmas(self, words: Iterable[str]) -> dict[str, list[str]]:
        """The words, by lemma. One that the lexicon lacks is its own, unless it is a form of a listed noun or verb."""
        forms: dict[str, list[str]] = defaultdict(list)
        listed = set(words)
        of_new_verbs = self._forms_of_new_verbs(listed)
        for word in sorted(listed):
            spelling = word if word in self._lexicon and lower(word) not in listed else lower(word)
            lemmas = {lemma for lemma, _ in self._lexicon.readings(spelling)}
            if not lemmas and spelling in of_new_verbs:
                forms[of_new_verbs[spelling]].append(word)
            elif spelling in lemmas or not lemmas:
                singular = spelling.removesuffix(self._profile.plural)
                is_plural = not lemmas and singular in listed and singular not in self._lexicon
                forms[singular if is_plural else spelling].append(word)
            else:
                family = self._guessed.family(word)
                forms[max(lemmas, key=lambda one: (one in family.words, self._zipf(one), one))].append(word)
        return dict(forms)

    def links(self, forms: Mapping[str, Sequence[str]], progress: Progress = silent) -> Iterator[Link]:
        """Those of the lemmas, and of their likely bases, through which two listed words may be related."""
        links = Links(forms, self._guessed, self._analyser, self._lexicon, self._profile)
        met = set(forms)
        pending = sorted(filter(analysable, met - self._foreign(forms)))
        while pending:
            found = [
                link
                for one in tracked(pending, "Finding bases", progress)
                for link in links.of(one, prefixes=self._prefixes)
            ]
            yield from found
            pending = sorted(
                {link.base for link in found if link.base not in met and self._log_odds(link) > WORTH_FOLLOWING}
            )
            met.update(pending)

    def _forms_of_new_verbs(self, words: Iterable[str]) -> dict[str, str]:
        ending = self._profile.infinitive_ending
        unknown = {word for word in words if ending and word.endswith(ending) and word not in self._lexicon}
        return {
            form: verb
            for verb in sorted(filter(str.islower, unknown - self._foreign(unknown)))
            for guess in self._guesser.guess_lemma(verb, Category.VERB)[:1]
            for form in guess.paradigm.forms(verb)
        }

    def _foreign(self, lemmas: Iterable[str]) -> set[str]:
        return foreign_among((lemma for lemma in lemmas if lemma not in self._lexicon), self._profile)

    def _log_odds(self, link: Link) -> float:
        return sum([self._weights.get(name, 0.0) * value for name, value in link.features.items()])

    def _among_unknown(self, forms: Mapping[str, Sequence[str]]) -> Iterator[Merge]:
        """The lexicon says nothing of how its unknown words are related, so there the guessed families stand."""
        firsts: dict[str, str] = {}
        for lemma in sorted((lemma for lemma in forms if lemma not in self._lexicon), key=by_length):
            first = firsts.setdefault(f"{self._guessed.family(forms[lemma][0]).radical} {lemma[:3]}", lemma)
            if first != lemma:
                yield Merge(Step.SIGNATURE, first, lemma)


def _tree_of(merges: Iterable[Merge], forms: Mapping[str, Sequence[str]]) -> list[Merge]:
    """Take them in order. A wrong link between large families spoils many words, so it needs better odds."""
    partition, sizes = Partition(), Counter({lemma: len(own) for lemma, own in forms.items()})
    derived, taken = set(), []
    for merge in merges:
        left, right = partition.find(merge.left), partition.find(merge.right)
        is_likely = merge.score is None or merge.score > CAUTION * log(max(sizes[left] + sizes[right], 2))
        if is_likely and (merge.step is Step.PAIR or merge.right not in derived) and partition.join(left, right):
            sizes[left] += sizes[right]
            derived.add(merge.right)
            taken.append(merge)
    return taken
