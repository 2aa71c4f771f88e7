"""The verdicts that one text would get by itself, with nothing stored."""

from harvester.judge.lexemes import judge_facts
from storage.facts.pending import Facts, StoredObservation, Version
from storage.facts.records import OBSERVER, Findings
from storage.verdicts.judging import Judging
from storage.verdicts.records import Verdict


def preview(judging: Judging, findings: Findings) -> list[Verdict]:
    observations = [
        StoredObservation(one.form, 0, one.fingerprint, one.signs, one.written, 0, one.start, None, one.lookalikes)
        for one in findings.observations
    ]
    nearby = [(one.form, 0, *one[1:6], 0, 0) for one in findings.cooccurrences]
    version = Version(0, findings.url, findings.site, OBSERVER, findings.fetched_at, 0)
    return judge_facts(judging, Facts({}, frozenset(), [*observations], nearby, {0: version}, {}))
