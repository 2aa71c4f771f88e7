"""Each block of a page has its own date, or none."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harvester.readers.html import tree
from tests.scanning import findings

OLD, NEW, NEWER = "2009-03-04", "2021-06-07", "2022-08-09"
META = f'<meta property="article:published_time" content="{OLD}T10:00:00Z">'
TITLE = "<h1>Une base lente</h1>"
A, B, C = (f"<p>Le {word} est lent sur ce serveur.</p>" for word in ("requêtage", "podcastage", "grelinage"))


def time(day):
    return f'<time datetime="{day}T10:00:00Z">{day}</time>'


def days(html, name="page.html", **options):
    """Those of A, B and C, as far as the page has them."""
    dates = {one.form: one.published and one.published[:10] for one in findings(html, name, **options).observations}
    return [dates[word] for word in ("requêtage", "podcastage", "grelinage") if word in dates]


ARTICLES = {
    "metadata": f"{META}{TITLE}{A}",
    "article": f"{META}<article>{TITLE}{A}</article>",
    "time": f"<article><header>{TITLE}{time(OLD)}</header>{A}</article>",
    "byline": f"<div>{TITLE}<p>Publié le 4 mars 2009 par Anne</p>{A}</div>",
    "untitled": f"<article>{time(OLD)}{A}</article>",
}
COMMENTS = {
    "named": f'<div class="comment">{time(NEW)}{B}</div>',
    "unnamed": f"<div><b>Luc</b> {time(NEW)}{B}</div>",
    "signed below": f"<section><div>{B}<p>Écrit par luc | 07/06/2021</p></div></section>",
    "bare": f"<div><p>Luc, 7 juin 2021</p>{B}</div>",
    "epoch": f'<div class="comment"><time data-timestamp="1623060000">hier</time>{B}</div>',
    "in English": f'<ol id="comments"><li><div>luc says: June 7, 2021 at 9:05 pm</div>{B}</li></ol>',
}


@pytest.mark.parametrize("comment", COMMENTS)
@pytest.mark.parametrize("article", ARTICLES)
def test_a_comment_has_its_own_date(article, comment):
    assert days(ARTICLES[article] + COMMENTS[comment]) == [OLD, NEW]


@pytest.mark.parametrize("comment", COMMENTS)
def test_a_comment_inside_the_article(comment):
    assert days(f"<article>{TITLE}{time(OLD)}{A}{COMMENTS[comment]}</article>") == [OLD, NEW]


@pytest.mark.parametrize("date", ["", "<span>il y a 3 jours</span>", '<time datetime="0000-00-00"></time>'])
def test_a_comment_whose_date_cannot_be_read_has_none(date):
    comments = f'<div class="comment odd">{time(NEW)}{B}</div><div class="comment even">{date}{C}</div>'

    assert days(f'{META}{A}<div id="comments">{comments}</div>') == [OLD, NEW, None]


def test_a_reply_inside_a_comment():
    html = f'{META}{A}<ul class="comments"><li>{time(NEW)}{B}<ul><li>{time(NEWER)}{C}</li></ul></li></ul>'

    assert days(html) == [OLD, NEW, NEWER]


POSTS = {
    "div": '<div class="post">{time}{text}</div>',
    "article": "<article><h2>Un titre</h2>{text}<footer>{time}</footer></article>",
    "list": "<li>{text}{time}</li>",
    "rows": "<tr><td>Posté le {day} à 10:00</td></tr><tr><td>{text}</td></tr>",
    "profile": "<div class=post><dt>Inscrit le :</dt><dd>02/01/2005 09:00</dd><p>par luc » {day}</p>{text}</div>",
    "quotation": "<div class=post>{time}<blockquote><cite>Luc a écrit le 02/01/2005 :</cite></blockquote>{text}</div>",
    "headings": "<h3>Luc, le {day} à 10h00</h3>{text}",
    "signatures": "{text}<p>Posté par Luc le {day}</p>",
    "line breaks": "Posté le {day}<br>{bare}<br>",
}


@pytest.mark.parametrize("head", ["", TITLE])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("post", POSTS)
def test_each_post_of_a_thread_or_a_list_has_its_date(post, order, head):
    dates = [OLD, NEW, NEWER][::order]
    posts = "".join(
        POSTS[post].format(time=time(day), day="/".join(day.split("-")[::-1]), text=text, bare=text[3:-4])
        for day, text in zip(dates, (A, B, C), strict=True)
    )

    assert days(f"{head}<table>{posts}</table>" if post == "rows" else f"{head}<div>{posts}</div>") == dates


def test_a_post_of_yesterday_does_not_take_the_date_of_its_thread():
    assert days(f'{META}<div class="post">{time(OLD)}{A}</div><div class="post">Hier, 10:30{B}</div>') == [OLD, None]


@pytest.mark.parametrize("options", [{}, {"listed": "2009-03-04T08:00:00Z"}, {"published": "2009-03-04T08:00:00Z"}])
@pytest.mark.parametrize(
    "furniture",
    [
        *("<aside>{}</aside>", "<nav>{}</nav>", "<footer>{}</footer>", '<div id="sidebar">{}</div>'),
        *('<div class="col related-posts">{}</div>', '<div role="complementary">{}</div>'),
    ],
)
def test_a_sidebar_does_not_take_the_date_of_the_page(furniture, options):
    assert days(f"{META * (not options)}{TITLE}{A}{furniture.format(B)}", **options) == [OLD, None]


def test_a_sidebar_does_not_date_the_page():
    assert days(f"{TITLE}{A}<aside><ul><li>{time(OLD)}{B}</li></ul></aside>") == [None, OLD]


def test_a_wrapper_named_after_its_sidebar_is_not_one():
    assert days(f'{META}<body class="sidebar"><div class="content-sidebar">{TITLE}{A}</div>') == [OLD]


@pytest.mark.parametrize(
    "byline",
    [
        *("Publié le 4 mars 2009", "Par Anne Roy, le mercredi 4 mars 2009 à 10h30", "04/03/2009", "Le 04.03.2009"),
        *("Mis à jour le 07/06/2021 | Publié le 04/03/2009", "Ce billet a été posté le 4 mars 2009 dans web."),
        '<span data-timestamp="1236160800">04/03/09</span>',
    ],
)
def test_reads_a_byline(byline):
    assert days(f"{TITLE}<p>{byline}</p>{A}") == [OLD]


@pytest.mark.parametrize(
    "line",
    [
        "Le 4 mars 2009, le conseil a voté une autre règle.",
        f"Tout a commencé vers le {time(OLD)}, dans une cave.",
        *("Loi du 4 mars 2009", "Né le 4 mars 1995", "Date de sortie : 04/03/2009", "Publié le 4 mars 1789"),
        *("Texte adopté par le conseil le 4 mars 2009", "Publié le 01/01/1970", "Publié le 4 mars 2099"),
    ],
)
def test_a_date_that_is_spoken_of_or_impossible_dates_nothing(line):
    assert days(f"{TITLE}<p>{line}</p>{A}") == [None]


def test_a_chronology_is_no_older_than_its_article():
    events = f"<ul><li>{time('2001-01-02')}{B}</li><li>{time('2002-01-02')}{C}</li></ul>"

    assert days(f"{META}{TITLE}{A}{events}") == [OLD, OLD, OLD]


def test_a_wiki_is_dated_by_its_last_change():
    head = f'<meta name="generator" content="MediaWiki 1.43"><script>{{"datePublished":"{OLD}","dateModified":"{NEW}"}}'

    assert days(f"{head}</script>{A}") == [NEW]


@pytest.mark.parametrize(
    ("name", "day"),
    [
        *(("2015/06/18/titre/", "2015-06-18"), ("2015-06-18-titre.html", "2015-06-18")),
        *(("2015/06/titre.html", "2015-06-30"), ("2015/06/18/a.txt", "2015-06-18")),
        *(("2015/13/45/", None), ("voir?de=/2015/06/18/", None), ("2099/06/18/", None)),
    ],
)
def test_the_date_in_the_url(name, day):
    assert days(A[3:-4] if name.endswith("txt") else A, name) == [day]


def test_of_the_metadata_and_the_name_of_a_page_the_later_holds():
    names = ["2009-03-01-a.html", "2009-03-09-a.html", "2009-03-09/a.html"]

    assert [days(META + A, name) for name in names] == [[OLD], ["2009-03-09"], [OLD]]


def test_the_date_of_a_mail():
    mail = f"From: luc@example.org\nSubject: Lenteur\nDate: Wed, 4 Mar 2009 10:00:00 +0100\n\n{A[3:-4]}\n"

    assert days(mail, "a.txt") == days(mail.replace("\n", "\r"), "a.txt") == [OLD]
    assert days(f"Date: 4 mars 2009\n\n{A[3:-4]}\n", "a.txt") == [None]


def test_plain_text_takes_the_latest_of_its_bylines_if_it_opens_with_one():
    text = f"Une base lente\r\nPublié le 4 mars 2009\r\n\r\n{A[3:-4]}\r\n"

    assert days(text, "a.txt") == [OLD]
    assert days(f"{text}Luc, le 7 juin 2021\r\n", "a.txt") == [NEW]
    assert days("Rien à dire.\n" * 50 + text, "a.txt") == [None]


def test_a_teaser_does_not_date_the_page():
    article = "<p>Il ne se passe rien du tout dans cette phrase.</p>" * 20

    assert days(f"{TITLE}{A}{article}<ul><li>{time(OLD)}{B}</li></ul>") == [None, OLD]


def test_past_the_limit_posts_are_undated(monkeypatch):
    monkeypatch.setattr(tree, "MAX_STAMPS", 2)

    assert days(f"{META}{time(OLD)}{A}{time(NEW)}{B}{time(NEWER)}{C}") == [OLD, NEW, None]


def test_tokens_count_in_the_month_of_their_block():
    html = f"{META}{A * 30}<div class=comment>{time(NEW)}{B * 20}</div><aside>{C * 10}</aside>"

    tokens = dict(findings(html).tokens)

    assert tokens == pytest.approx({OLD[:7]: 210, NEW[:7]: 141, "": 70}, rel=0.05)
    assert sum(tokens.values()) == 421


def test_an_undated_page_counts_in_no_month():
    assert findings(A * 30).tokens == (("", 210),)


PIECES = [
    *(META, TITLE, A, time(OLD), time(NEW), "<time datetime=2020-01-02></time>", "Posté le 7 juin 2021", "<br>"),
    *("<article>", "</article>", "<div class=comment>", "<div class=post>", "</div>", "<aside>", "</aside>", "<li>"),
]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_page_gives_only_dates_that_it_holds(html):
    assert all(day is None or day in html or day == NEW for day in days(f"<html>{html}"))
