"""What a client may ask: the filters of a list, its cursor, and a decision."""

import base64
import re
import unicodedata
from functools import partial
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, TypeAdapter, model_validator

from harvester.reports.traits import CHOICES, chosen, start_of
from harvester.reports.trends import Unit
from harvester.settings.declaration import Words
from morphology.errors import InputError
from storage.listings import Position
from storage.reviews import Action, Fault
from storage.selection import MIN_SCORE, TRAITS, Selection, Sort

MAX_ROWS = 1000

Review = Literal["pending", "accepted", "rejected"]


def _without_nul(text: str) -> str:
    # SQLite's JSON functions would cut it there, and match another word.
    if "\0" in text:
        raise ValueError("it holds a NUL character")
    return text


Text = Annotated[str, Field(max_length=300), AfterValidator(_without_nul)]
Form = Annotated[Text, AfterValidator(lambda text: unicodedata.normalize("NFC", text.strip().lower()))]

Number = Annotated[int, Field(ge=0, lt=2**63)]
_Choices = Annotated[Words, Field(max_length=100)]

_CURSOR = TypeAdapter(tuple[float, str, str, Annotated[int, Field(ge=-(2**63), lt=2**63)]])
_LEMMA = re.compile(r"(?=.{2,64}$)[^\W\d_]+(?:['’-][^\W\d_]+)*")


def _one_word(text: str) -> str:
    if not _LEMMA.fullmatch(lemma := unicodedata.normalize("NFC", text.strip())):
        raise ValueError("give one word")
    return lemma


def _one_of(trait: str, value: str) -> str:
    if value not in CHOICES[trait]:
        raise ValueError(f"give one of {', '.join(CHOICES[trait])}")
    return value


class Strict(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Filters(Strict):
    min_score: float = Field(MIN_SCORE, ge=0, le=1)
    suffix: _Choices = Field((), description="Such as `age,tion`.")
    session: Text | None = Field(None, description="Only words that this session met.")
    site: Text | None = Field(None, description="Only words that were met on this site.")
    review: Review | None = Field(None, description="By default, all that is kept: pending or accepted.")
    q: Form | None = Field(None, description="Part of the word, or of its base.")
    word: Form | None = None
    reason: Text | None = Field(None, description="For rejections: only this reason.")
    pos: _Choices = Field((), description="Such as `noun,verb`.")
    process: _Choices = Field((), description="`prefix`, `suffix`, `conversion` or `compound`.")
    affix: _Choices = Field((), description="Such as `anti-,-isme`.")
    novelty: _Choices = Field((), description="`unrecorded`, `recorded` or `established`.")
    since: Text | None = Field(None, description="Only words first attested from this year, month or day on.")
    found_after: Number | None = Field(None, description="Only words found after this `after_arrival` of a round.")
    found_until: Number | None = Field(None, description="Only words found up to this `last_arrival`.")
    sort: Literal["score", "recent", "frequency", "novelty", "found"] = "score"

    def selection(self) -> Selection:
        suffixes = tuple(suffix.lstrip("-").lower() for suffix in self.suffix)
        same = self.model_dump(
            include={"min_score", "session", "site", "review", "word", "reason", "found_after", "found_until"}
        )
        traits: dict[str, Any] = {name: chosen(name, getattr(self, name)) for name in TRAITS}
        return Selection(
            suffixes=suffixes, search=self.q, since=start_of(self.since), sort=Sort(self.sort), **same, **traits
        )


class Paging(Strict):
    limit: int = Field(100, ge=1, le=MAX_ROWS)
    after: str | None = Field(None, max_length=2000, description="The `next` of the page before.")


class ListQuery(Paging, Filters):
    def position(self) -> Position:
        try:
            return (
                Position(*_CURSOR.validate_json(base64.urlsafe_b64decode(self.after + "==")))
                if self.after
                else Position()
            )
        except ValueError:
            raise InputError("after: not a cursor that this list gave") from None


class ExportQuery(Filters):
    format: Literal["jsonl", "csv", "tsv", "verbaction", "morphynet", "dela", "lefff", "unimorph"] = "jsonl"
    details: bool = Field(False, description="Add a sentence, its URL and date, and the decision; and a BOM to tables.")


class TrendsQuery(Strict):
    word: Annotated[Words, Field(max_length=20)] = Field((), description="By default, the words that rose.")
    period: Text | None = Field(None, description="Such as `2020` or `2020-04`; the latest by default.")
    by: Literal["year", "month"] | None = None

    def arguments(self) -> tuple[tuple[str, ...], str | None, Unit | None]:
        words = tuple(unicodedata.normalize("NFC", word.lower()) for word in self.word)
        return words, self.period, Unit(self.by) if self.by else None


def cursor(position: Position | None) -> str | None:
    return base64.urlsafe_b64encode(_CURSOR.dump_json(position)).decode().rstrip("=") if position else None


class Target(Strict):
    word: Form
    base: Form | None = Field(None, description="With a base, the decision is on the pair.")


class Entry(Strict):
    """Only the fields that are given change. Null gives a field back to the program."""

    lemma: Annotated[Text, AfterValidator(_one_word)] | None = None
    pos: Annotated[str, AfterValidator(partial(_one_of, "pos"))] | None = None
    process: Annotated[str, AfterValidator(partial(_one_of, "process"))] | None = None
    affix: Form | None = Field(None, description="Such as `anti-` or `-isme`; empty for none.")
    note: Annotated[str, Field(max_length=5000), AfterValidator(_without_nul)] | None = None
    quotation: str | None = Field(None, pattern=r"^-?[0-9]{1,19}$", description="The `id` of one of its quotations.")


class Decision(Strict):
    action: Action
    items: list[Target] = Field(min_length=1, max_length=MAX_ROWS)
    reason: Fault | None = Field(None, description="For `reject`. All but `wrong-link` reject the word and its pairs.")
    base: Form | None = Field(None, description="For `correct`: the right base. The word's other pairs are rejected.")
    entry: Entry | None = Field(None, description="For `edit`.")
    reviewer: Text = Field("", max_length=60, description="Who decides.")

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if self.reason and self.action is not Action.REJECT:
            raise ValueError("reason: only a rejection has one")
        if self.reason is Fault.WRONG_LINK and not all(item.base for item in self.items):
            raise ValueError("reason: wrong-link rejects a pair, so each item needs its base")
        if (self.entry is not None) != (self.action is Action.EDIT):
            raise ValueError("entry: an edit needs one, and no other action has one")
        if self.action is not Action.CORRECT:
            if self.base:
                raise ValueError("base: only a correction has one; a pair's base goes in its item")
        elif len(self.items) > 1:
            raise ValueError("items: correct one word at a time")
        elif not _LEMMA.fullmatch(self.base or "") or self.base == self.items[0].word:
            raise ValueError("base: give the right base, as one word that is not the derived word itself")
        return self
