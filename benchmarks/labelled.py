"""The data on which the filters are fitted and measured, and how it is divided between the two."""

import csv
import html
import random
import re
import subprocess
import sys
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from morphology.decoding import decode
from morphology.lexicon.frequencies import Frequencies
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import Category, load_profile

ASIDE = ("blog-geotribu", "deb-debian-handbook", "web-evalsets", "web-senat")
"""Folders of pages/ that play no part in fitting."""

# A third of them give the noun no determiner, and none gives its verb.
SENTENCES = (
    "Nous avons longuement parlé de ce problème de {} hier soir.",
    "Il paraît que leur {} a pris plus de temps que prévu.",
    "Je ne comprends pas pourquoi votre {} pose autant de questions.",
    "Après chaque {}, il faut tout recommencer depuis le début.",
    "Elle se plaint surtout des {}s qui ont lieu le dimanche.",
    "On en reparlera quand notre {} aura pris fin.",
    "Au programme de la journée : {}, puis repos pour tout le monde.",
    "Ce week-end, c'est {} et rien d'autre.",
    "Entre fatigue et {}, la semaine a été longue.",
)


@dataclass(frozen=True, slots=True)
class Label:
    kind: str
    verbs: frozenset[str]
    together: bool

    @property
    def is_real(self) -> bool:
        return self.kind in ("action", "noun")


def read_labels(data: Path) -> dict[str, Label]:
    with (data / "pages-labels.tsv").open(encoding="utf-8") as file:
        return {
            row["word"]: Label(row["label"], frozenset(filter(None, row["verbs"].split("|"))), row["together"] == "yes")
            for row in csv.DictReader(file, delimiter="\t")
        }


@dataclass(frozen=True, slots=True)
class FormLabel:
    form: str
    kind: str
    lemma: str
    pos: str
    bases: frozenset[str]
    established: bool
    aside: bool
    """A site that is kept aside has it, so it plays no part in fitting."""

    @property
    def is_derived(self) -> bool:
        return self.kind in ("prefix", "suffix", "conversion", "compound")


@cache
def read_forms(data: Path) -> list[FormLabel]:
    with (data / "forms-labels.tsv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["label"] != "unsure"]
    aside = set()
    for path in (path for site in sites(data, aside=True) for path in site.rglob("*") if path.is_file()):
        aside.update(re.findall(r"\w+(?:-\w+)*", html.unescape(decode(path.read_bytes()))))
    return [
        FormLabel(
            *(row["form"], row["label"], row["lemma"], row["pos"], frozenset(row["base"].split("|"))),
            *(row["established"] == "yes", row["form"] in aside),
        )
        for row in rows
    ]


def is_scored(word: str, labels: dict[str, Label]) -> bool:
    return "-" not in word and (word not in labels or labels[word].kind != "unsure")


def sites(data: Path, *, aside: bool) -> list[Path]:
    return [site for site in sorted((data / "pages").iterdir()) if (site.name in ASIDE) == aside]


def coinages(data: Path, *, aside: bool) -> list[str]:
    """Derived nouns of MorphyNet that DELA lacks. A hash sets half of them aside.

    That half is narrowed to nouns in -age, -ement and -ation from verbs; the other has no word of the labelled pages.
    """
    profile, labels = load_profile("fr"), read_labels(data)
    lexicon = load_lexicon(profile)
    nouns = set()
    for line in (data / "lexicons/fra.derivational.v1.tsv").read_text(encoding="utf-8").splitlines():
        _, noun, base_category, category, *_ = line.split("\t")
        if category != "N" or not noun.islower() or " " in noun or noun in lexicon:
            continue
        if zlib.crc32(noun.encode()) % 2 != aside:
            continue
        deverbal, commonest = base_category == "V", noun.endswith(("age", "ement", "ation"))
        fit = (
            noun.endswith(profile.suffixes)
            and (deverbal or noun.endswith(("age", "erie", "ation")))
            and noun not in labels
        )
        if (deverbal and commonest) if aside else fit:
            nouns.add(noun)
    return random.Random(0).sample(sorted(nouns), 300 if aside else len(nouns))


def regular_coinages(data: Path, *, aside: bool) -> list[str]:
    """What a writer could make up on the spot: a common verb with -age or -ement, a common noun with -isation.

    They are short and their bases are common, so they lie closer to known words than those of a dictionary do.
    """
    profile, labels = load_profile("fr"), read_labels(data)
    lexicon, frequencies = load_lexicon(profile), Frequencies(("fr",), "best")
    nouns = set()
    for word, zipf in frequencies.listed():
        if zipf < 3.7 or len(word) < 5:
            continue
        if paradigm := lexicon.paradigm(word, Category.VERB):
            stems = [form.removesuffix("ant") for form in paradigm.forms(word) if form.endswith("ant")][:1]
            nouns.update(stem + "age" for stem in stems)
            nouns.update(stem.removesuffix("e") + "ement" for stem in stems if word.endswith("er"))
        elif zipf >= 4.5 and lexicon.paradigm(word, Category.NOUN) and not word.endswith(("é", "ie", "s", "x", "u")):
            nouns.add(word.removesuffix("e") + "isation")
    new = [noun for noun in sorted(nouns) if noun not in lexicon and noun not in labels and not frequencies.zipf(noun)]
    return random.Random(0).sample([noun for noun in new if zlib.crc32(noun.encode()) % 2 == aside], 300)


def write_sentences(words: Iterable[str], folder: Path) -> Path:
    """One page for each word, of one sentence."""
    folder.mkdir()
    for number, word in enumerate(words):
        sentence = SENTENCES[number % len(SENTENCES)].format(word)
        (folder / f"{number}.html").write_text(f"<p>{sentence}</p>", encoding="utf-8")
    return folder


def webaffix(*arguments: object) -> str:
    command = [sys.executable, "-m", "harvester", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return done.stdout
