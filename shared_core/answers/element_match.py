"""Finding an installation or an element again: by GlobalId, else by a unique name in about the same place."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from math import dist
from typing import Any

from shared_core.answers.answer import APPLIANCE, FLUE, Anchor, Answer, Subject
from shared_core.case.comparing import comparable_value, digest
from shared_core.case.installation import Installation
from shared_core.case.losses import listed
from shared_core.case.origins import entry_ids
from shared_core.case.paths import Data, keys_along, value_at
from shared_core.case.tables.traits import About
from shared_core.text import Message

_ENTRY_ID = re.compile(r"(.*)/(\d{1,4})/(\d{1,4})", re.DOTALL)
_SAME_PLACE_M = 1.0
_SAME_DISTANCE_M = 0.3


def model_of(installation: Installation) -> Data:
    """A case that is not from a model is its own."""
    return installation.data if installation.modelled is None else installation.modelled


def subject_of(installation: Installation) -> Subject:
    model, data = model_of(installation), installation.data
    connector, chimney, walls = (
        _entries(model, path) for path in ("flue.connector", "flue.chimney", "walls")
    )
    names = {entry["element"]: str(entry.get("name") or "") for entry in (*connector, *chimney)}
    bore = value_at(model, "flue.chimney.0.diameter_mm")
    make = [value_at(model, f"appliance.{name}") for name in ("kind", "fuel", "nominal")]
    return Subject(
        str(value_at(model, "appliance.name") or model.get("name") or data.get("name") or ""),
        str(value_at(data, APPLIANCE) or ""),
        tuple(listed(data, FLUE)),
        tuple(dict.fromkeys(entry["element"] for entry in chimney)),
        tuple(names.items()),
        str(value_at(installation.modelled, "project.name") or ""),
        tuple(installation.place),
        tuple(entry["element"] for entry in walls),
        bore if isinstance(bore, float) else None,
        make=digest(comparable_value(make))[:8] if installation.place else "",
    )


def subjects_of(installations: Iterable[Installation]) -> list[Subject]:
    seen: Counter[str] = Counter()
    subjects = []
    for subject in map(subject_of, installations):
        subjects.append(subject._replace(rank=seen[subject.id]))
        seen[subject.id] += 1
    return subjects


def match_installation(
    earlier: Subject, now: Sequence[Subject], rivals: Collection[Subject] = ()
) -> int | None:
    """The position of the one that has its appliance, else of the one that has its flue.

    `rivals` are the others of which something was said.
    """
    if not earlier.elements:
        named = [n for n, other in enumerate(now) if len(now) == 1 or earlier.name == (other.name or None)]
        return named[0] if len(named) == 1 else None
    found = [n for n, other in enumerate(now) if earlier.appliance and earlier.appliance == other.appliance]
    sharing = [n for n, other in enumerate(now) if not earlier.elements.isdisjoint(other.flue)]
    has_namesake = not earlier.place and any(
        other.name == earlier.name
        and not other.place
        and other.elements
        and other.elements.isdisjoint(earlier.elements)
        for other in rivals
    )
    renewed = [] if has_namesake else [n for n, other in enumerate(now) if _is_renewed(earlier, other)]
    found = found or [n for n in sharing if n in renewed] or sharing or (renewed if len(renewed) == 1 else [])

    def likeness(position: int) -> tuple[Any, ...]:
        other = now[position]
        away = round(dist(earlier.place, other.place), 2) if _have_places(earlier, other) else 0
        return (
            len(earlier.elements & other.elements),
            -away,
            earlier.bore_mm == other.bore_mm,
            earlier.rank == other.rank,
        )

    best = max(map(likeness, found), default=None)
    found = [position for position in found if likeness(position) == best]
    if len(found) != 1:
        return None
    match = now[found[0]]
    if earlier.appliance and match.appliance not in ("", earlier.appliance) and found[0] not in renewed:
        # Another appliance, which may have shared its chimney all along.
        is_known = any(other.appliance == match.appliance and other.flue != earlier.flue for other in rivals)
        return None if not _is_near(earlier, match) or (is_known and not earlier.place) else found[0]
    return found[0]


def still_has(earlier: Subject, now: Subject, about: About) -> bool:
    """Whether the installation that was matched still has the thing that a value was said of."""
    if about == "visit":
        return still_has(earlier, now, "appliance") and still_has(earlier, now, "chimney")
    if about == "appliance":
        # Some programs keep an element's GlobalId when its type is exchanged.
        is_kept = earlier.appliance in now.elements and (earlier.name == now.name or _is_alike(earlier, now))
        return not earlier.appliance or is_kept or _is_renewed(earlier, now)
    if about == "installation" or not (chimney := earlier.chimney or earlier.flue):
        return True
    if not earlier.names and earlier.elements.isdisjoint(now.elements):
        return True  # Only the installation's name is known, and that has matched.
    successors = renew_ids(earlier, now)
    return any(
        successors.get(guid, guid) in (now.chimney or now.flue) for guid in (*chimney, earlier.appliance)
    )


def by_name_alone(answers: Sequence[Answer], now: Subject) -> Iterator[Message]:
    """A warning where a released file has nothing else to tell that this is its installation."""
    unplaced = {a.installation for a in answers if a.installation and not a.installation.place}
    if any(one.name == now.name and one.elements and not one.elements & now.elements for one in unplaced):
        yield Message("answers.by_name_alone", name=now.name)


def about_of(path: str) -> About:
    traits = (key.traits.about for key, _ in reversed(keys_along(path)))
    return next(filter(None, traits), "installation")


def renew_ids(earlier: Subject, now: Subject) -> dict[str, str]:
    """For each element of the flue that is gone, the new one that has its name, if only these two have it."""

    def new_in(subject: Subject, other: Subject) -> dict[str, str]:
        counts = Counter(name for _, name in subject.names)
        return {
            name: guid for guid, name in subject.names if counts[name] == 1 and guid not in other.elements
        }

    gone, come = new_in(earlier, now), new_in(now, earlier)
    return {guid: come[name] for name, guid in gone.items() if name and name in come}


def anchors_in(installation: Installation, path: str) -> list[Anchor]:
    """Of each entry of the list at `path`. Names and places are the model's, whatever was typed since."""
    entries = value_at(installation.data, path)
    described = {
        entry["element"]: entry
        for entry in (*_entries(installation.data, path), *_entries(model_of(installation), path))
    }
    names = Counter(str(entry.get("name")) for entry in described.values())
    anchors = []
    for id in entry_ids(entries, installation.orders.get(path, ())):
        element, part, parts = found.groups() if (found := _ENTRY_ID.fullmatch(id)) else (id, "0", "1")
        entry = described.get(element, {})
        name = str(entry.get("name") or "") if names[str(entry.get("name"))] == 1 else ""
        centre = tuple(installation.centres.get(element, ()))
        anchors.append(Anchor(element, int(part), int(parts), name, _distance_m(entry), centre))
    return anchors


def positions_of(earlier: Anchor, now: Sequence[Anchor]) -> list[int]:
    """Of all entries that are parts of its element."""
    same = [position for position, other in enumerate(now) if other.element == earlier.element]
    return same or [
        position
        for position, other in enumerate(now)
        if earlier.name and other.name == earlier.name
        if abs((other.distance_m or 0) - (earlier.distance_m or other.distance_m or 0)) <= _SAME_DISTANCE_M
        if len(earlier.centre) != len(other.centre) or dist(earlier.centre, other.centre) <= _SAME_DISTANCE_M
    ]


def _is_renewed(earlier: Subject, now: Subject) -> bool:
    """Whether the appliance, or a flue that has none, is the earlier one under a new GlobalId."""
    if (
        not earlier.name
        or earlier.name != now.name
        or not (_is_near(earlier, now) and _is_alike(earlier, now))
    ):
        return False
    if not earlier.elements.isdisjoint(now.elements):
        return True
    # Where the walls have kept their GlobalIds, only its place can show that it is the same.
    is_placed = _have_places(earlier, now) or set(earlier.around).isdisjoint(now.around)
    return is_placed and earlier.project in ("", now.project or earlier.project)


def _is_alike(earlier: Subject, now: Subject) -> bool:
    return not (earlier.make and now.make) or earlier.make == now.make


def _have_places(earlier: Subject, now: Subject) -> bool:
    return len(earlier.place) == len(now.place) > 0


def _is_near(earlier: Subject, now: Subject) -> bool:
    return not _have_places(earlier, now) or dist(earlier.place, now.place) <= _SAME_PLACE_M


def _entries(data: Data, path: str) -> list[Data]:
    """Those that are elements of a model."""
    entries = value_at(data, path)
    return (
        [e for e in entries if isinstance(value_at(e, "element"), str)] if isinstance(entries, list) else []
    )


def _distance_m(entry: Data) -> float | None:
    figures = ((entry.get("distance_m"), 1), (entry.get("distance_mm"), 1000))
    return next((round(figure / per, 3) for figure, per in figures if isinstance(figure, int | float)), None)
