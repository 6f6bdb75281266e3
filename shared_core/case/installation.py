"""A case together with where each of its values came from."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from shared_core.base.errors import InputError
from shared_core.case.losses import Loss, ask_about, is_about_losses, listed
from shared_core.case.merge import merge
from shared_core.case.origins import Known, Origins, doubt_record, is_answered, loss_record, modelled_path
from shared_core.case.outlet import OUTLET, TAKEN_AT, as_used, followed, moves_with_outlet, settled
from shared_core.case.paths import Data, is_within, join, leaves, value_at
from shared_core.case.question import SET_ASIDE, Question
from shared_core.case.tables.root import ORIGINS, Case
from shared_core.case.validate import validate
from shared_core.case.visits import INSPECTION, MEASURED, VISITS, giver_of, visits_of, with_visits
from shared_core.text import Message

Origin = Literal["file", "model", "overlay", "measured", "standard", "assumed"]

_CHIMNEY = "flue.chimney"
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
    place: Sequence[float] = ()
    """Where its flue begins in the model, in metres."""
    centres: Mapping[str, Sequence[float]] = field(default_factory=dict)
    """Likewise of the walls, openings and neighbours around it, by their GlobalIds."""
    orders: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For each list that answers have touched, which entries it holds; see `origins.entry_ids`."""
    lost: Sequence[Loss] = ()
    as_given: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """The outlet's figures before they followed the chimney."""
    replaces: Sequence[str] = ()
    """Of a proposed flue, the model's elements whose place it takes."""

    def __post_init__(self) -> None:
        if ORIGINS in self.data:
            self._take_origins()
        if self.lost or self.questions:
            lost = tuple(loss for loss in self.lost if loss.token not in listed(self.data, SET_ASIDE))
            others = (question for question in self.questions if not is_about_losses(question))
            vars(self).update(lost=lost, questions=(*ask_about(lost, self.data), *others))

    def _take_origins(self) -> None:
        data = {name: value for name, value in self.data.items() if name != ORIGINS}
        with self.naming_files():
            origins = Origins.read(self.data[ORIGINS])
            origins = replace(
                origins, orders={p: ids for p, ids in origins.orders.items() if _fits(data, p, ids)}
            )
            warnings, questions = origins.open_doubts(data)
            lost = origins.losses()
        sources = dict.fromkeys(origins.from_model(data), Source("model", file=self.file))
        sources |= dict.fromkeys(origins.overlay, Source("overlay", file=self.file))
        sources |= dict.fromkeys(origins.measured, Source("measured", file=self.file))
        vars(self).update(
            data=data,
            sources={
                p: s for p, s in sources.items() if not any(is_within(p, given) for given in self.sources)
            }
            | dict(self.sources),
            warnings=(*self.warnings, *warnings),
            questions=(*self.questions, *questions),
            modelled=origins.model,
            replaced=_in_question(origins.replaced, questions),
            known=origins.known,
            place=tuple(origins.place),
            centres=origins.centres,
            orders=origins.orders,
            lost=(*self.lost, *lost),
        )

    @cached_property
    def case(self) -> Case:
        """With the outlet's figures that the checks use."""
        with self.naming_files():
            case = validate(self.data)
            used = as_used(self.data)
            return case if used is self.data else validate(used)

    @cached_property
    def plain(self) -> Data:
        """The case's data or, while it holds a wrong value, the data as they were given."""
        try:
            return self.case.as_data()
        except InputError:
            return as_used(self.data)

    def portable(self) -> Data:
        """The case as plain data with its table `origins`, from which `Installation` makes it again."""
        data = self.case.as_data()

        def given(origin: Origin) -> list[str]:
            paths = (path for path, source in self.sources.items() if source.origin == origin)
            return [path for path in paths if value_at(data, path) is not None and not _is_record(path)]

        model = self.modelled
        if model is None and given("model"):
            model = {name: value for name, value in self.data.items() if not _is_record(name)}
        doubts: list[Message | Question] = [
            *(w for w in self.warnings if model and w.key.startswith(_LASTING)),
            *(question for question in self.questions if not is_about_losses(question)),
        ]
        origins = Origins(
            model,
            given("overlay") if model else [],
            given("measured"),
            dict(self.replaced),
            [doubt_record(doubt, data) for doubt in doubts],
            self.known,
            self._followed(model, data) if model else {},
            list(self.place),
            {guid: list(centre) for guid, centre in self.centres.items()},
            {path: list(ids) for path, ids in self.orders.items()},
            [loss_record(loss) for loss in self.lost],
        ).as_data()
        return {**data, ORIGINS: origins} if origins else data

    def _followed(self, model: Data, data: Data) -> Data:
        """The outlet's figures that nobody gave, and that have moved with a changed chimney."""
        return {
            path: value
            for path, value in leaves(value_at(data, OUTLET), OUTLET)
            if self.source_of(path).origin == "model"
            and value != value_at(model, modelled_path(model, self.orders, path) or "")
        }

    @property
    def elements(self) -> list[str]:
        """The GlobalIds by which an overlay finds this installation: the flue's and the appliance's."""
        flue, appliance = self.data.get("elements"), self.data.get("appliance")
        guid = appliance.get("element") if isinstance(appliance, Mapping) else None
        return [name for name in (*(flue if isinstance(flue, list) else ()), guid) if isinstance(name, str)]

    def source_of(self, path: str) -> Source:
        while path and path not in self.sources:
            path = path.rpartition(".")[0]
        return self.sources.get(path) or Source("file", file=self.file)

    def all_sources(self) -> dict[str, Source]:
        """The source of each value that the case holds."""
        data = self.case.as_data()
        values, visits = dict(leaves(data)), visits_of(data)
        estimates = estimated_paths(values)
        sources = {}
        for path in values:
            if _is_record(path) or path.rpartition(".")[2] == "assumed":
                continue
            if "printed" in path.split("."):
                continue
            source = self.source_of(path)
            was = self.as_given.get(path, value_at(self.data, path)) if moves_with_outlet(path) else None
            if isinstance(was, float | int) and was != values[path] and source.origin != "model":
                source = replace(source, how=Message("forms.moved", was=was))
            if is_within(path, MEASURED):
                giver = giver_of(visits, data[MEASURED], path.rpartition(".")[2])
                source = Source("measured", how=giver and giver.label)
            if any(is_within(path, estimate) for estimate in estimates):
                source = Source("assumed", source.element, source.how)
            sources[path] = source
        return sources

    def overlaid(self, overlay: "Installation", earlier: Data | None = None) -> "Installation":
        """This installation with the overlay's values winning, by position.

        `earlier` is the case as the outlet's figures know it, if sections have been added or removed since.
        """
        changes = dict(overlay.data)
        source = Source("measured" if INSPECTION in changes else "overlay", file=overlay.file)
        if self.data.get("elements") and isinstance(changes.get("elements"), list):
            del changes["elements"]
        with overlay.naming_files():
            data, changed = merge(self.data, with_visits(self.data, changes))
        if earlier is None:
            data = followed(self.data, data, changed)
        else:
            old, new = (value_at(one, _CHIMNEY) or [] for one in (earlier, self.data))
            data = followed(
                earlier, data, [*changed, join(_CHIMNEY, len(old)) if new[: len(old)] == old else _CHIMNEY]
            )
        data = data if value_at(self.data, TAKEN_AT) is not None or TAKEN_AT in changed else settled(data)

        def kept(path: str | None) -> bool:
            return path is None or not any(is_within(path, parent) for parent in changed)

        questions = [entry for entry in self.questions if not is_answered(entry.path, entry.example, changed)]
        sources = {path: old for path, old in self.sources.items() if kept(path)}
        outlet = (pair for pair in leaves(value_at(self.data, OUTLET), OUTLET) if moves_with_outlet(pair[0]))
        return replace(
            self,
            data=data,
            sources=sources | dict.fromkeys(changed, source),
            warnings=(*(warning for warning in self.warnings if kept(warning.path)), *overlay.warnings),
            attachments={**self.attachments, **overlay.attachments},
            questions=(*questions, *overlay.questions),
            replaced=_in_question(self.replaced, questions),
            orders={path: ids for path, ids in self.orders.items() if kept(path)},
            as_given={path: self.as_given.get(path, figure) for path, figure in outlet if kept(path)},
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
    return {path: old for path, old in replaced.items() if any(is_within(path, q.path) for q in questions)}


def _is_record(path: str) -> bool:
    return path.partition(".")[0] in ("format", INSPECTION, VISITS)


def _fits(data: Data, path: str, ids: Sequence[str]) -> bool:
    """Whether a written list still begins with these entries. Someone may have edited the file."""
    entries = value_at(data, path)
    if not isinstance(entries, list) or len(entries) < len(ids):
        return False
    pairs = zip((value_at(entry, "element") for entry in entries), ids, strict=False)
    return all(guid is None or id.startswith((f"{guid}/", "+")) for guid, id in pairs)


def estimated_paths(values: Mapping[str, Any]) -> list[str]:
    """The paths that the `assumed` keys among these leaves point to."""
    lists = ((path, names) for path, names in values.items() if path.endswith(".assumed"))
    return [path.removesuffix("assumed") + name for path, names in lists for name in names]
