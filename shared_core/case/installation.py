"""A case together with where each of its values came from."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from shared_core.base.errors import InputError
from shared_core.case.merge import laid_over
from shared_core.case.origins import Known, Origins, doubt_record, is_answered
from shared_core.case.outlet import OUTLET, TAKEN_AT, as_used, settled
from shared_core.case.paths import Data, is_within, leaves, value_at
from shared_core.case.question import Question
from shared_core.case.tables.root import ORIGINS, Case
from shared_core.case.validate import validate
from shared_core.text import Message

Origin = Literal["file", "model", "overlay", "measured", "standard", "assumed"]

_LASTING = ("model.", "input.as_written")
"""The warnings that a written case keeps: those about the model, which is not at hand when it is read."""


@dataclass(frozen=True, slots=True)
class Source:
    """Where a value came from. `value` is set only where the case itself does not hold it."""

    origin: Origin
    element: str | None = None
    how: Message | str | None = None
    """How it was read from the model or estimated, or the clause that allows a default."""
    value: Any = None
    file: str | None = None

    def as_json(self) -> Data:
        how = self.how.text() if isinstance(self.how, Message) else self.how
        entries = {"origin": self.origin, "element": self.element, "how": how, "value": self.value}
        return {name: value for name, value in entries.items() if value is not None}


@dataclass(frozen=True)
class Installation:
    """One case or overlay as it was read, before any check."""

    data: Data
    sources: Mapping[str, Source] = field(default_factory=dict)
    """By path; an entry for a table or list holds for all within it. Without one, the origin is `file`."""
    warnings: Sequence[Message] = ()
    """The reader's doubts. One with a `path` ends when an overlay gives that key."""
    attachments: Mapping[str, bytes] = field(default_factory=dict)
    """Photos, by the names in `inspection.photos`."""
    file: str | None = None
    questions: Sequence[Question] = ()
    """The reader's doubts that bar a pass. Each ends when an overlay gives its key."""
    modelled: Data | None = None
    """The model's own values, if it was read from a model, however long ago."""
    replaced: Mapping[str, Any] = field(default_factory=dict)
    """For each override whose model has changed since, and that is still in question, what it replaced."""
    known: Known = "whole"

    def __post_init__(self) -> None:
        if ORIGINS not in self.data:
            return
        data = {name: value for name, value in self.data.items() if name != ORIGINS}
        with self.naming_files():
            origins = Origins.read(self.data[ORIGINS])
        sources = dict.fromkeys(origins.from_model(data), Source("model", file=self.file))
        sources |= dict.fromkeys(origins.overlay, Source("overlay", file=self.file))
        sources |= dict.fromkeys(origins.measured, Source("measured", file=self.file))
        warnings, questions = origins.open_doubts(data)
        vars(self).update(
            data=data,
            sources={p: s for p, s in sources.items() if not any(is_within(p, own) for own in self.sources)}
            | dict(self.sources),
            warnings=(*self.warnings, *warnings),
            questions=(*self.questions, *questions),
            modelled=origins.model,
            replaced=_in_question(origins.replaced, questions),
            known=origins.known,
        )

    @cached_property
    def case(self) -> Case:
        """With the outlet's figures that the checks use."""
        with self.naming_files():
            case = validate(self.data)
            used = as_used(self.data)
            return case if used is self.data else validate(used)

    def portable(self) -> Data:
        """The case as plain data with its table `origins`, from which `Installation` makes it again."""
        data = self.case.as_data()

        def given(origin: Origin) -> list[str]:
            own = (path for path, source in self.sources.items() if source.origin == origin)
            return [path for path in own if value_at(data, path) is not None and path != "format"]

        model = self.modelled
        if model is None and given("model"):
            model = {name: value for name, value in self.data.items() if name != "inspection"}
        doubts: list[Message | Question] = [
            *(w for w in self.warnings if model and w.key.startswith(_LASTING)),
            *self.questions,
        ]
        origins = Origins(
            model and self._with_derived(model, data),
            given("overlay") if model else [],
            given("measured"),
            dict(self.replaced),
            [doubt_record(doubt, data) for doubt in doubts],
            self.known,
        ).as_data()
        return {**data, ORIGINS: origins} if origins else data

    def _with_derived(self, model: Data, data: Data) -> Data:
        """The model's values, with the outlet's that followed from a changed chimney in place of its own."""
        model = deepcopy(model)
        for path, value in leaves(value_at(data, OUTLET), OUTLET):
            parent, _, name = path.rpartition(".")
            if self.source_of(path).origin == "model" and isinstance(table := value_at(model, parent), dict):
                table[name] = value
        return model

    @property
    def elements(self) -> list[str]:
        """The GlobalIds by which an overlay finds this installation: the flue's and the appliance's."""
        flue, appliance = self.data.get("elements"), self.data.get("appliance")
        own = appliance.get("element") if isinstance(appliance, Mapping) else None
        return [name for name in (*(flue if isinstance(flue, list) else ()), own) if isinstance(name, str)]

    def source_of(self, path: str) -> Source:
        while path and path not in self.sources:
            path = path.rpartition(".")[0]
        return self.sources.get(path) or Source("file", file=self.file)

    def all_sources(self) -> dict[str, Source]:
        """The source of each value that the case holds."""
        values = dict(leaves(self.case.as_data()))
        estimates = estimated_paths(values)
        sources = {}
        for path in values:
            if path in ("format", "assumed") or path.endswith(".assumed") or path.startswith("inspection."):
                continue
            if "printed" in path.split("."):
                continue
            source = Source("measured") if path.startswith("measured.") else self.source_of(path)
            if any(is_within(path, estimate) for estimate in estimates):
                source = Source("assumed", source.element, source.how)
            sources[path] = source
        return sources

    def overlaid(self, overlay: "Installation") -> "Installation":
        """This installation with the overlay's values winning."""
        changes = dict(overlay.data)
        if self.data.get("elements") and isinstance(changes.get("elements"), list):
            del changes["elements"]
        with overlay.naming_files():
            data, changed = laid_over(self.data, changes)
        data = data if value_at(self.data, TAKEN_AT) is not None or TAKEN_AT in changed else settled(data)
        source = Source("measured" if "inspection" in changes else "overlay", file=overlay.file)

        def kept(path: str | None) -> bool:
            return path is None or not any(is_within(path, parent) for parent in changed)

        questions = [own for own in self.questions if not is_answered(own.path, own.example, changed)]
        sources = {path: old for path, old in self.sources.items() if kept(path)}
        return Installation(
            data,
            sources | dict.fromkeys(changed, source),
            (*(warning for warning in self.warnings if kept(warning.path)), *overlay.warnings),
            {**self.attachments, **overlay.attachments},
            self.file,
            (*questions, *overlay.questions),
            self.modelled,
            _in_question(self.replaced, questions),
            self.known,
        )

    @contextmanager
    def naming_files(self) -> Iterator[None]:
        """Make errors name the file that gave the faulty key."""
        try:
            yield
        except InputError as error:
            error.file = error.file or self.source_of(error.problems[0].path or "").file or self.file
            raise


def _in_question(replaced: Mapping[str, Any], questions: Sequence[Question]) -> dict[str, Any]:
    return {
        path: old for path, old in replaced.items() if any(is_within(path, own.path) for own in questions)
    }


def apply_overlays(
    installations: Sequence[Installation], overlays: Sequence[Installation]
) -> list[Installation]:
    """Lay each overlay over all installations, or over those that hold the elements that it names."""
    result = list(installations)
    for overlay in overlays:
        wanted = set(overlay.elements)
        hits = [not wanted or not wanted.isdisjoint(installation.elements) for installation in result]
        if wanted and not any(hits):
            raise InputError(Message("input.no_element", path="elements"), file=overlay.file)
        result = [old.overlaid(overlay) if hit else old for old, hit in zip(result, hits, strict=True)]
    return result


def estimated_paths(values: Mapping[str, Any]) -> list[str]:
    """The paths that the `assumed` keys among these leaves point to."""
    lists = ((path, names) for path, names in values.items() if path.endswith(".assumed"))
    return [path.removesuffix("assumed") + name for path, names in lists for name in names]
