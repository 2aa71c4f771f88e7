"""What counts as one occurrence, and which sentence is quoted."""

import pytest

from harvester.judge import evidence, occurrences
from tests.exports import archive, dated, sql

ARTICLE = "<p>Le requêtage est lent.</p><p>Il faut requêter moins.</p>"


@pytest.fixture
def read(harvest, tmp_path):
    return lambda *pages, **options: harvest(archive(tmp_path / "pages.warc", pages), **options)


async def test_a_sentence_on_three_pages_counts_once_for_the_earliest(read):
    found = await read(
        ("https://a.example/", ARTICLE),
        ("https://old.example/", dated("2009-05-01", ARTICLE)),
        ("https://z.example/", ARTICLE),
    )

    (word,) = found.candidates
    assert (word["occurrences"], word["pages"], word["sites"]) == (1, 1, 1)
    assert (word["url"], word["first_seen"]) == ("https://old.example/", "2009-05-01T00:00:00Z")
    assert [row["url"] for row in found.evidence] == ["https://old.example/"]


async def test_a_plural_counts_under_its_singular(read):
    found = await read(("https://a.example/", "<p>Les requêtages sont lents. Requêtage ou pas, il faut attendre.</p>"))

    assert [(row["word"], row["occurrences"]) for row in found.candidates] == [("requêtage", 2)]


async def test_a_sentence_that_is_reworded_three_times_counts_once(harvest, site):
    for wording in ("lent", "très lent", "trop lent", "vraiment lent"):
        site.reply("/", f"<p>Le requêtage est {wording}.</p>")
        found = await harvest(site.url("/"), session="watch")

    assert len(site.requests_for("/")) == 4
    assert [(row["occurrences"], row["pages"]) for row in found.candidates] == [(1, 1)]


async def test_a_page_counts_for_its_version_that_has_most(read):
    for count in (1, 3, 2):
        found = await read(
            ("https://a.example/", "".join(f"<p>Le requêtage {count}.{n} est lent.</p>" for n in range(count)))
        )

    assert found.candidates[0]["occurrences"] == 3


async def test_a_word_without_a_kept_occurrence_takes_the_commonest_reason(read):
    html = "<p>Voir le <code>requêtage</code>.</p><p>Il habite à Requêtage.</p><p>Lancez <code>requêtage</code>.</p>"

    assert [row["reason"] for row in (await read(("https://a.example/", html))).rejections] == ["code"]


@pytest.mark.parametrize(
    "html", ["Le <code>requêtage</code> sert à requêter.", "Le requêtage sert à <code>requêter</code>."]
)
async def test_both_forms_of_a_pair_must_pass_the_filters(read, html):
    assert (await read(("https://a.example/", f"<p>{html}</p>"))).pairs == set()


async def test_the_word_that_was_meant_speaks_against_a_slip_on_the_same_page(read, tmp_path):
    slip = "<p>Merci pour cette informtion.</p>"
    alone = await read(("https://a.example/", slip), db=tmp_path / "alone.db")
    beside = await read(("https://a.example/", f"{slip}<p>Une information est utile.</p>"))

    assert beside.rejections[0]["score"] < alone.rejections[0]["score"]


async def test_quotations_are_sampled_old_and_recent_and_counts_are_exact(read):
    pages = [
        (
            f"https://a.example/{n}",
            dated(f"{2000 + n // 10}-{1 + n % 10:02}-01", f"<p>Le requêtage {n} sert à requêter.</p>"),
        )
        for n in range(120)
    ]

    found = await read(*pages)

    quoted = [
        int(text.split()[2]) for (text,) in sql(found.db, "SELECT context FROM occurrences WHERE context NOT NULL")
    ]
    assert sorted(quoted) == [*range(occurrences.EARLIEST), *range(120 - occurrences.LATEST, 120)]
    assert (found.candidates[0]["occurrences"], sql(found.db, "SELECT pages FROM pairs")) == (120, [(120,)])
    assert len(found.evidence) == evidence.QUOTED


async def test_the_vocabulary_counts_distinct_texts_and_their_tokens(read):
    found = await read(
        ("https://a.example/", "<p>le mot le</p>"),
        ("https://mirror.example/", "<p>le mot le</p>"),
        ("https://b.example/", "<p>le"),
    )

    assert sql(found.db, "SELECT word, pages, tokens FROM vocabulary ORDER BY word") == [("le", 2, 3), ("mot", 1, 1)]


async def test_a_word_after_a_pronoun_counts_only_if_verbs_or_adverbs_are_sought(read, tmp_path):
    page = ("https://a.example/", "<p>Il se cauchemardesquement réveille.</p>")

    as_noun = await read(page, db=tmp_path / "nouns.db")
    as_adverb = await read(page, suffix="ment", categories="adjective:adverb")

    assert ([row["reason"] for row in as_noun.rejections], as_adverb.words) == (
        ["wrong-category"],
        {"cauchemardesquement"},
    )
