"""How common a word is in a language, from the lists inside `wordfreq`."""

from functools import cache, lru_cache
from importlib.metadata import version
from pathlib import Path

from marisa_trie import BytesTrie

from morphology.cache import cached
from morphology.tries import mapped, save


class Frequencies:
    """Loading a list from `wordfreq` takes each process a second, so it is compiled once and mapped."""

    def __init__(self, languages: tuple[str, ...], size: str) -> None:
        key = f"{_wordfreq_version()} {languages} {size}"
        self._trie = cached("frequencies", key, lambda path: _compile(languages, size, path), mapped)
        self.zipf = lru_cache(10_000)(self._zipf)

    def _zipf(self, word: str) -> float:
        """The decimal logarithm of its uses in a billion words, in the language that uses it most; 0 if unlisted."""
        found = self._trie.get(word)
        return found[0][0] / 10 if found else 0.0

    def listed(self) -> list[tuple[str, float]]:
        return [(word, tenths[0] / 10) for word, tenths in self._trie.iteritems()]


@cache
def _wordfreq_version() -> str:
    return version("wordfreq")


def _compile(languages: tuple[str, ...], size: str, path: Path) -> None:
    import wordfreq

    files = wordfreq.available_languages(size)
    tenths: dict[str, int] = {}
    for language in files.keys() & set(languages):
        for centibels, words in enumerate(wordfreq.read_cBpack(files[language])):
            zipf = round(90 - centibels / 10)
            tenths.update({word: zipf for word in words if word.isalpha() and tenths.get(word, 0) < zipf})
    save(BytesTrie((word, bytes([zipf])) for word, zipf in tenths.items()), path)
