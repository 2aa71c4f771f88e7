"""Dates that can be cited, from the sources to the exports."""

import json


def test_exports_give_each_sentence_with_its_own_date_or_say_that_it_has_none(cli, tmp_path):
    def post(day, sentence):
        return f'<div class="post"><time datetime="{day}"></time><p>{sentence}</p></div>'

    (tmp_path / "pages").mkdir()
    pages = {
        "a": "<p>Il faut podcaster ce soir, car le podcastage plaît. Le requêtage de la base est sans fin.</p>",
        "b": post("2023-01-02", "Le requêtage est lent sur ce serveur depuis que nous avons changé de machine.")
        + post("2011-05-04", "Pour requêter, le requêtage suffit.")
        + post("2022-03-04", "Un requêtage bien écrit fait gagner des heures à toute une équipe de recherche."),
    }
    for name, html in pages.items():
        (tmp_path / "pages" / f"{name}.html").write_text(html, encoding="utf-8")
    assert cli("harvest", "pages").returncode == 0

    words = {row["word"]: row for row in cli.rows("export", "candidates")}
    evidence = {row["word"]: (row["published"], row["dated"]) for row in cli.rows("export", "evidence")}
    explained = json.loads(cli("explain", "requêtage", "--format", "json").stdout)
    shown = cli("explain", "requêtage").stdout

    assert words["requêtage"]["first_seen"][:10] == "2011-05-04"
    assert words["requêtage"]["context"] == "Pour requêter, le requêtage suffit."
    assert (words["requêtage"]["dated"], words["podcastage"]["dated"]) == (True, False)
    assert evidence == {"requêtage": ("2011-05-04T00:00:00Z", True), "podcastage": (None, False)}
    assert [one["dated"] for one in explained["contexts"]] == [True, True, True, False]
    assert "a.html  (undated)" in shown
    assert "b.html  (2011-05-04)" in shown
