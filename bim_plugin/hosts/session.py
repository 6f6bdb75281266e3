"""All that a user can do in a host.

Each action either succeeds or raises `InputError` and changes nothing.
"""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Literal

from bim_plugin.exports import Kind, export
from bim_plugin.hosts import views
from bim_plugin.ifc.model.building import Building
from bim_plugin.ifc.model.transactions import one_step
from bim_plugin.ifc.to_case.extraction import Point
from bim_plugin.installations import Checked, check_building, check_loaded, load, with_overlay
from bim_plugin.stores.open_model import Model
from bim_plugin.writeback.annotate import Written, annotate, store_inputs
from bim_plugin.writeback.save import model_bytes
from shared_core import InputError, Installation
from shared_core.base.errors import as_input_error, refuse
from shared_core.base.outputs import Outputs
from shared_core.case.paths import overlay_of
from shared_core.forms import findings
from shared_core.forms.fields import Field
from shared_core.forms.short_form import short_form
from shared_core.forms.wording import design_choices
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
        self.designed: Building | None = None
        """The model together with its proposed flue, while that is what is shown."""
        self._said: list[Message] = []

    def say(self, key: str, **args: object) -> str:
        return say(f"hosts.{key}", self.language, **args)

    def typicals(self) -> dict[str, str]:
        """The classes of typical appliances by their wording."""
        return design_choices("appliance.typical", self.language)

    def forget(self) -> None:
        self.checked, self.lines, self.fields, self.advice, self.designed = [], [], [], [], None

    def check(self, model: Model) -> str:
        self.forget()
        with as_input_error():
            self._show(check_building(model.building()))
        return self.say("checked", count=len(self.checked))

    @property
    def needs_advice(self) -> bool:
        return not self.advice and any(r.verdict == "fail" or r.preliminary for _, r in self.checked)

    def advise(self) -> None:
        """Add the cures and what to buy to the lines. It reads no model, so another thread may run it."""
        checked = self.checked
        with as_input_error():
            advice = [findings.advice(result, n) for n, (_, result) in enumerate(checked)]
        if checked is self.checked:
            self.advice = advice
            self.lines = self._lines()

    def mark(self, model: Model, guids: Sequence[str], role: Literal["flue", "appliance"]) -> str:
        if not guids or (role == "appliance" and len(guids) > 1):
            raise refuse(f"hosts.select_{role}")
        pick = Installation(
            {"elements": list(guids)} if role == "flue" else {"appliance": {"element": guids[0]}}
        )
        return self._change(
            model, lambda building: store_inputs(building, load(building, [pick]), self.language)
        )

    def enter(self, model: Model, texts: Mapping[int, str]) -> str:
        """Store the form's texts, by the position of their field. An emptied field drops its value."""
        values: dict[int, dict[str, object]] = {}
        for position, text in texts.items():
            field = self.fields[position]
            if text.strip() != field.text:
                values.setdefault(field.installation, {})[field.path] = field.value_of(text)
        return self._store(model, values)

    def apply(self, model: Model, cure: findings.Cure) -> str:
        return self._store(model, {cure.installation: cure.values})

    def _store(self, model: Model, values: Mapping[int, Mapping[str, object]]) -> str:
        def write(building: Building) -> Written:
            loaded = load(building)
            if [entry.modelled.elements for entry in loaded] != [
                old.modelled.elements for old, _ in self.checked
            ]:
                raise refuse("hosts.model_changed")
            for position, own in values.items():
                loaded[position] = with_overlay(loaded[position], Installation(overlay_of(own)))
                check_loaded(loaded[position])
            return store_inputs(building, loaded, self.language)

        return self._change(model, write)

    def design(self, model: Model, at: Point | None, typical: str | None, target: Path) -> str:
        """Propose a flue on the floor below `at`, or for the model's own appliance, and write it to `target`.

        The model is not touched. The lines show the proposal, and the form is empty until the next check.
        """
        from bim_plugin.design import propose

        with as_input_error():
            whole = model.building()
            own = [
                pair
                for pair in zip(whole.files, whole.paths, strict=True)
                if pair[1].resolve() != target.resolve()
            ]
            files, paths = [file for file, _ in own], [path for _, path in own]
            outputs = Outputs(paths if own else whole.paths)
            outputs.require(target, "model")
            building = Building(files, paths, whole.python)
            proposal = propose(building, at=at, typical=typical, language=self.language, drop=True)
            if proposal.file is None:
                said = (*proposal.sentences, *(question.text for question in proposal.questions))
                raise InputError(*(Message("hosts.sentence", text=sentence) for sentence in said))
            outputs.add(target, model_bytes(proposal.file, target), "model")
            designed = Building([*files, proposal.file], [*paths, target], whole.python)
            checked = check_building(designed)
            outputs.write()
            self._said = [*proposal.sentences, *outputs.notes]
            self._show(checked, designed)
        return self.say("written", files=[str(target)])

    def write_results(self, model: Model) -> str:
        return self._change(
            model,
            lambda building: annotate(building, check_building(building, warn_stale=False), self.language),
        )

    def export(self, model: Model, kind: Kind, target: Path) -> str:
        with as_input_error():
            files, notes = export(model.building(), kind, target, self.language)
        written = self.say(
            "written", files=[str(path) for path in ([target] if kind == "handover" else files)]
        )
        return " ".join([written, *(note.text(self.language) for note in notes)])

    def _change(self, model: Model, write: Callable[[Building], Written]) -> str:
        with as_input_error():
            building = model.building()
            with one_step(*building.files):
                written = write(building)
                checked = check_building(building)
                saved = model.keep(building, written)
            self._show(checked)
        return self.say("written", files=[str(saved)]) if saved else self.say("stored")

    def _lines(self) -> list[views.Line]:
        lines = list(views.lines(self.checked, self.language, self.advice))
        if self.designed:
            said = (views.Line(2, sentence.text(self.language)) for sentence in self._said)
            lines[1:1] = views.Line(1, say("design.proposal", self.language)), *said
        return lines

    def _show(self, checked: list[Checked], designed: Building | None = None) -> None:
        self.checked, self.advice, self.designed = checked, [], designed
        self.lines = self._lines()
        self.fields = [] if designed else list(short_form([entry.result for entry in checked], self.language))
        if self.needs_advice and not self.defers_advice:
            self.advise()
