import csv
import io
import json
import random
from datetime import UTC, datetime

import pytest

from harvester.errors import TaskError
from tests.corpora import Read, parquet, xlsx

TEXTS = ['Le requêtage, dit-il, est "lent" ; très lent.', "L’été, il faut requêter moins.\nC’est au cœur du débat."]
DAYS = ["2020-05-16", "2021-03-04"]
CLEAN = list(zip(TEXTS, DAYS, strict=True))
HEADER = ["id", "created_at", "user", "text"]
ROWS = [[number, day, "Jean de La Ferme", text] for number, (text, day) in enumerate(CLEAN)]
RECORDS = [dict(zip(HEADER, row, strict=True)) for row in ROWS]
NESTED = [
    {"user": {"created_at": "2009-01-01", "description": "Je suis un compte très bavard. " * 9}, "created_at": day}
    | {"note": {"full_text": text}, "entities": {"hashtags": [{"text": "vapotage"}]}}
    for text, day in CLEAN
]


def delimited(rows, **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue()


FILES = {
    "a.csv": delimited([HEADER, *ROWS]),
    "a.tsv": delimited([HEADER, *ROWS], delimiter="\t"),
    "unicode.txt": delimited([HEADER, *ROWS], delimiter="\t").encode("utf-16"),
    "windows.csv": delimited([HEADER, *ROWS], delimiter=";").encode("cp1252"),
    "mac.csv": delimited([HEADER, *ROWS], lineterminator="\r").encode("mac-roman"),
    "marked.csv": "\ufeffsep=|\n" + delimited([HEADER, *ROWS], delimiter="|", quoting=csv.QUOTE_ALL),
    "escaped.csv": delimited([HEADER, *ROWS], doublequote=False, escapechar="\\"),
    "titled.csv": delimited([["Messages", "", "", ""], [], ["N°", " Date ", "Auteur", "TEXTE"], ROWS[0], [], ROWS[1]]),
    "unnamed.csv": delimited([["n", "quand", "user", "Que pensez-vous du projet ?"], *ROWS]),
    "reviews.csv": delimited([["id", "review_date", "user_name", "user_review"], *ROWS]),
    "headless.csv": delimited(ROWS),
    "list.json": json.dumps(RECORDS, indent=1),
    "wrapped.json": json.dumps({"meta": {"date": "2001-01-01"}, "data": {"items": RECORDS}, "next": None}),
    "keyed.json": json.dumps({f"t3_{number}": record for number, record in enumerate(RECORDS)}),
    "nested.json": json.dumps(NESTED, ensure_ascii=False).encode("utf-16"),
    "nested.jsonl": "\n".join(map(json.dumps, NESTED)),
    "glued.json": "".join(json.dumps(record | {"score": float("nan")}, indent=1) for record in RECORDS),
}


@pytest.mark.parametrize("name", FILES)
def test_a_row_is_a_page_with_its_date_and_no_other_column(name):
    read = Read(FILES[name], name)

    assert (read.dated, read.failures) == (CLEAN, [])


@pytest.mark.parametrize(
    "value", [TEXTS, {"messages": TEXTS}, {"id": {"0": 1, "1": 2}, "text": dict(enumerate(TEXTS))}]
)
def test_json_that_lists_bare_texts(value):
    assert Read(json.dumps(value), "a.json").texts == TEXTS


def test_a_workbook_with_a_title_real_dates_and_a_sheet_of_figures():
    rows = [[number, datetime.fromisoformat(day), None, text] for number, day, _, text in ROWS]

    read = Read(xlsx([["Total", "Part"], [1, 2]], [["Mon corpus"], [], HEADER, *rows]), "a.xlsx")

    assert read.dated == CLEAN
    assert read.notices[-1].text.startswith("sheet1 is not read")


def test_parquet_with_typed_and_nested_columns():
    records = [{"at": datetime.fromisoformat(day).replace(tzinfo=UTC), "post": {"body": text}} for text, day in CLEAN]

    assert Read(parquet(records), "a.parquet").dated == CLEAN


@pytest.mark.parametrize(
    "days",
    [
        ["16/05/2020", "04/03/2021"],
        ["05/16/2020", "03/04/2021"],
        ["16 mai 2020", "jeudi 4 mars 2021"],
        ["43967", "44259,5"],
        ["1589623200", "1614852000000"],
        ["Sat May 16 10:00:00 +0000 2020", "Thu, 04 Mar 2021 10:00:00 GMT"],
    ],
)
def test_spellings_of_dates(days):
    assert Read(delimited([["date", "text"], *zip(days, TEXTS, strict=True)]), "a.csv").dated == CLEAN


def test_a_column_that_proves_late_to_be_month_first_is_read_so_from_its_start():
    read = Read("date,text\n" + "03/04/2021,Un message.\n" * 1500 + "05/16/2021,Le dernier.\n", "a.csv")

    assert read.pages[0].published.startswith("2021-03-04")
    assert "month first" in read.notices[-1].text


def test_unreadable_dates_get_one_warning():
    read = Read("date,text\nhier,Un message.\njadis,Un autre.\n", "a.csv")

    assert (read.dated, sum(one.is_warning for one in read.notices)) == ([("Un message.", ""), ("Un autre.", "")], 1)


def test_the_fields_are_reported_and_can_be_named():
    data = "avant,après,date,revu\nUne phrase assez longue.,Une autre phrase aussi longue.,2020-05-16,2021-03-04\n"

    with pytest.raises(TaskError, match="--text-field, give one of avant, après, date, revu"):
        Read(data, "a.csv")
    with pytest.raises(TaskError, match="no field 'jour'"):
        Read(data, "a.csv", text_field="avant", date_field="jour")
    read = Read(data, "a.csv", text_field="Apres", date_field="revu")
    assert read.dated == [("Une autre phrase aussi longue.", "2021-03-04")]
    assert [notice.text for notice in read.notices] == ["text from 'après', date from 'revu'"]


def test_comments_have_their_own_date_and_never_that_of_their_article():
    comments = [{"body": "Un avis sur cet article.", "date": "2021-03-04"}, {"body": "Un avis sans aucune date."}]
    line = json.dumps({"text": "Un vieil article.", "date": "2009-01-02", "comments": comments})

    read = Read(f"{line}\n\n{line}\n", "a.jsonl")

    assert [day for _, day in read.dated] == ["2021-03-04", "", "2009-01-02"] * 2
    assert (len({page.url for page in read.pages}), read.parts[-1].cursor) == (6, (2, 0))


def test_rows_that_share_an_address_are_not_versions_of_one_page():
    read = Read("url,lang,text\n" + "https://a.example/1,fr,Un avis.\n" * 2 + "https://a.example/1,en,No.\n", "a.csv")

    assert [page.url for page in read.pages] == ["https://a.example/1#row=2", "https://a.example/1#row=3"]
    assert read.skipped == {"other-language": 1}


def test_stray_quotes_and_unquoted_commas_lose_no_row():
    texts = ['"Bonjour, dit-il', "Un, deux, trois", '"Oui" et non', "Fin"]

    assert Read("id,text\n" + "".join(f"1,{text}\n" for text in texts), "a.csv").texts == texts
    assert Read("text\n" + "\n".join(texts), "a.csv").texts == texts


def test_json_that_is_cut_short_gives_its_whole_records_and_a_warning():
    read = Read(json.dumps(RECORDS)[:-20], "a.json")

    assert (read.dated, [failure.reason for failure in read.failures]) == (CLEAN[:1], ["damaged-archive"])


@pytest.mark.parametrize("seed", range(30))
def test_any_text_comes_back_from_any_dialect(seed):
    rng = random.Random(seed)
    pieces = ["mot", "été", " ", ", ", ";", '"', "\t", "\n", "|", "'", "l’eau"]
    texts = [f"a{''.join(rng.choices(pieces, k=rng.randrange(30)))}z" for _ in range(20)]
    rows = [["text", "id"], *([text, number] for number, text in enumerate(texts))]
    data = delimited(rows, delimiter=rng.choice(",;\t|"), quoting=rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]))

    read = Read(data.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])), "a.csv")

    assert [page.body.decode() for page in read.pages] == texts
