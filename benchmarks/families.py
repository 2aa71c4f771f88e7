"""Quality and speed of segmentation and families: python -m benchmarks.families DATA [PART]..."""

import argparse
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from pathlib import Path

import snowballstemmer
from rapidfuzz.distance import LCSseq
from wordfreq import top_n_list

from morphology.families.forest import Partition
from morphology.families.grouping import find_families
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import load_profile
from morphology.segmentation.morphemes import LexicalSegmenter
from morphology.segmentation.paper import PaperSegmenter
from morphology.segmentation.segmenter import Segmenter

Labels = Mapping[str, Hashable]
System = Callable[[list[str]], Labels]


def measure(reference: Labels, found: Labels, among: Labels | None = None) -> tuple[float, float, float]:
    """Schone and Jurafsky's precision, recall and F, over the words that both have. Those `among` may intrude."""
    shared = Counter((family, found[word]) for word, family in reference.items() if word in found)
    expected = Counter(family for word, family in reference.items() if word in found)
    proposed = Counter(found[word] for word in among or reference if word in found)
    correct = sum(size * size / expected[family] for (family, _), size in shared.items())
    inserted = sum(size * (proposed[label] - size) / expected[family] for (family, label), size in shared.items())
    precision, recall = 100 * correct / (correct + inserted), 100 * correct / shared.total()
    return precision, recall, 2 * precision * recall / (precision + recall)


def families(words: list[str], **options) -> Labels:
    return {word: family.radical for family in find_families(words, **options) for word in family.words}


def lexical_families(words: list[str], language: str, **options) -> Labels:
    profile = load_profile(language[:2])
    return families(words, profile=profile, lexicon=load_lexicon(profile), **options)


def bases(words: list[str], kind=Segmenter, **options) -> Labels:
    segmenter = kind(words, **options)
    return {word: segmenter.segment(word).base for word in words}


def snowball(words: list[str], language: str) -> Labels:
    return dict(zip(words, snowballstemmer.stemmer(language).stemWords(words), strict=True))


def morfessor(words: list[str]) -> Labels:
    """Morfessor Baseline on word types. The base is the rarest morph, and then the longest."""
    import morfessor

    random.seed(0)
    morfessor.utils.show_progress_bar = False
    model = morfessor.BaselineModel()
    model.load_data([(1, word) for word in words])
    model.train_batch()
    morphs = {word: model.segment(word) for word in words}
    counts = Counter(morph for segments in morphs.values() for morph in segments)
    return {word: min(morphs[word], key=lambda morph: (counts[morph], -len(morph))) for word in words}


def rows(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines() if line]


def page_words(folder: Path) -> tuple[list[str], Labels]:
    return [row[0] for row in rows(folder / "words.txt")], dict(rows(folder / "words-families.tsv"))


def lefff_forms(folder: Path) -> list[str]:
    return sorted({row[0] for row in rows(folder / "lefff-3.4.mlex")})


def catvar(folder: Path) -> Labels:
    """A word that is in several clusters counts in the first."""
    clusters: dict[str, int] = {}
    for number, line in enumerate((folder / "catvar21.signed").read_text(encoding="latin-1").splitlines()):
        for entry in line.split("#"):
            clusters.setdefault(entry.rpartition("_")[0], number)
    return clusters


def unseen_reference(folder: Path) -> Labels:
    """Lefff's forms that have one lemma and are not in words.txt. A lemma joins its first base in MorphyNet."""
    partition, lemmas = Partition(), defaultdict(set)
    for word, base in {row[1]: row[0] for row in reversed(rows(folder / "fra.derivational.v1.tsv"))}.items():
        partition.join(base, word)
    for form, category, lemma, *_ in rows(folder / "lefff-3.4.mlex"):
        if category in ("nc", "v", "adj", "adv"):
            lemmas[form].add(lemma)
    seen = set(page_words(folder)[0])
    return {form: partition.find(*found) for form, found in lemmas.items() if len(found) == 1 and form not in seen}


def compare(words: list[str], reference: Labels, systems: dict[str, System]) -> None:
    print("| System | Precision | Recall | F |\n|---|---|---|---|")
    for name, system in systems.items():
        print(f"| {name} |", *(f"{value:.1f} |" for value in measure(reference, system(words))), flush=True)


def all_systems(language: str) -> dict[str, System]:
    return {
        "families": families,
        "families --no-prefixes": partial(families, prefixes=False),
        "families --lexicon": partial(lexical_families, language=language),
        "families --lexicon --no-prefixes": partial(lexical_families, language=language, prefixes=False),
        "families --method paper": partial(families, method="paper"),
        "segment": bases,
        "segment --method paper": partial(bases, kind=PaperSegmenter),
        "Snowball": partial(snowball, language=language),
        "Every word alone": lambda words: {word: word for word in words},
    }


def french(folder: Path) -> None:
    compare(*page_words(folder), all_systems("french"))


def english(folder: Path) -> None:
    compare(top_n_list("en", 50_000), catvar(folder), all_systems("english"))


def training(folder: Path) -> None:
    sizes = {f"{n} training words": partial(bases, kind=PaperSegmenter, training_words=n) for n in (100, 300, 500)}
    compare(*page_words(folder), sizes)


def peer(folder: Path) -> None:
    compare(*page_words(folder), {"Morfessor, French": morfessor})
    compare(top_n_list("en", 50_000), catvar(folder), {"Morfessor, English": morfessor})


def lists(folder: Path) -> None:
    (words, reference), clusters = page_words(folder), catvar(folder)
    tests = [
        *(("Sample of the pages' words", random.Random(0).sample(words, n), reference) for n in (1000, 5000, 20_000)),
        ("French, commonest", top_n_list("fr", 20_000), reference),
        ("French, commonest, other reference", top_n_list("fr", 100_000), unseen_reference(folder)),
        ("Lefff's forms", lefff_forms(folder), reference),
        *(("English, commonest", top_n_list("en", n), clusters) for n in (10_000, 150_000)),
        ("CatVar's own words", sorted(clusters), clusters),
    ]
    print("| List | Words | families | --no-prefixes | segment | Snowball |\n|---|---|---|---|---|---|")
    for name, listed, gold in tests:
        stemmer = partial(snowball, language="english" if gold is clusters else "french")
        scores = [
            measure(gold, run(listed))[2] for run in (families, partial(families, prefixes=False), bases, stemmer)
        ]
        print(f"| {name} | {len(listed):,} |", *(f"{score:.1f} |" for score in scores), flush=True)


def morphemes(folder: Path) -> None:
    """SIGMORPHON 2022's measure: the longest common subsequence of the morphemes."""
    for code, language in (("fra", "fr"), ("eng", "en")):
        profile = load_profile(language)
        segmenter = LexicalSegmenter(load_lexicon(profile), profile)
        right = proposed = expected = 0
        for word, analysis, *_ in rows(folder.parent / "references" / f"sigmorphon-{code}.word.dev.tsv"):
            gold, found = analysis.replace(" @@", " ").split(), segmenter.analyse(word).morphemes
            right += LCSseq.similarity(gold, found)
            proposed, expected = proposed + len(found), expected + len(gold)
        print(f"{language}: F {200 * right / (proposed + expected):.1f}", flush=True)


def speed(folder: Path, method: str = "default") -> None:
    print("| Command | List | Seconds | CPU seconds | Peak MB |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        lefff = Path(scratch, "lefff.txt")
        lefff.write_text("\n".join(lefff_forms(folder)), encoding="utf-8")
        for command in ("segment", "families"):
            for path in (folder / "words.txt", lefff):
                arguments = [command, "--method", method, "--input", str(path), "--format", "jsonl"]
                print(f"| {command} --method {method} | {path.name} | {timed(arguments)} |", flush=True)


def timed(arguments: list[str]) -> str:
    start = time.monotonic()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, "-m", "harvester", *arguments], **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"webaffix {' '.join(arguments)} failed")
    cpu = usage.ru_utime + usage.ru_stime
    return f"{time.monotonic() - start:.1f} | {cpu:.1f} | {math.ceil(usage.ru_maxrss / 1024)}"


# Speed comes first, since a child's peak memory is never less than that of its parent.
PARTS = {
    "speed": speed,
    "paper-speed": partial(speed, method="paper"),
    "french": french,
    "english": english,
    "morphemes": morphemes,
    "lists": lists,
    "training": training,
    "morfessor": peer,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default speed, french and english")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for name, part in PARTS.items():
        if name in (options.parts or ("speed", "french", "english")):
            print(f"\n## {name}\n")
            part(options.data / "lexicons")
