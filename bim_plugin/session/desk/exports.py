"""The outputs of a desk, as the command line writes them, into the folder beside the model."""

from pathlib import Path
from typing import Literal, NamedTuple, get_args

from bim_plugin.ifc.model.building import Progress
from bim_plugin.ifc.model.transactions import one_step
from bim_plugin.installations import check_building
from bim_plugin.session.desk.desk import Desk
from bim_plugin.session.desk.state import State
from bim_plugin.session.views import results_of
from bim_plugin.writeback.annotate import annotate
from bim_plugin.writeback.save import model_bytes, targets_in
from shared_core.base.errors import as_input_error, refuse
from shared_core.base.files import file_stems
from shared_core.base.outputs import Outputs
from shared_core.case.files.write import case_toml
from shared_core.text import Language, Message

Kind = Literal["report", "model", "topics", "job", "handover"]
KINDS: tuple[Kind, ...] = get_args(Kind)


class Made(NamedTuple):
    files: list[Path]
    notes: list[Message]


def export(desk: Desk, kind: Kind, language: Language, progress: Progress | None = None) -> Made:
    from bim_plugin.handover.folder import handover  # The first verdict does not wait for PDF and BCF.

    state = desk.state
    if state is None or not state.checked:
        raise refuse("hosts.nothing_found")
    overlays = state.overlays()
    outputs = Outputs([*state.building.paths, *(Path(own.file) for own in overlays if own.file)])
    with as_input_error():
        if kind in ("report", "topics", "job"):
            _add_documents(desk, state, kind, language, outputs)
            return Made(outputs.write(), outputs.notes)
        if any(state.doubts.values()):
            # Stored in a model, the answers would pass for ones that were given to this export.
            raise refuse("desk.in_doubt")
        try:
            with one_step(*state.building.files, kept=False):
                if kind == "handover":
                    done = handover(
                        state.building, overlays, desk.folder / "handover", language, progress, outputs
                    )
                    return Made(done.files, done.warnings)
                annotate(state.building, check_building(state.building, overlays, warn_stale=False), language)
                for file, path in zip(
                    state.building.files, targets_in(state.building, desk.folder), strict=True
                ):
                    outputs.add(path, model_bytes(file, path), "model")
                return Made(outputs.write(), outputs.notes)
        finally:
            # Taking the annotation back makes the model's own property sets anew.
            desk.state = state.read(state.answers)


def _add_documents(desk: Desk, state: State, kind: Kind, language: Language, outputs: Outputs) -> None:
    from bim_plugin.writeback.bcf import bcf_bytes
    from shared_core.report.pdf import letter_warnings, report_pdf

    results = results_of(state.building, state.checked, with_maps=kind == "report")
    if kind == "report":
        outputs.add(desk.folder / f"{desk.stem}.pdf", report_pdf(results, language), "report")
        outputs.notes += letter_warnings(results)
    elif kind == "topics":
        outputs.add(
            desk.folder / f"{desk.stem}.bcf", bcf_bytes(state.building, state.checked, language), "topics"
        )
    else:
        for stem, result in zip(file_stems([result.name for result in results]), results, strict=True):
            text = case_toml(result.installation, language, result.missing)
            outputs.add(desk.folder / f"{stem}.toml", text.encode(), "case")
