"""Fit the weights of the candidate score, and write them to filters/scoring/weights.toml.

python -m benchmarks.fit_score DATA
"""

import json
import sqlite3
import sys
from collections.abc import Container, Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks.labelled import coinages, is_scored, read_labels, regular_coinages, sites, webaffix, write_sentences
from filters.scoring.features import FEATURES
from filters.scoring.score import SUFFIXED_FILE

Example = tuple[dict[str, float], bool, float]
"""A word's features, whether it is real, and its weight."""

Features = dict[str, dict[str, float]]

COINAGES_WEIGH = 100
"""Each set of lone coinages, in labelled words. They keep the model from asking for more than one sentence."""
SHRINKAGE = 0.07


def fit(
    examples: Sequence[Example], shrinkage: float = SHRINKAGE, free: Container[str] = ("prior",)
) -> dict[str, float]:
    """A logistic regression. A filter's feature can only lower the score; another only raise it, unless `free`."""
    met = {"prior"}.union(*(features for features, _, _ in examples))
    names = [name for name in FEATURES if name in met]
    values = np.array([[(features | {"prior": 1}).get(name, 0) for name in names] for features, _, _ in examples])
    real = np.array([is_real for _, is_real, _ in examples])
    mass = np.array([weight for _, _, weight in examples])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        log_odds = values @ weights
        error = mass @ np.logaddexp(0, np.where(real, -log_odds, log_odds))
        slope = values.T @ (mass * (expit(log_odds) - real))
        return error + shrinkage * weights @ weights, slope + 2 * shrinkage * weights

    bounds = [(None, 0) if FEATURES[name].against else (None if name in free else 0, None) for name in names]
    best = minimize(loss, np.zeros(len(names)), jac=True, bounds=bounds)
    return {name: round(float(weight), 2) for name, weight in zip(names, best.x, strict=True)}


def write_weights(weights: dict[str, float], path: Path, module: str) -> None:
    lines = [f"{name} = {weight}" for name, weight in weights.items() if weight or name == "prior"]
    text = "\n".join([f"# In log-odds. Written by `python -m benchmarks.{module} DATA`.", *lines, ""])
    path.write_text(text, encoding="utf-8")
    print(text)


def examples_from(data: Path, on_pages: Features, *in_sentences: Features) -> list[Example]:
    labels = read_labels(data)
    examples = [
        (features, word in labels and labels[word].is_real, 1.0)
        for word, features in on_pages.items()
        if is_scored(word, labels)
    ]
    for coined in in_sentences:
        examples += [(features, True, COINAGES_WEIGH / len(coined)) for features in coined.values()]
    return examples


def harvested(sources: Sequence[Path], path: Path) -> Features:
    """The features of the words that no filter rejects outright."""
    webaffix("harvest", *sources, "--db", path)
    with closing(sqlite3.connect(path)) as db:
        rows = db.execute("SELECT word, verdict FROM words WHERE reason = '' ORDER BY word").fetchall()
    return {word: json.loads(verdict)["features"] for word, verdict in rows}


def main(data: Path) -> None:
    with TemporaryDirectory() as folder:
        on_pages = harvested(sites(data, aside=False), Path(folder, "pages.db"))
        in_sentences = []
        for draw in (coinages, regular_coinages):
            sentences = write_sentences(draw(data, aside=False), Path(folder, draw.__name__))
            in_sentences.append(harvested([sentences], sentences.with_suffix(".db")))
    write_weights(fit(examples_from(data, on_pages, *in_sentences)), SUFFIXED_FILE, "fit_score")


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1], "pages-labels.tsv").is_file():
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
