import json

import pytest

from harvester.service.daemon.confinement import Forbidden, confined
from harvester.settings.config import Config
from harvester.settings.declaration import Access
from harvester.settings.options import names_with
from tests.serving import article, serving


@pytest.fixture
def outside(tmp_path, files):
    """A file beside the folder, and links to it from inside."""
    (path := tmp_path / "files-private" / "secret.html").parent.mkdir()
    path.write_text(article("flout"))
    (files / "link.html").symlink_to(path)
    (files / "door").symlink_to(path.parent)
    return path


@pytest.mark.parametrize("option", names_with(Access.CONFINED))
def test_no_option_names_a_file_outside_the_folder(files, outside, option):
    for name in (str(outside), "../files-private/secret.html", "../absent", "link.html", "door/secret.html"):
        with pytest.raises(Forbidden, match=f"{option}: .* outside"):
            confined({"sources": ["."], option: name}, Config(files=files))
    with pytest.raises(Forbidden, match="no --files folder"):
        confined({"engine": "local", option: str(outside)}, Config())


@pytest.mark.parametrize("options", [{"allow_private": True}, {"cluster": "tcp://127.0.0.1:1"}, {"lang": "own.toml"}])
def test_some_options_are_the_operators(files, options):
    with pytest.raises(Forbidden, match="service's own configuration"):
        confined({"sources": ["."], **options}, Config(files=files))


def test_a_caller_gets_no_more_than_the_services_means(files):
    settings = confined(
        {"sources": ["."], "jobs": 200, "workers": 2}, Config(files=files, jobs=1, contact="me@example.org")
    )

    assert (settings.jobs, settings.workers, settings.contact) == (1, 2, "me@example.org")


async def test_a_folders_links_do_not_lead_out_of_it(service, files, outside):
    (files / "page.html").write_text(article("requêt"))

    session = await service.harvest(".")

    assert session["pages"] == 1
    assert await service.words(f"/api/candidates?session={session['name']}") == ["requêtage"]


async def test_a_private_host_is_refused_at_once(service, site):
    url = site.url("/")
    for options in [
        {"sources": [url]},
        {"engine": f"searxng:{url}"},
        {"confirm_with": f"mediawiki:{url}"},
        {"commoncrawl_url": url},
    ]:
        reply = await service.post("/api/sessions", {"sources": ["."], **options})
        assert (reply.status, "--allow-private" in reply.text) == (403, True)
    assert (await service.post("/api/sessions", {"sources": ["file:///absent"]})).status == 400


async def test_a_private_host_is_not_reached_by_a_list_or_another_spelling(service, site, files):
    hosts = [site.host, *(f"{name}:{site.port}" for name in ("localhost", "127.1", "2130706433", "[::ffff:127.0.0.1]"))]
    (files / "urls.txt").write_text("".join(f"http://{host}/\nhttp://{host}/a.warc.gz\n" for host in hosts))

    session = await service.harvest(urls="urls.txt", retries=0)

    assert session["pages"] == 0
    assert site.requests == []


async def test_the_operators_own_engine_may_be_private(tmp_path, site, files):
    site.reply("/search", json.dumps({"results": []}), type="application/json")
    (files / "page.html").write_text("<p>Le requêtage de la table est lent, et il faut attendre la nuit.</p>")

    async with serving(tmp_path, files=files, confirm_with=f"searxng:{site.url('')}") as service:
        session = await service.harvest("page.html")

    assert session["failures"] == 0
    assert any("requ%C3%AAtage" in path for path in site.paths)
