"""The configuration file, and the `WEBAFFIX_*` variables that override it."""

import logging
import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    SecretStr,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from harvester.settings.declaration import Option, Role, Words, options_of
from harvester.settings.options import DEFAULT_DB, OPTIONS, HarvestSettings, first_problem, is_path, names_with
from morphology.decoding import decode
from morphology.errors import InputError

log = logging.getLogger(__name__)

_SHARED = set(OPTIONS) - set(names_with(Role.SOURCE))
BASE_PATH = r"^(?:/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*$"

_PREFIX = "WEBAFFIX_"
_UNNAMED = "configured"
"""The session of the sources that stand at the top of the file."""
_UNITS = {"s": 1, "m": 60, "h": 3600, "d": 86_400, "w": 604_800}
_TIME = re.compile(r"([01]?[0-9]|2[0-3]) ?[:h] ?([0-5][0-9])?(?::00)?$")
_SPAN = re.compile(r"(\d+(?:\.\d+)?) *([smhdw]?)")


def _seconds(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if not (span := _SPAN.fullmatch(value.strip())):
        raise ValueError('give seconds, or a number and a unit such as "30m", "6h" or "1d"')
    return float(span[1]) * _UNITS[span[2] or "s"]


def _time_of_day(value: Any) -> str:
    if not (parts := _TIME.match(str(value).strip())):
        raise ValueError('give a time of day, such as "07:30"')
    return f"{int(parts[1]):02}:{parts[2] or '00'}"


Duration = Annotated[float, BeforeValidator(_seconds), Field(ge=1)]


class Timing(BaseModel):
    """When a watch runs."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    every: Duration | None = Field(None, description="An interval, such as `6h`.")
    at: Annotated[str, BeforeValidator(_time_of_day)] | None = Field(
        None, description="Or a time of day, such as `07:30`, by the service's clock."
    )

    @model_validator(mode="after")
    def _not_both(self) -> Self:
        if self.every and self.at:
            raise ValueError("give either every or at, not both")
        return self


class Scheduled(HarvestSettings, Timing):
    """A `[[sessions]]` table: a harvest that the service runs once, or as a watch."""

    name: str = Field(min_length=1, max_length=100)


class Config(HarvestSettings):
    """The options of a harvest stand at the top of the file, beside those of the service."""

    db: Annotated[Path, Option(Role.SERVICE, "FILE", "The SQLite database.", is_path=True)] = DEFAULT_DB
    host: Annotated[str, Option(Role.SERVICE, "ADDRESS", "Where to listen. Any but loopback needs WEBAFFIX_TOKEN.")] = (
        Field("127.0.0.1", min_length=1)
    )
    port: Annotated[int, Option(Role.SERVICE, "N", "The port to listen on; 0 takes a free one.")] = Field(
        8080, ge=0, le=65_535
    )
    token: Annotated[
        SecretStr | None, Option(Role.SERVICE, "TEXT", "The secret that callers must give.", has_flag=False)
    ] = None
    token_file: Annotated[
        Path | None, Option(Role.SERVICE, "FILE", "A file that holds the token; it is made if need be.", is_path=True)
    ] = None
    allowed_hosts: Annotated[Words, Option(Role.SERVICE, "NAMES", "Further names that the service goes by.")] = ()
    base_path: Annotated[
        str,
        BeforeValidator(lambda path: f"/{str(path).strip('/')}".rstrip("/")),
        Option(Role.SERVICE, "/PATH", "The path under which a proxy shows the service."),
    ] = Field("", pattern=BASE_PATH)
    files: Annotated[
        Path | None,
        Option(Role.SERVICE, "FOLDER", "The one folder that the API and the pages may harvest.", is_path=True),
    ] = None
    log_format: Annotated[Literal["text", "json"], Option(Role.SERVICE, "text|json", "How to write the log.")] = "text"
    max_sessions: Annotated[int, Option(Role.SERVICE, "N", "Sessions that run at a time.")] = Field(3, ge=1, le=64)
    turn: Annotated[
        Duration, Option(Role.SERVICE, "DURATION", "Seconds for which a session runs while another waits.")
    ] = 120
    sessions: tuple[Scheduled, ...] = ()

    @field_validator("sessions")
    @classmethod
    def _distinct_and_fed(cls, sessions: tuple[Scheduled, ...], above: ValidationInfo) -> tuple[Scheduled, ...]:
        names = [above.data.get("session") or _UNNAMED, *(session.name for session in sessions)]
        for session in sessions:
            if names.count(session.name) > 1:
                raise ValueError(f"two are named {session.name!r}")
            if not (session.sources or session.urls or session.engine):
                raise ValueError(f"{session.name!r} has nothing to harvest: give it sources, urls or engine")
        return sessions

    def harvest(self) -> HarvestSettings:
        return HarvestSettings.model_validate(self.model_dump(include=set(HarvestSettings.model_fields)))

    def defaults(self) -> dict[str, Any]:
        """What every session of the service starts from."""
        return self.model_dump(include=_SHARED)

    def schedule(self) -> list[tuple[HarvestSettings, Timing]]:
        """The named sessions that the service runs by itself, each with its timing."""
        planned: list[tuple[HarvestSettings, Timing]] = []
        for table in self.sessions:
            own = table.model_dump(include=table.model_fields_set - {"name", "every", "at"})
            planned.append(
                (
                    HarvestSettings.model_validate(self.defaults() | own | {"session": table.name}),
                    Timing(every=table.every, at=table.at),
                )
            )
        if self.sources or self.urls or self.engine:
            planned.append((self.harvest().model_copy(update={"session": self.session or _UNNAMED}), Timing()))
        return planned


SERVICE_OPTIONS = options_of(Config)
"""Those of a harvest, and the service's own."""


def help_for(name: str) -> str:
    """What an option does, with its default where that says something."""
    field, text = Config.model_fields[name], SERVICE_OPTIONS[name].help
    if field.annotation is bool or field.default_factory or field.default in (None, (), ""):
        return text
    return (
        f"{text} Default: {field.default:g}." if type(field.default) is float else f"{text} Default: {field.default}."
    )


def load_config(path: Path | None, options: Mapping[str, Any]) -> Config:
    """Command-line options win over variables, and variables over the file, its sessions included."""
    merged = _read(path) if path else {}
    config = _validated(merged, f"{path}: ")
    for origin, layer in [(f"variable {_PREFIX}", _variables()), ("--", options)]:
        shared = {key: value for key, value in layer.items() if key in _SHARED}
        merged = {**merged, "sessions": [table | shared for table in merged.get("sessions", ())], **layer}
        config = _validated(merged, origin)
    return config


def _variables() -> dict[str, str]:
    given = {name.upper(): value for name, value in os.environ.items() if value}
    return {name: given[variable] for name in Config.model_fields if (variable := _PREFIX + name.upper()) in given}


def _validated(options: Mapping[str, Any], origin: str) -> Config:
    try:
        return Config.model_validate(options)
    except ValidationError as error:
        key, _, problem = first_problem(error).partition(": ")
        if key == "sessions" and error.errors()[0]["type"] == "tuple_type":
            problem = "give each session as a [[sessions]] table of the configuration file"
        key = {"--": key.replace("_", "-"), f"variable {_PREFIX}": key.upper()}.get(origin, key)
        raise InputError(f"{origin}{key}: {problem}") from None


def _read(path: Path) -> dict[str, Any]:
    try:
        table = _parsed(_text_of(path))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None
    return _anchored(table, path)


def _text_of(path: Path) -> str:
    saved = path.read_bytes()
    text = decode(saved)
    if b"\0" not in saved and "\ufffd" in saved.decode(errors="replace"):
        log.warning("%s is not in UTF-8, so its encoding was guessed: save it as UTF-8", path)
    return re.sub(r"\r\n?", "\n", text)


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        # French keyboards slip no-break spaces in, and nobody can see them.
        return tomllib.loads(re.sub("[\u00a0\u202f]", " ", text))


def _anchored(table: dict[str, Any], file: Path) -> dict[str, Any]:
    """Relative paths start from the file's folder, wherever the command is run."""

    def anchor(key: str, value: Any) -> Any:
        if key == "lexicon" and value in ("dela", "lemminflect"):
            return value
        if isinstance(value, list):
            return [anchor(key, item) for item in value]
        if isinstance(value, dict):
            return _anchored(value, file)
        if (
            not (key in SERVICE_OPTIONS and SERVICE_OPTIONS[key].is_path)
            or not isinstance(value, str)
            or not is_path(value)
            or (key == "lang" and "." not in value)
        ):
            return value
        path = Path(os.path.expanduser(value))  # noqa: PTH111
        if not value.strip() or "\0" in value or str(path).startswith("~"):
            raise InputError(f"{file}: {key}: {value!r} is not the name of a file")
        return str(file.parent / path)

    return {key.replace("-", "_"): anchor(key.replace("-", "_"), value) for key, value in table.items()}
