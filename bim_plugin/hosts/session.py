"""What both add-ons do with a `Project`. Each action succeeds, or raises `InputError` and changes nothing."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal

from bim_plugin.exports import Kind, export
from bim_plugin.hosts import views
from bim_plugin.ifc.model.building import Building, by_type, open_building
from bim_plugin.ifc.to_case.extraction import Point
from bim_plugin.installations import Checked, check_building, check_loaded
from bim_plugin.stores.open_model import Model, OpenModel
from bim_plugin.writeback.annotate import annotate
from bim_plugin.writeback.save import model_bytes
from shared_core import InputError
from shared_core.answers.answer import entries_along
from shared_core.answers.element_match import anchors_in
from shared_core.answers.rebase import Rebased
from shared_core.base.errors import as_input_error, refuse
from shared_core.base.files import on_disk, real_path
from shared_core.base.outputs import Outputs
from shared_core.forms import findings
from shared_core.forms.fields import Field
from shared_core.forms.short_form import short_form
from shared_core.project.actions import Edit, Mark, Set, TakeBack
from shared_core.project.job import Stale
from shared_core.project.project import Project
from shared_core.text import Language, Message, say

SUFFIXES: dict[Kind, str] = {"report": ".pdf", "handover": "", "job": ".toml"}


class Session:
    """Actions return a sentence for the user.

    With `defers_advice` they end with the verdict, and the host calls `advise` once that is on screen.
    """

    def __init__(self, language: Language, defers_advice: bool = False) -> None:
        self.language: Language = language
        self.defers_advice = defers_advice
        self.advice: list[findings.Advice] = []
        self.checked: list[Checked] = []
        self.lines: list[views.Line] = []
        self.fields: list[Field] = []
        self.places: list[str] = []
        """What each field is about. Typed text that is not stored yet may only stay at the same place."""
        self.designed: Building | None = None
        """The model together with its proposed flue, while that is what is shown."""
        self._said: list[Message] = []
        self._open: tuple[Project, OpenModel] | None = None

    def say(self, key: str, **args: object) -> str:
        return say(f"hosts.{key}", self.language, **args)

    def forget(self) -> None:
        self.checked, self.lines, self.fields, self.places, self.advice = [], [], [], [], []
        self.designed = self._open = None

    def check(self, model: Model) -> str:
        self.forget()
        with as_input_error():
            self._show_project(*self._opened(model))
        return self.say("checked", count=len(self.checked))

    @property
    def needs_advice(self) -> bool:
        return not self.advice and any(findings.has_advice(result) for _, result in self.checked)

    def advise(self) -> None:
        """Add the cures and what to buy to the lines. It reads no model, so another thread may run it."""
        checked = self.checked
        with as_input_error():
            advice = [findings.advice(result, n) for n, (_, result) in enumerate(checked)]
        if checked is self.checked:
            self.advice = advice
            self.lines = self._lines()

    def mark(self, model: Model, guids: Sequence[str], role: Literal["flue", "appliance", "wall"]) -> str:
        if not guids or (role == "appliance" and len(guids) > 1):
            raise refuse(f"hosts.select_{role}")
        mark = Mark(installation=None, elements=list(guids), role=role)
        with as_input_error():
            project, store = self._opened(model)
            found = (store.building.elements(guid) for guid in guids)
            if role == "wall" and not all(any(e.is_a("IfcWall") for e in group) for group in found):
                raise refuse("hosts.select_wall")
            return self._apply(project, store, [mark])

    def enter(self, model: Model, texts: Mapping[int, str]) -> str:
        """Store the form's texts, by the position of their field. An emptied field takes its answer back."""
        edits: list[Edit] = []
        values: dict[int, dict[str, object]] = {}
        for field, text in ((field, texts.get(n, field.text).strip()) for n, field in enumerate(self.fields)):
            if text and text != field.text:
                values.setdefault(field.installation, {})[field.path] = field.value_of(text)
            elif text != field.text:
                edits.append(TakeBack(installation=field.installation, path=field.path))
        return self._edit(model, [*edits, *(Set(installation=n, values=new) for n, new in values.items())])

    def apply(self, model: Model, cure: findings.Cure) -> str:
        return self._edit(model, [Set(installation=cure.installation, values=dict(cure.values))])

    def design(self, model: Model, at: Point | None, typical: str | None, target: Path) -> str:
        """Propose a flue on the floor below `at`, or for the model's own appliance, and write it to `target`.

        An earlier design there gives way, and is kept as a backup. The model is not touched. The lines show
        the proposal, and the form is empty until the next check.
        """
        from bim_plugin.design import propose

        with as_input_error():
            whole = model.building()
            pairs = zip(whole.files, whole.paths, strict=True)
            others = [(file, path) for file, path in pairs if real_path(path) != real_path(target)]
            files, paths = [file for file, _ in others], [path for _, path in others]
            outputs = Outputs(paths or whole.paths)
            outputs.require(target, "model")
            earlier = (
                open_building([target], python=whole.python).files
                if on_disk(target).is_file() and on_disk(target).stat().st_size
                else []
            )
            building = Building([*files, *earlier], [*paths, *[target] * len(earlier)], whole.python)
            leaving = [element.GlobalId for file in earlier for element in by_type(file, "IfcElement")]
            proposal = propose(
                building, at=at, typical=typical, leaving=leaving, language=self.language, drop=True
            )
            if proposal.file is None:
                said = (*proposal.sentences, *(question.text for question in proposal.questions))
                raise InputError(*(Message("hosts.sentence", text=sentence) for sentence in said))
            outputs.add(target, model_bytes(proposal.file, target), "model", "design")
            designed = Building([*files, proposal.file], [*paths, target], whole.python)
            checked = check_building(designed)
            outputs.write()
            self._said = [*proposal.sentences, *outputs.notes]
            self.forget()
            self._show(checked, designed)
        return self.say("written", files=[str(target)])

    def write_results(self, model: Model) -> str:
        with as_input_error():
            project, store = self._opened(model)
            checked = list(map(Checked, store.read.loaded(project.view.entries), project.view.results))
            store.write(lambda: annotate(store.building, checked, self.language))
            return self._apply(project, store, [])

    def export(self, model: Model, kind: Kind, target: Path) -> str:
        with as_input_error():
            files, notes, _ = export(model.building(), kind, target, self.language)
        paths = [target] if kind == "handover" else files
        written = self.say("written", files=[str(path) for path in paths])
        return " ".join([written, *(note.text(self.language) for note in notes)])

    def _opened(self, model: Model) -> tuple[Project, OpenModel]:
        store = OpenModel(model, self.language)
        return Project(store), store

    def _edit(self, model: Model, edits: Sequence[Edit]) -> str:
        """They are made on the installations that the user saw, whatever has become of the model since."""
        if self._open is None:
            raise refuse("hosts.model_changed")
        project, store = self._open
        with as_input_error():
            store.use(model, self.language)
            return self._apply(project, store, edits)

    def _apply(self, project: Project, store: OpenModel, edits: Sequence[Edit]) -> str:
        try:
            if edits:
                project.apply(*edits)
            project.reload()
        except Stale:
            self._show_project(project, store)
            raise
        self._show_project(project, store)
        return self.say("written", files=[str(store.saved)]) if store.saved else self.say("stored")

    def _show_project(self, project: Project, store: OpenModel) -> None:
        view, self._open = project.view, (project, store)
        self.fields = list(short_form(view.results, self.language))
        self.places = [_place(view.entries[field.installation], field.path) for field in self.fields]
        self._show(list(map(check_loaded, store.read.loaded(view.entries), view.results)))

    def _lines(self) -> list[views.Line]:
        lines = list(views.lines(self.checked, self.language, self.advice))
        if self.designed:
            said = (views.Line(2, sentence.text(self.language)) for sentence in self._said)
            lines[1:1] = views.Line(1, say("design.proposal", self.language)), *said
        return lines

    def _show(self, checked: list[Checked], designed: Building | None = None) -> None:
        self.checked, self.advice, self.designed = checked, [], designed
        self.lines = self._lines()
        if self.needs_advice and not self.defers_advice:
            self.advise()


def _place(entry: Rebased, path: str) -> str:
    """The key, with the elements that it is about in place of their positions."""
    steps = (place.rpartition(".") for place in entries_along(path))
    ids = [anchor.id for parent, _, n in steps for anchor in anchors_in(entry.laid, parent)[int(n) :][:1]]
    return str([sorted(entry.subject.elements), re.sub(r"\.\d+", "", path), ids])
