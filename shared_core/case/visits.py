"""Visits to the site, which never merge, and the readings that they leave in use.

`visits` holds each visit with the readings of each device or person. `inspection` repeats the latest, and
`measured` holds the latest figure of each kind.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from shared_core.base.errors import InputError
from shared_core.case.comparing import comparable_value, digest, in_fixed_order
from shared_core.case.merge import displaced, merge
from shared_core.case.paths import Data
from shared_core.case.shaft_as_layers import as_signed
from shared_core.case.tables.measured import Measured
from shared_core.case.tables.table import keys
from shared_core.case.validate import validate
from shared_core.text import Message

INSPECTION, VISITS, MEASURED = RECORDS = "inspection", "visits", "measured"
DEVICE = ("device", "device_serial", "device_fuel", "time")
DRAUGHT, SIGN, _GAUGE = "draught_pa", "draught_sign", "draught_gauge"
_FIGURES = tuple(name for name, key in keys(Measured).items() if key.traits.role == "reading")
_NOT_SIGNED = frozenset({
    "format", "name", "element", "elements", "assumed", "project", "storeys", "set_aside", "same_as", "file",
    "chimney_rise_m", "leading_file", "variants", "heated_m", INSPECTION, VISITS, _GAUGE, *DEVICE,
})  # fmt: skip
"""What a new export or another copy of the same case may have otherwise."""
_LABELS = ("label", "weakest_label", "connector_weakest_label")
_READ_SINCE = frozenset(
    {"near_parts", "nearby", "face", "burning", "parapet_m", "body", "outlet_height_m", *_LABELS}
)
"""Release 1.1.0 did not read these from a model, so its signers cannot have seen them."""
_FOR_THE_CHECKLIST = frozenset({
    "hearth", "cleaning", "bridges_storeys", "crosses_dwellings", "crossed_rooms", "fire_resistance_min",
    "connector_reaches", "shared_inlets_m", "faces_outlet", "above_ground_m",
})  # fmt: skip
"""Nor these, or the room. In a case with no model, somebody has typed them since."""


class Giver(NamedTuple):
    """One device's or person's readings, and the visit at which they were taken."""

    readings: Data
    visit: Data
    """Empty for readings that were typed apart from any visit."""
    overruled: Sequence[str] = ()
    """Only `given_readings` tells this."""

    @property
    def figures(self) -> list[str]:
        return [name for name in _FIGURES if name in self.readings]

    @property
    def label(self) -> Message:
        if not self.visit:
            return Message("visit.typed")
        device = " ".join(str(self.readings[name]) for name in DEVICE[:2] if self.readings.get(name))
        who = device or self.visit.get("inspector") or Message("visit.inspector")
        day = day_of(self.visit)
        return Message("visit.giver", details=(who, day_in_words(day)) if day else (who,))


def visits_of(data: Mapping[str, Any]) -> list[Data]:
    """The oldest first. Data with no `visits` hold one if they have a record, or readings of a device."""
    record, measured = (_table(data, name) for name in (INSPECTION, MEASURED))
    if listed := _tables(data, VISITS):
        edited = _with_signatures(record) if record else {}
        return [
            {**edited, "readings": visit.get("readings")} if visit.get("id") == edited.get("id", 0) else visit
            for visit in listed
        ]
    if not (isinstance(data.get(INSPECTION), Mapping) or measured.get("device")):
        return []
    readings = merge({}, {MEASURED: measured})[0][MEASURED]
    visit = _with_signatures(record)
    visit["readings"] = [*_tables(record, "readings"), *([readings] if readings else [])] or None
    if not isinstance(data.get(INSPECTION), Mapping):
        return [{"id": _new_id(visit), "readings": visit["readings"]}]
    return [{"id": _new_id(visit), **({} if record else {"differences": []}), **visit}]


def is_reading(data: Data) -> bool:
    """Whether a file holds an analyser's readings and nothing else."""
    return set(data) == {MEASURED} and bool(_table(data, MEASURED).get("device"))


def has_record(visit: Data) -> bool:
    """False for an analyser's file that came by itself."""
    return not visit.keys() <= {"id", "readings"}


def day_of(visit: Data) -> str:
    """As year-month-day, or empty if it is not known."""
    text = str(visit.get("date") or next((entry.get("time") for entry in _tables(visit, "readings")), ""))
    if match := re.match(r"(\d{1,2})\.(\d{1,2})\.(\d{4})", text):
        return f"{match[3]}-{match[2]:0>2}-{match[1]:0>2}"
    return text[:10] if re.match(r"\d{4}-\d\d-\d\d", text) else ""


def day_in_words(day: str) -> Message:
    """
    >>> day_in_words("2026-03-01").text("de")
    '01.03.2026'
    """
    return Message("visit.day", year=day[:4], month=day[5:7], day=day[8:])


def place_among(visits: Sequence[Data], visit: Data) -> int:
    """Its position by date and time. Where those do not tell, the one that comes later is the later."""
    return next((n for n, other in enumerate(visits) if is_later(other, visit)), len(visits))


def is_later(visit: Data, other: Data) -> bool:
    """
    >>> at = lambda time: {"readings": [{"time": f"2026-03-01T{time}"}]}
    >>> is_later(at("16:00"), at("09:00")), is_later(at("16:00"), {"date": "1.3.2026"})
    (True, False)
    """
    moments = [(day_of(one), _time_of(one)) for one in (visit, other)]
    known = next((n for n, pair in enumerate(zip(*moments, strict=True)) if not all(pair)), 2)
    return moments[0][:known] > moments[1][:known]


def _time_of(visit: Data) -> str:
    """Of the last reading on its day."""
    texts = (str(readings.get("time")) for readings in _tables(visit, "readings"))
    times = (re.match(rf"{day_of(visit)}[T ]([\d:]{{5,8}})", text) for text in texts)
    return max((time[1] for time in times if time), default="")


def with_visits(data: Data, overlay: Mapping[str, Any]) -> Data:
    """The overlay, such that merging it adds its visits to the case's and settles the readings in use."""
    is_damaged = any(not isinstance(overlay.get(name, {}), Mapping) for name in (INSPECTION, MEASURED))
    if is_damaged or overlay.keys().isdisjoint(RECORDS):
        return dict(overlay)
    log, added = _Log(visits_of(data), _table(data, MEASURED)), visits_of(overlay)
    if not (log.visits or added):
        return dict(overlay)
    for visit in added:
        log.add(visit)
    # Its own readings are a visit's, unless it has no visit or lists its visits whole.
    typed = _table(overlay, MEASURED)
    apart = {name for name in typed if not added or (VISITS in overlay and name not in DEVICE)}
    log.take({name: value for name, value in typed.items() if name in apart or value is None}, {})
    final = {name: value for name, value in log.measured.items() if name not in (*DEVICE, _GAUGE)}
    final |= _about_device(log.visits, log.measured) | {name: typed[name] for name in apart if name in DEVICE}
    before = _table(data, MEASURED)
    changed = [name for name in before | final if name in log.given or before.get(name) != final.get(name)]
    changes = {name: value for name, value in overlay.items() if name not in RECORDS}
    if changed:
        changes[MEASURED] = {name: final.get(name) for name in changed}
    if latest := next(filter(has_record, reversed(log.visits)), None):
        changes[INSPECTION] = dict.fromkeys(_table(data, INSPECTION)) | _as_inspection(latest)
    changes[VISITS] = list(map(_as_recorded, log.visits))
    return changes


class _Log:
    def __init__(self, visits: list[Data], measured: Data) -> None:
        self.visits, self.measured, self.given = visits, measured, set[str]()

    def add(self, visit: Data) -> None:
        """In place of an earlier copy. What a later visit has read stays."""
        others = [other for other in self.visits if other.get("id") != visit.get("id")]
        earlier, later = others[: (position := place_among(others, visit))], others[position:]
        kept = {name for giver in _givers(later) for name in giver.readings}
        kept |= {*displaced(Measured, kept), *DEVICE, *([SIGN] if DRAUGHT in kept else ())}
        for number, readings in enumerate(sets := _tables(visit, "readings")):
            self.take({name: value for name, value in readings.items() if name not in kept}, readings)
            self.visits = [*earlier, {**visit, "readings": sets[: number + 1]}, *later]
        self.visits = [*earlier, visit, *later]

    def take(self, readings: Data, giver: Data) -> None:
        """Another gauge's draught does not take on the sign of the last."""
        if readings.get(DRAUGHT) is not None and DRAUGHT in self.measured and SIGN not in readings:
            last = giver_of(self.visits, self.measured, DRAUGHT)
            if not _is_same_gauge(last.readings if last else {}, giver):
                readings = {**readings, SIGN: None}
        self.measured = merge({MEASURED: self.measured}, {MEASURED: readings})[0][MEASURED]
        self.given.update(readings)


def valid_readings(readings: Data) -> Data:
    """A wrong entry is no reading. It stays in `measured` alone, where a later visit can correct it."""
    try:
        validate({MEASURED: readings})
    except InputError as error:
        wrong = {(problem.path or "").rpartition(".")[2] for problem in error.problems} & readings.keys()
        return valid_readings({n: v for n, v in readings.items() if n not in wrong}) if wrong else readings
    return {name: value for name, value in readings.items() if value is not None}


def giver_of(visits: Sequence[Data], measured: Data, name: str) -> Giver | None:
    """Of the reading that is in use. None if it was typed apart from any visit."""
    latest = next((giver for giver in reversed(list(_givers(visits))) if name in giver.readings), None)
    is_used = latest and comparable_value(latest.readings[name]) == comparable_value(measured.get(name))
    return latest if is_used else None


def given_readings(data: Data) -> Iterator[Giver]:
    """The oldest first, each with the figures whose place a later one has taken."""
    visits, measured = visits_of(data), _table(data, MEASURED)
    used = comparable_value(measured)
    for giver in _givers(visits):
        stated = comparable_value(giver.readings)
        yield giver._replace(overruled=[name for name in giver.figures if stated.get(name) != used.get(name)])
    if typed := {n: measured[n] for n in _FIGURES if n in measured and not giver_of(visits, measured, n)}:
        yield Giver(typed, {})


def overruled(data: Data) -> Iterator[Message]:
    """A warning for each reading whose place a later one has taken, and where "later" is not sure."""
    visits = visits_of(data)
    if len(visits) > 1 and not all(map(day_of, visits)):
        yield Message("visit.undated")
    for giver in given_readings(data):
        for name in giver.overruled:
            value, unit = giver.readings[name], keys(Measured)[name].unit
            yield Message("visit.overruled", f"{MEASURED}.{name}", value=value, unit=unit, giver=giver.label)


def signed_checksum(case: Data, visit: Data, unseen: frozenset[str] = frozenset()) -> str:
    """Of what a signer sees: the case, and what this visit recorded."""
    record = {name: visit.get(name) or None for name in ("inspector", "date", "notes", "photos")}
    record |= {"seen": visit["seen"]} if visit.get("seen") else {}
    return digest(in_fixed_order(comparable_value([case, record], _NOT_SIGNED | unseen)))


def covers(signature: Data, visit: Data, case: Data, verdict: str) -> bool:
    """Whether the signer saw this case and this verdict."""
    as_released, unseen = as_signed(case), _READ_SINCE
    if case.get("elements"):
        as_released = {name: table for name, table in as_released.items() if name != "room"}
        unseen |= _FOR_THE_CHECKLIST
    checksums = [signed_checksum(case, visit), signed_checksum(as_released, visit, unseen)]
    return signature.get("verdict") == verdict and signature.get("checksum") in checksums


def _about_device(visits: Sequence[Data], measured: Data) -> Data:
    """`measured` names a device only if no other device or visit gave any of its figures."""
    givers = {name: giver_of(visits, measured, name) for name in _FIGURES if name in measured}
    found = [giver.readings for giver in givers.values() if giver]
    if not found and not givers:
        found = [giver.readings for giver in _givers(visits)][-1:]
    is_alone = found and all(readings is found[0] for readings in found)
    if is_alone and all(givers.get(name) for name in _FIGURES if name in found[0]):
        return {name: found[0][name] for name in DEVICE if name in found[0]}
    gauge = givers.get(DRAUGHT)
    return {_GAUGE: gauge.readings["device"]} if gauge and gauge.readings.get("device") else {}


def _is_same_gauge(earlier: Data, later: Data) -> bool:
    is_named = earlier.get("device_serial") and all(earlier.get(n) == later.get(n) for n in DEVICE[:2])
    return bool(is_named) or earlier == later


def _with_signatures(record: Data) -> Data:
    """`signature` alone is one by the inspector, of a state that is not recorded."""
    visit = {name: value for name, value in record.items() if name != "signature"}
    if record.get("signature") and not record.get("signatures"):
        signer = {"name": record.get("inspector"), "role": record.get("role"), "date": record.get("date")}
        visit["signatures"] = [{n: v for n, v in signer.items() if v} | {"strokes": record["signature"]}]
    return visit


def _as_recorded(visit: Data) -> Data:
    readings = list(filter(None, map(valid_readings, _tables(visit, "readings"))))
    return {n: value for n, value in (visit | {"readings": readings or None}).items() if value is not None}


def _as_inspection(visit: Data) -> Data:
    strokes = next((signature.get("strokes") for signature in reversed(_tables(visit, "signatures"))), None)
    return {**visit, "readings": None, "signature": strokes}


def _new_id(visit: Data) -> str:
    """The same for a visit in whichever file it comes."""
    signed = [signature.get("strokes") for signature in _tables(visit, "signatures")]
    return digest(comparable_value([{**visit, "signatures": None}, signed]))[:12]


def _givers(visits: Sequence[Data]) -> Iterator[Giver]:
    return (Giver(readings, visit) for visit in visits for readings in _tables(visit, "readings"))


def _table(data: Mapping[str, Any], name: str) -> Data:
    return dict(table) if isinstance(table := data.get(name), Mapping) else {}


def _tables(data: Mapping[str, Any], name: str) -> list[Data]:
    entries = data.get(name)
    return [entry for entry in entries if isinstance(entry, dict)] if isinstance(entries, list) else []
