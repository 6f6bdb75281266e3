"""Questions about stated values that no check read, where they could have changed the verdict.

Where it is known what would have let a value be read, the case is tried so. A pass both ways is harmless.
"""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from shared_core.case.paths import key_at, value_at
from shared_core.engine.unread import Unread
from shared_core.engine.working import Worked


class _Switch(NamedTuple):
    """Values at the paths that match are read only while `path` is `value`."""

    pattern: str
    path: str
    value: Any


_TILED = "max_fuel_kg|heating_period_h|air_gap|firebox|air_inlet_cm2|air_inlet_zeta|runs|type_test"
_SWITCHES = (
    _Switch(r"appliance\.opening\.", "appliance.kind", "open_fireplace"),
    _Switch(rf"appliance\.({_TILED})", "appliance.kind", "tiled_stove"),
    _Switch(r".*\.fan_pressure(_min)?_pa", "flue.pressure", "positive"),
    _Switch(r".*\.draught_(min|max)_pa", "flue.pressure", "negative"),
    _Switch(r"air_supply\.sections\.", "air_supply.kind", "duct"),
    _Switch(r"air_supply\.pressure_pa", "air_supply.kind", "fixed"),
    _Switch(r".*\.air_duct\.|air_supply\.arrangement", "air_supply.kind", "balanced"),
)


def ask_about_unread(worked: Worked) -> None:
    """While there are gaps, much is unread only because its check could not run."""
    if not worked.unread or worked.verdict != "pass":
        return
    _after_switches(worked, [entry for entry in worked.unread if not entry.offered_to])
    _ask_about_defaults(worked, [entry for entry in worked.unread if entry.offered_to])


def _after_switches(worked: Worked, unread: Sequence[Unread]) -> list[str]:
    """Ask where another key keeps values from being read. The paths that this does not explain are left."""
    left = [entry.path for entry in unread]
    for switch in _SWITCHES:
        paths = [path for path in left if re.match(switch.pattern, path)]
        if not paths or value_at(worked.installation.data, switch.path) == switch.value:
            continue
        trial = worked.given({switch.path: switch.value})
        if trial is None or (not trial.sheet.missing and {*paths} <= {entry.path for entry in trial.unread}):
            continue
        left = [path for path in left if path not in paths]
        if trial.verdict != "pass":
            key = key_at(switch.path)
            assert key
            arguments = {"stated": paths[0], "value": switch.value}
            worked.sheet.ask(switch.path, "questions.switched_off", switch.value, key.choices, **arguments)
    return left


def _ask_about_defaults(worked: Worked, unread: Sequence[Unread]) -> None:
    """A value for all entries of a list that none of them takes, and with which the case would not pass."""
    owners = {".".join(path.split(".")[: str(owner).count(".") + 2]): owner for path, owner in unread}
    if not owners:
        return
    stated, complete = worked.installation.case.as_data(), worked.case.as_data()
    for path, owner in owners.items():
        name, entries, value = path.rpartition(".")[2], value_at(complete, str(owner)), value_at(stated, path)
        trial = worked.given({f"{owner}.{n}.{name}": value for n in range(len(entries))})
        if trial and trial.verdict != "pass":
            worked.sheet.ask(f"{owner}.0.{name}", "questions.overridden", value, stated=path)
