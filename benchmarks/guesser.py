"""Precision and recall of the guesser on lemmas held out of Lefff: python -m benchmarks.guesser DATA [--seed N]"""

import argparse
import os
import random
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from morphology.guesser.guesser import Guesser
from morphology.lexicon.formats import LEFFF_CODES
from morphology.lexicon.lexicon import load_lexicon
from morphology.lexicon.wordlist import read_word_list
from morphology.profile import load_profile

Table = tuple[str, frozenset[str]]
"""A lemma and all its forms: a proposal is right only if both are."""
Gold = dict[str, set[Table]]
Proposals = dict[str, list[tuple[float, Table]]]

TUNING_SEED = 1
THRESHOLDS = (0, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7)


def hold_out(lefff: Path, training: Path, seed: int, by_category: bool) -> Gold:
    """Write nine tenths of the lemmas, and return one random form of each of the other tables, with its entries.

    With `by_category`, a noun can be held out while the adjective with the same lemma stays.
    """

    def unit(row: list[str]) -> tuple[str, str]:
        return row[2], row[1] if by_category else ""

    lines = lefff.read_text(encoding="utf-8").splitlines()
    rows = [row for line in lines if (row := line.split("\t"))[1] in LEFFF_CODES]
    lemmas = sorted(set(map(unit, rows)))
    chance = random.Random(TUNING_SEED)
    held_out = set(chance.sample(lemmas, len(lemmas) // 10))
    if seed != TUNING_SEED:
        chance = random.Random(seed)
        held_out = set(chance.sample([lemma for lemma in lemmas if lemma not in held_out], len(held_out)))
    training.write_text("".join("\t".join(row) + "\n" for row in rows if unit(row) not in held_out), encoding="utf-8")
    tables = defaultdict(set)
    for row in rows:
        if unit(row) in held_out:
            tables[row[2], row[1]].add(row[0])
    gold = defaultdict(set)
    for (lemma, _), forms in tables.items():
        for form in forms:
            gold[form].add((lemma, frozenset(forms)))
    return {form: gold[form] for form in [chance.choice(sorted(forms)) for forms in tables.values()]}


def propose(guesser: Guesser, gold: Gold, least: float = 0) -> Proposals:
    return {
        form: [(one.score, (one.lemma, frozenset(one.paradigm.forms(one.lemma)))) for one in guesser.guess(form, least)]
        for form in gold
    }


def measure(proposals: Proposals, gold: Gold, threshold: float) -> str:
    kept = {form: {table for score, table in proposals[form] if score >= threshold} for form in gold}
    right = sum(len(kept[form] & gold[form]) for form in gold)
    proposed, expected = (sum(map(len, tables.values())) for tables in (kept, gold))
    return f"{100 * right / max(proposed, 1):.1f} | {100 * right / expected:.1f} | {proposed / len(gold):.1f}"


def main(data: Path, seed: int, by_category: bool, scratch: Path) -> None:
    profile = load_profile("fr")
    gold = hold_out(data / "lexicons" / "lefff-3.4.mlex", scratch / "training.mlex", seed, by_category)
    lexicon = load_lexicon(profile, [scratch / "training.mlex"], borrow=False)
    start = time.process_time()
    guesser = Guesser(lexicon, profile)
    learned = time.process_time()
    default = propose(guesser, gold)
    print(f"{len(gold):,} forms, {sum(form in lexicon for form in gold):,} of them also forms of a listed lemma")
    print(
        f"CPU: {learned - start:.1f} s to learn, {1000 * (time.process_time() - learned) / len(gold):.2f} ms a form\n"
    )

    published = Guesser(lexicon, profile, method="paper")
    paper = propose(published, gold, THRESHOLDS[1])
    # With no threshold the paper's method gives hundreds of tables a form, so a sample stands for all.
    sample = dict(list(gold.items())[::50])
    print("| Threshold | Default: precision | recall | proposals | Paper: precision | recall | proposals |")
    for threshold in THRESHOLDS:
        theirs = measure(paper, gold, threshold) if threshold else measure(propose(published, sample), sample, 0)
        print(f"| {threshold} | {measure(default, gold, threshold)} | {theirs} |")

    corpus = read_word_list(data / "lexicons" / "words.txt")
    attested = propose(Guesser(lexicon, profile, corpus=corpus), gold)
    print("\n| Forms | No corpus: precision | recall | proposals | Corpus: precision | recall | proposals |")
    for title, part in [("All", gold), ("In the corpus", {form: gold[form] for form in gold if form in corpus})]:
        figures = " | ".join(measure(proposals, part, guesser.threshold) for proposals in (default, attested))
        print(f"| {title} ({len(part):,}) | {figures} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument(
        "--seed", type=int, default=2, help=f"{TUNING_SEED} is the split that most weights were tuned on"
    )
    parser.add_argument("--by-category", action="store_true", help="hold out (lemma, category) entries")
    with tempfile.TemporaryDirectory() as os.environ["WEBAFFIX_CACHE"]:
        main(**vars(parser.parse_args()), scratch=Path(os.environ["WEBAFFIX_CACHE"]))
