import pytest

from harvester.settings.options import HarvestSettings
from harvester.sources.seeds import seed_tasks

A, B = "https://example.org/été", "https://example.org/a,b?c=1;2"


def keys(path):
    return [task.key for task in seed_tasks(HarvestSettings(urls=path), {})]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        f"# mes pages\r\n\r\n  {A} \r\n{B}",
        f"{A}\r{B}\r",
        f'url;titre\n{A};L\'été\n;\n"{B}";Autre\n',
        f'title,url,year\nSummer,{A},2020\nOther,"{B}",2021\n',
        f"{A}\tL'été\n{B}\tAutre\n",
    ],
)
def test_a_list_of_urls_as_people_save_it(tmp_path, text, encoding):
    clean, saved = tmp_path / "clean.txt", tmp_path / "saved.csv"
    clean.write_text(f"{A}\n{B}\n")
    saved.write_bytes(text.encode(encoding))

    assert keys(saved) == keys(clean) == ["https://example.org/%C3%A9t%C3%A9", B]


def test_a_line_without_a_url_is_named(tmp_path, caplog):
    (tmp_path / "urls.txt").write_text(f"{A}\nexample.org/page\n")

    assert len(keys(tmp_path / "urls.txt")) == 1
    assert "line 2 is ignored" in caplog.text
