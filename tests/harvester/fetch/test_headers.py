"""Retry-After, cookies and TDMRep."""

import json

import pytest

from harvester.fetch.cookies import MOST_COOKIES, Cookies
from harvester.fetch.patterns import contains
from harvester.fetch.retry_after import retry_after
from harvester.fetch.tdm import Reservations, is_reserved


@pytest.mark.parametrize(
    ("value", "seconds"),
    [("2", 2), (" 1.5", 1.5), ("-5", 0), ("soon", 0), ("nan", 0), ("", 0), ("Sat, 01 Jan 2000 00:00:00 GMT", 0)],
)
def test_retry_after_is_never_negative(value, seconds):
    assert retry_after({"Retry-After": value}) == seconds


def test_a_date_is_read_by_the_servers_clock():
    assert retry_after({"Date": "Sat, 01 Jan 2000 00:00:00 GMT", "Retry-After": "Sat, 01 Jan 2000 00:00:07 GMT"}) == 7


def test_cookies_are_replaced_deleted_and_kept_off_plain_http():
    cookies = Cookies()
    cookies.keep(
        "https://example.org/", ["a=1; Path=/", "a=2", "b=3; Secure", "c=4", "c=; Max-Age=0", "d=caf\udce9", "nonsense"]
    )
    assert cookies.header("https://example.org/") == "a=2; b=3"
    assert cookies.header("http://example.org/") == "a=2"
    assert cookies.header("https://www.example.org/") == ""


def test_a_host_cannot_pile_up_cookies():
    cookies = Cookies()
    cookies.keep("http://example.org/", (f"c{number}=x" for number in range(1000)))
    assert cookies.header("http://example.org/").count("=") == MOST_COOKIES


def test_the_first_matching_reservation_wins():
    rules = [("/libre/", 0), ("/*.txt$", 2), ("/", 1)]
    file = Reservations(json.dumps([{"location": path, "tdm-reservation": value} for path, value in rules]).encode())
    assert [is_reserved([file.value(f"http://a.org{path}")]) for path in ("/libre/a", "/a.txt", "/a")] == [0, 0, 1]


def test_a_reservation_file_saved_with_a_byte_order_mark_is_read():
    assert Reservations('[{"location": "/", "tdm-reservation": 1}]'.encode("utf-8-sig")).value("http://a.org/") == "1"


@pytest.mark.parametrize(
    "body", [b"", b"<html>", b"{}", b"[1, {}]", b'[{"location": 1}]', b"\xff", b"[" * 5000], ids=len
)
def test_anything_else_reserves_nothing(body):
    assert Reservations(body).value("http://a.org/") == ""


def test_absence_never_lifts_a_reservation():
    assert is_reserved(["1", "", "perhaps"])
    assert not is_reserved(["1", " 0"])


def test_a_pattern_of_many_stars_does_not_backtrack():
    assert not contains("a" * 4000, "a*" * 50 + "b")
    assert contains("http://a.org/%C3%A9t%C3%A9/a.html.html", "/été/*.html$")
