"""What survives a design: all that was said of the site and the appliance, and nothing of an old flue."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from bim_plugin.design.hazards import Hazards
from bim_plugin.installations import Loaded
from shared_core import Installation
from shared_core.answers.answer import ADDRESS, SITE_FILES, Answer, Said, Subject, entries_along, flat
from shared_core.answers.conflicts import UNSURE, is_same
from shared_core.answers.element_match import about_of, match_installation
from shared_core.answers.recording import by_user
from shared_core.case.fill import filled
from shared_core.case.outlet import AROUND, OUTLET
from shared_core.case.paths import Data, is_within, overlay_of, route_key, value_at
from shared_core.case.question import SAME_AS
from shared_core.case.tables.flue import Flue
from shared_core.engine.design.builds import is_unlined
from shared_core.physics.relining import as_shafts

PROPOSED_VALUES, SPIGOT = "flue.proposed_values", "appliance.outlet_height_m"
HAZARDS = tuple(f"{OUTLET}.{name}" for name in AROUND)
_RUNS = "appliance.runs"
_NO_INPUT = ("format", *ADDRESS, SITE_FILES, SAME_AS, "origins")
_OF_ONE_WAY = (
    "flue.section_defaults.width_mm", "flue.section_defaults.depth_mm",
    f"{OUTLET}.wall_terminal", f"{OUTLET}.guarded",
)  # fmt: skip
_OF_THE_HOUSE = ("room.airtight", "room.whole_house_ventilation")
_NOT_MEASURED = (
    "room", "cleaning", "confirmed", "flue.crosses_dwellings", "flue.connector_reaches",
    f"{OUTLET}.approved_for_zone_2", SPIGOT,
)  # fmt: skip
"""These hold for one route, but whoever gives them with a design means the route that it finds."""
_OF_THE_METHOD = (
    "safety_factor", "dew_point", "so3_conversion_percent", "condensation_heat", "condensing_gas_constant",
    "segment_length_m",
)  # fmt: skip
"""These keys of `flue` say how any flue is calculated."""
_OF_ITS_BODY = ("element", "body", "outlet_height_m", "outlet_level_m")
_BY_POSITION = ("walls", "near_parts")


def of_one_way(path: str) -> str | None:
    """The key along this path that describes one flue at one place, and so cannot hold for a new one."""
    return path if path in _OF_ONE_WAY else route_key(path)


def of_an_old_flue(path: str) -> bool:
    is_built = about_of(path) == "chimney" or path.startswith("flue.connector")
    return is_built and not is_within(path, OUTLET) and path.removeprefix("flue.") not in _OF_THE_METHOD


def of_one_room(path: str) -> bool:
    return is_within(path, "room") and path not in _OF_THE_HOUSE


def is_meant_for_the_design(path: str) -> bool:
    return any(is_within(path, table) for table in _NOT_MEASURED)


def is_by_position(path: str) -> bool:
    """It names a wall or a part by the number that a proposal's check gave it."""
    return path.partition(".")[0] in _BY_POSITION and "." in path


def describes_an_old_flue(overlay: Installation) -> bool:
    """As against what is decided for a new one. Nobody builds a chimney of bare masonry."""
    flue = overlay.data.get("flue")
    if not isinstance(flue, dict):
        return False
    wall = {"constructions": overlay.data.get("constructions", {}), "flue": {"chimney": [{}]}}
    wall["flue"] |= {name: flue[name] for name in ("section_defaults",) if name in flue}
    return is_unlined(((filled(Installation(wall).case).flue or Flue()).chimney or [])[0])


def typed_in(installation: Installation) -> dict[str, Any]:
    """Without what a proposal chose. One of release 1.1.0 does not tell, so all of its flue goes."""
    data = installation.data
    chosen = value_at(data, PROPOSED_VALUES)
    is_unsure = chosen is None and value_at(data, "flue.proposed")
    values = {}
    for path in (path for path, source in installation.sources.items() if by_user(source)):
        table, _, name = path.rpartition(".")
        value = _stated_runs(value_at(data, path), chosen or ()) if path == _RUNS else value_at(data, path)
        is_chosen = (
            is_within(path, "flue")
            if is_unsure
            else any(_is_entry(entry, path, value) for entry in chosen or ())
        )
        if value is not None and path not in _NO_INPUT and not is_chosen:
            values[path] = value_at(data, f"{table}.printed.{name}") or value  # Such as a range.
    return values


def lasting_answers(installation: Installation) -> Installation:
    """As an overlay, what people said of an installation that holds for a flue at any place."""
    return Installation(overlay_of({p: v for p, v in typed_in(installation).items() if _lasts(p)}))


def figures_of_the_appliance(modelled: Installation) -> dict[str, Any]:
    """What the model states of it, but for its shape and its place."""
    appliance = without(modelled.data.get("appliance") or {}, _OF_ITS_BODY)
    figures = dict(flat({"appliance": appliance}))
    lists = {path: figures.pop(path) for path in list(figures) if path.endswith(".assumed")}
    estimates = {path.removesuffix("assumed") + name for path, names in lists.items() for name in names}
    return {path: value for path, value in figures.items() if path not in estimates and _lasts(path)}


def for_any_flue(overlay: Installation) -> Installation:
    """What an overlay says whichever installation it is for, and whatever its way."""
    if not isinstance(overlay, Said):
        paths = (path for path, _ in flat(overlay.data) if not is_meant_for_the_design(path))
        gone = [*ADDRESS, *filter(None, (p if is_by_position(p) else of_one_way(p) for p in paths))]
        return replace(overlay, data=without(overlay.data, gone))
    answers = (
        a for a in overlay.answers if a.value is not None and not a.is_about_entry and a.replaced != UNSURE
    )
    values = {answer.path: answer.value for answer in answers if not any(entries_along(answer.path))}
    kept = {path: value for path, value in values.items() if _lasts(path) or path.startswith("flue.proposed")}
    return replace(
        lasting_answers(Installation({}).overlaid(Installation(overlay_of(kept)))), file=overlay.file
    )


def of_the_house(overlay: Installation, others: Sequence[Subject]) -> Installation:
    """Without what it says of these installations, but for what holds of the whole house."""
    if not isinstance(overlay, Said):
        is_theirs = any(not other.elements.isdisjoint(overlay.elements) for other in others)
        kept = {path: value for path, value in flat(overlay.data) if _is_general(path)}
        return replace(overlay, data=overlay_of(kept)) if is_theirs else overlay

    def holds(answer: Answer) -> bool:
        whose = answer.installation
        is_theirs = whose and whose.elements and match_installation(whose, others) is not None
        return not is_theirs or _is_general(answer.path)

    return replace(overlay, answers=list(filter(holds, overlay.answers)))


def hazards_at(entry: Loaded) -> Hazards:
    """Those that were typed for this flue."""
    installation, flue = entry.installation, entry.installation.case.flue
    if not (flue and flue.outlet and flue.chimney and entry.route):
        return hazards_in([Installation(overlay_of(typed_in(installation)))])
    spoken = [path for path, source in installation.sources.items() if by_user(source)]
    names = [name for name in AROUND if any(is_within(path, f"{OUTLET}.{name}") for path in spoken)]
    modelled = sum(
        section.get("rise_m", 0) for section in value_at(entry.modelled.data, "flue.chimney") or ()
    )
    x, y, z = entry.route[-1]
    lists = {name: _typed_entries(flue.outlet.as_data().get(name) or ()) for name in names}
    return Hazards(lists, (x, y, z + flue.chimney_rise_m - modelled))


def hazards_in(overlays: Sequence[Installation]) -> Hazards:
    """Those that were typed for no flue of the model."""
    lists: dict[str, list[Data]] = {}
    for overlay in overlays:
        pairs = (
            [(a.path, a.value) for a in overlay.answers] if isinstance(overlay, Said) else flat(overlay.data)
        )
        values = {path: value for path, value in pairs if value is not None}
        for name, table in zip(AROUND, HAZARDS, strict=True):
            given = value_at(overlay_of({p: v for p, v in values.items() if is_within(p, table)}), table)
            if given is not None:
                entries = list(given.values()) if isinstance(given, dict) else given
                outlet = Installation(overlay_of({table: entries}), file=overlay.file).case.as_data()
                lists[name] = _typed_entries(value_at(outlet, table) or ())
    return Hazards(lists)


def as_shaft(installation: Installation) -> Data:
    """The longest section of its chimney, or the shaft that this stands in, as a liner's shaft."""
    flue = filled(installation.case).flue or Flue()
    sections = flue.chimney or []
    if not sections:
        return {}
    longest = max(sections, key=lambda section: (section.shaft is not None, section.rise_m or 0))
    shaft = (
        longest.shaft.as_data()
        if longest.shaft
        else as_shafts(flue, any_wall=True)[f"flue.chimney.{sections.index(longest)}.shaft"]
    )
    assumed = [name for name in shaft.get("assumed", ()) if name != "gap"]
    return without(shaft, ("gap", "assumed")) | ({"assumed": assumed} if assumed else {})


def without(data: Data, paths: Sequence[str]) -> Data:
    kept = {name: value for name, value in data.items() if name not in paths}
    for name, value in list(kept.items()):
        inner = [path.removeprefix(f"{name}.") for path in paths if path.startswith(f"{name}.")]
        if inner and isinstance(value, dict):
            kept[name] = without(value, inner)
            if not kept[name]:
                del kept[name]
    return kept


def _typed_entries(entries: Iterable[Data]) -> list[Data]:
    return [entry for entry in entries if entry and "element" not in entry and entry.keys() - {"kind"}]


def _is_general(path: str) -> bool:
    is_of_the_method = path.removeprefix("flue.") in _OF_THE_METHOD
    return is_within(path, "site") or is_within(path, "project") or path in _OF_THE_HOUSE or is_of_the_method


def _lasts(path: str) -> bool:
    is_listed = any(is_within(path, table) for table in ("walls", *HAZARDS))
    return not (of_one_way(path) or is_listed or path in _NO_INPUT)


def _stated_runs(runs: list[Data] | None, chosen: Sequence[str]) -> list[Data] | None:
    """Without the figures that a proposal chose. Proposed runs that somebody has changed are theirs."""
    stated = [
        {k: v for k, v in run.items() if not any(_is_entry(e, f"{_RUNS}.{n}.{k}", v) for e in chosen)}
        for n, run in enumerate(runs or ())
    ]
    if not any(stated):
        return None
    return stated if all("length_m" in run for run in stated) else runs


def _is_entry(entry: str, path: str, value: Any) -> bool:
    name, _, text = entry.partition("=")
    return name == path and (text == str(value) or is_same(path, text, value))
