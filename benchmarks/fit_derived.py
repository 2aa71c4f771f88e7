"""Fit the score of the words that have no wanted suffix, write it to filters/scoring/derived.toml, and measure it.

python -m benchmarks.fit_derived DATA [WORK]

The harvests are kept in the folder WORK, if one is given, and only judged again on the next run.
"""

import json
import random
import sqlite3
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.fit_score import Example, fit, write_weights
from benchmarks.formation import is_aside
from benchmarks.labelled import SENTENCES, FormLabel, read_forms, webaffix
from filters.reason import Reason
from filters.scoring.features import FEATURES
from filters.scoring.score import DERIVED_FILE, contributions_of, probability
from morphology import load_lexicon, load_profile
from morphology.lexicon.dictionaries import load_dictionary
from morphology.lexicon.frequencies import Frequencies

DRAWN = 900
LONE_WORDS_WEIGH = 90
"""The lone coinages, and the lone typos, each in labelled words. The labels have few of either."""
SHRINKAGE = 0.25
IN_FAVOUR = {"in-use", "base-on-page", "rare-base-on-page", "repeated", "in-prose", "inflected"}
"""Features that an explanation could not show as speaking against a word."""

IN_A_SENTENCE = {
    "N": tuple(one for one in SENTENCES if "{}s" not in one),
    "J": ("Il trouve ce projet très {} et le dit.", "C'est un discours {} que nous avons entendu."),
    "V": ("Il va falloir {} tout cela avant lundi.", "Elle a décidé de {} sans attendre."),
    "R": ("Il a répondu {} à toutes les questions.",),
}


class Judged(NamedTuple):
    suffix: str
    reason: str
    score: float
    features: dict[str, float]

    def rescored(self, weights: Mapping[str, float]) -> float:
        if self.reason or self.suffix:
            return self.score
        return probability(sum(contributions_of(self.features, weights, frozenset(Reason)).values()))


def coinages(data: Path, *, aside: bool) -> dict[str, str]:
    """Words of MorphyNet that neither the lexicon nor the dictionary has, on a common base, with their category."""
    profile, labelled = load_profile(), {label.form for label in read_forms(data)}
    lexicon, dictionary, zipf = load_lexicon(profile), load_dictionary(profile), Frequencies(("fr",), "best").zipf
    found = {}
    for line in (data / "lexicons/fra.derivational.v1.tsv").read_text(encoding="utf-8").splitlines():
        base, word, _, category, *_ = line.split("\t")
        is_new = word not in lexicon and word not in dictionary and word not in labelled and word.islower()
        if is_new and " " not in word and category in IN_A_SENTENCE and zipf(base) >= 3 and is_aside(word) == aside:
            found[word] = category
    return dict(random.Random(0).sample(sorted(found.items()), DRAWN))


def typos(*, aside: bool) -> dict[str, str]:
    """Known words with a letter lost, doubled, moved or replaced."""
    draw, lexicon, found = random.Random(int(aside)), load_lexicon(load_profile()), {}
    common = sorted(word for word, zipf in Frequencies(("fr",), "best").listed() if zipf >= 3 and len(word) > 6)
    while len(found) < DRAWN:
        word = draw.choice(common)
        at = draw.randrange(1, len(word) - 2)
        middle = draw.choice(
            [word[at + 1], word[at] * 2 + word[at + 1], word[at + 1] + word[at], draw.choice("aeinrst") + word[at + 1]]
        )
        codes = [
            code
            for category in lexicon.categories(word)
            if (code := {"noun": "N", "adjective": "J", "verb": "V"}.get(category))
        ]
        if codes and (typo := word[:at] + middle + word[at + 2 :]) not in lexicon:
            found[typo] = min(codes)
    return found


def harvested(source: Path, db: Path) -> dict[str, Judged]:
    webaffix(*(["rejudge"] if db.exists() else ["harvest", source, "--words", "derived"]), "--db", db)
    with closing(sqlite3.connect(db)) as opened:
        rows = opened.execute("SELECT form, suffix, reason, score, verdict FROM forms JOIN words USING (word)")
        return {form: Judged(*row, json.loads(verdict)["features"]) for form, *row, verdict in rows}


def alone(words: Mapping[str, str], folder: Path) -> list[Judged]:
    """Each in one sentence, on a page of its own."""
    folder.mkdir(exist_ok=True)
    for number, (word, category) in enumerate(words.items()):
        sentences = IN_A_SENTENCE[category]
        (folder / f"{number}.txt").write_text(sentences[number % len(sentences)].format(word), encoding="utf-8")
    found = harvested(folder, folder.with_suffix(".db"))
    return [found.get(word, Judged("", "unmet", 0.0, {})) for word in words]


def examples(judged: Iterable[Judged], is_derived: bool, weight: float) -> list[Example]:
    return [(one.features, is_derived, weight) for one in judged if not (one.reason or one.suffix)]


def report(title: str, labels: list[FormLabel], score: Callable[[str], float]) -> None:
    kept = [label.is_derived for label in labels if score(label.form) >= 0.5]
    real = sum(label.is_derived for label in labels)
    print(f"{title}: precision {100 * sum(kept) / len(kept):.1f}, recall {100 * sum(kept) / real:.1f} of {real}")


def main(data: Path, work: Path) -> None:
    pages, labels = harvested(data / "pages", work / "pages.db"), read_forms(data)
    fitted = [
        example
        for label in labels
        if label.form in pages and not label.aside
        for example in examples([pages[label.form]], label.is_derived, 1.0)
    ]
    fitted += examples(alone(coinages(data, aside=False), work / "coinages"), True, LONE_WORDS_WEIGH / DRAWN)
    fitted += examples(alone(typos(aside=False), work / "typos"), False, LONE_WORDS_WEIGH / DRAWN)
    write_weights(weights := fit(fitted, SHRINKAGE, FEATURES.keys() - IN_FAVOUR), DERIVED_FILE, "fit_derived")

    def score(form: str) -> float:
        return pages[form].rescored(weights) if form in pages else 0.0

    report("All sites", labels, score)
    report("Sites kept aside", [label for label in labels if label.aside], score)
    for tenth in range(10):
        band = [label.is_derived for label in labels if min(int(10 * score(label.form)), 9) == tenth]
        print(f"  scored from 0.{tenth}: {100 * sum(band) / max(len(band), 1):.0f} % of {len(band)} are derived")
    for name, words in (("coinages", coinages(data, aside=True)), ("typos", typos(aside=True))):
        kept = sum(one.rescored(weights) >= 0.5 for one in alone(words, work / f"other-{name}"))
        print(f"Other lone {name}: {100 * kept / DRAWN:.1f} % of {DRAWN} are kept")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3) or not Path(sys.argv[1], "forms-labels.tsv").is_file():
        sys.exit(__doc__)
    with TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), Path(sys.argv[2] if sys.argv[2:] else scratch))
