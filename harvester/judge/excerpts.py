"""An excerpt, or a repost that was cut short, is one attestation with the sentence that it comes from."""

from collections.abc import Mapping

from filters.context.signs import Cue
from harvester.scan.sentences import bare
from storage.facts.pending import StoredCooccurrence, StoredObservation

SHORTEST = 12
"""Letters besides the word. Fewer could be the start of any sentence."""


def with_excerpts_merged(
    observations: list[StoredObservation], cooccurrences: list[StoredCooccurrence], sentences: Mapping[int, str]
) -> tuple[list[StoredObservation], list[StoredCooccurrence]]:
    """For one form. An excerpt takes the fingerprint of its sentence, and is no evidence of its own."""
    cut = {one.fingerprint for one in observations if one.signs & Cue.CUT and one.fingerprint in sentences}
    if not cut:
        return observations, cooccurrences
    form = bare(observations[0].form)
    texts = {one.fingerprint: bare(sentences.get(one.fingerprint, "")) for one in observations}
    longest_first = sorted(texts, key=lambda fingerprint: (-len(texts[fingerprint]), fingerprint))
    whole: dict[int, int] = {}
    for fingerprint in cut:
        if len(text := texts[fingerprint]) - len(form) >= SHORTEST:
            source = next(other for other in longest_first if text in texts[other])
            whole |= {fingerprint: source} if len(texts[source]) > len(text) else {}
    excerpts = {(one.version_id, one.sentence_id) for one in observations if one.fingerprint in whole}
    return (
        [one._replace(fingerprint=whole.get(one.fingerprint, one.fingerprint)) for one in observations],
        [one for one in cooccurrences if (one.version_id, one.sentence_id) not in excerpts],
    )
