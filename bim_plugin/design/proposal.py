"""What a design comes to."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from bim_plugin.design.solids import Solid
from bim_plugin.ifc.model.building import Building, File
from bim_plugin.ifc.to_case.extraction import Point
from bim_plugin.installations import Checked
from bim_plugin.writeback.save import model_bytes
from shared_core import InputError, Result
from shared_core.case.question import Question
from shared_core.results.result import Status
from shared_core.text import Message

FILE_NAME = Path("flue.ifc")


class Place(NamedTuple):
    """One of the best."""

    at: Point
    room: str | None
    route: str
    reasons: Sequence[Message]


@dataclass(frozen=True)
class Proposal:
    verdict: Status
    sentences: list[Message]
    result: Result | None = None
    """What a check gives for the model with the flue's file; if nothing works, for the best trial."""
    route: Sequence[Point] = ()
    solids: Sequence[Solid] = ()
    """Of a refusal, the appliance and the floor that would have to stay free."""
    file: File | None = None
    """The discipline model. There is none unless the flue works."""
    replaces: Sequence[str] = ()
    """The GlobalIds of the model's own elements that it takes the place of."""
    in_the_way: Sequence[str] = ()
    """Those of what the appliance or the chimney had to avoid, or could not."""
    move_to: Point | None = None
    """Of a refusal, the nearest place that passes. Else where the chimney would need no offset."""
    at: Point | None = None
    """On the floor under the appliance."""
    places: Sequence[Place] = ()
    """If it was searched for: the best, beginning with its own."""
    proof: Checked | None = field(default=None, repr=False, compare=False)
    building: Building | None = field(default=None, repr=False, compare=False)
    """The architect's files with the flue's, which `proof` is the check of."""

    @property
    def floor_m(self) -> float:
        return self.at[2] if self.at else 0.0

    @property
    def questions(self) -> list[Question]:
        return self.result.questions if self.result else []

    @property
    def ifc(self) -> bytes | None:
        return model_bytes(self.file, FILE_NAME) if self.file else None


class Refused(InputError):
    """A point at which no appliance can stand. `proposal` marks it."""

    def __init__(self, proposal: Proposal) -> None:
        super().__init__(*proposal.sentences)
        self.proposal = proposal
