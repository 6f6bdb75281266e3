"""What a command is given, and what it gives back. Both pass between processes for `--each`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from bim_plugin.cli.console import Line
from bim_plugin.cli.inputs import Inputs, meant_for, open_models
from bim_plugin.overlays import overlays_from
from shared_core import Installation, Result
from shared_core.answers.answer import Said
from shared_core.answers.case_codec import as_said
from shared_core.case.paths import Data
from shared_core.results.result import Status
from shared_core.text import Language, Message

if TYPE_CHECKING:
    from bim_plugin.ifc.model.building import Building, Progress
    from shared_core.base.outputs import Outputs


@dataclass(frozen=True)
class Job:
    inputs: Sequence[Path]
    overlays: Sequence[Path]
    language: Language
    as_json: bool = False
    advice: bool = False
    output: Path | None = None
    extra: Path | None = None
    """The BCF file of `annotate`, or the SVG file of `size`."""
    among_others: bool = False
    others: Sequence[Path] = ()
    """With `--each`, what the command's other jobs read and write."""
    progress: "Progress | None" = None
    strays: set[str] = field(default_factory=set)
    """With `--each`, the files with answers or visits that were not for this job's input."""

    def results(self, with_maps: bool = False) -> list[Result]:
        """`with_maps` adds the roof map to each proposed flue of a model, for a report."""
        overlays = overlays_from(self.overlays)
        inputs = Inputs(self.inputs, self.progress, self.among_others)
        results = inputs.checked(overlays, with_maps)
        self._note(overlays, inputs.laid)
        return results

    def building(self) -> tuple["Building", list[Installation]]:
        overlays = overlays_from(self.overlays)
        building = open_models(self.inputs, self.progress)
        meant = meant_for(building, overlays) if self.among_others else overlays
        self._note(overlays, meant)
        return building, meant

    def _note(self, overlays: Sequence[Installation], laid: Sequence[Installation]) -> None:
        left = (overlay for overlay in overlays if all(overlay.file != one.file for one in laid))
        self.strays.update(str(overlay.file) for overlay in left if isinstance(as_said(overlay), Said))

    def outputs(self) -> "Outputs":
        """Every file that a command writes goes through this."""
        from shared_core.base.outputs import Outputs

        return Outputs([*self.inputs, *self.overlays], self.others)


@dataclass
class Outcome:
    verdict: Status | None
    """None where the command does not judge."""
    lines: Iterable[Line] = ()
    """They may be worked out as they are printed."""
    installations: list[Data] = field(default_factory=list)
    model: Data | None = None
    summary: list[tuple[str, Status, Message | None]] = field(default_factory=list)
    """Each installation's name, verdict, and how much was checked."""
    notes: list[Line] = field(default_factory=list)
    """What a user must learn even from a command that prints JSON, which then goes to standard error."""
    strays: set[str] = field(default_factory=set)
    """Its job's."""
