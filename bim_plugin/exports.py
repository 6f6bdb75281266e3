"""The files that the add-ons and the workspace make of an open building."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple, get_args

from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Building, Progress
from bim_plugin.ifc.model.transactions import one_step
from bim_plugin.installations import Checked, check_building
from bim_plugin.plans.files import drawings_dxf, parts_csv
from bim_plugin.plans.flue import Flue, flue_of, is_proposed
from bim_plugin.writeback.annotate import annotate
from bim_plugin.writeback.save import model_bytes, targets_in
from shared_core import Installation
from shared_core.base.errors import as_input_error, refuse
from shared_core.base.files import file_stems
from shared_core.base.outputs import Outputs
from shared_core.case.files.write import case_toml
from shared_core.project.firm import own_letterhead
from shared_core.text import Language, Message

Kind = Literal[
    "report", "short", "client", "plate", "model", "topics", "job", "handover", "drawings", "parts"
]
KINDS: tuple[Kind, ...] = get_args(Kind)


class Made(NamedTuple):
    files: list[Path]
    notes: list[Message]
    whose: Sequence[tuple[Path, int]] = ()
    """The files that are of one installation, with its position. Of a handover, all latest revisions."""


def offered(checked: Sequence[Checked]) -> list[Kind]:
    """The kinds for which these installations have anything."""
    has_proposal = any(map(is_proposed, checked))
    has_leaflet = any(result.leaflet_makers for _, result in checked)
    has = {"client": has_leaflet, "drawings": has_proposal, "parts": has_proposal}
    return [kind for kind in KINDS if has.get(kind, True)]


def export(
    building: Building,
    kind: Kind,
    target: Path,
    language: Language,
    overlays: Sequence[Installation] = (),
    checked: Sequence[Checked] | None = None,
    progress: Progress | None = None,
) -> Made:
    """`target` is a folder for `model` and `handover`, a file or a folder for `job`, and else a file.

    `checked` is what the building and the overlays come to, if that is at hand. `model` and `handover`
    annotate the building and take that back. That makes its property sets anew, so read it again afterwards.
    """
    outputs = Outputs([*building.paths, *(Path(overlay.file) for overlay in overlays if overlay.file)])
    with as_input_error(), one_step(*building.files, kept=False):
        if kind == "handover":
            from bim_plugin.handover.folder import handover  # A verdict does not wait for PDF and BCF.

            done = handover(building, overlays, target, language, progress, outputs)
            return Made(done.files, done.warnings, [(target / name, n) for name, n in done.latest.items()])
        if checked is None or kind == "model":
            checked = check_building(building, overlays, progress, warn_stale=kind != "model")
        if not checked:
            raise refuse("hosts.nothing_found")
        if kind == "model":
            annotate(building, checked, language)
            for file, path in zip(building.files, targets_in(building, target), strict=True):
                outputs.add(path, model_bytes(file, path), "model")
        elif kind == "topics":
            from bim_plugin.writeback.bcf import bcf_bytes, topic_count

            outputs.add(target, content := bcf_bytes(building, checked, language), "topics")
            outputs.notes += [] if topic_count(content) else [Message("writeback.no_topics")]
        elif kind in ("report", "short", "client", "plate"):
            from bim_plugin.plans.drawings import with_drawings
            from shared_core.report.pdf import FORMS, letter_warnings

            results = [
                with_drawings(building, entry) if kind == "report" else entry.result for entry in checked
            ]
            outputs.add(target, FORMS[kind](results, language, firm=own_letterhead()), "report")
            outputs.notes += letter_warnings(results)
        elif kind == "drawings":
            outputs.add(target, drawings_dxf(_flues(building, checked), language), "cad")
        elif kind == "parts":
            outputs.add(target, parts_csv(_flues(building, checked), language), "parts")
        else:
            for path, (_, result) in zip(_case_paths(target, checked), checked, strict=True):
                outputs.add(path, case_toml(result.installation, language, result.missing).encode(), "case")
        files = outputs.write()
        return Made(files, outputs.notes, [(path, n) for n, path in enumerate(files) if kind == "job"])


def _flues(building: Building, checked: Sequence[Checked]) -> list[Flue]:
    scene = Scene(building)
    if flues := [flue for entry in checked if (flue := flue_of(scene, entry))]:
        return flues
    raise refuse("plans.none")


def _case_paths(target: Path, checked: Sequence[Checked]) -> list[Path]:
    stems = file_stems([entry.result.name for entry in checked])
    if target.suffix.lower() != ".toml":
        return [target / f"{stem}.toml" for stem in stems]
    return [target.with_stem(f"{target.stem}-{stem}") for stem in stems] if len(stems) > 1 else [target]
