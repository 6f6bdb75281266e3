"""A job: the case as planned, and the case as found on site."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from shared_core.case.merge import described, displaced, laid_over, merge
from shared_core.case.outlet import as_used, moves_with_outlet
from shared_core.case.paths import Data, join, key_at, overlay_of, value_at
from shared_core.case.tables.root import ORIGINS
from shared_core.case.tables.table import keys

SIGNATURE, PHOTOS = "inspection.signature", "inspection.photos"
_VISIT = ("measured", "inspection")
_ORIGIN = "_planned"
"""In a list's entry, its position in the planned list. It stays with the entry when that is moved."""


@dataclass(frozen=True)
class Job:
    """Each change gives a new job. Any change but to the signature removes the signature."""

    planned: Data
    """A valid case, or empty if there is no design."""
    entries: Data
    """The case as found. A wrong entry stands in it as it was typed."""
    id: int | None = field(default=None, compare=False)

    @classmethod
    def start(cls, planned: Data, found: Data) -> "Job":
        return cls(planned, _marked(found, planned))

    @cached_property
    def found(self) -> Data:
        """The entries as the core takes them."""
        data: Data = _unmarked(self.entries)
        return data

    @cached_property
    def _used(self) -> Data:
        return as_used(self.found)

    @property
    def name(self) -> str:
        return str(self.entries.get("name", ""))

    def value(self, path: str) -> Any:
        """Of the outlet, the figure for the chimney as it is."""
        return value_at(self._used, path)

    def follows_chimney(self, path: str) -> bool:
        """Whether it is a figure of an outlet that has moved, so that the design's no longer holds."""
        if not moves_with_outlet(path):
            return False
        planned, found = (
            [section.get("rise_m") for section in value_at(data, "flue.chimney") or ()]
            for data in (self.planned, self.entries)
        )
        is_redesigned = bool(planned) and planned != found and self.value(path) != self.planned_value(path)
        return bool(is_redesigned or self.value(path) != value_at(self.found, path))

    def planned_value(self, path: str) -> Any:
        """What the design gave for this place, wherever its list entry has moved since."""
        planned: Any = self.planned
        found: Any = self.entries
        for step in path.split("."):
            found = value_at(found, step)
            origin = value_at(found, _ORIGIN) if step.isdecimal() else step
            planned = value_at(planned, str(origin))
        return planned

    def removed_entries(self, path: str) -> list[int]:
        """The positions in the planned list of those entries that the list at `path` no longer has."""
        kept = {entry.get(_ORIGIN) for entry in value_at(self.entries, path) or ()}
        return [position for position in range(len(self.planned_value(path) or ())) if position not in kept]

    def without_visit(self) -> "Job":
        """A new job on the same installation: no readings, photos, notes, date or signature."""
        planned, entries = (
            {name: table for name, table in data.items() if name not in _VISIT}
            for data in (self.planned, self.entries)
        )
        return Job(planned, entries)

    def with_value(self, path: str, value: Any) -> "Job":
        """None drops the key. Keys that say the same thing in another way are dropped too."""
        return self.with_values({path: value})

    def with_values(self, values: dict[str, Any], moves_outlet: bool = True) -> "Job":
        if self.value(SIGNATURE):
            values = {SIGNATURE: None, **values}
        entries = (laid_over if moves_outlet else merge)(self.entries, overlay_of(values))[0]
        emptied = {path.partition(".")[0] for path, value in values.items() if value is None}
        kept = {name: table for name, table in entries.items() if table != {} or name not in emptied}
        return replace(self, entries=kept)

    def as_planned(self, path: str) -> "Job":
        """With the design's value at `path` again, and with the design's doubt if it was an estimate."""
        table, name = split(path)
        key = key_at(path)
        assert key
        rivals = displaced(key.owner, [name])
        names = {name, *rivals, *displaced(key.owner, rivals)} - {
            # The other half of one way of saying it, such as the depth to a width, stays as entered.
            other
            for other in keys(key.owner)
            if other not in (name, *rivals) and self.value(join(table, other))
        }
        names.update(described(key.owner).get(name, ()))
        values = {
            join(table, other): self.planned_value(join(table, f"printed.{other}"))
            or self.planned_value(join(table, other))
            for other in names
        }
        job = self.with_values({place: _marked(value, value) for place, value in values.items()})
        job = job._with_planned_origins(set(values))
        assumed = join(table, "assumed")
        doubts = {*(job.value(assumed) or ()), *names.intersection(self.planned_value(assumed) or ())}
        return job.with_value(assumed, sorted(doubts)) if doubts else job

    def with_entry(self, path: str, entry: Data) -> "Job":
        """With a further entry at the end of a list."""
        return self.with_value(path, [*self._list(path), entry])

    def with_planned_entry(self, path: str, origin: int) -> "Job":
        """With a removed entry of the design back in its place."""
        planned, entries = self.planned_value(path), self._list(path)
        place = next((n for n, entry in enumerate(entries) if entry.get(_ORIGIN, -1) > origin), len(entries))
        entries.insert(place, _marked(planned, planned)[origin])
        return self.with_value(path, entries)

    def with_copy(self, path: str) -> "Job":
        """With a copy of a list's entry behind it. The copy is no part of the design or the model."""
        parent, position = split(path)
        entries = self._list(parent)
        copy = {name: value for name, value in self.value(path).items() if name != "element"}
        entries.insert(int(position) + 1, copy)
        return self.with_value(parent, entries)

    def without(self, path: str) -> "Job":
        """Without a table or a list's entry."""
        parent, last = split(path)
        if not last.isdecimal():
            return self.with_value(path, None)
        entries = self._list(parent)
        del entries[int(last)]
        return self.with_value(parent, entries or None)

    def moved(self, path: str, by: int) -> "Job":
        parent, position = split(path)
        entries = self._list(parent)
        entries.insert(max(0, int(position) + by), entries.pop(int(position)))
        return self.with_values({parent: entries}, moves_outlet=False)

    def _with_planned_origins(self, paths: set[str]) -> "Job":
        """A model's value that is put back is the model's again."""
        origins = self.entries.get(ORIGINS)
        if not origins:
            return self
        typed_here = paths - set(value_at(self.planned, f"{ORIGINS}.overlay") or ())
        overlay = [path for path in origins.get("overlay", ()) if path not in typed_here]
        return replace(self, entries={**self.entries, ORIGINS: {**origins, "overlay": overlay}})

    def _list(self, path: str) -> list[Data]:
        return list(value_at(self.entries, path) or ())


def split(path: str) -> tuple[str, str]:
    """The path of the table or list, and the key or position in it."""
    parent, _, last = path.rpartition(".")
    return parent, last


def _marked(found: Any, planned: Any) -> Any:
    if isinstance(found, dict):
        return {
            name: value if name == ORIGINS else _marked(value, value_at(planned, name))
            for name, value in found.items()
        }
    if isinstance(found, list) and isinstance(planned, list):
        return [
            {**_marked(entry, planned[n]), _ORIGIN: n}
            if isinstance(entry, dict) and n < len(planned)
            else entry
            for n, entry in enumerate(found)
        ]
    return found


def _unmarked(data: Any) -> Any:
    if isinstance(data, dict):
        return {
            name: value if name == ORIGINS else _unmarked(value)
            for name, value in data.items()
            if name != _ORIGIN
        }
    if isinstance(data, list) and data and isinstance(data[0], dict):
        return [_unmarked(entry) for entry in data]
    return data
