"""What a face can ask of a project. From a browser, actions come as JSON and are validated first."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from shared_core.case.tables.approval import ItemId
from shared_core.case.tables.inspection import Role
from shared_core.text import Language


class Act(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    installation: int | None = Field(default=0, ge=0)
    revision: int | None = None
    """Of the view in which the user acted. If the job has changed since, nothing is done."""


class Enter(Act):
    """What was typed or picked for a key. An empty text takes the answer back."""

    do: Literal["enter"] = "enter"
    path: str
    text: str
    language: Language = "en"


class Type(Act):
    """A keystroke. All in one field are one step of the undo, and an empty field drops the key."""

    do: Literal["type"] = "type"
    path: str
    text: str
    language: Language = "en"


class Set(Act):
    """Values by path, as a cure gives them. None drops a key, even one of the model's."""

    do: Literal["set"] = "set"
    values: dict[str, Any]


class TakeBack(Act):
    """The model's or the design's value holds again."""

    do: Literal["take_back"] = "take_back"
    path: str


class Add(Act):
    """An empty entry at the end of this list."""

    do: Literal["add"] = "add"
    path: str


class Remove(Act):
    """An entry of a list, or a table."""

    do: Literal["remove"] = "remove"
    path: str


class Restore(Act):
    """Put back the entry of this list that `Project.removed` gives at `number`."""

    do: Literal["restore"] = "restore"
    path: str
    number: int = Field(ge=0)


class Copy(Act):
    do: Literal["copy"] = "copy"
    path: str


class Move(Act):
    do: Literal["move"] = "move"
    path: str
    by: int


class Start(Act):
    """Give the installation what this kind of job has and it lacks."""

    do: Literal["start"] = "start"
    kind: str


class AdoptVariant(Act):
    do: Literal["adopt_variant"] = "adopt_variant"
    position: int = Field(ge=0)


class Mark(Act):
    """Elements are a flue, a further `part` of this installation's flue, an appliance, or a wall to size.

    They join the installation if it lacks such a thing. With no installation they stand by themselves, as
    each wall always does.
    """

    do: Literal["mark"] = "mark"
    elements: list[str] = Field(min_length=1)
    role: Literal["flue", "part", "appliance", "wall"]


class Unmark(Act):
    """If the element is all of its installation, what was said of that goes too."""

    do: Literal["unmark"] = "unmark"
    element: str


class Attach(Act):
    """An inspection or an analyser's file. One that names no installation is this one's."""

    do: Literal["attach"] = "attach"
    name: str
    content: bytes


class Detach(Act):
    do: Literal["detach"] = "detach"
    name: str


class BeginVisit(Act):
    do: Literal["begin_visit"] = "begin_visit"


class TakeReadings(Act):
    """A device's readings at this visit, as the table `measured` holds them."""

    do: Literal["take_readings"] = "take_readings"
    readings: dict[str, Any]


class AddPhoto(Act):
    """One of an `item` of the checklist ticks that off."""

    do: Literal["add_photo"] = "add_photo"
    name: str
    content: bytes
    item: ItemId | None = None


class Tick(Act):
    """Whether this item of the checklist was seen at this visit."""

    do: Literal["tick"] = "tick"
    item: ItemId
    is_seen: bool = True


class Sign(Act):
    """It takes the place of an earlier signature with this name and role at this visit."""

    do: Literal["sign"] = "sign"
    name: str = ""
    role: Role
    strokes: list[list[float]] = Field(min_length=1)


class Undo(Act):
    do: Literal["undo"] = "undo"


class Redo(Act):
    do: Literal["redo"] = "redo"


Values = Set | Start | AdoptVariant
Edit = (
    Enter | Type | Values | TakeBack | Add | Remove | Restore | Copy | Move | Mark | Unmark | Attach | Detach
)
SiteWork = BeginVisit | TakeReadings | AddPhoto | Tick | Sign
Action = Annotated[Edit | SiteWork | Undo | Redo, Field(discriminator="do")]
