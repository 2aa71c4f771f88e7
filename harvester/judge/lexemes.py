"""Group a batch of forms into words, and judge each. This is pure, and runs in a process of the pool."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import chain

from filters.context.signs import AGAINST_ANY_WORD, OBJECTIONS, Cue
from filters.reason import Reason
from filters.word.known import is_known
from harvester.judge.excerpts import with_excerpts_merged
from harvester.judge.grouping import Entry, Grouper
from harvester.judge.options import settings_of_judging, stored_targets
from harvester.judge.stems import Stems
from harvester.judge.word_judge import WordJudge
from storage.facts.pending import Facts, StoredCooccurrence, StoredObservation, Version
from storage.verdicts.judging import Judging
from storage.verdicts.records import Verdict

_Observations = Mapping[str, Sequence[StoredObservation]]


def judge_facts(judging: Judging, facts: Facts) -> list[Verdict]:
    return _judge_for(judging).judge(facts)


class Judge:
    def __init__(self, judging: Judging) -> None:
        self._targets = stored_targets(judging)
        accepted = [(base, word) for base, word in json.loads(judging.accepted)]
        settings = {suffix: settings_of_judging(judging, suffix) for suffix in ("", *self._targets.suffixes)}
        judges = {one: WordJudge(one, accepted) for one in set(settings.values())}
        self._judges = {suffix: judges[one] for suffix, one in settings.items()}
        self._general = self._judges[""]
        self._profile = self._general.profile.model_copy(update={"suffixes": self._targets.suffixes})

    def judge(self, facts: Facts) -> list[Verdict]:
        versions = {number: Version(*row) for number, row in facts.versions.items()}
        observations: dict[str, list[StoredObservation]] = defaultdict(list)
        cooccurrences: dict[str, list[StoredCooccurrence]] = defaultdict(list)
        for seen in map(StoredObservation._make, facts.observations):
            observations[seen.form].append(seen)
        for pair in map(StoredCooccurrence._make, facts.cooccurrences):
            cooccurrences[pair.form].append(pair)
        for form, every in observations.items():
            observations[form], cooccurrences[form] = with_excerpts_merged(every, cooccurrences[form], facts.sentences)
        verdicts = []
        for entry in self._entries(observations, facts.reviewed):
            suffix = self._suffix_of(entry)
            judge, every = self._judges[suffix], [seen for form in entry.forms for seen in observations[form]]
            known = {one for one in {seen.written for seen in every} if self._is_known(one, entry, suffix)}
            unknown = [seen for seen in every if seen.written not in known]
            nearby = [pair for form in entry.forms for pair in cooccurrences[form]]
            # A known word is no finding, but one that was reviewed keeps its sentences.
            if unknown or entry.lemma in facts.reviewed:
                verdicts.append(judge.judge(entry, suffix, unknown or every, nearby, versions, known=not unknown))
        return verdicts

    def _entries(self, observations: _Observations, reviewed: frozenset[str]) -> Iterator[Entry]:
        by_stem: dict[str, dict[str, list[int]]] = defaultdict(dict)
        by_word = defaultdict(list)
        wide = {self._stem_of(form) for form in observations if self._targets.in_any_category(form)}
        for form in sorted(observations):
            found = self._profile.lemma_of(form)
            # Forms with one stem go the same way, or two entries could get one lemma.
            if wide and (stem := self._stem_of(form)) in wide and (found or self._targets.in_any_category(form)):
                by_stem[stem][form] = self._unopposed(observations[form])
            elif found:
                by_word[found].append(form)
        for (word, suffix), forms in by_word.items():
            yield Entry(word, self._judges[suffix].profile.word_category, tuple(forms))
        for signs in by_stem.values():
            if self._general.objections & OBJECTIONS[Reason.CASE] and all(
                one & Cue.CAPITAL for one in chain(*signs.values())
            ):
                # It will be rejected as a name, so it is not worth analysing.
                signs = {form: [] for form in signs}
            yield from self._grouper.entries(signs, reviewed)

    def _unopposed(self, observations: Sequence[StoredObservation]) -> list[int]:
        """The signs of its sentences, each counted once however many copies it has."""
        objections = self._general.objections & AGAINST_ANY_WORD
        return [
            signs for _, signs in {(one.fingerprint, one.signs) for one in observations if not one.signs & objections}
        ]

    def _suffix_of(self, entry: Entry) -> str:
        """The wanted suffix, if the word has one and the category that goes with it."""
        word, suffix = self._profile.lemma_of(entry.lemma) or ("", "")
        return suffix if entry.is_suffixed(word, self._judges[suffix].profile.word_category) else ""

    def _is_known(self, written: str, entry: Entry, suffix: str) -> bool:
        lexicon = self._general.lexicon
        # A new verb may be spelt like a known noun, but a word list names no category.
        listed = suffix or (entry.lemma in lexicon and not lexicon.categories(entry.lemma))
        return is_known(written, entry.lemma if listed else written.lower(), lexicon)

    @cached_property
    def _stem_of(self) -> Callable[[str], str]:
        return lru_cache(5_000)(Stems(self._profile))

    @cached_property
    def _grouper(self) -> Grouper:
        return Grouper(self._general.analyser, self._stem_of, self._profile.plural)


_judge_for = lru_cache(maxsize=1)(Judge)
