"""Turn all that is stored about a word into its score and its pairs' scores."""

from harvester.scan.setup import ScanSetup
from storage.records import Rating, Tally


def rate(tally: Tally, setup: ScanSetup) -> Rating:
    if tally.verdict is None:
        reason = max(sorted(tally.rejected), key=tally.rejected.__getitem__, default="")
        return Rating(0.0, reason, reason, "", {}, {})
    verdict = tally.verdict
    if verdict.reason:
        return Rating(0.0, verdict.reason, verdict.reason, verdict.detail, {}, {})
    likelihood = dict(verdict.bases)
    best = max((pair.base for pair in tally.pairs), key=lambda base: (likelihood.get(base, 0.0), base), default="")
    return Rating(1.0, "", "", "", {}, {pair.base: float(pair.base == best) for pair in tally.pairs})
