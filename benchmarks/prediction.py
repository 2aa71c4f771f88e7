"""How often the predicted base is right: python -m benchmarks.prediction DATA [--errors]"""

import argparse
import csv
import os
import random
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from morphology.formation.pairs import Pair, read_pairs
from morphology.formation.prediction import Base, BasePredictor
from morphology.lexicon.lexicon import Lexicon, load_lexicon, unligated
from morphology.profile import Category, Profile, load_profile

Gold = dict[str, set[str]]
Answers = dict[str, list[Base]]
FOLDS = 10


def gold_of(pairs: Iterable[Pair], profile: Profile) -> Gold:
    gold = defaultdict(set)
    for base, word in pairs:
        if word.endswith(profile.suffixes):
            gold[word].add(base)
    return dict(gold)


def answer(predictor: BasePredictor, words: Iterable[str]) -> Answers:
    return {word: predictor.predict(word) for word in words}


def cross_validate(lexicon: Lexicon, profile: Profile, pairs: list[Pair], gold: Gold) -> Answers:
    words = sorted(gold)
    random.Random(0).shuffle(words)
    answers: Answers = {}
    for fold in range(FOLDS):
        held_out = set(words[fold::FOLDS])
        answers |= answer(
            BasePredictor(lexicon, profile, [pair for pair in pairs if pair[1] not in held_out]), held_out
        )
    return answers


def report(title: str, gold: Gold, answers: Answers, errors: bool) -> None:
    def missed(rank: int) -> list[str]:
        return [word for word in gold if not gold[word] & {base.lemma for base in answers[word][:rank]}]

    first, third = (100 - 100 * len(missed(rank)) / len(gold) for rank in (1, 3))
    print(f"| {title} | {len(gold):,} | {first:.1f} | {third:.1f} |")
    for word in missed(1) if errors else ():
        print(f"    {word} ({' '.join(gold[word])}):", *(f"{base.lemma} {base.score:.2f}" for base in answers[word]))


def report_new_words(title: str, pairs: list[Pair], profile: Profile, errors: bool) -> None:
    """Only words that the lexicon lacks, so that no scheme was learned from them."""
    lexicon = load_lexicon(profile)
    gold = {word: bases for word, bases in gold_of(pairs, profile).items() if word not in lexicon}
    answers = answer(BasePredictor(lexicon, profile), gold)
    for known in (True, False):
        part = {
            word: bases
            for word, bases in gold.items()
            if known == any(lexicon.table(unligated(base), profile.base_category) for base in bases)
        }
        report(f"{title}, base {'known' if known else 'unknown'}", part, answers, errors)


def calibration(data: Path, predictor: BasePredictor) -> None:
    """On real new nouns, those without a base included."""
    with (data / "pages-labels.tsv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["label"] in ("action", "noun")]
    best = [(base, row["verbs"].split("|")) for row in rows for base in predictor.predict(row["word"], 1)]
    print("\n| Score of the first base | Nouns | Right |\n|---|---|---|")
    for low, high in ((0, 0.3), (0.3, 0.6), (0.6, 0.9), (0.9, 1)):
        right = [base.lemma in verbs for base, verbs in best if low < base.score <= high]
        print(f"| {low} to {high} | {len(right)} | {100 * sum(right) / max(1, len(right)):.0f} |")


def speed(profile: Profile, words: list[str]) -> None:
    for state in ("empty", "filled"):
        start = time.process_time()
        predictor = BasePredictor(load_lexicon(profile), profile)
        print(f"Opening the lexicon and the predictor, cache {state}: {time.process_time() - start:.3f} s of CPU")
    start = time.process_time()
    answer(predictor, words)
    print(f"One prediction: {1000 * (time.process_time() - start) / len(words):.2f} ms of CPU\n")


def main(data: Path, errors: bool) -> None:
    french, folder = load_profile("fr"), data / "lexicons"
    verbaction = read_pairs(folder / "verbaction.tsv", french)
    gold = gold_of(verbaction, french)
    speed(french, list(gold))
    lexicon = load_lexicon(french)
    print("| Test | Words | Rank 1 | Top 3 |\n|---|---|---|---|")
    report("Verbaction, the rest as pairs", gold, cross_validate(lexicon, french, verbaction, gold), errors)
    report("Verbaction, no pairs", gold, answer(BasePredictor(lexicon, french), gold), errors)
    for title, file, profile in [
        ("French verb to noun", "fra.derivational.v1.tsv", french),
        ("-ité", "fra.derivational.v1.tsv", _from_adjectives("ité", Category.NOUN)),
        ("-ment", "fra.derivational.v1.tsv", _from_adjectives("ment", Category.ADVERB)),
        ("English verb to noun", "eng.derivational.tsv", load_profile("en")),
    ]:
        report_new_words(f"MorphyNet, {title}", read_pairs(folder / file, profile), profile, errors)
    calibration(data, BasePredictor(lexicon, french))


def _from_adjectives(suffix: str, category: Category) -> Profile:
    return load_profile("fr", suffixes=(suffix,), categories=(Category.ADJECTIVE, category))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--errors", action="store_true", help="list the words whose first base is wrong")
    with tempfile.TemporaryDirectory() as os.environ["WEBAFFIX_CACHE"]:
        main(**vars(parser.parse_args()))
