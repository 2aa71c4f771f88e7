"""What the API answers. Replies are built through these models, so the OpenAPI description cannot drift from them."""

from typing import Any, Generic, Literal, TypeVar

from pydantic import BaseModel, Field

from harvester.service.web.queries import Review

Row = TypeVar("Row")


class Page(BaseModel, Generic[Row]):
    items: list[Row]
    next: str | None = Field(description="Send it as `after` for the following page; null on the last.")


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


class Decided(BaseModel):
    id: int
    items: list[Standing] = Field(description="How the words and all their pairs now stand.")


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
