"""Fit the weights of the analyser of word formation, and measure it on the words that were kept aside.

python -m benchmarks.formation DATA [--fit]

DATA holds MorphyNet in `lexicons/`, `forms-labels.tsv` and `pages/`.
"""

import random
import sys
import time
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

from benchmarks.labelled import read_forms
from morphology import load_lexicon, load_profile
from morphology.formation import analyser as module
from morphology.formation.analyser import WEIGHTS_FILE, Analyser, Reading
from morphology.profile import Category

SAMPLE, FITTED, SIMPLE = 3000, 7000, 1400
LABELLED_WEIGH = 8.0
"""A labelled form against a word of MorphyNet. They are few, but they are what a harvest meets."""
SHRINKAGE, LEAST_WEIGHT = 1.0, 0.1

Example = tuple[str, Callable[[Reading], bool], float]
"""A form, which of its readings are right, and its weight."""


def morphynet(data: Path, name: str = "fra.derivational.v1.tsv") -> dict[str, set[str]]:
    bases = defaultdict(set)
    for line in (data / "lexicons" / name).read_text(encoding="utf-8").splitlines():
        base, word, *_ = line.split("\t")
        bases[word].add(base)
    return bases


def is_aside(word: str) -> bool:
    return zlib.crc32(word.lower().encode()) % 2 == 1


def examples(data: Path) -> Iterator[Example]:
    bases, draw = morphynet(data), random.Random(1)
    for word in draw.sample([word for word in sorted(bases) if not is_aside(word)], FITTED):
        yield word, lambda one, word=word: bool(one.step) and one.step.base in bases[word], 1.0
    # A word that MorphyNet only gives as a base is taken to have none.
    lexicon, roots = load_lexicon(load_profile()), set().union(*bases.values()) - bases.keys()
    for word in draw.sample([word for word in sorted(roots) if word.islower() and word in lexicon], SIMPLE):
        yield word, lambda one: one.step is None, 1.0
    for label in read_forms(data):
        if label.aside or label.kind not in ("prefix", "suffix", "conversion", "compound", "borrowed"):
            continue

        def is_right(one: Reading, label=label) -> bool:
            if label.kind == "borrowed":
                return one.step is None
            same = one.lexeme == (label.lemma, Category(label.pos))
            return same and bool(one.step) and one.step.process == label.kind and one.step.base in label.bases

        yield label.form, is_right, 1.0 if label.kind == "borrowed" else LABELLED_WEIGH


def fit(analyser: Analyser, given: list[Example]) -> dict[str, float]:
    """A conditional logit, which shares each example's belief among its right readings."""
    names: dict[str, int] = {}
    cells, groups, right, mass = [], [], [], []
    for form, is_right, weight in given:
        readings = analyser.readings(form.lower(), capital=form[:1].isupper())
        if any(marks := list(map(is_right, readings))):
            for reading, mark in zip(readings, marks, strict=True):
                cells += [
                    (len(right), names.setdefault(name, len(names)), value) for name, value in reading.features.items()
                ]
                groups.append(len(mass))
                right.append(mark)
            mass.append(weight)
    rows, columns, values = zip(*cells, strict=True)
    matrix, group, weights = sparse.csr_array((values, (rows, columns))), np.array(groups), np.array(mass)

    def loss(point: np.ndarray) -> tuple[float, np.ndarray]:
        odds = np.exp(matrix @ point)
        every, good = np.bincount(group, odds), np.bincount(group, odds * right)
        slope = matrix.T @ (weights[group] * odds * (1 / every[group] - right / good[group]))
        return weights @ np.log(every / good) + SHRINKAGE * point @ point, slope + 2 * SHRINKAGE * point

    best = minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B")
    return {name: round(float(best.x[number]), 2) for name, number in sorted(names.items())}


def measure(analyser: Analyser, bases: dict[str, set[str]], title: str) -> None:
    words = random.Random(2).sample([word for word in sorted(bases) if is_aside(word)], SAMPLE)
    start = time.process_time()
    first = {word: [base.lemma for base in analyser.analyse(word).bases[:1]] for word in words}
    seconds = time.process_time() - start
    plain = [word for word in words if word.islower() and any(map(str.islower, bases[word]))]
    for name, chosen in (("all", words), ("neither the word nor its base is a name", plain)):
        share = sum(bool(bases[word].intersection(first[word])) for word in chosen) / len(chosen)
        print(f"{title}, {name}: {100 * share:.1f} % of {len(chosen):,} have their base at rank 1")
    print(f"  {1000 * seconds / SAMPLE:.1f} ms a word, with its chain")


def main(data: Path, *, refit: bool) -> None:
    def build(lang: str) -> Analyser:
        return Analyser(load_lexicon(profile := load_profile(lang)), profile)

    # One feature is the score of a base's own derivation, so a second run refines the first a little.
    if refit:
        module.WEIGHTS = fit(build("fr"), list(examples(data)))
        lines = [f'"{name}" = {weight}' for name, weight in module.WEIGHTS.items() if abs(weight) >= LEAST_WEIGHT]
        WEIGHTS_FILE.write_text(
            "\n".join(["# Written by `python -m benchmarks.formation DATA --fit`.", *lines, ""]), encoding="utf-8"
        )
    measure(build("fr"), morphynet(data), "French")
    measure(build("en"), morphynet(data, "eng.derivational.tsv"), "English")


if __name__ == "__main__":
    if len(sys.argv) < 2 or not Path(sys.argv[1], "forms-labels.tsv").is_file():
        sys.exit(__doc__)
    main(Path(sys.argv[1]), refit="--fit" in sys.argv)
