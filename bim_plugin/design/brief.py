"""What a design starts from: the site, what the user has said, and the model's own appliance and chimney."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from bim_plugin.design import lasting
from bim_plugin.design.hazards import Hazards
from bim_plugin.design.lasting import SPIGOT, typed_in, without
from bim_plugin.design.takeover import Candidates, Takeover
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import find
from bim_plugin.ifc.to_case.appliance import is_boiler
from bim_plugin.ifc.to_case.extraction import Point
from bim_plugin.ifc.to_case.notes import Notes
from bim_plugin.ifc.to_case.site import note_site
from bim_plugin.installations import AsRead, Loaded, read_building
from shared_core import InputError, Installation
from shared_core.answers.answer import ADDRESS, Said, flat
from shared_core.answers.case_codec import as_said
from shared_core.answers.rebase import rebase
from shared_core.case.fill import filled
from shared_core.case.paths import Data, is_within, leaves, overlay_of, value_at
from shared_core.case.question import Question
from shared_core.case.tables.traits import TILED
from shared_core.case.visits import INSPECTION
from shared_core.engine import typical as classes
from shared_core.physics.equations.fuels import FUELS
from shared_core.results.reader import is_note
from shared_core.text import Message

KEEPS = "appliance.keeps_data_sheet"
_USUAL = "wood_stove"
_FUEL = "appliance.fuel"
_KIND = (classes.PATH, _FUEL)
_OF_ANY_CLASS = (classes.PATH, classes.OUTPUT, KEEPS, "appliance.spigot")


@dataclass
class Brief:
    data: Data
    """A case without the flue's way."""
    typed: dict[str, Any]
    """By path, what of it the model does not say."""
    appliance: Entity | None = None
    """The model's own, if it stays."""
    stood: Point | None = None
    """On the floor under the appliance that stays or is replaced."""
    chimney: list[Entity] = field(default_factory=list)
    """The model's own, if the new one is to stand in its place."""
    axis: Point | None = None
    """Where that ends."""
    shaft: Data = field(default_factory=dict)
    """That chimney as a liner's shaft."""
    typed_shaft: Data = field(default_factory=dict)
    replaces: list[str] = field(default_factory=list)
    hazards: Hazards = field(default_factory=Hazards)
    of_its_room: dict[str, Any] = field(default_factory=dict)
    """What was said of the room in which that appliance `stood`."""
    by_position: dict[str, Any] = field(default_factory=dict)
    """Answers about the walls and parts that the proposal's check lists."""
    was_outside: bool = False
    """The proposal that it replaces went up the facade."""
    question: Question | None = None
    """Nothing is designed before it is answered."""
    notes: list[Message] = field(default_factory=list)

    @property
    def is_for_boiler(self) -> bool:
        return _is_for_boiler(self.data)

    @property
    def is_tiled(self) -> bool:
        return value_at(self.data, "appliance.kind") in TILED.values

    def replace_appliance(self, scene: Scene) -> None:
        """The model's own gives way to a new one, which is what the model said of it but for its size."""
        assert self.appliance
        self.replaces += [part.GlobalId for part in (self.appliance, *scene.parts(self.appliance))]
        self.notes.append(Message("design.too_small_for_runs", name=name_of(self.appliance)))
        sizes = [
            path for path in ("appliance.body", SPIGOT) if not any(is_within(p, path) for p in self.typed)
        ]
        self.appliance, self.data = None, without(self.data, ("appliance.element", "appliance.name", *sizes))
        said = without(self.data, ("appliance.assumed",))["appliance"]
        self.typed = dict(leaves(said, "appliance")) | self.typed


class Briefing:
    """A building with all that was said of it, read once for any number of designs."""

    def __init__(self, scene: Scene, overlays: Sequence[Installation], typical: str | None) -> None:
        self.scene, self.overlays = scene, list(map(as_said, overlays))
        self.overlays += [Installation(overlay_of({classes.PATH: typical}))] if typical else []
        self.plain = [overlay for overlay in self.overlays if not isinstance(overlay, Said)]
        note_site(scene, notes := Notes())
        self.site = notes.installation(str(scene.building.paths[0]))
        self.alone = self._alone(self.overlays)
        self.alone.case  # noqa: B018  # A fault in an overlay is told here, with its file.
        found, picked = find(scene, ()), {guid for overlay in self.plain for guid in overlay.elements}
        is_marked = any(a.path in ADDRESS for o in self.overlays if isinstance(o, Said) for a in o.answers)
        has_any = found.flues or found.appliances or picked or is_marked
        self._read: AsRead | None = read_building(scene.building, self.overlays) if has_any else None
        self.loaded = self._loaded(self.overlays)
        others = [entry.subject for entry in self.loaded]
        self.general = [lasting.of_the_house(overlay, others) for overlay in self.overlays]
        """As they hold for a further installation."""
        named = [entry for entry in self.loaded if not picked.isdisjoint(entry.installation.elements)]
        self.candidates = Candidates(scene, self.loaded, named or self.loaded)

    def brief(self, at: Point | None, leaving: Collection[str] = (), is_anew: bool = False) -> Brief:
        """See `Candidates.taken_over`."""
        is_said = at is not None or is_anew or "appliance" in self.alone.data
        wanted = general if "appliance" in (general := self._alone(self.general)).data else self.alone
        for_boiler = _is_for_boiler(wanted.case.as_data()) if is_said else None
        taken = self.candidates.taken_over(at, for_boiler, leaving, is_anew)
        brief = self._taking_over(taken) if taken else self._further(at)
        brief.was_outside = bool(taken and not is_anew and self.candidates.is_outside(taken.flue))
        self._sort(brief, taken)
        self._ask_which_holds(brief, taken)
        gone = {*brief.replaces, *([brief.appliance.GlobalId] if brief.appliance else ())}
        for entry in self.loaded:
            if gone.isdisjoint(entry.modelled.elements):
                brief.notes.append(Message("design.stays_too", name=entry.modelled.data.get("name")))
        _complete(brief)
        return brief

    def _alone(self, overlays: Sequence[Installation]) -> Installation:
        alone = self.site
        for overlay in overlays:
            alone = alone.overlaid(lasting.for_any_flue(overlay))
        return alone

    def _loaded(self, overlays: Sequence[Installation]) -> list[Loaded]:
        """An overlay may name sections or walls that only the proposal will have."""
        if (read := self._read) is None:
            return []
        try:
            entries = rebase(read.models, [read.stored, *overlays])
            for entry in entries:
                entry.installation.case  # noqa: B018
        except InputError:
            general = (
                o if isinstance(o, Said) else _addressed_like(lasting.for_any_flue(o), o) for o in overlays
            )
            entries = rebase(read.models, [read.stored, *general])
        return [entry for entry in read.loaded(entries) if not entry.subject.wall]

    def _further(self, at: Point | None) -> Brief:
        """The windows that were typed for the nearest other flue are near this one too."""
        hazards = lasting.hazards_in(self.general)
        entries = sorted(self.loaded, key=lambda entry: self.candidates.away(entry, at) if at else 0)
        theirs = (found for entry in entries if (found := lasting.hazards_at(entry)).lists)
        typed = typed_in(self._alone(self.general))
        return Brief(self.site.data, typed, hazards=hazards if hazards.lists else next(theirs, hazards))

    def _taking_over(self, taken: Takeover) -> Brief:
        entry, flue = taken.entry, taken.flue
        data = entry.modelled.data if taken.appliance else self.site.data
        brief = Brief(
            data, typed_in(entry.installation), taken.appliance, taken.stood, taken.chimney, taken.axis
        )
        brief.replaces, brief.hazards = taken.replaces, lasting.hazards_at(flue)
        if value_at(entry.modelled.data, "air_supply.kind") == "balanced" and not self.candidates.is_proposal(
            entry
        ):
            brief.typed = dict(leaves(entry.modelled.data["air_supply"], "air_supply")) | brief.typed
        if not (taken.appliance or self.candidates.is_proposal(entry) or self._chooses_another(entry)):
            brief.typed = lasting.figures_of_the_appliance(entry.modelled) | brief.typed
        if taken.chimney:
            modelled, brief.shaft = lasting.as_shaft(flue.modelled), lasting.as_shaft(flue.installation)
            brief.typed_shaft = {
                k: v for k, v in brief.shaft.items() if modelled.get(k) != v and k != "assumed"
            }
        return brief

    def _chooses_another(self, entry: Loaded) -> bool:
        """Than the model's own appliance, as against moving that."""
        said = [path for path in (classes.PATH, "appliance.kind", _FUEL) if value_at(self.alone.data, path)]
        return any(value_at(self.alone.data, path) != value_at(entry.modelled.data, path) for path in said)

    def _sort(self, brief: Brief, taken: Takeover | None) -> None:
        """Take out of what was typed all that does not hold for any flue, and say so."""
        is_old = bool(taken and taken.flue.route and not self.candidates.is_proposal(taken.flue))
        given = {path: value for overlay in self.plain for path, value in flat(overlay.data)}
        deciding = (o for o in self.plain if not (is_old and lasting.describes_an_old_flue(o)))
        decided = [path for overlay in deciding for path, _ in flat(overlay.data)]
        typed, brief.typed, dropped = brief.typed, {}, list[str]()
        for path, value in {**{p: v for p, v in given.items() if lasting.of_one_way(p)}, **typed}.items():
            is_given, is_decided = (any(is_within(path, one) for one in paths) for paths in (given, decided))
            if any(is_within(path, table) for table in lasting.HAZARDS) or value is None:
                continue
            if (shaft := path.partition(".shaft.")[2]) and path.startswith("flue.chimney.") and brief.chimney:
                if shaft != "gap" and "." not in shaft:
                    brief.shaft, brief.typed_shaft = (
                        table | {shaft: value} for table in (brief.shaft, brief.typed_shaft)
                    )
            elif is_given and (
                is_within(path, "room") or (is_decided and lasting.is_meant_for_the_design(path))
            ):
                brief.typed[path] = value
            elif lasting.of_one_room(path) and taken:
                brief.of_its_room[path] = value
            elif is_given and lasting.is_by_position(path):
                continue
            elif key := lasting.of_one_way(path):
                dropped.append(key)
            elif is_old and lasting.of_an_old_flue(path) and not is_decided:
                dropped.append(".".join(path.split(".")[:2]))
            elif brief.appliance or not (
                is_within(path, "walls") or (is_within(path, "hearth") and not is_given)
            ):
                brief.typed[path] = value
        if brief.appliance or taken is None or self.candidates.is_proposal(taken.entry):
            brief.by_position = {path: value for path, value in given.items() if lasting.is_by_position(path)}
        if told := [path for path in dict.fromkeys(dropped) if not is_note(path) or path == INSPECTION]:
            brief.notes.append(Message("design.dropped", keys=tuple(told)))

    def _ask_which_holds(self, brief: Brief, taken: Takeover | None) -> None:
        """Where a class or a fuel is chosen after the figures of another kind of appliance were given."""
        keeps, plain = brief.typed.pop(KEEPS, None), [o if o in self.plain else None for o in self.overlays]
        choosing = [n for n, o in enumerate(plain) if o and any(value_at(o.data, p) for p in _KIND)]
        if not choosing or keeps:
            return
        last = choosing[-1]
        later = [path for o in self.overlays[last:] for path, _ in flat(o.data)]
        wanted = classes.classes().get(brief.typed.get(classes.PATH, "")) if classes.PATH in later else None
        fuels = wanted.fuels if wanted else [brief.typed.get(_FUEL)] if _FUEL in later else ()
        earlier = self._alone(self.general[:last])
        if taken:
            earlier = self._loaded(self.overlays[:last])[self.loaded.index(taken.entry)].installation
        figures = [
            p for p in typed_in(earlier) if is_within(p, "appliance") and p not in (*_OF_ANY_CLASS, *later)
        ]
        figures = [path for path in figures if path in brief.typed]
        was, fuel = (value_at(earlier.data, path) for path in _KIND)
        former = classes.classes().get(was or "")
        burnt = [fuel] if fuel else former.fuels if former else ()
        is_other = bool(burnt) and set(burnt).isdisjoint(fuels)
        if wanted:
            is_other |= former is not wanted if former else bool(taken and not fuel and wanted.name != _USUAL)
        if not (fuels and is_other and (figures or (fuel and brief.appliance))):
            return
        if keeps is None:
            text = Message(
                "design.which_holds",
                KEEPS,
                kind=Message(f"design.name.{wanted.name}")
                if wanted
                else Message("design.fuel", _FUEL, value=fuels[0]),
                keys=tuple(figures[:4] or [_FUEL]),
            )
            brief.question = Question(KEEPS, text, False, (True, False))
            return
        stale = [*figures, *(path for path in (classes.OUTPUT, classes.PATH) if path not in later)]
        brief.typed = {path: value for path, value in brief.typed.items() if path not in stale}
        if brief.appliance:
            brief.replaces = [
                *brief.replaces,
                *(e.GlobalId for e in (brief.appliance, *self.scene.parts(brief.appliance))),
            ]
            brief.appliance, brief.data = None, self.site.data


def _addressed_like(general: Installation, overlay: Installation) -> Installation:
    address = {path: value for path, value in flat(overlay.data) if path in ADDRESS}
    return (
        replace(general, data=general.overlaid(Installation(overlay_of(address))).data)
        if address
        else general
    )


def _complete(brief: Brief) -> None:
    """Lay the typed values over the model's, and take the usual class if nothing is said of the appliance."""
    of_the_way = ("flue", "elements", "cleaning", "hearth", "appliance.outlet_level_m", SPIGOT)
    base = without(brief.data, ("walls", "near_parts", *of_the_way))

    def whole() -> Data:
        typed = {path: value for path, value in brief.typed.items() if not is_within(path, "walls")}
        return Installation(base).overlaid(Installation(overlay_of(typed))).case.as_data()

    appliance = filled(Installation(whole()).case).appliance
    usual = classes.classes()[_USUAL]
    is_open = appliance is None or (
        appliance.typical is None
        and usual.suits(appliance)
        and set(appliance.nominal.as_data() if appliance.nominal else ())
        <= {"output_kw", "efficiency_percent"}
        and usual.covers(appliance.nominal.output_kw if appliance.nominal else None)
    )
    if is_open and not (brief.appliance and is_boiler(brief.appliance)):
        brief.typed[classes.PATH] = _USUAL
        brief.notes.append(Message("design.usual_class", path=classes.PATH, value=_USUAL))
    brief.data = whole()
    is_fluid = appliance and appliance.fuel and not FUELS[appliance.fuel].is_solid
    if appliance and is_fluid and appliance.condensing and appliance.room_sealed is not False:
        brief.data.setdefault("air_supply", {"kind": "balanced", "arrangement": "concentric"})


def _is_for_boiler(data: Data) -> bool:
    appliance = data.get("appliance") or {}
    fuel = FUELS.get(appliance.get("fuel") or "wood")
    return "boiler" in appliance.get("typical", "") or bool(
        appliance.get("central_boiler") or (fuel and not fuel.is_solid)
    )
