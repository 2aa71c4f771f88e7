"""Measure the precision and recall of a harvest, and what each filter contributes.

python -m benchmarks.quality DATA [--each-filter]

DATA holds pages/, pages-labels.tsv, noise/ and lexicons/fra.derivational.v1.tsv.
"""

import json
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.labelled import (
    Label,
    coinages,
    is_scored,
    read_labels,
    regular_coinages,
    sites,
    webaffix,
    write_sentences,
)
from filters.reason import Reason

HEADER = "| Candidates | Precision | Recall | Pairs | Precision | Recall |"


@dataclass(frozen=True, slots=True)
class Harvest:
    candidates: dict[str, float]
    pairs: set[tuple[str, str]]
    met: set[str]
    """The candidates and the rejected words."""
    cooccurring: set[tuple[str, str]]
    """The pairs, whatever their score."""


def harvest(sources: Sequence[Path], filters: str = "all") -> Harvest:
    with TemporaryDirectory() as folder:
        db = Path(folder, "webaffix.db")
        webaffix("harvest", *sources, "--db", db, "--filters", filters, "--no-vocabulary")

        def rows(*what: str) -> list[dict]:
            return [
                json.loads(line) for line in webaffix("export", *what, "--db", db, "--format", "jsonl").splitlines()
            ]

        candidates = {row["word"]: row["score"] for row in rows("candidates")}
        return Harvest(
            candidates,
            {(row["word"], row["base"]) for row in rows("pairs")},
            candidates.keys() | {row["word"] for row in rows("rejections")},
            {(row["word"], row["base"]) for row in rows("pairs", "--min-score", "0")},
        )


def within(labels: dict[str, Label], sources: Sequence[Path]) -> dict[str, Label]:
    """The labels as they hold for some sites: what can be found there is what a harvest with no filter finds."""
    raw = harvest(sources, "none")
    return {
        word: Label(label.kind, label.verbs, any((word, verb) in raw.cooccurring for verb in label.verbs))
        for word, label in labels.items()
        if word in raw.met or not label.is_real
    }


def figures(found: Harvest, labels: dict[str, Label], min_score: float = 0.5) -> str:
    """Hyphenated and `unsure` words are not scored, and a word without a label is noise."""
    real = {word for word, label in labels.items() if label.is_real}
    together = {word for word in real if labels[word].together}
    kept = {word for word, score in found.candidates.items() if score >= min_score and is_scored(word, labels)}
    pairs = {(word, base) for word, base in found.pairs if word in kept}
    right = [word for word, base in pairs if word in real and base in labels[word].verbs]
    cells = (
        *(len(kept), percent(len(kept & real), len(kept)), percent(len(kept & real), len(real))),
        *(len(pairs), percent(len(right), len(pairs)), percent(len(together.intersection(right)), len(together))),
    )
    return f"| {' | '.join(map(str, cells))} |"


def percent(part: int, whole: int) -> str:
    return f"{100 * part / whole:.1f}" if whole else "-"


def table(first: str, *last: str) -> None:
    header = f"| {first} {HEADER}" + "".join(f" {title} |" for title in last)
    print(f"\n{header}\n{re.sub(r'[^|]+', '---', header)}")


def main(data: Path, *, each_filter: bool) -> None:
    labels, pages, noise = read_labels(data), [data / "pages"], [data / "noise"]
    table("Pages")
    default = harvest(pages)
    print("| All", figures(default, labels))
    for title, aside in (("Sites used for fitting", False), ("Sites kept aside", True)):
        sources = sites(data, aside=aside)
        print(f"| {title}", figures(harvest(sources), within(labels, sources)))
    for least in (0.7, 0.9):
        print(f"| All, words that score {least} or more", figures(default, labels, least))

    with TemporaryDirectory() as folder:
        lone = [draw(data, aside=True) for draw in (coinages, regular_coinages)]
        sentences = [write_sentences(words, Path(folder, str(number))) for number, words in enumerate(lone)]
        table("`--filters`", "Noise: candidates, pairs", "MorphyNet", "Made up")
        for filters in ("all", "paper", "none", *(f"no-{reason}" for reason in Reason if each_filter)):
            found, in_noise = default if filters == "all" else harvest(pages, filters), harvest(noise, filters)
            alone = harvest(sentences, filters).candidates.keys()
            kept = " | ".join(percent(len(alone & words), len(words)) for words in lone)
            cells = f"{len(in_noise.candidates)}, {len(in_noise.pairs)} | {kept} |"
            print(f"| `{filters}`", figures(found, labels), cells, flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2 or not Path(sys.argv[1], "pages-labels.tsv").is_file():
        sys.exit(__doc__)
    main(Path(sys.argv[1]), each_filter="--each-filter" in sys.argv[2:])
