"""What was read from an analyser's file, whoever made the device, and who gave a case's readings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from shared_core.base.errors import InputError, refuse
from shared_core.case.installation import Installation
from shared_core.case.paths import Data
from shared_core.case.tables.measured import Measured
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import keys
from shared_core.case.visits import DEVICE, Giver, given_readings
from shared_core.text import Message


@dataclass(frozen=True)
class Reading:
    values: Mapping[str, float]
    """By their keys in `measured` and in its units. The draught has the sign that the device gave it."""
    device: str
    serial: str | None = None
    time: str | None = None
    fuel: str | None = None
    """As set on the device, in the device's language."""
    warnings: Sequence[Message] = ()

    def require_possible(self) -> None:
        if not self.values:
            raise refuse("analyser.no_values")
        faults = []
        for name, value in self.values.items():
            key = keys(Measured)[name]
            if key.low is not None and key.high is not None and not key.low <= value <= key.high:
                figures: Data = {"value": value, "unit": key.unit, "low": key.low, "high": key.high}
                faults.append(Message("analyser.impossible", reading=key.label, **figures))
        if faults:
            raise InputError(*faults)

    def as_data(self) -> Data:
        """The table `measured`."""
        about = {
            "device": self.device,
            "device_serial": self.serial,
            "device_fuel": self.fuel,
            "time": self.time,
        }
        return {**self.values, **{name: text for name, text in about.items() if text}}

    def overlay(self, file: str | None = None) -> Installation:
        return Installation({"measured": self.as_data()}, warnings=self.warnings, file=file)


def describe(measured: Measured) -> list[Message]:
    """One line for the device, the time and each reading."""
    given = Giver(measured.as_data(), {})
    return [_line(given, name) for name in (*DEVICE, *given.figures) if name in given.readings]


def describe_case(case: Case) -> list[Message]:
    """What an analyser gave or, where several devices or people gave readings, each with its giver."""
    givers = list(given_readings(case.as_data()))
    if len(givers) < 2:
        return describe(case.measured) if case.measured and case.measured.device else []
    return [
        Message(
            "visit.given_overruled" if name in given.overruled else "visit.given",
            reading=_line(given, name),
            giver=given.label,
        )
        for given in givers
        for name in given.figures
    ]


def _line(given: Giver, name: str) -> Message:
    key = keys(Measured)[name]
    kind = "analyser.number" if key.unit else "analyser.text"
    return Message(kind, name=key.label, value=given.readings[name], unit=key.unit)
