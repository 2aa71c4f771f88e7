from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harvester.readers.dates import parse_date
from morphology.profile import load_profile

FRENCH, ENGLISH = load_profile("fr"), load_profile("en")
NOW = "2024-06-15T12:00:00Z"


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("2020-05-16", "2020-05-16T00:00:00Z"),
        ("2020-05-16T10:30:05.123+02:00", "2020-05-16T08:30:05Z"),
        ("2020-05-16 10:30:05+02", "2020-05-16T08:30:05Z"),
        ("2020-05-16T00:30:00+0200", "2020-05-16T00:00:00Z"),
        ("2020/5/16", "2020-05-16T00:00:00Z"),
        ("20200516", "2020-05-16T00:00:00Z"),
        ("20200516T103005Z", "2020-05-16T10:30:05Z"),
        ("Sat, 16 May 2020 10:30:00 -0400 (EDT)", "2020-05-16T14:30:00Z"),
        ("Sat, 16 May 20 10:30 EST", "2020-05-16T15:30:00Z"),
        ("Sat May 16 10:30:00 +0000 2020", "2020-05-16T10:30:00Z"),
        ("May 16th, 2020 at 1:05 PM", "2020-05-16T13:05:00Z"),
        ("1589625000", "2020-05-16T10:30:00Z"),
        ("1589625000.0", "2020-05-16T10:30:00Z"),
        ("1589625000123", "2020-05-16T10:30:00Z"),
        ("Mardi, 12 Février, 2019 - 10:30", "2019-02-12T10:30:00Z"),
        ("mar, 12/02/2019 - 10:30", "2019-02-12T10:30:00Z"),
        ("mar. 12 mars 2019", "2019-03-12T00:00:00Z"),
        ("le 1er\xa0AOUT 2019 à 9h05", "2019-08-01T09:05:00Z"),
        ("16-déc.-19", "2019-12-16T00:00:00Z"),
        ("03/04/2020", "2020-04-03T00:00:00Z"),
        ("05/16/2020", "2020-05-16T00:00:00Z"),
        ("16.05.98", "1998-05-16T00:00:00Z"),
        ("14 juillet 1789", "1789-07-14T00:00:00Z"),
        ("1887", "1887-12-31T00:00:00Z"),
        ("2020-02", "2020-02-29T00:00:00Z"),
        ("mai 2020", "2020-05-31T00:00:00Z"),
        ("2024", NOW),
    ],
)
def test_reads(written, expected):
    assert parse_date(written, FRENCH, not_after=NOW) == expected


@pytest.mark.parametrize(
    "written",
    [
        *("1970-01-01", "1970-01-01T01:00:00+01:00", "0000-00-00", "0001-01-01T00:00:00", "0", "30/12/1899"),
        *("2024-06-18", "2025", "01/01/30", "31/02/2020", "", "hier", "12 choses 2020", "rendez-vous le 16 mai 2020"),
    ],
)
def test_placeholders_the_future_and_the_unreadable_are_no_dates(written):
    assert parse_date(written, FRENCH, not_after=NOW) is None


def test_the_profile_orders_day_and_month_unless_told():
    assert parse_date("03/04/2020", ENGLISH) == parse_date("03/04/2020", FRENCH, day_first=False)
    assert parse_date("03/04/2020", ENGLISH) == "2020-03-04T00:00:00Z"


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.datetimes(datetime(1975, 1, 1), datetime(2024, 1, 1), timezones=st.just(UTC)),
    st.sampled_from(["%Y-%m-%dT%H:%M:%S%z", "%d/%m/%Y %H:%M:%S", "%a, %d %b %Y %H:%M:%S GMT", "%c", "%Y%m%d%H%M%S"]),
)
def test_reads_back_what_is_written(moment, form):
    assert parse_date(moment.strftime(form), FRENCH) == moment.strftime("%Y-%m-%dT%H:%M:%SZ")


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from([*"0123456789-/:+. Th٣²", "2020", "12", "mai", "pm", "10:30"])).map("".join))
def test_anything_gives_a_past_date_or_none(text):
    assert (parse_date(text, FRENCH, not_after=NOW) or "") < "2024-06-17"
