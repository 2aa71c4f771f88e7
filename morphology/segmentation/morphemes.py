"""Cut a word by its history: its lemma, then each base that the analyser finds, down to a root."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import pairwise

from morphology.formation.analyser import Analyser, Reading, bases_among, likeliest_lexeme
from morphology.formation.derivation import Derivation, Lexeme, Process
from morphology.formation.pairs import Pair
from morphology.guesser.analysis import OPEN_CLASSES
from morphology.guesser.guesser import Guesser
from morphology.lexicon.frequencies import Frequencies
from morphology.lexicon.lexicon import Lexicon
from morphology.lexicon.paradigm import Paradigm, shared_length
from morphology.lexicon.tags import features_of
from morphology.profile import Category, Profile
from morphology.segmentation.segments import Segmentation, cut_like
from morphology.segmentation.spelling import analysable, fold, lower, normal

SURE_ENOUGH = 0.55
"""The probability of having a base from which a word is cut."""
WORTH_WEIGHING = 0.15
"""The probability from which a nearer base is taken before the likeliest."""
SHORTEST_ROOT = 3
SHORTEST_NEW_SUFFIX = 3
"""Of one that the profile does not list. Fewer letters are mostly a variant spelling, as in *smalah*."""
MOST_WORDS = 10
"""Of a phrase whose words are cut one by one."""
_MODELS = 12


@dataclass(frozen=True, slots=True)
class Analysis:
    segmentation: Segmentation
    """Its base is the lemma of the root."""
    morphemes: tuple[str, ...]
    """Each as a dictionary writes it, however the word spells it: *ré*, *affleurer*, *ment*."""


@dataclass(frozen=True, slots=True)
class _Built:
    """A lemma, by its parts."""

    prefixes: tuple[str, ...]
    root: str
    suffixes: tuple[str, ...]
    cuts: tuple[int, ...] = ()
    """Where each suffix begins in the lemma."""


class LexicalSegmenter:
    def __init__(self, lexicon: Lexicon, profile: Profile, pairs: Iterable[Pair] = ()) -> None:
        self._lexicon, self._profile = lexicon, profile
        self._analyser, self._guesser = Analyser(lexicon, profile, pairs), Guesser(lexicon, profile)
        self._zipf = Frequencies((profile.language,), "best").zipf
        self._readings = lru_cache(5_000)(self._analyser.readings)
        self._models = cache(self._commonest_paradigms)
        self._suffixes = {one for category in OPEN_CLASSES for one in profile.suffixes_of(category)}
        self._suffixes.update(filter(None, [profile.infinitive_ending]))

    def analyse(self, word: str) -> Analysis:
        word = normal(word)
        if not analysable(word):
            parts = word.split() if word.count(" ") < MOST_WORDS else []
            morphemes = [one for part in parts for one in self.analyse(part).morphemes] if len(parts) > 1 else [word]
            return Analysis(Segmentation(word, (), lower(word), ()), tuple(morphemes))
        form = lower(word)
        readings = self._analyser.readings(form, capital=word[0].isupper())
        lexeme = likeliest_lexeme(readings)
        # Lexicons also list some plurals as lemmas, such as *chevaux*.
        singulars = (one.lexeme for one in readings if one.lexeme.category is lexeme.category is Category.NOUN)
        if form in self._lexicon and lexeme.lemma == form:
            lexeme = next((one for one in singulars if self._zipf(one.lemma) > self._zipf(form)), lexeme)
        built = self._build(lexeme, readings, (lexeme.lemma,))
        if word[0].isupper() and form not in self._lexicon and not (built.prefixes or built.suffixes):
            # A name keeps its capital, and only a plural is taken off.
            name = word.removesuffix(self._profile.plural) if form == lexeme.lemma + self._profile.plural else word
            plural = (word[len(name) :],) if name != word else ()
            return Analysis(Segmentation(word, (), lower(name), plural), (name, *plural))
        endings = self._inflection(form, lexeme)
        morphemes = [*(one.rstrip("-") for one in built.prefixes), built.root, *built.suffixes, *endings]
        return Analysis(self._cut(word, lexeme, built, endings), tuple(morphemes))

    def _build(self, lexeme: Lexeme, readings: list[Reading], above: tuple[str, ...]) -> _Built:
        """`above` holds the lemmas that led here, so that given pairs cannot lead round in a circle."""
        lemma = lexeme.lemma
        base = _nearest_base(lemma, bases_among([one for one in readings if one.lexeme.lemma == lemma]))
        if not base or len(base.lemma) < SHORTEST_ROOT or base.lemma in above:
            return _Built((), lemma, ())
        if base.process is Process.CONVERSION and any(one == lemma for one, _ in self._lexicon.readings(base.lemma)):
            # The base is also a form of the word, so nothing tells which came first: *laver* is not from *lave*.
            return _Built((), lemma, ())
        inner = self._build_base(Lexeme(base.lemma, base.pos), above)
        if base.process in (Process.PREFIX, Process.COMPOUND):
            return self._prefixed(lemma, base, inner)
        return self._suffixed(lexeme, base, inner)

    def _prefixed(self, lemma: str, base: Derivation, inner: _Built) -> _Built:
        if not lemma.endswith(base.lemma):
            # A prefix has made a verb of a noun, as in *désosser*.
            start = len(base.affix) - 1
            cuts = (
                *(start + cut for cut in inner.cuts),
                start + shared_length(fold(lemma[start:]), fold(base.lemma)),
            )
            return _Built(
                (lemma[:start], *inner.prefixes),
                inner.root,
                (*inner.suffixes, self._profile.infinitive_ending),
                cuts,
            )
        first = lemma.removesuffix(base.lemma)
        parts = [part + "-" for part in first.split("-")[:-1]] if first.endswith("-") else [first]
        return _Built(
            (*parts, *inner.prefixes), inner.root, inner.suffixes, tuple(len(first) + cut for cut in inner.cuts)
        )

    def _suffixed(self, lexeme: Lexeme, base: Derivation, inner: _Built) -> _Built:
        lemma = lexeme.lemma
        suffix = self._suffix(lexeme, base)
        if suffix not in self._suffixes and len(suffix) < SHORTEST_NEW_SUFFIX:
            return inner if lemma == base.lemma else _Built((), lemma, ())
        shared = shared_length(fold(lemma), fold(base.lemma))
        lost = len(base.lemma) - shared
        if inner.suffixes and base.pos is not Category.VERB and 2 * lost > len(inner.suffixes[-1]) > 2:
            # It replaces the base's own suffix: *cyclabiliser* does not hold the *-ité* of *cyclabilité*.
            inner = replace(inner, suffixes=inner.suffixes[:-1], cuts=inner.cuts[:-1])
        written = base.affix[1:] or suffix
        cut = len(lemma) - len(written) if lemma.endswith(written) else shared
        return _Built(
            inner.prefixes, inner.root, (*inner.suffixes, suffix), (*(one for one in inner.cuts if one < cut), cut)
        )

    def _build_base(self, base: Lexeme, above: tuple[str, ...]) -> _Built:
        if not base.lemma.islower():
            is_name = base.lemma in self._lexicon or self._zipf(base.lemma.lower()) > 0
            return _Built((), base.lemma if is_name else base.lemma.lower(), ())
        return self._build(base, self._readings(base.lemma), (*above, base.lemma))

    def _suffix(self, word: Lexeme, base: Derivation) -> str:
        usual = self._profile.suffixes_of(word.category)
        suffix = base.affix[1:] or word.lemma[shared_length(word.lemma, base.lemma) :]
        if base.process is Process.CONVERSION and word.category is Category.VERB:
            # *Catégoriser* adds *-iser* to its noun, and *klaxonner* only *-er*.
            added = (one for one in usual if word.lemma.endswith(one) and not base.lemma.rstrip("e").endswith(one[:2]))
            plain = self._profile.infinitive_ending
            return max(added, key=len, default=plain if word.lemma.endswith(plain) else "")
        if suffix and suffix not in usual:
            # What the lexicon's rule adds may begin with a respelling of the base, or leave a letter to it.
            alike = (one for one in usual if word.lemma.endswith(one) and 1 < len(one) <= len(suffix) + 1)
            suffix = max(alike, key=len, default=suffix)
        # The *e* of *affleurement* is that of *affleurer*.
        return (
            suffix[1:]
            if suffix[1:] in usual and len(suffix) > 4 and suffix[0] == self._profile.infinitive_ending[:1]
            else suffix
        )

    def _inflection(self, form: str, lexeme: Lexeme) -> tuple[str, ...]:
        """The endings that the commonest paradigm of its kind has in the same cell."""
        lemma, category = lexeme
        if form == lemma:
            return ()
        own = self._lexicon.paradigm(lemma, category) or next(
            (
                one.paradigm
                for one in self._guesser.guess_lemma(lemma, category, 0)
                if form in one.paradigm.forms(lemma)
            ),
            None,
        )
        table = own.table(lemma) if own else ()
        tag = next((entry.tag for entry in table if entry.form == form), None)
        lemma_tag = next((entry.tag for entry in table if entry.form == lemma and entry.tag != tag), None)
        kind = (
            lemma[-len(self._profile.infinitive_ending) :]
            if category is Category.VERB and self._profile.infinitive_ending
            else ""
        )
        models = ({cell: ending for ending, cell in reversed(one.cells)} for one in self._models(category, kind))
        fitting = [one for one in models if one.get(tag or "") and lemma_tag in one]
        if not (tag and lemma_tag and fitting):
            return tuple(filter(None, [form[shared_length(form, lemma) :]]))
        spelt = [one for one in fitting if form.endswith(one[tag])]
        if category is Category.VERB:
            return _parts((spelt or fitting)[0], tag, "")
        # The commonest adjectives have one form for both genders, which would hide the *e* of *trouvées*.
        added = len(form) - len(lemma)
        gendered = (one for one in spelt if len(set(one.values())) > 2)
        endings = next((one for one in gendered if len(one[tag]) - len(one[lemma_tag]) == added), fitting[0])
        parts = _parts(endings, tag, endings[lemma_tag])
        # An irregular plural keeps its own mark.
        return (*parts[:-1], form[-1]) if parts[-1:] == (self._profile.plural,) and form[-1] == "x" else parts

    def _commonest_paradigms(self, category: Category, ending: str) -> list[Paradigm]:
        paradigms = Counter(one for lemma, one in self._lexicon.lexemes(category).items() if lemma.endswith(ending))
        return [one for one, _ in paradigms.most_common(_MODELS) if one.ending in (ending, "")]

    def _cut(self, word: str, lexeme: Lexeme, built: _Built, endings: tuple[str, ...]) -> Segmentation:
        """The word's own letters. Those that only respell a morpheme stay with it."""
        form, start = lower(word), sum(map(len, built.prefixes))
        end, cuts = len(form), []
        for ending in reversed(endings):
            if form[:end].endswith(ending):
                cuts.append(end := end - len(ending))
        infinitive = self._profile.infinitive_ending
        if lexeme.category is Category.VERB and form == lexeme.lemma and infinitive and form.endswith(infinitive):
            cuts.append(end := end - len(infinitive))
        places = sorted(
            {cut for cut in (*cuts, *(one for one in built.cuts if one < end)) if start + 1 < cut < len(word)}
        )
        suffixes = tuple(word[left:right] for left, right in zip(places, [*places[1:], len(word)], strict=False))
        prefixes = cut_like(word, built.prefixes) if start < len(word) - 1 else ()
        return Segmentation(word, prefixes, lower(built.root), suffixes)


def _nearest_base(lemma: str, bases: list[Derivation]) -> Derivation | None:
    """One step at a time: *resentingly* comes from *resenting* before it comes from *resent*."""
    if sum(base.score for base in bases) < SURE_ENOUGH or bases[0].score < 2 * WORTH_WEIGHING:
        return None
    if bases[0].process is not Process.SUFFIX:
        return bases[0]
    others = (one for one in bases[1:] if one.process is Process.CONVERSION or lemma.startswith(one.lemma))
    likely = [bases[0], *(one for one in others if one.score >= WORTH_WEIGHING)]
    return max(likely, key=lambda one: (shared_length(lemma, one.lemma), one.process is Process.CONVERSION))


def _parts(endings: dict[str, str], tag: str, of_lemma: str) -> tuple[str, ...]:
    """Gender and number are morphemes of their own, as in *-é-e-s*. Tense and person are one."""
    whole = endings[tag]
    if not any(features.gender or (features.number and not features.person) for features in features_of(tag)):
        return (whole,)
    nominal = {ending for cell, ending in endings.items() if not any(one.person for one in features_of(cell))}
    start = len(of_lemma) if whole.startswith(of_lemma) else 0
    cuts = sorted({start, *(len(one) for one in nominal if whole.startswith(one) and len(one) > start)})
    return tuple(whole[left:right] for left, right in pairwise(cuts))
