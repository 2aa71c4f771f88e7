"""The words of a Hunspell dictionary, with their affixes applied.

Hunspell's own look-up accepts any hyphenated word whose parts it knows, and must load its files in every process.
Listing the forms once avoids both. Compounding rules are not applied.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from morphology.decoding import decode
from morphology.errors import InputError
from morphology.lexicon.sheets import read_bytes

MAX_FORMS = 20_000_000

_ENTRY = re.compile(r"((?:\\/|[^/\s])+)(?:/(\S+))?")


class _Affix(NamedTuple):
    removed: str
    added: str
    condition: re.Pattern[str]
    further: tuple[str, ...]
    """The flags of the affixes that may go on top of this one."""


def is_hunspell(path: Path) -> bool:
    return path.suffix.lower() in (".dic", ".aff") and all(file.is_file() for file in files_of(path))


def files_of(path: Path) -> tuple[Path, Path]:
    """The affixes and the words. `path` names either, and the extensions may be in capitals."""
    affixes, words = (
        next(filter(Path.is_file, map(path.with_suffix, (end, end.upper()))), path.with_suffix(end))
        for end in (".aff", ".dic")
    )
    return affixes, words


def hunspell_forms(path: Path) -> Iterator[str]:
    affixes, words = files_of(path)
    saved = read_bytes(affixes)
    declared = re.search(rb"^(?:\xef\xbb\xbf)?SET +(\S+)", saved, re.MULTILINE)
    encoding = declared[1].decode(errors="replace") if declared else None
    try:
        rules = _Rules(decode(saved, encoding))
        total = 0
        for line in decode(read_bytes(words), encoding).splitlines()[1:]:
            if entry := _ENTRY.match(line):
                forms = rules.forms(entry[1], rules.flags(entry[2] or ""))
                if (total := total + len(forms)) > MAX_FORMS:
                    raise InputError(f"{path} has more than {MAX_FORMS:,} forms: give a list of its lemmas instead")
                yield from forms
    except (re.error, IndexError) as error:
        raise InputError(f"{affixes} is not a Hunspell affix file: {error}") from None
    if not total:
        raise InputError(f"the dictionary {words} has no word")


class _Rules:
    def __init__(self, text: str) -> None:
        rows = [line.split() for line in text.splitlines() if line.strip()]
        self._settings = {row[0]: row[1] for row in rows if len(row) > 1}
        self._aliases = [row[1] for row in rows if row[0] == "AF"][1:]
        self._affixes: dict[str, dict[str, list[_Affix]]] = {"PFX": defaultdict(list), "SFX": defaultdict(list)}
        declared = set()
        for kind, flag, removed, added, *rest in (row for row in rows if row[0] in self._affixes and len(row) > 3):
            added, _, further = added.partition("/")
            # The first row of a flag is its heading. An elision or a possessive makes no other word.
            if (kind, flag) in declared and not re.search("['’]", added):
                condition = rest[0].replace("-", r"\-") if rest else "."
                pattern = re.compile(condition if kind == "PFX" else f"(?:{condition})$")
                affix = _Affix(removed.removeprefix("0"), added.removeprefix("0"), pattern, self.flags(further))
                self._affixes[kind][flag].append(affix)
            declared.add((kind, flag))

    def flags(self, written: str) -> tuple[str, ...]:
        if self._aliases and written.isdigit():
            written = self._aliases[int(written) - 1]
        if (kind := self._settings.get("FLAG")) == "num":
            return tuple(written.split(","))
        return tuple(re.findall("..", written) if kind == "long" else written)

    def forms(self, stem: str, flags: tuple[str, ...]) -> list[str]:
        if self._settings.get("FORBIDDENWORD") in flags or self._settings.get("ONLYINCOMPOUND") in flags:
            return []
        once = list(self._suffixed(stem, flags))
        every = [(stem, flags), *once, *(twice for form, further in once for twice in self._suffixed(form, further))]
        forms = [form for form, own in every if self._settings.get("NEEDAFFIX") not in own]
        prefixes = [prefix for flag in flags for prefix in self._affixes["PFX"].get(flag, ())]
        return forms + [
            prefix.added + form.removeprefix(prefix.removed)
            for prefix in prefixes
            for form in forms
            if prefix.condition.match(form)
        ]

    def _suffixed(self, stem: str, flags: tuple[str, ...]) -> Iterator[tuple[str, tuple[str, ...]]]:
        for flag in flags:
            for suffix in self._affixes["SFX"].get(flag, ()):
                if stem.endswith(suffix.removed) and suffix.condition.search(stem):
                    yield stem.removesuffix(suffix.removed) + suffix.added, suffix.further
