"""A plan or a section, as what it shows and measures. The report and the DXF file are both drawn from it.

Points are in metres, to the right and up. In a plan the chimney's axis is the origin; in a section it is at
x = 0, and y is the model's height.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from shared_core.text import Message

Point = tuple[float, float]
Path = Sequence[Point]
Layer = Literal[
    "walls", "structure", "doors", "windows", "stairs", "furniture", "edges", "below", "rooms",
    "appliance", "hearth", "flue", "shaft", "fittings", "openings", "axes", "dimensions", "notes",
]  # fmt: skip
Kind = Literal[
    "appliance", "connector", "bend", "chimney", "shaft", "hearth", "cleaning_door", "regulator", "base",
    "bracket", "stays", "flashing", "air_duct", "alarm", "opening",
]  # fmt: skip
"""Of a flue's part."""
Height = Literal["floor", "entry", "roof", "eaves", "ridge", "outlet"]

PAPER_MM: dict[str, Point] = {"plan": (173.0, 185.0), "section": (132.0, 205.0)}
"""The most that a view may take. A section's levels stand beside it."""


class Window(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


class Face(NamedTuple):
    """Where the plane cuts something."""

    layer: Layer
    rings: Sequence[Path]
    """Its outline, and then its holes."""


class Stroke(NamedTuple):
    layer: Layer
    points: Path


class Chain(NamedTuple):
    """The distances from each point to the next, along one axis."""

    axis: Literal[0, 1]
    points: Path


class Tag(NamedTuple):
    """Names a part of the flue or a room."""

    at: Point
    kind: Kind | Literal["room"]
    text: str = ""
    """A room's name, or what follows the name of a part."""


class Level(NamedTuple):
    z: float
    kind: Height
    name: str = ""
    """A storey's."""


@dataclass(frozen=True)
class View:
    kind: Literal["plan", "section"]
    storey: str
    scale: int
    window: Window
    flue: Window
    """What the flue takes, which dimensions stand around."""
    faces: Sequence[Face]
    strokes: Sequence[Stroke]
    chains: Sequence[Chain]
    tags: Sequence[Tag]
    is_cropped: bool
    levels: Sequence[Level] = ()
    floor_m: float = 0.0
    cut_m: float = 0.0
    """Above the floor of a plan."""
    axis: Point = (0.0, 0.0)
    """The chimney's, in the model's coordinates."""
    turn_deg: float = 0.0
    """From the model's x axis to the right of a plan, anticlockwise."""
    section_way: Point = (1.0, 0.0)
    """In a plan, the direction that runs to the right in the section."""

    @property
    def title(self) -> Message:
        key = "plans.section" if self.kind == "section" else "plans.plan_of" if self.storey else "plans.plan"
        return Message(key, storey=self.storey, scale=self.scale)

    @property
    def notes(self) -> list[Message]:
        if self.kind == "section":
            notes = [Message("plans.note.section")]
        else:
            x, y = self.axis
            notes = [Message("plans.note.plan", cut=self.cut_m, floor=self.floor_m, x=x, y=y)]
            notes += [Message("plans.note.turned", angle=self.turn_deg)] * (abs(self.turn_deg) >= 0.05)
            notes += [Message("plans.note.below")] * any(line.layer == "below" for line in self.strokes)
        return notes + [Message("plans.note.cropped")] * self.is_cropped
