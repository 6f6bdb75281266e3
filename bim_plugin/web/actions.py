"""All that a browser may send: those of the project's actions that a form offers, and a tab's."""

from typing import Annotated, Literal

from pydantic import Field, FiniteFloat, TypeAdapter

from bim_plugin.exports import Kind
from shared_core.base import limits
from shared_core.project.actions import (
    Act,
    Add,
    AdoptVariant,
    Detach,
    Enter,
    Mark,
    Redo,
    Remove,
    Start,
    TakeBack,
    Undo,
    Unmark,
)
from shared_core.project.firm import Detail, Shelf
from shared_core.text import Language

Pane = Literal["questions", "inputs", "design", "outputs"]


class Show(Act):
    """It changes only what this tab shows. What is None stays as it is."""

    do: Literal["show"]
    language: Language | None = None
    pane: Pane | None = None
    step: str | None = None
    search: str | None = Field(default=None, max_length=limits.NAME_CHARACTERS)
    """Among the firm's appliances and chimney systems."""
    drawings: bool | None = None
    temperature: bool | None = None
    map: bool | None = None
    position: int | None = Field(default=None, ge=0)
    fold: str | None = None
    """The path of a row to fold or unfold."""
    field: str | None = None
    """The path of a field to go to."""
    details: bool = False
    """The house's shell is on screen, so the rest may follow."""
    dismiss: int | None = None
    """The id of a notice."""
    discard: str | None = None
    """The path of an entry that was refused."""


class NotUploaded(Act):
    do: Literal["not_uploaded"]
    name: str
    why: Literal["too_large", "no_room", "unreadable"]
    is_further: bool = False
    """It came with others, whose notices stay."""


class Cure(Act):
    do: Literal["cure"]
    cure: int
    """The id of one that is on screen."""


class Choose(Act):
    """One of the options of a row that is on screen."""

    do: Literal["choose"]
    row: str
    option: str


class Shelve(Act):
    """Take one of the firm's into the job, keep the job's under this name, or remove one."""

    do: Literal["pick", "keep", "forget"]
    shelf: Shelf
    name: str = Field(max_length=limits.NAME_CHARACTERS)


class DescribeFirm(Act):
    """Only an empty text can be given for the logo."""

    do: Literal["firm"]
    detail: Detail | Literal["logo"]
    text: str = Field(max_length=limits.TEXT_CHARACTERS)


class ExportShelves(Act):
    do: Literal["export_shelves"]
    kind: Literal["csv", "toml"]


class Export(Act):
    do: Literal["export"]
    kind: Kind


class DrawMap(Act):
    do: Literal["map"]
    level: FiniteFloat | None = None
    """Of another storey."""


class Place(Act):
    """x and y as they were typed, or a point on a floor. None means the model's appliance or chimney."""

    do: Literal["place"]
    at: list[float | str] | None = Field(min_length=2, max_length=3)


class Plan(Act):
    """A value for the design alone."""

    do: Literal["plan"]
    path: str
    text: str


class Adopt(Act):
    do: Literal["adopt"]
    at: list[str] | None = Field(default=None, min_length=2, max_length=2)
    """What stands in the fields for x and y."""


class Search(Act):
    """For the best places."""

    do: Literal["places"]


AtAPath = Enter | Add | Remove | TakeBack
Change = AtAPath | Mark | Unmark | Detach | Undo | Redo
OfTheFirm = Shelve | DescribeFirm | ExportShelves
OfADesign = DrawMap | Search | Place | Plan | Adopt
Work = Change | Cure | Choose | Start | AdoptVariant | OfTheFirm | Export | OfADesign
ACTIONS: TypeAdapter[Work | Show | NotUploaded] = TypeAdapter(
    Annotated[Work | Show | NotUploaded, Field(discriminator="do")]
)
