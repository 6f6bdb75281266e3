"""Questions about stated values that no check read, where they could have changed the verdict.

Where it is known what would have let a value be read, the case is tried so. A pass both ways is harmless.
"""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from shared_core.case.paths import key_at, value_at
from shared_core.case.question import SET_ASIDE
from shared_core.engine.method_runner import Worked
from shared_core.engine.unread import Unread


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
_NEVER_HARMLESS = re.compile(
    r"appliance\.(other_fuels|part_load\.(?!.*_at_limit_))|.*\.(draught_(min|max)|fan_pressure)_pa"
    r"|flue\.(secondary_air|(connector|chimney|connector_defaults|section_defaults)(\.\d+)?\.(zeta|length_m))"
    r"|flue\.connector_defaults\.fittings\.\d+\.kind|flue\..*\.air_duct\."
    r"|measured\.(co_undiluted_ppm|draught_pa|room_underpressure_pa|annular_gap_o2_percent)"
)
"""Loads, limits, losses and readings. The rest only feed a check, and cannot matter without it."""


def ask_about_unread(worked: Worked) -> None:
    """While there are gaps, much is unread only because its check could not run."""
    if not worked.unread or worked.verdict != "pass":
        return
    aside = worked.installation.case.set_aside or []
    unread = [entry for entry in worked.unread if entry.path not in aside]
    left = _after_switches(worked, [entry for entry in unread if not entry.offered_to])
    _ask_about_defaults(worked, [entry for entry in unread if entry.offered_to])
    if paths := [path for path in left if _NEVER_HARMLESS.match(path)]:
        answer = [*aside, *paths]
        worked.sheet.ask(SET_ASIDE, "questions.never_read", answer, [answer], keys=tuple(paths))


def _after_switches(worked: Worked, unread: Sequence[Unread]) -> list[str]:
    """Ask where another key keeps values from being read. The paths that this does not explain are left."""
    left = [entry.path for entry in unread]
    for switch in _SWITCHES:
        paths = [path for path in left if re.match(switch.pattern, path)]
        if not paths or value_at(worked.installation.data, switch.path) == switch.value:
            continue
        trial = worked.given({switch.path: switch.value})
        if trial is None or not _explains(trial, switch, paths):
            continue
        left = [path for path in left if path not in paths]
        if trial.verdict != "pass":
            key = key_at(switch.path)
            assert key
            arguments = {"stated": paths[0], "value": switch.value}
            worked.sheet.ask(switch.path, "questions.switched_off", switch.value, key.choices, **arguments)
    return left


def _explains(trial: Worked, switch: _Switch, paths: Sequence[str]) -> bool:
    """The values are read, or may be once the gaps are closed, and nothing turns the switch back."""
    is_read = trial.sheet.missing or not {*paths} <= {entry.path for entry in trial.unread}
    return bool(is_read) and all(question.path != switch.path for question in trial.sheet.questions)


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
