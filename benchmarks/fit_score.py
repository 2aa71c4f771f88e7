"""Fit the weights of the candidate score, and write them to filters/weights.toml.

python -m benchmarks.fit_score DATA
"""

import asyncio
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks.labelled import coinages, is_scored, read_labels, regular_coinages, sites, webaffix, write_sentences
from filters.cues import Cue
from filters.score import FEATURES, WEIGHTS_FILE
from harvester.scan.rating import features_of
from morphology.profile import load_profile
from storage import ratings, reports
from storage.database import reading
from storage.records import Tally

Example = tuple[dict[str, float], bool, float]
"""A word's features, whether it is real, and its weight."""

COINAGES_WEIGH = 100
"""Each set of lone coinages, in labelled words. They keep the model from asking for more than one sentence."""
SHRINKAGE = 0.07


def fit(examples: Sequence[Example]) -> dict[str, float]:
    """A logistic regression in which no feature may take the sign opposite to its meaning."""
    values = np.array([[(features | {"prior": 1}).get(name, 0) for name in FEATURES] for features, _, _ in examples])
    real = np.array([is_real for _, is_real, _ in examples])
    mass = np.array([weight for _, _, weight in examples])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        log_odds = values @ weights
        error = mass @ np.logaddexp(0, np.where(real, -log_odds, log_odds))
        slope = values.T @ (mass * (expit(log_odds) - real))
        return error + SHRINKAGE * weights @ weights, slope + 2 * SHRINKAGE * weights

    bounds = [(None, 0) if one.against else (None if name == "prior" else 0, None) for name, one in FEATURES.items()]
    best = minimize(loss, np.zeros(len(FEATURES)), jac=True, bounds=bounds)
    return {name: round(float(weight), 2) for name, weight in zip(FEATURES, best.x, strict=True)}


def weighed_words(tallies: Iterable[Tally]) -> dict[str, dict[str, float]]:
    """The features of the words that no filter rejects outright."""
    profile = load_profile("fr")
    return {
        tally.word: features_of(tally, tally.verdict, profile)
        for tally in tallies
        if tally.verdict and not tally.verdict.reason and tally.cues.get(Cue.CAPITAL, 0) < tally.occurrences
    }


def examples_from(data: Path, on_pages: Iterable[Tally], *in_sentences: Iterable[Tally]) -> list[Example]:
    labels = read_labels(data)
    examples = [
        (features, word in labels and labels[word].is_real, 1.0)
        for word, features in weighed_words(on_pages).items()
        if is_scored(word, labels)
    ]
    for coined in map(weighed_words, in_sentences):
        examples += [(features, True, COINAGES_WEIGH / len(coined)) for features in coined.values()]
    return examples


async def harvested(sources: Sequence[Path], path: Path) -> list[Tally]:
    await asyncio.to_thread(webaffix, "harvest", *sources, "--db", path)
    async with reading(path) as db:
        every = reports.Selection(min_score=0.0)
        return await ratings.tallies(db, [row["word"] async for row in reports.candidates(db, every)])


def main(data: Path) -> None:
    with TemporaryDirectory() as folder:
        on_pages = asyncio.run(harvested(sites(data, aside=False), Path(folder, "pages.db")))
        in_sentences = []
        for draw in (coinages, regular_coinages):
            sentences = write_sentences(draw(data, aside=False), Path(folder, draw.__name__))
            in_sentences.append(asyncio.run(harvested([sentences], sentences.with_suffix(".db"))))
    lines = [f"{name} = {weight}" for name, weight in fit(examples_from(data, on_pages, *in_sentences)).items()]
    text = "\n".join(["# In log-odds. Written by `python -m benchmarks.fit_score DATA`.", *lines, ""])
    WEIGHTS_FILE.write_text(text, encoding="utf-8")
    print(text)


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1], "pages-labels.tsv").is_file():
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
