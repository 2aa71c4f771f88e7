"""Group a word list into families, by either method."""

from collections.abc import Iterable, Sequence

from morphology.families.forest import Forest, Merge, Step, spelling_merges
from morphology.families.paper import PaperMerges, learn_inputs
from morphology.lexicon.foreign import language_of
from morphology.lexicon.frequencies import Frequencies
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Profile, load_profile
from morphology.progress import Progress, silent
from morphology.segmentation.affixes import TRAINING_WORDS
from morphology.segmentation.prefixes import attach_prefixed
from morphology.segmentation.segments import Method
from morphology.segmentation.spelling import distinct, fold, foreign_keys, lower, normal, spelled_as
from morphology.segmentation.stems import LONG_LIST, group_by_stem

Pairs = Iterable[tuple[str, str]]

COMMON = 3.0
"""On the Zipf scale: once in a million words."""


def find_families(
    words: Iterable[str],
    pairs: Pairs = (),
    *,
    method: Method | str = Method.DEFAULT,
    prefixes: bool = True,
    training_words: int = TRAINING_WORDS,
    profile: Profile | None = None,
    lexicon: Lexicon | None = None,
    progress: Progress = silent,
) -> Forest:
    """Each (base, word) of `pairs` ends in one family. Without `prefixes`, *recharger* stays apart from *charger*.

    `profile` tells which words are foreign, and is by default that of the words. A `lexicon` gives lemmas and bases.
    """
    pairs = list(pairs)
    listed = with_pairs(words, pairs)
    if Method(method) is Method.PAPER:
        return _paper_forest(listed, pairs, prefixes, training_words, progress)
    profile = profile or language_of(listed)
    if lexicon is None:
        return unsupervised_forest(listed, pairs, profile, prefixes=prefixes, progress=progress)
    # Imported here, since the analyser takes time to load.
    from morphology.families.lexical import LexicalFamilies

    profile = profile or load_profile()
    # A short list cannot tell a regular ending from a chance one, so the language's common words are added to it.
    common = Frequencies((profile.language,), "best").listed() if len(listed) < LONG_LIST else []
    known = distinct([*listed, *(word for word, zipf in common if zipf >= COMMON)])
    guessed = unsupervised_forest(known, [], profile, prefixes=prefixes, progress=progress)
    return LexicalFamilies(guessed, lexicon, profile, prefixes=prefixes).forest(listed, pairs, progress)


def with_pairs(words: Iterable[str], pairs: Pairs) -> list[str]:
    """The base of a pair is a lemma, which the pages may hold only in other forms."""
    return distinct([*words, *(word for pair in pairs for word in pair)])


def unsupervised_forest(
    words: Sequence[str], pairs: Pairs, profile: Profile | None, *, prefixes: bool = True, progress: Progress = silent
) -> Forest:
    apart = foreign_keys(words, profile)
    grouping = group_by_stem(spelled_as(fold, words), progress, apart)
    attachments = attach_prefixed(grouping.groups, progress, apart).attachments if prefixes else {}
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
