"""The distances from chimney and connector to whatever burns, or is not known not to.

A part's own distance is the least of its sections'. It is held against the section that needs least room.
Each section that needs more has a check of its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from shared_core.case.tables.flue import Flue
from shared_core.case.tables.nearby import SEARCHED_MM, NearbyPart
from shared_core.case.tables.section import Layer, Section
from shared_core.case.tables.table import identifier
from shared_core.materials import AIR_GAP, listed
from shared_core.methods.designation.needs import Need
from shared_core.methods.designation.parts import CHIMNEY, CONNECTOR, Part, about
from shared_core.methods.designation.room import HARMLESS_C, Room, room_of, room_of_part
from shared_core.physics import nearby
from shared_core.physics.ducts.shaft import housing_of, outside_of
from shared_core.results.sheet import Details, Sheet


@dataclass(frozen=True)
class _Near:
    """What is near a part or one of its sections."""

    part: Part
    distance_mm: float | None
    """To the nearest thing that is known to burn."""
    unknown: Sequence[NearbyPart] | None
    """None unless a model was searched."""
    distance_path: str
    designation_path: str
    details: Details = field(default_factory=Details)
    may_be_elsewhere: bool = False
    """Whether `distance_mm` is that of the whole part, and so only the least that this section can have."""


def judge_distances(flue: Flue, need: Need, sheet: Sheet) -> None:
    judge = _Judge(flue, need, sheet)
    judge.part(CHIMNEY)
    judge.part(CONNECTOR)
    if judge.doubtful:
        nearby.ask_what_burns((*judge.doubtful, *judge.foreseen), sheet)


class _Judge:
    def __init__(self, flue: Flue, need: Need, sheet: Sheet) -> None:
        self.flue, self.need, self.sheet = flue, need, sheet
        self.doubtful: list[NearbyPart] = []
        self.foreseen: list[NearbyPart] = []
        """Those whose distance is still open. One answer is for all parts, so they are asked about too."""

    def part(self, part: Part) -> None:
        flue, sections = self.flue, dict(part.sections(self.flue))
        stated = self._as_built() if part is CHIMNEY else part.distance_mm(flue)
        whole = _Near(part, stated, part.unknown_parts(flue), part.distance_path, part.designation_path)
        if part is CONNECTOR and not sections and stated is None and not whole.unknown:
            return
        rooms = {path: room_of(section, part, flue, self.need) for path, section in sections.items()}
        least = min(rooms.values(), key=lambda room: (room.mm, room.kind != "limit"), default=None)
        if least is None or (part.designation(flue) and all(s.designation for s in sections.values())):
            least = max(least or Room("open"), room_of_part(part, flue, self.need), key=_as_limit)
        further = {path: room for path, room in rooms.items() if room.mm > least.mm}
        alike = [section for path, section in sections.items() if path not in further]
        own = [gap for section in alike for gap in _own_gaps(section)]
        label = self.need.line_of(part.designation(flue))
        is_doubted = least.kind == "unlabelled" and label is not None and label.distance_mm is not None
        if alike and (is_doubted or all(section.designation for section in alike)):
            path = next(path for path in sections if path not in further)
            whole = replace(whole, designation_path=f"{path}.designation")
        self._judge(replace(whole, distance_mm=_least(stated, *own)), least)
        for path, room in further.items():
            self._judge(self._near_section(whole, path, sections[path]), room)

    def _near_section(self, whole: _Near, path: str, section: Section) -> _Near:
        """What a model shows of a section holds only while nobody has stated a distance for the whole."""
        own, shown = list(_own_gaps(section)), section.nearby if whole.unknown is not None else None
        paths = f"{path}.combustible_distance_mm", f"{path}.designation"
        near = _Near(whole.part, _least(*own), None, *paths, about(path, section))
        if section.combustible_distance_mm is not None:
            return near
        if shown is None:
            is_elsewhere = whole.distance_mm is not None and all(whole.distance_mm < gap for gap in own)
            distance = _least(whole.distance_mm, *own)
            return replace(near, distance_mm=distance, unknown=whole.unknown, may_be_elsewhere=is_elsewhere)
        sure = [part for part in shown if part.combustible and not part.assumed]
        distance = _least(*own, *(part.distance_mm for part in sure))
        return replace(near, distance_mm=distance, unknown=[part for part in shown if part not in sure])

    def _judge(self, near: _Near, room: Room) -> None:
        id, close = near.part.distance_id, [p for p in near.unknown or () if (p.distance_mm or 0) < room.mm]
        if room.kind == "cool":
            self.sheet.skip(id, "designation.skip.cool", near.designation_path, limit=HARMLESS_C)
            self.sheet.waive("clearances", "checklist.needs_no_distance")
        elif room.kind == "open":
            self.sheet.leave("clearances", id, "checklist.waits")
            self.foreseen += (part for part in close if not part.combustible)
        elif near.may_be_elsewhere and (least := near.distance_mm or 0) < room.mm:
            self.sheet.incomplete(id, "mm", room.clause, **near.details)
            words = {"distance": least, "limit": room.mm, "place": near.details.get("subject")}
            self.sheet.ask(near.distance_path, "designation.ask.which_section", least, (), **words)
        else:
            distance, is_open = self._with_unknown(near, nearby.not_cleared(close, self.flue))
            judge = self._hold if room.kind == "limit" else self._ask_designation
            judge(replace(near, distance_mm=distance), room, is_open)

    def _with_unknown(self, near: _Near, close: Sequence[NearbyPart]) -> tuple[float | None, bool]:
        """The least distance as far as it is settled, and whether a part in doubt is nearer than allowed."""
        is_answered = nearby.is_answered(self.flue)
        undecided = [part for part in close if not part.combustible and not is_answered]
        self.doubtful += undecided
        burning = [part for part in close if part not in undecided]
        if counted := [part for part in burning if not part.combustible]:
            nearby.warn_taken_to_burn(counted, self.sheet)
        if rough := [part for part in burning if part.assumed]:
            example = min(part.distance_mm or 0 for part in rough)
            self.sheet.ask(near.distance_path, "designation.ask.no_body", example, names=nearby.listed(rough))
        exact = (part.distance_mm or 0 for part in burning if not part.assumed)
        return _least(near.distance_mm, *exact), bool(undecided or rough)

    def _as_built(self) -> float | None:
        """The chimney's distance. Only a proposal may count on openings that are still to be made."""
        distance, planned = self.flue.combustible_distance_mm, self.flue.planned_openings or ()
        if planned and self.flue.proposed:
            self.sheet.warn("designation.planned", names=nearby.listed(planned))
            return distance
        return _least(distance, *(part.distance_mm or 0 for part in planned))

    def _hold(self, near: _Near, room: Room, is_open: bool) -> None:
        sheet, id, distance, limit = self.sheet, near.part.distance_id, near.distance_mm, room.mm
        is_clear = distance is None or distance >= limit
        if is_open and is_clear:
            sheet.incomplete(id, "mm", room.clause, **near.details)
        elif near.unknown is not None and limit > SEARCHED_MM and is_clear:
            sheet.ask(near.distance_path, "designation.ask.far", limit, limit=limit, searched=SEARCHED_MM)
        elif distance is not None:
            sheet.at_least(id, distance, limit, "mm", room.clause, **near.details)
        elif limit and near.unknown is not None:
            sheet.holds(id, True, room.clause, **near.details)
        elif limit:
            sheet.leave("clearances", id, "designation.skip.no_distance", near.distance_path, limit=limit)
        else:
            sheet.waive("clearances", "checklist.needs_no_distance")

    def _ask_designation(self, near: _Near, room: Room, is_open: bool) -> None:
        """With no distance to hold the parts against, only those that are far enough for any may pass."""
        sheet, id, least = self.sheet, near.part.distance_id, near.distance_mm
        if least is not None and least < room.mm:
            given = None if near.details else self.need.line_of(near.part.designation(self.flue))
            usual = room.usual_mm
            example = str(replace(given, distance_mm=usual)) if given else self.need.usual(usual)
            sheet.incomplete(id, "mm", room.clause, **near.details)
            if given and given.distance_mm is not None:
                sheet.ask(near.designation_path, "designation.ask.not_of_bare_pipe", example, distance=least)
            else:
                key = "designation.ask.of_section" if near.details else f"designation.ask.{near.part.name}"
                sheet.ask(
                    near.designation_path, key, example, distance=least, place=near.details.get("subject")
                )
        elif is_open:
            sheet.incomplete(id, "mm", room.clause, **near.details)
        elif least is None:
            sheet.leave("clearances", id, "designation.skip.no_limit", near.designation_path)
        else:
            sheet.skip(id, "designation.skip.room", near.designation_path, distance=least)
            sheet.waive("clearances", "checklist.far_enough")


def _as_limit(room: Room) -> tuple[float, bool]:
    return room.mm if room.kind == "limit" else -1, room.kind != "open"


def _least(*distances: float | None) -> float | None:
    return min((distance for distance in distances if distance is not None), default=None)


def _own_gaps(section: Section) -> Iterator[float]:
    """Its stated distance, and the air gap before each layer of its own wall that burns."""
    if section.combustible_distance_mm is not None:
        yield section.combustible_distance_mm
    lagging = [section.lagging] if section.lagging else []
    for before, layer in pairwise([*(section.layers or [Layer()]), *lagging, *_shaft_layers(section)]):
        if layer.material and layer.material != AIR_GAP and not listed(layer):
            from shared_core.materials.burning import burning

            if burning(layer.material) == "combustible":
                yield (before.thickness_mm or 0) if identifier(before.material or "") == AIR_GAP else 0


def _shaft_layers(section: Section) -> list[Layer]:
    """From the pipe's outside outwards."""
    housing = housing_of(section)
    if housing is None or housing.own_layers is not None:
        return []
    shaft, pipe = housing.shaft, outside_of(housing)
    if housing.gap == "insulated":
        between = shaft.insulation or Layer()
    else:
        width = pipe.gap_to(housing.inside) if pipe and housing.inside else 0.0
        between = Layer.model_construct(material=AIR_GAP, thickness_mm=max(0.0, round(1000 * width, 1)))
    return [between, *(shaft.layers or [Layer()]), *([shaft.lagging] if shaft.lagging else [])]
