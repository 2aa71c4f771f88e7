import random
from xml.sax.saxutils import escape

import pytest

from harvester.readers.corpora import transcoding
from tests.corpora import Read, docx

FIRST, SECOND = "Le requêtage est lent.", "Il faut requêter moins."
CLEAN = [(FIRST, "2020-05-16"), (SECOND, "2021-03-04")]


def tei(body, header=""):
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader>{header}</teiHeader><text><body>{body}</body></text></TEI>'


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ('La géolo<lb break="no"/>calisation', "La géolocalisation"),
        ('La géolo-\n  <pb break="no"/><fw>12 TITRE</fw>\n  calisation', "La géolocalisation"),
        ("La géolo-\n  <lb/> calisation", "La géolocalisation"),
        ("Le <hi>re</hi>quêtage<lb/>lent", "Le requêtage lent"),
        ("Le <choice>\n <sic>rekétage</sic>\n <corr>requêtage</corr>\n</choice>.", "Le requêtage."),
        ("Un <app><lem>tri</lem><rdg>triage</rdg></app>, <app><rdg>un</rdg><rdg>deux</rdg></app>", "Un tri, un"),
        ("Le re<subst><del>k</del><add>qu</add></subst>êtage", "Le requêtage"),
        ("Le tri<note>Une note.</note> dure.", "Le tri dure.\nUne note."),
        ("<w>L'</w><w>eau</w>\n<w>coule</w><pc>.</pc>", "L'eau coule."),
        ('Né le <date when="1802-02-26">26 février</date> à <placeName>Lyon</placeName>.', "Né le 26 février à Lyon."),
        ("La R&D <3 du requ&ecirc;tage <![CDATA[& co]]>", "La R&D <3 du requêtage & co"),
    ],
)
def test_tei_gives_whole_words_and_one_reading(body, text):
    assert Read(tei(f"<p>{body}</p>"), "a.xml").dated == [(text, "")]


def test_a_tei_header_gives_the_date_and_address_of_the_source_and_none_of_its_text():
    header = """<fileDesc><titleStmt><title>Un titre</title></titleStmt>
        <publicationStmt><date>2024</date></publicationStmt>
        <sourceDesc><bibl><author><date when="1950"/></author><date when="{}"/>
        <idno>https://a.example/{}</idno></bibl></sourceDesc></fileDesc>"""
    texts = "".join(tei(f"<p>{text}</p>", header.format(day, number)) for number, (text, day) in enumerate(CLEAN))

    read = Read(f"<teiCorpus>{texts}</teiCorpus>", "a.xml")

    assert (read.dated, read.numbers) == (CLEAN, [0, 1])


@pytest.mark.parametrize(
    "record",
    [
        '<post when="{day}" who="#a"><p>{text}</p></post>',
        '<div><dateline>\n<date when="{day}">ce jour</date></dateline><p>{text}</p></div>',
        "<billet><auteur>Jean Dupont</auteur><contenu>{text}</contenu><date>{day}</date></billet>",
        "<item><id>7</id><message>{text}</message><meta><created_at>{day}</created_at></meta></item>",
        '<row CreationDate="{day}" Body="&lt;p&gt;{text}&lt;/p&gt;"/>',
        '<user joined="2001" date="2001"><name>Jean</name><msg date="{day}">{text}</msg></user>',
        "<compteRendu><date>{day}</date><user><date>2001</date><bio>Moi.</bio></user><dit>{text}</dit></compteRendu>",
        "<date>{day}</date><p>{text}</p>",
    ],
)
def test_each_message_of_an_xml_file_has_its_date(record):
    records = "".join(record.format(text=text, day=day) for text, day in CLEAN)
    data = f'<?xml version="1.0" encoding="ISO-8859-1"?><corpus>{records}</corpus>'

    assert Read(data.encode("latin-1"), "a.xml").dated == CLEAN


@pytest.mark.parametrize("layout", ["<m>{}</m>", "{}\n", "<p>{}</p>"])
def test_a_huge_xml_file_of_undated_messages_is_cut_between_them(layout):
    messages = [f"Le requêtage {number} dure." for number in range(12_000)]

    read = Read(f"<corpus>{''.join(map(layout.format, messages))}</corpus>", "a.xml")

    assert "\n".join(read.texts).splitlines() == messages
    assert max(map(len, read.texts)) < 75_000


@pytest.mark.parametrize("declaration", ["", '<?xml version="1.0"?>'])
def test_xml_documents_put_end_to_end(declaration):
    data = "".join(f'{declaration}<doc date="{day}">{text}</doc>\n' for text, day in CLEAN)

    assert Read(data, "corpus_00").dated == CLEAN


def test_the_fields_of_xml_can_be_named():
    records = "".join(f'<r vu="{day}" date="2001"><a>Rien.</a><b>{text}</b></r>' for text, day in CLEAN)

    assert Read(f"<c>{records}</c>", "a.xml", text_field="b", date_field="vu").dated == CLEAN


def test_a_short_xml_file_that_is_not_well_formed_is_still_read():
    read = Read(f"<doc><p>{FIRST}<br></doc><doc>{SECOND}</doc>", "a.xml")

    assert (read.texts, read.notices[0].is_warning) == ([f"{FIRST}\n{SECOND}"], True)


def test_an_entity_never_brings_in_another_file(tmp_path):
    (other := tmp_path / "other.txt").write_text("ailleurs")

    read = Read(f'<!DOCTYPE c [<!ENTITY a SYSTEM "{other.as_uri()}"><!ENTITY b "ici">]><c>Lu &a;&b;.</c>', "a.xml")

    assert read.texts == ["Lu ici."]


@pytest.mark.parametrize("seed", range(20))
def test_xml_reads_the_same_wherever_its_chunks_end(seed, monkeypatch):
    rng = random.Random(seed)
    texts = [f"a{''.join(rng.choices(['é', '&', '<', ' b', '#', '’', '-c'], k=20))}z" for _ in range(9)]
    written = [rng.choice([escape(text).replace("é", "&#233;"), f"<![CDATA[{text}]]>"]) for text in texts]
    monkeypatch.setattr(transcoding, "_BLOCK", rng.randrange(64, 200))

    read = Read("<c>" + "".join(f"<doc>{one}</doc>" for one in written) + "</c>", "a.xml")

    assert [page.body.decode() for page in read.pages] == texts


def test_conllu_gives_each_sentence_once():
    def lines(*tokens):
        return "".join(f"{token.replace(' ', chr(9))}\tlemmage\tX\t_\t_\t0\tdep\t_\t_\n" for token in tokens)

    first = f"# newdoc id = 1\n# date = 2020-05-16\n# text = {FIRST}\n" + lines("1 Le", "2 requêtage")
    second = "# newdoc\n" + lines("1 L'", "2 eau", "3-4 du", "3 de", "4 le", "4.1 vide", "5 puits", "6 .")

    assert Read(f"{first}\n{second}", "a.txt").dated == [CLEAN[0], ("L'eau du puits.", "")]


@pytest.mark.parametrize("name", ["a.vrt", "a.txt", "a.xml"])
def test_a_vertical_file(name):
    def column(text):
        return "".join(f"{token}\tNOM\tlemmage\n" for token in text.replace(".", " .").split())

    tagged = "".join(f'<text date="{day}">\n<s>\n{column(text)}</s>\n</text>\n' for text, day in CLEAN)

    assert Read(tagged, name).dated == CLEAN
    assert Read(column(f"{FIRST} {SECOND}"), name).texts == [f"{FIRST} {SECOND}"]


EXPORTS = {
    "europresse.html": '<article><span class="DocPublicationName">Le Journal</span><br>'
    '<span class="DocHeader">Économie, {long} - 512 mots, p. 3</span><p>Retour sur le 11 septembre 2001</p>'
    '<div class="docOcurrContainer"><p>{text}</p></div></article>',
    "factiva.html": '<div class="article frArticle"><div>Un titre</div><div>{long}</div><p>{text}</p></div>',
    "factiva.txt": "HD Un titre\nWC 512 mots\nLP\n{text}\n\nAN Document JOURNA00{compact}eg5g00001\n\n",
    "europresse.txt": "Le Journal\n\n{text}\n\nnews·{compact}·LJ·123\n",
    "nexis.txt": "   1 of 2 DOCUMENTS\n\n  Le Journal\n\n  {long}\n\n{text}\n\n",
    "iramuteq.txt": "**** *source_journal *date_{day}\n{text}\n\n",
}


@pytest.mark.parametrize("name", [*EXPORTS, "factiva.docx"])
def test_each_article_of_a_press_export_has_its_date(name):
    data = "".join(
        EXPORTS[name.replace("docx", "txt")].format(text=text, day=day, compact=day.replace("-", ""), long=long)
        for (text, day), long in zip(CLEAN, ["samedi 16 mai 2020", "4 mars 2021"], strict=True)
    )
    if name.endswith("docx"):
        data = docx("".join(f"<w:p><w:t>{line}</w:t></w:p>" for line in data.splitlines()))

    assert [(text.splitlines()[-1], day) for text, day in Read(data, name).dated] == CLEAN


def test_a_mediawiki_dump_without_its_markup():
    source = """{{Infobox|nom=modélage}}[[Fichier:a.png|vignette|Légende]]<!-- notage -->
Le '''[[Requête|requêtage]]''' des [[base]]s<ref>{{Lien|titre=citage}}</ref> est [https://a.example lent].
== Histoire ==
* Un <code>codage</code>&nbsp;point
[[Catégorie:Classage]]"""
    pages = "".join(
        f"<page><title>{title}</title><ns>{namespace}</ns><revision><timestamp>2020-05-16T10:00:00Z</timestamp>"
        f"<comment>résumage</comment><text>{escape(text)}</text></revision></page>"
        for title, namespace, text in [("Été 1", 0, source), ("B", 0, "#REDIRECTION [[A]]"), ("Modèle:C", 10, "Non.")]
    )

    read = Read(f"<mediawiki><siteinfo><base>https://w.example/wiki/Accueil</base></siteinfo>{pages}</mediawiki>", "a")

    assert read.dated == [("Le requêtage des bases est lent.\nHistoire\nUn point", "2020-05-16")]
    assert (read.pages[0].url, read.skipped) == ("https://w.example/wiki/%C3%89t%C3%A9_1", {"not-a-page": 2})
