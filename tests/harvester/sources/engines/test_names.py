import pytest

from harvester.settings.options import HarvestSettings
from harvester.sources.engines import names
from morphology.errors import InputError

FRENCH = HarvestSettings()


def test_wikipedia_follows_the_profiles_language(tmp_path):
    profile = tmp_path / "occitan.toml"
    profile.write_text('language = "oc"\niso_639_3 = "oci"\nlexicon = "dela"\nsuffixes = ["atge"]')

    address = names.address_of("wikipedia", HarvestSettings(lang=str(profile)))

    assert str(address.url) == "https://oc.wikipedia.org/w/api.php"


@pytest.mark.parametrize("haste", [{"delay": 0}, {"connections": 10}])
def test_wikimedias_pages_are_not_read_faster_than_it_allows(haste):
    with pytest.raises(InputError, match="--delay"):
        names.check(HarvestSettings(engine="wikipedia", contact="me@example.org", **haste))


@pytest.mark.parametrize("engine", ["wikipedia", "mediawiki:https://fr.wiktionary.org"])
def test_wikimedia_needs_the_operators_contact(engine):
    names.check(HarvestSettings(confirm_with=engine, contact="me@example.org"))
    with pytest.raises(InputError, match="--contact"):
        names.check(HarvestSettings(confirm_with=engine))


@pytest.mark.parametrize(
    "engine",
    [
        "",
        "altavista",
        "https://me:hunter2@example.org",
        "mediawiki",
        "mediawiki:me:hunter2@example.org",
        "mediawiki:file:///etc/passwd",
        "mediawiki:http://",
        "mediawiki:http://me:hunter2/x@example.org",
        "mediawiki:http://me:1/hunter2@example.org",
        "mediawiki:http://example.org/?key=hunter2",
    ],
)
def test_refuses_a_bad_name_without_repeating_its_secret(engine):
    with pytest.raises(InputError) as refusal:
        names.check(HarvestSettings(engine=engine))
    assert "hunter2" not in str(refusal.value)


def test_credentials_leave_the_address():
    address = names.address_of("mediawiki:https://me:hunter%402@example.org/w", FRENCH)

    assert address.credentials == ("me", "hunter@2")
    assert "hunter" not in f"{address} {address!r}"


@pytest.mark.parametrize(
    ("url", "credentials"),
    [("https://b.example:443/w", ("b", "2")), ("http://b.example", None), ("https://c.example", None)],
)
def test_credentials_of_the_environment_go_to_their_own_origin_only(monkeypatch, url, credentials):
    monkeypatch.setenv(names.CREDENTIALS, "https://a:1@a.example https://b:2@b.example")

    assert names.address_of(f"mediawiki:{url}", FRENCH).credentials == credentials


def test_wikimedia_wants_a_contact_that_can_be_reached():
    with pytest.raises(InputError, match="e-mail address"):
        names.check(HarvestSettings(engine="wikipedia", contact="Jean Dupont"))
    names.check(HarvestSettings(engine="wikipedia", contact="Jean Dupont, jean@example.org"))
