from collections import Counter
from itertools import combinations, product

from wordfreq import top_n_list

from morphology.progress import silent
from morphology.segmentation import signatures
from morphology.segmentation.signatures import Signatures, signature_of


def test_finds_what_a_comparison_of_all_pairs_finds(monkeypatch):
    monkeypatch.setattr(signatures, "BATCH_WORDS", 50)
    words = sorted(top_n_list("fr", 1000))
    expected = {pair: signature_of(*pair) for pair in combinations(words, 2) if pair[0][:3] == pair[1][:3]}
    expected = {pair: endings for pair, endings in expected.items() if max(map(len, endings)) <= 10}
    counts = Counter(expected.values())

    table = Signatures(words, 3, silent)

    assert {
        (batch.words[left], batch.words[right]): table.counts[signature]
        for batch in table.batches
        for left, right, signature in zip(batch.left, batch.right, batch.signature, strict=True)
    } == {pair: counts[endings] for pair, endings in expected.items()}


def test_a_crowded_stem_does_not_give_all_its_pairs():
    words = ["stem" + "".join(letters) for letters in product("abcdefghijklmnopqrstuvwxyz", repeat=2)]

    assert Signatures(words, 3, silent).counts.sum() < 20 * len(words)
