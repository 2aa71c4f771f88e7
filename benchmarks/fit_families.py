"""Fit the weights of `families --lexicon`, and write them: python -m benchmarks.fit_families DATA

A link is right if the reference has both its words in one family. A first fit leaves half of the reference families
aside, and is scored on those alone. The weights that are written come from a second fit, on them all.
"""

import json
import sys
import zlib
from collections import Counter
from pathlib import Path

import numpy as np
from scipy import optimize, sparse
from wordfreq import top_n_list

from benchmarks.families import Labels, catvar, lexical_families, measure, page_words
from morphology.families import links
from morphology.families.grouping import unsupervised_forest
from morphology.families.lexical import LexicalFamilies
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import load_profile
from morphology.segmentation.spelling import distinct

FEWEST_EXAMPLES = 6
"""Of a feature. A rarer one would only remember a word."""


def is_aside(family: object) -> bool:
    return zlib.crc32(str(family).encode()) % 2 == 1


def fit(examples: list[tuple[dict[str, float], bool]]) -> dict[str, float]:
    counts = Counter(name for features, _ in examples for name, value in features.items() if value)
    names = {
        name: place for place, name in enumerate(sorted(name for name in counts if counts[name] >= FEWEST_EXAMPLES))
    }
    cells = [
        (value, row, names[name])
        for row, (one, _) in enumerate(examples)
        for name, value in one.items()
        if name in names
    ]
    values, rows, columns = zip(*cells, strict=True)
    matrix, right = sparse.csr_matrix((values, (rows, columns))), np.array([label for _, label in examples], float)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = matrix @ weights
        slope = matrix.T @ (1 / (1 + np.exp(-odds)) - right) + weights
        return np.logaddexp(0, odds).sum() - right @ odds + weights @ weights / 2, slope

    weights = optimize.minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B").x
    return {name: round(float(weight), 2) for name, weight in zip(names, weights, strict=True) if abs(weight) >= 0.1}


def weights_of(language: str, words: list[str], reference: Labels, *, prefixes: bool, whole: bool) -> dict[str, float]:
    profile, listed = load_profile(language), distinct(words)
    guessed = unsupervised_forest(listed, [], profile, prefixes=prefixes)
    model = LexicalFamilies(guessed, load_lexicon(profile), profile, prefixes=prefixes)
    forms = model.lemmas(listed)

    def family_of(lemma: str) -> object:
        return next((reference[form] for form in (lemma, *forms.get(lemma, ())) if form in reference), None)

    labelled = ((link.features, family_of(link.word), family_of(link.base)) for link in model.links(forms))
    return fit(
        [
            (one, own == other)
            for one, own, other in labelled
            if None not in (own, other) and (whole or not is_aside(own))
        ]
    )


def main(folder: Path, *, whole: bool) -> None:
    tasks = {"fr": (*page_words(folder), True), "en": (top_n_list("en", 50_000), catvar(folder), False)}
    lines = ["# In log-odds. Written by `python -m benchmarks.fit_families DATA`."]
    for language, (words, reference, prefixes) in tasks.items():
        weights = weights_of(language, words, reference, prefixes=prefixes, whole=whole)
        lines += [
            "",
            f"[{language}]",
            *(f"{json.dumps(name, ensure_ascii=False)} = {weight}" for name, weight in weights.items()),
        ]
    links.WEIGHTS_FILE.write_text("\n".join(lines) + "\n", encoding="utf-8")
    links.weights_for.cache_clear()
    for language, (words, reference, prefixes) in tasks.items():
        found = lexical_families(words, language, prefixes=prefixes)
        gold = {word: family for word, family in reference.items() if whole or is_aside(family)}
        scores = (f"{value:.1f}" for value in measure(gold, found, among=reference))
        print(language, "fitted on all:" if whole else "kept aside:", *scores)


if __name__ == "__main__":
    for on_all in (False, True):
        main(Path(sys.argv[1]) / "lexicons", whole=on_all)
