"""The distances from chimney and connector to whatever burns, or is not known not to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf

from shared_core.case.tables.flue import Flue
from shared_core.case.tables.nearby import SEARCHED_MM, NearbyPart
from shared_core.case.tables.section import Layer, Section
from shared_core.case.tables.table import identifier
from shared_core.materials import AIR_GAP, listed
from shared_core.methods.designation.needs import CLAUSE, SOLID_FUEL_C, Need
from shared_core.physics.designation import parse
from shared_core.results.sheet import Sheet
from shared_core.text import Message

BARE_PIPE_MM = 400
"""What a solid-fuel appliance's bare pipe needs. No flue without a designation is taken to need more."""
_USUAL_MM = 50
"""With this much room, an insulated or masonry chimney of a fitting designation can always be had."""
_HARMLESS_C = 85
"""Combustible parts may become this warm."""
_COOL_C = 120
"""A connector for gas no hotter than this is taken to be of the chimney's own system."""
_BARE_WALL_MM, _BARE_M2K_W = 10, 0.05
_NAMED = 8
_PRACTICE = "Trade practice"


@dataclass(frozen=True)
class Side:
    """The chimney or the connector: its check and its keys."""

    id: str
    distance_path: str
    designation_path: str


CHIMNEY = Side("designation.distance", "flue.combustible_distance_mm", "flue.designation")
CONNECTOR = Side(
    "designation.connector_distance", "flue.connector_combustible_distance_mm", "flue.connector_designation"
)


@dataclass(frozen=True)
class _Near:
    """What is near one side."""

    side: Side
    distance_mm: float | None
    """To the nearest part that is known to burn."""
    unknown: Sequence[NearbyPart] | None
    """None unless a model was searched."""

    def within(self, limit: float) -> list[NearbyPart]:
        return [part for part in self.unknown or () if (part.distance_mm or 0) < limit]


def judge_distances(flue: Flue, need: Need, sheet: Sheet) -> None:
    judge = _Judge(flue, need, sheet)
    judge.chimney()
    judge.connector()
    judge.ask_about_unknown_parts()


class _Judge:
    def __init__(self, flue: Flue, need: Need, sheet: Sheet) -> None:
        self.flue, self.need, self.sheet = flue, need, sheet
        self.doubtful: list[NearbyPart] = []
        self.foreseen: list[NearbyPart] = []
        """Those whose distance is still open. One answer is for all parts, so they are asked about too."""
        self.designated_mm = parse(flue.designation).distance_mm if flue.designation else None

    def chimney(self) -> None:
        flue = self.flue
        near = _Near(CHIMNEY, _least(self._as_built(), flue.chimney), flue.unknown_parts)
        if self.designated_mm is not None:
            self._hold(near, self.designated_mm, CLAUSE)
        elif self._is_below(_HARMLESS_C):
            self.sheet.skip(CHIMNEY.id, "designation.skip.cool", CHIMNEY.designation_path, limit=_HARMLESS_C)
        else:
            is_bare = any(
                _is_bare(s) and (s.layers or s.wall_thickness_mm is not None) for s in flue.chimney or ()
            )
            is_usual = not is_bare and (self.need.temperature_c or 0) <= SOLID_FUEL_C
            self._ask_designation(near, flue.designation, _USUAL_MM, _USUAL_MM if is_usual else BARE_PIPE_MM)

    def connector(self) -> None:
        flue, sections = self.flue, self.flue.connector or ()
        distance = _least(flue.connector_combustible_distance_mm, sections)
        near = _Near(CONNECTOR, distance, flue.connector_unknown_parts)
        given = flue.connector_designation
        stated = parse(given, CONNECTOR.designation_path).distance_mm if given else None
        if not sections and distance is None and not near.unknown:
            return
        is_bare = all(map(_is_bare, sections))
        if stated is not None:
            self._hold(near, stated, CLAUSE)
        elif self.need.soot_fire and is_bare:
            self._hold(near, BARE_PIPE_MM, _PRACTICE)
        elif self.need.soot_fire is None:
            self.foreseen += near.within(BARE_PIPE_MM)
        elif self.designated_mm is not None and (
            self._is_below(_COOL_C) or (not is_bare and self._is_like_chimney())
        ):
            self._hold(near, self.designated_mm, CLAUSE)
        elif self._is_below(_HARMLESS_C):
            path = CONNECTOR.designation_path
            self.sheet.skip(CONNECTOR.id, "designation.skip.cool", path, limit=_HARMLESS_C)
        elif self.need.temperature_c is not None:
            self._ask_designation(near, given, 200 if is_bare else 100, BARE_PIPE_MM)

    def ask_about_unknown_parts(self) -> None:
        if self.doubtful and self.flue.non_combustible_parts is None:
            parts = sorted((*self.doubtful, *self.foreseen), key=lambda part: part.distance_mm or 0)
            names = list(dict.fromkeys(map(_name, parts)))
            self.sheet.ask(
                "flue.non_combustible_parts",
                "designation.ask.unknown",
                names,
                (names, []),
                names=_listed(names),
            )

    def _as_built(self) -> float | None:
        """The chimney's distance. Only a proposal may count on openings that are still to be made."""
        distance, planned = self.flue.combustible_distance_mm, self.flue.planned_openings or ()
        uncut = [part.distance_mm or 0 for part in planned]
        if planned and self.flue.proposed:
            self.sheet.warn("designation.planned", names=_listed(list(dict.fromkeys(map(_name, planned)))))
            return distance
        return min(uncut if distance is None else [distance, *uncut], default=None)

    def _hold(self, near: _Near, limit: float, clause: str) -> None:
        sheet, side, distance = self.sheet, near.side, near.distance_mm
        close = self._not_cleared(near.within(limit))
        if close and self.flue.non_combustible_parts is None:
            self.doubtful += close
            if distance is None or distance >= limit:
                sheet.incomplete(side.id, "mm", clause)
                return
        elif close:
            distance = self._counted(close, distance)
        if near.unknown is not None and limit > SEARCHED_MM and (distance is None or distance >= limit):
            sheet.ask(side.distance_path, "designation.ask.far", limit, limit=limit, searched=SEARCHED_MM)
        elif distance is not None:
            sheet.at_least(side.id, distance, limit, "mm", clause)
        elif limit and near.unknown is not None:
            sheet.holds(side.id, True, clause)
        elif limit:
            sheet.skip(side.id, "designation.skip.no_distance", side.distance_path, limit=limit)

    def _ask_designation(self, near: _Near, given: str | None, usual_mm: int, enough_mm: int) -> None:
        """With no distance to hold the parts against, only those that are `enough_mm` away may pass."""
        sheet, side, close = self.sheet, near.side, self._not_cleared(near.within(enough_mm))
        least = near.distance_mm
        if self.flue.non_combustible_parts is None:
            self.doubtful += close
        elif close:
            least = self._counted(close, least)
        if least is not None and least < enough_mm:
            example = f"{parse(given)}{usual_mm}" if given else self.need.usual(usual_mm)
            key = "designation.ask.chimney" if side is CHIMNEY else "designation.ask.connector"
            sheet.incomplete(side.id, "mm", CLAUSE)
            sheet.ask(side.designation_path, key, example, distance=least)
        elif close:
            sheet.incomplete(side.id, "mm", CLAUSE)
        elif least is None:
            sheet.skip(side.id, "designation.skip.no_limit", side.designation_path)
        else:
            sheet.skip(side.id, "designation.skip.room", side.designation_path, distance=least)

    def _counted(self, parts: Sequence[NearbyPart], distance: float | None) -> float:
        """The least distance, with these parts taken to burn."""
        self.sheet.warn("designation.taken_to_burn", names=_listed(list(dict.fromkeys(map(_name, parts)))))
        return min(inf if distance is None else distance, *(part.distance_mm or 0 for part in parts))

    def _not_cleared(self, parts: Sequence[NearbyPart]) -> list[NearbyPart]:
        cleared = {identifier(name) for name in self.flue.non_combustible_parts or ()}
        return [p for p in parts if cleared.isdisjoint(identifier(n) for n in (_name(p), p.element) if n)]

    def _is_below(self, limit_c: float) -> bool:
        hottest = self.need.temperature_c
        return self.need.soot_fire is False and hottest is not None and hottest <= limit_c

    def _is_like_chimney(self) -> bool:
        walls = [(s.layers, s.thermal_resistance_m2k_w) for s in self.flue.chimney or ()]
        return all((s.layers, s.thermal_resistance_m2k_w) in walls for s in self.flue.connector or ())


def _is_bare(section: Section) -> bool:
    thickness = sum(layer.thickness_mm or 0 for layer in section.layers or ()) or section.wall_thickness_mm
    is_thin = (thickness or 0) < _BARE_WALL_MM and (section.thermal_resistance_m2k_w or 0) < _BARE_M2K_W
    return is_thin and section.air_duct is None and section.lagging is None


def _least(stated: float | None, sections: Sequence[Section] | None) -> float | None:
    """A layer of the flue's own wall that burns is a combustible part too."""
    found = [gap for section in sections or () for gap in _burning_layers(section)]
    return min(found if stated is None else [stated, *found], default=None)


def _burning_layers(section: Section) -> Iterator[float]:
    """The air gap before each."""
    lagging = [section.lagging] if section.lagging else []
    for before, layer in pairwise(
        [*(section.layers or [Layer()]), *lagging] if lagging else section.layers or ()
    ):
        if layer.material and layer.material != AIR_GAP and not listed(layer):
            from shared_core.materials.burning import burning

            if burning(layer.material) == "combustible":
                yield (before.thickness_mm or 0) if identifier(before.material or "") == AIR_GAP else 0


def _name(part: NearbyPart) -> str:
    return part.name or part.element or "?"


def _listed(names: Sequence[str]) -> list[Message]:
    """As prose, in which an exporter's underscores are spaces."""
    shown = [Message("designation.part.named", name=name.replace("_", " ")) for name in names[:_NAMED]]
    return shown + [Message("designation.part.more", count=len(names) - _NAMED)] * (len(names) > _NAMED)
