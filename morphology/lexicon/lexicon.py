"""The reference lexicon: which words are known, and how they inflect."""

import hashlib
import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from morphology.cache import cached, digest
from morphology.errors import InputError
from morphology.lexicon.bundled import BUNDLED, version_of
from morphology.lexicon.formats import parse_tagged
from morphology.lexicon.paradigm import Entry, Paradigm
from morphology.lexicon.sheets import lines_of, read_bytes, text_of
from morphology.lexicon.volume import LAYOUT, Volume, compile_volume
from morphology.lexicon.wordlist import names_its_words, parse_word_list
from morphology.profile import Category, Profile

__all__ = ["Entry", "Lexicon", "load_lexicon", "open_volume", "unligated"]

log = logging.getLogger(__name__)

SLOW_BYTES = 2_000_000

Files = Path | str | Iterable[Path | str]


def unligated(word: str) -> str:
    """DELA spells œ and æ with two letters."""
    return word.replace("œ", "oe").replace("æ", "ae")


class Lexicon:
    """Built by `load_lexicon`. Look-ups are case-sensitive, and find *manœuvre* under *manoeuvre*."""

    def __init__(self, listed: Sequence[Volume], tagged: Sequence[Volume]) -> None:
        self._listed = tuple(listed)
        self._forms = tuple(volume.forms for volume in listed)
        self._tagged = tuple(volume for volume in tagged if volume.is_tagged())
        self.morphology_key = digest(*(volume.key for volume in self._tagged))
        self.key = digest(self.morphology_key, *(volume.key for volume in listed))
        # An analysis asks about the same few words many times over.
        self.paradigm = lru_cache(5_000)(self._paradigm)

    def __contains__(self, form: str) -> bool:
        for forms in self._forms:
            if form in forms:
                return True
        return ("œ" in form or "æ" in form) and unligated(form) in self

    def readings(self, form: str) -> list[tuple[str, Paradigm]]:
        """Each lemma that has this form, with its paradigm."""
        found = []
        for volume in self._tagged:
            if form in volume.forms:
                found += volume.readings(form)
        return self.readings(unligated(form)) if not found and ("œ" in form or "æ" in form) else found

    def readings_among(self, forms: Sequence[str]) -> dict[str, list[tuple[str, Paradigm]]]:
        """The readings of those forms that have any. Much faster than asking for each."""
        if unligated(joined := "".join(forms)) != joined:
            return {form: readings for form in forms if (readings := self.readings(form))}
        found: dict[str, list[tuple[str, Paradigm]]] = {}
        for volume in self._tagged:
            for form in filter(volume.forms.__contains__, forms):
                found.setdefault(form, []).extend(volume.readings(form))
        return found

    def entries(self, form: str) -> tuple[Entry, ...]:
        entries = set()
        for lemma, paradigm in self.readings(form):
            stem = paradigm.stem_of(lemma)
            wanted = (form if form.startswith(stem) else unligated(form))[len(stem) :]
            entries |= {Entry(form, lemma, paradigm.category, tag) for end, tag in paradigm.cells if end == wanted}
        return tuple(sorted(entries))

    def categories(self, form: str) -> frozenset[Category]:
        return frozenset([paradigm.category for _, paradigm in self.readings(form)])

    def _paradigm(self, lemma: str, category: Category) -> Paradigm | None:
        """From the first file that has the lemma."""
        for volume in self._tagged:
            if paradigm := volume.paradigm(lemma, category):
                return paradigm
        return None

    def table(self, lemma: str, category: Category) -> tuple[Entry, ...]:
        for spelling in (lemma, unligated(lemma)):
            if paradigm := self.paradigm(spelling, category):
                return paradigm.table(spelling)
        return ()

    def has(self, category: Category) -> bool:
        return any(next(volume.lexemes(category), None) for volume in self._tagged)

    def lexemes(self, category: Category) -> dict[str, Paradigm]:
        """The paradigm of each lemma of a category, in alphabetical order."""
        found = {lemma: paradigm for volume in self._tagged[::-1] for lemma, paradigm in volume.lexemes(category)}
        return {lemma: found[lemma] for lemma in sorted(found)}

    def lemmas(self, category: Category) -> list[str]:
        return list(self.lexemes(category))

    def forms(self, prefix: str = "") -> Iterator[str]:
        """Each known form with this prefix, once, in no particular order."""
        for forms in self._forms[:1]:
            yield from forms.iterkeys(prefix)
        for n, forms in enumerate(self._forms[1:], 1):
            yield from (form for form in forms.iterkeys(prefix) if not any(form in seen for seen in self._forms[:n]))

    def trigrams(self) -> Mapping[str, int]:
        """How many forms start with each run of three lower-case letters."""
        return sum((volume.trigrams() for volume in dict.fromkeys(self._listed + self._tagged)), Counter())


def load_lexicon(profile: Profile, paths: Files = (), known: Files = (), *, borrow: bool = True) -> Lexicon:
    """Open the given lexicons, or else the profile's own. The words of `known` are known, and nothing more.

    Lexicons that lack the profile's categories, as a plain word list does, only say what is known: the
    morphology is then borrowed from the profile's lexicon, unless `borrow` is false.
    """
    given = [open_volume(path) for path in _each(paths)]
    own = given or [_open_own(profile)]
    listed = [*own, *(open_volume(path, may_be_empty=True) for path in _each(known))]
    lexicon = Lexicon(listed, own)
    if given and borrow and not (lexicon.has(profile.base_category) and lexicon.has(profile.word_category)):
        return Lexicon(listed, [*own, _open_own(profile)])
    return lexicon


def _each(files: Files) -> Iterable[Path | str]:
    return [files] if isinstance(files, Path | str) else files


def _open_own(profile: Profile) -> Volume:
    """A file in the working folder that is named like a bundled lexicon must not stand in for it."""
    return _open_bundled(profile.lexicon) if profile.lexicon in BUNDLED else open_volume(profile.lexicon)


def open_volume(path: Path | str, *, may_be_empty: bool = False) -> Volume:
    if str(path) in BUNDLED and not Path(path).is_file():
        return _open_bundled(str(path))
    data = read_bytes(path)
    key = f"{LAYOUT} {hashlib.sha256(data).hexdigest()}"
    volume = cached("lexicon", key, lambda folder: _compile(folder, data, path), Volume)
    if not volume.forms and not may_be_empty:
        raise InputError(f"the lexicon {path} has no word")
    return volume


def _open_bundled(name: str) -> Volume:
    distribution, read = BUNDLED[name]

    def build(folder: Path) -> None:
        log.info("compiling the %s lexicon; this is done once", name)
        compile_volume(folder, read())

    return cached(name, f"{LAYOUT} {version_of(distribution)}", build, Volume)


def _compile(folder: Path, data: bytes, path: Path | str) -> None:
    if len(data) > SLOW_BYTES:
        log.info("compiling %s; this is done once", path)
    lines = lines_of(text_of(data, path))
    if (entries := parse_tagged(lines, path)) is not None:
        compile_volume(folder, entries)
        return
    words = parse_word_list(lines, path)
    prose = sum(word.count(" ") > 2 for word in words) > len(words) / 2
    if prose or not names_its_words(lines) or (len(lines) > 1 and not words):
        raise InputError(f"{path} is not a lexicon: give DELA, Lefff, MULTEXT or UniMorph lines, or one word a line")
    # A spreadsheet capitalises what is typed into it, and the scan looks words up in lower case.
    shouted = not any(word.islower() for word in words)
    compile_volume(folder, words=[*words, *(word.lower() for word in words if shouted)])
