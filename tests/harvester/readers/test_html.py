import json

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from filters.context.hit import Markup
from harvester.readers.formats import read_page
from tests.scanning import findings, page, scanner, text, words


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ("<b>re</b>quêtage", "requêtage"),
        ("<SPAN class=capitale>r</SPAN><i>equê</i><wbr>ta<!-- coupure -->ge", "requêtage"),
        ("beau<br>partage", "beau\npartage"),
        ("beau<BR/>partage", "beau\npartage"),
        ("<section>le grand<div><h4>ménage</h4></div></section>", "le grand\nménage"),
        ("<table><tr><td>beau<td>partage</table>", "beau\npartage"),
        ("<select><option>beau<option>partage</select>", "beau\npartage"),
        ('<a href="/a">beau</a><a href="/b">partage</a>', "beau partage"),
        ('beau<img src="a.png">partage<sup>1</sup>', "beau partage 1"),
        ("beau<b-card>partage</b-card>", "beau partage"),
        ("<p> un \t\r\n deux&nbsp;\u202f<b> </b>trois </p>\n\n<p></p><p>quatre", "un deux trois\nquatre"),
        ("<p>u\0n\x1f\fdeux", "un deux"),
    ],
)
def test_inline_tags_join_and_blocks_part(html, expected):
    assert text(html) == expected


@pytest.mark.parametrize(
    "hidden",
    [
        "<script>if (a<b && c>d) x = '<p>mot</p>'</script>",
        "<SCRIPT type='a>b'>mot</SCRIPT >",
        "<script><!-- document.write('<script>a</script>'); mot //--></script>",
        "<style>p > a { content: 'mot' }</style>",
        "<!-- <p>mot</p> -- > <script> -->",
        "<!-->",
        "<![endif]>",
        "<?php mot ?>",
        "<pre>mot <b>mot</b><pre>mot</pre> mot</pre>",
        "<textarea><p>mot</textarea>",
        "<svg><title>mot</title><path d='M0'/></svg>",
        "<svg/>",
        "<template><p>mot</p></template>",
        "<iframe><p>mot</p></iframe>",
        '<img alt="a > mot">',
        "<img alt='<b>mot</b>'>",
        '<img onclick="if (aaaa>mot && b<c) d()">',
        "<div><pre>mot</div>",
        "<div><math>mot</div>",
        "</pre></code>",
    ],
)
def test_what_is_not_prose_is_left_out(hidden):
    assert text(f"<p>avant</p>{hidden}<p>après</p>") == "avant\naprès"


@pytest.mark.parametrize("cut", ["<script>mot", "<!-- mot", '<a href="mot', "<pre>mot", "<a", "<style>mot</sty"])
def test_a_page_that_is_cut_short_gives_what_came_before(cut):
    assert text(f"<p>avant</p>{cut}") == "avant"


def test_brackets_that_open_no_tag_are_text():
    assert text("<p>Accueil > Forum, 1 < 2 <3 <<b>ici</b>> <") == "Accueil > Forum, 1 < 2 <3 <ici> <"


def test_xhtml_has_empty_elements_and_cdata():
    xhtml = '<?xml version="1.0"?><html><script src="a.js"/><p><code/>Le <a id="b"/><![CDATA[requêtage]]> est lent.</p>'
    assert words(xhtml) == {"requêtage"}


@pytest.mark.parametrize("element", ["code", "kbd", "samp", "tt", "var", "pre", "script", "style"])
def test_code_gives_no_candidate(element):
    assert words(f"<p>On lance <{element}>le requêtage</{element}> et le grelinage.</p>") == {"grelinage"}


def test_attributes_give_no_candidate():
    assert not findings('<p><a href="/le requêtage" title="le requêtage">Voir la suite</a></p>').observations


def test_words_that_only_a_style_sheet_sets_apart_are_not_glued():
    assert words("<p>Un <span>grand</span><span>ménage</span> de printemps.</p>") == set()


@pytest.mark.parametrize(
    ("html", "markup", "lang"),
    [
        ("<p><b>a</b> mot", Markup.NONE, ""),
        (
            "<ul><li><ul><li>a</li></ul><a href=x><em>mot</em></a></li></ul>",
            Markup.ITEM | Markup.LINK | Markup.EMPHASIS,
            "",
        ),
        ("</b></b><h2><b>mot</b></h2>", Markup.HEADING | Markup.EMPHASIS, ""),
        ("<div><kbd>a</div>mot", Markup.NONE, ""),
        ('<html lang="fr"><div LANG=EN-us><div>a</div>mot</div>', Markup.NONE, "en-us"),
        ('<html lang="fr"><div lang="en"><div>a</div></div>mot', Markup.NONE, "fr"),
        ('<html xml:lang="fr"><p lang="en">a<p>mot', Markup.NONE, "fr"),
        ('<html lang="fr"><meta lang="en"><a hreflang="en" href="?lang=en">mot</a>', Markup.LINK, "fr"),
    ],
)
def test_a_hit_knows_what_encloses_it(html, markup, lang):
    prose = read_page(page(html), scanner().lexicon, scanner().setup.language)
    start = prose.text.index("mot")

    hit = prose.hit(start, start + 3)

    assert (hit.markup, hit.lang) == (markup, lang)


ARTICLE = "<p>Le requêtage est lent.</p>"


@pytest.mark.parametrize("quoted", ["<script>", "<style>", "<!--"])
def test_a_title_may_quote_markup(quoted):
    assert words(f"<html><head><title>La balise {quoted} expliquée</title></head><body>{ARTICLE}") == {"requêtage"}


@pytest.mark.parametrize("tag", ["<template-card>", "<templatestyles/>", "<textarea-x>", "<scripture>", "<pre-view>"])
def test_an_element_whose_name_begins_like_a_hidden_one_is_ordinary(tag):
    assert words(f"<html><body>{tag}{ARTICLE}") == {"requêtage"}


def test_an_empty_drawing_hides_nothing_of_a_long_page():
    assert words("<html><body><svg/>" + "<p><b>Un mot.</b></p>" * 15_000 + ARTICLE) == {"requêtage"}


def test_an_attribute_may_hold_brackets():
    assert findings(f'<html><body><a title="a/> dockerisage <b>">Voir</a>{ARTICLE}').observations[0].form == "requêtage"
    assert text('<p><a title="a/> dockerisage <b>">Voir</a>') == "Voir"


PIECES = [
    "<p>",
    "</p>",
    "<div>",
    "</div>",
    "<b>",
    "</b>",
    "<br>",
    "<table>",
    "<td>",
    "<x-y>",
    "<a>",
    "</a>",
    "<pre>",
    "</pre>",
]
PIECES += [
    " ",
    "\n",
    "&nbsp;",
    "\xad",
    "\u200b",
    "e\u0301",
    "Ã©",
    "mot",
    "ca-\n",
    "&#0;",
    "&#30;",
    "<!-- -->",
    "&amp;amp;",
]


@settings(max_examples=500, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=25), st.lists(st.sampled_from(PIECES), max_size=10))
def test_a_word_finds_its_element_whatever_precedes_it(before, after):
    html = f"<html>{''.join(before)}{'</pre>' * 25}<kbd lang=xx>ZZZ</kbd>{''.join(after)}"
    document = read_page(page(html), scanner().lexicon, scanner().setup.language)
    if (start := document.text.find("ZZZ")) < 0:
        reject()

    hit = document.hit(start, start + 3)

    assert (Markup.CODE in hit.markup, hit.lang) == (True, "xx")
    assert document.last_seam(start, start + 3) == start


@pytest.mark.parametrize("shown", ["", "<p>Le requêtage est lent.</p><p>Le podcastage aussi.</p>"])
@pytest.mark.parametrize(
    "body", ["Le requêtage est lent.\nLe podcastage aussi.", "<p>Le requ&ecirc;tage est lent.</p>Le podcastage aussi."]
)
def test_text_that_only_json_ld_holds_is_read_once(body, shown):
    data = json.dumps({"@graph": [{"@type": "NewsArticle", "articleBody": body}]})

    read = text(f'<html><script type="application/ld+json">{data}</script><div id="app">{shown}</div></html>')

    assert read == "Le requêtage est lent.\nLe podcastage aussi."
