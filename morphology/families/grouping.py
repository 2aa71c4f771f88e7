"""Group a word list into families, by either method."""

from collections.abc import Iterable, Mapping, Sequence

from morphology.families.forest import Forest, Merge, Step, spelling_merges
from morphology.families.paper import PaperMerges, learn_inputs
from morphology.progress import Progress, silent
from morphology.segmentation.affixes import TRAINING_WORDS
from morphology.segmentation.prefixes import Attachment, attach_prefixed
from morphology.segmentation.segments import Method
from morphology.segmentation.spelling import distinct, fold, lower, normal, spelled_as
from morphology.segmentation.stems import Grouping, group_by_stem

Pairs = Iterable[tuple[str, str]]


def find_families(
    words: Iterable[str],
    pairs: Pairs = (),
    *,
    method: Method | str = Method.DEFAULT,
    prefixes: bool = True,
    training_words: int = TRAINING_WORDS,
    progress: Progress = silent,
) -> Forest:
    """Each (base, word) of `pairs` ends in one family. Without `prefixes`, *recharger* stays apart from *charger*."""
    pairs = list(pairs)
    listed = with_pairs(words, pairs)
    if Method(method) is Method.PAPER:
        return _paper_forest(listed, pairs, prefixes, training_words, progress)
    grouping = group_by_stem(spelled_as(fold, listed), progress)
    attachments = attach_prefixed(grouping.groups, progress).attachments if prefixes else {}
    return forest_of(listed, pairs, grouping, attachments)


def with_pairs(words: Iterable[str], pairs: Pairs) -> list[str]:
    """The base of a pair is a lemma, which the pages may hold only in other forms."""
    return distinct([*words, *(word for pair in pairs for word in pair)])


def forest_of(words: Sequence[str], pairs: Pairs, grouping: Grouping, attachments: Mapping[int, Attachment]) -> Forest:
    word_of, merges = spelling_merges(words, fold)
    merges += [Merge(Step.SIGNATURE, word_of[a], word_of[b], score=score) for a, b, score in grouping.merges]
    for attachment in sorted(attachments.values(), key=lambda attachment: -len(attachment.prefixes)):
        word, cut = word_of[attachment.word], len(attachment.prefixes[0])
        merges.append(Merge(Step.PREFIX, word_of[attachment.word[cut:]], word, word[:cut], attachment.score))
    prefixed = {word for number in attachments for word in grouping.groups[number].words}
    return Forest(words, merges + _confirmed(pairs), lambda word: fold(word) in prefixed)


def _paper_forest(
    words: Sequence[str], pairs: Pairs, prefixes: bool, training_words: int, progress: Progress
) -> Forest:
    word_of, merges = spelling_merges(words, lower)
    keys = spelled_as(lower, words)
    learned, signatures = learn_inputs(keys, training_words, progress)
    paper = PaperMerges(keys, learned if prefixes else (), signatures, progress)
    merges += [Merge(m.step, word_of[m.left], word_of[m.right], m.evidence, m.score) for m in paper.merges]
    return Forest(words, merges + _confirmed(pairs), lambda word: lower(word) in paper.prefixed)


def _confirmed(pairs: Pairs) -> list[Merge]:
    ordered = sorted((normal(base), normal(word)) for base, word in pairs)
    return [Merge(Step.PAIR, base, word, f"{word} ← {base}") for base, word in ordered if base and word]
