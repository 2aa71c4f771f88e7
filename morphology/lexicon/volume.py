"""One lexicon file, compiled into two tries that every process maps instead of loading.

`forms` holds the bare forms. `index` holds tab-separated records, found by their first fields:

    F form stem-length paradigm     L category lemma paradigm     P paradigm json     T json of trigram counts
"""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from marisa_trie import Trie

from morphology.lexicon.formats import Line
from morphology.lexicon.paradigm import Paradigm
from morphology.profile import Category
from morphology.tries import mapped_keys

LAYOUT = 1
"""Part of every cache key: raise it when the readers or the records change."""


class Volume:
    def __init__(self, folder: Path) -> None:
        self.key = folder.name
        self.forms = mapped_keys(folder / "forms")
        self._index = mapped_keys(folder / "index")
        self._paradigms: dict[str, Paradigm] = {}

    def readings(self, form: str) -> list[tuple[str, Paradigm]]:
        """Each lemma that has this form, with its paradigm."""
        found = []
        for record in self._index.keys(f"F{form}\t"):
            _, length, number = record.split("\t")
            paradigm = self._paradigm(number)
            found.append((form[: int(length)] + paradigm.ending, paradigm))
        return found

    def paradigm(self, lemma: str, category: Category) -> Paradigm | None:
        records = self._index.keys(f"L{category}\t{lemma}\t")
        return self._paradigm(records[0].rpartition("\t")[2]) if records else None

    def lexemes(self, category: Category) -> Iterator[tuple[str, Paradigm]]:
        for record in self._index.iterkeys(f"L{category}\t"):
            _, lemma, number = record.split("\t")
            yield lemma, self._paradigm(number)

    def is_tagged(self) -> bool:
        return next(self._index.iterkeys("L"), None) is not None

    def trigrams(self) -> Counter[str]:
        return Counter(json.loads(self._index.keys("T")[0][1:]))

    def _paradigm(self, number: str) -> Paradigm:
        if (paradigm := self._paradigms.get(number)) is None:
            category, ending, cells = json.loads(self._index.keys(f"P{number}\t")[0].partition("\t")[2])
            paradigm = self._paradigms[number] = Paradigm(Category(category), ending, tuple(map(tuple, cells)))
        return paradigm


def compile_volume(folder: Path, lines: Iterable[Line] = (), words: Iterable[str] = ()) -> None:
    """Write tagged entries, or bare words. Entries of several words are left out: no token can match them."""
    forms = set(words)
    tables: defaultdict[tuple[str, Category], list[tuple[str, str]]] = defaultdict(list)
    for form, lemma, category, tags in lines:
        if " " not in form and "\t" not in form + lemma:
            forms.add(form)
            table = tables[lemma, category]
            for tag in tags:
                table.append((form, tag))
    folder.mkdir()
    _save(folder / "forms", forms)
    _save(folder / "index", _records(tables, forms))


def _records(tables: dict[tuple[str, Category], list[tuple[str, str]]], forms: set[str]) -> Iterator[str]:
    numbers: dict[Paradigm, int] = {}
    while tables:
        (lemma, category), table = tables.popitem()
        paradigm = Paradigm.induce(lemma, category, table)
        number = numbers.setdefault(paradigm, len(numbers))
        yield f"L{category}\t{lemma}\t{number}"
        tail = f"\t{len(lemma) - len(paradigm.ending)}\t{number}"
        yield from {f"F{form}{tail}" for form, _ in table}
    for paradigm, number in numbers.items():
        yield f"P{number}\t{json.dumps([paradigm.category, paradigm.ending, paradigm.cells])}"
    starts = Counter([form[:3] for form in forms])
    trigrams = {start: count for start, count in starts.items() if len(start) == 3 and start.isalpha()}
    yield "T" + json.dumps({start: trigrams[start] for start in sorted(trigrams) if start == start.lower()})


def _save(path: Path, keys: Iterable[str]) -> None:
    # Written by Python, so that a full disk is an OSError.
    path.write_bytes(Trie(keys, num_tries=1).tobytes())
