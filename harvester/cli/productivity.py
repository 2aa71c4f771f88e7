"""`webaffix productivity`: how readily each affix makes new words."""

from collections import Counter
from dataclasses import asdict
from itertools import chain
from typing import TYPE_CHECKING, Any

from harvester.cli.declared import Given, with_options
from harvester.cli.options import Db, FormatOption, Input, Output
from harvester.cli.output import Format, write_rows
from harvester.cli.predict import given_words
from harvester.cli.steps import steps
from harvester.runtime import blocking
from harvester.settings.options import DEFAULT_DB, settings_from
from morphology.errors import InputError

if TYPE_CHECKING:
    from morphology.productivity import Productivity

COLUMNS = ("affix", "tokens", "types", "hapaxes", "new_types", "p", "types_in_1000")


@with_options("lang", "suffix", "prefix", "lexicon")
def productivity(
    given: Given, db: Db = DEFAULT_DB, input: Input = None, format: FormatOption = Format.TABLE, output: Output = None
) -> None:
    """For each affix: tokens, types, hapaxes, new types and Baayen's P, in a harvest or in a frequency list.

    Example: webaffix productivity --input frequencies.tsv --prefix anti,ultra
    """
    from harvester.reports.productivity import as_row, read_harvested
    from morphology import productivity as measures
    from morphology.lexicon.lexicon import load_lexicon

    if given and not input:
        raise InputError(f"--{next(iter(given))} goes with --input: a database is measured with its harvests' options")
    with steps() as progress:
        if input:
            settings, counts = settings_from(given), Counter[str]()
            for word, count in given_words(None, input).items():
                counts[word.lower()] += count
            profile = settings.profile()
            affixes = measures.Affixes(profile, measures.with_hyphens(settings.suffix, settings.prefix))
            lexicon = load_lexicon(profile, settings.lexicon)
            members = chain(affixes.by_spelling(counts, lexicon), affixes.by_analysis(counts, lexicon, progress))
            found = measures.productivity(members)
        else:
            found = measures.productivity(blocking.run(read_harvested(db)).members(progress))
    write_rows((map(as_row if format is Format.JSONL else _row, found)), COLUMNS, format, output)


def _row(one: "Productivity") -> dict[str, Any]:
    """A table's three decimals would hide most values of P."""
    types = dict(one.growth).get(1000)
    return asdict(one) | {"p": f"{one.p:.6f}", "types_in_1000": types and round(types)}
