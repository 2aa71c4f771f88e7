"""Group a batch of forms into words, and judge each. This is pure, and runs in a process of the pool."""

import json
from collections import defaultdict
from functools import lru_cache

from filters.word.known import is_known
from harvester.judge.options import settings_of_judging, sought_suffixes
from harvester.judge.word_judge import WordJudge
from storage.facts.pending import Facts, StoredCooccurrence, StoredObservation, Version
from storage.verdicts.judging import Judging
from storage.verdicts.records import Verdict


def judge_facts(judging: Judging, facts: Facts) -> list[Verdict]:
    return _judge_for(judging).judge(facts)


class Judge:
    def __init__(self, judging: Judging) -> None:
        suffixes = sought_suffixes(judging)
        accepted = [(base, word) for base, word in json.loads(judging.accepted)]
        settings = {suffix: settings_of_judging(judging, suffix) for suffix in suffixes}
        judges = {one: WordJudge(one, accepted) for one in set(settings.values())}
        self._judges = {suffix: judges[settings[suffix]] for suffix in suffixes}
        self._profile = settings_of_judging(judging).profile().model_copy(update={"suffixes": suffixes})

    def judge(self, facts: Facts) -> list[Verdict]:
        versions = {number: Version(*row) for number, row in facts.versions.items()}
        lemmas = {form: lemma for form in facts.pending if (lemma := self._profile.lemma_of(form))}
        observations, cooccurrences = defaultdict(list), defaultdict(list)
        for seen in map(StoredObservation._make, facts.observations):
            observations[lemmas.get(seen.form)].append(seen)
        for pair in map(StoredCooccurrence._make, facts.cooccurrences):
            cooccurrences[lemmas.get(pair.form)].append(pair)
        verdicts = []
        for lemma in filter(None, observations):
            word, suffix = lemma
            judge, every = self._judges[suffix], observations[lemma]
            known = {one for one in {seen.written for seen in every} if is_known(one, word, judge.lexicon)}
            unknown = [seen for seen in every if seen.written not in known]
            # A known word is no finding, but one that was reviewed keeps its sentences.
            if unknown or word in facts.reviewed:
                verdicts.append(
                    judge.judge(word, suffix, unknown or every, cooccurrences[lemma], versions, known=not unknown)
                )
        return verdicts


_judge_for = lru_cache(maxsize=1)(Judge)
