"""What the API answers. Replies are built through these models, so the OpenAPI description cannot drift from them."""

from typing import Any, Generic, Literal, TypeVar

from aiohttp import web
from pydantic import BaseModel, Field

from harvester.service.web.queries import Review

Row = TypeVar("Row")


def reply(model: type[BaseModel], value: dict[str, Any], status: int = 200) -> web.Response:
    return web.json_response(text=model.model_validate(value).model_dump_json(), status=status)


class Page(BaseModel, Generic[Row]):
    items: list[Row]
    next: str | None = Field(None, description="Send it as `after` for the following page; null on the last.")


class Candidate(BaseModel):
    word: str
    suffix: str
    score: float
    occurrences: int
    pages: int
    sites: int
    first_seen: str | None
    context: str | None
    url: str | None
    review: Review
    review_reason: str
    pos: str
    process: str
    affix: str
    base: str
    novelty: str
    forms: list[str]
    last_seen: str | None
    dated: bool = Field(description="False if `first_seen` is only the day of a fetch.")
    lemma: str = Field(description="The word, or a reviewer's correction of it.")
    note: str


class Pair(BaseModel):
    word: str
    base: str
    score: float
    pages: int
    review: Review
    review_reason: str
    suffix: str
    pos: str
    novelty: str
    base_pos: str | None = Field(description="Null for a base that a reviewer gave, as are the next two.")
    process: str | None
    affix: str | None
    lemma: str


class Evidence(BaseModel):
    word: str
    base: str
    base_form: str
    url: str
    word_context: str
    base_context: str
    fetched_at: str
    score: float
    published: str | None
    dated: bool


class Rejection(BaseModel):
    word: str
    reason: str
    occurrences: int
    context: str | None
    detail: str
    score: float
    url: str | None


class Round(BaseModel):
    id: int
    state: Literal["failed", "done", "cancelled"]
    error: str | None
    started_at: str
    finished_at: str
    repeats: int = Field(description="Rounds in a row that ended alike and found no word share a row.")
    pages: int
    failures: int
    new_words: int
    after_arrival: int
    last_arrival: int


class Source(BaseModel):
    source: str
    kind: Literal["unread", "pages", "site", "feed"] = Field(description="A `site` is read through its feed.")
    last_success: str | None
    last_failure: str | None
    failures: int = Field(description="Rounds in a row, up to the latest.")
    error: str | None
    pages: int = Field(description="In the latest round.")
    candidates: int = Field(description="Those that it was the first to give.")


class Watch(BaseModel):
    name: str
    state: Literal["ok", "failing", "running", "paused"]
    every: float | None = Field(description="In seconds.")
    at: str | None
    options: dict[str, Any] | None = Field(description="Null for a watch of the configuration file.")
    next_round: str | None
    last_round: Round | None
    sources: list[Source]


class Session(BaseModel):
    name: str
    state: Literal["running", "paused", "failed", "done", "cancelled"]
    waiting: bool = Field(description="It is running, and waits for its turn.")
    stage: str | None
    started_at: str
    finished_at: str | None
    pages: int
    indexed: int
    failures: int
    tasks: int
    tasks_left: int
    error: str | None
    every: float | None = Field(description="For a watch, as is the next.")
    at: str | None


class Failure(BaseModel):
    location: str
    reason: str
    detail: str


class SessionDetail(Session):
    first_failures: list[Failure]


class Standing(BaseModel):
    word: str
    base: str | None
    review: Review
    review_reason: str


class Step(BaseModel):
    """One decision on one word."""

    id: int
    word: str
    action: str
    detail: str
    reviewer: str
    decided_at: str
    overrides: str | None = Field(description="The other reviewer whose decision it changed.")


class Quotation(BaseModel):
    id: str
    context: str
    url: str
    published: str | None


class WordDetail(Candidate):
    quotations: list[Quotation]
    history: list[Step]


class Point(BaseModel):
    period: str
    occurrences: int
    per_million: float


class Trend(BaseModel):
    word: str
    period: str
    rising: bool
    g: float
    pages: int
    expected: float
    series: list[Point]


class Productivity(BaseModel):
    affix: str
    tokens: int
    types: int
    hapaxes: int
    new_types: int
    p: float
    growth: list[dict[str, int | float]]


class Decided(BaseModel):
    id: int
    items: list[Standing] = Field(description="How the words and all their pairs now stand.")
    overridden: list[Step] = Field([], description="Where it changed another reviewer's decision.")


class Status(BaseModel):
    """The totals of `webaffix status --format json`."""

    totals: dict[str, int]
    suffixes: list[dict[str, Any]]
    lexemes: dict[str, dict[str, int]]
    rejections: list[dict[str, Any]]
    counters: list[dict[str, Any]]
    failures: list[dict[str, Any]]
    reviews: dict[str, dict[str, Any]]


class Health(BaseModel):
    status: Literal["ok", "failing"]
    writer: Literal["ok", "stalled", "failing"]
    pool: Literal["ok", "stalled", "blocked"]
    running: int
    waiting: int


class Error(BaseModel):
    error: str = Field(description="One line, which starts with the name of the field at fault if there is one.")
