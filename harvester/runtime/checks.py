"""Refuse the options that cannot work, before a session is stored."""

from importlib.util import find_spec
from itertools import chain
from pathlib import Path

from filters import selection
from harvester.fetch.certificates import tls_context
from harvester.settings.options import HarvestSettings, is_path
from harvester.sources.engines import stages
from harvester.sources.seeds import check_seeds
from morphology.errors import InputError
from morphology.formation.pairs import read_pairs
from morphology.lexicon.dictionaries import load_dictionary
from morphology.lexicon.lexicon import load_lexicon


def checked(settings: HarvestSettings) -> HarvestSettings:
    """Refuse what cannot work before anything is written. Paths become absolute, so it resumes from any folder."""
    if not (settings.sources or settings.urls or settings.engine):
        raise InputError("nothing to harvest: give a file, a folder, a URL, --urls or --engine")
    if settings.cluster and not find_spec("distributed"):
        raise InputError("--cluster needs Dask: in the project's folder, run `pip install '.[cluster]'`")
    stages.check(settings)
    tls_context(settings.ca_file)
    check_seeds(settings)
    sources = tuple(str(Path(source).resolve()) if is_path(source) else source for source in settings.sources)
    return checked_judging(settings).model_copy(
        update={
            "sources": sources,
            "urls": settings.urls and settings.urls.absolute(),
            "ca_file": settings.ca_file and settings.ca_file.absolute(),
        }
    )


def checked_judging(settings: HarvestSettings) -> HarvestSettings:
    """The same, for the options that words are judged by."""
    selection.select(settings.filters)
    for path in chain(*settings.lists().values()):
        if str(path) == "-" or (path.exists() and not (path.is_file() or path.is_dir())):
            raise InputError(f"{path}: lists are read again whenever words are judged, so they must be regular files")
    profile = settings.profile()
    load_lexicon(profile, settings.lexicon, settings.known)
    load_dictionary(None, settings.dictionary + settings.recorded)
    for path in settings.pairs:
        read_pairs(path, profile)
    return settings.model_copy(
        update={
            "lang": str(Path(settings.lang).resolve()) if settings.lang.endswith(".toml") else settings.lang,
            **{name: tuple(map(_absolute, paths)) for name, paths in settings.lists().items()},
        }
    )


def _absolute(path: Path) -> Path:
    if not path.exists():
        # The name of a bundled lexicon, such as `dela`: any other would have been refused.
        return path
    return path.resolve()
