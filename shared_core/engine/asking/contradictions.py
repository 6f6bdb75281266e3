"""Questions about stated values that no check read, where they could have changed the verdict.

Where it is known what would have let a value be read, the case is tried so. A pass both ways is harmless.
"""

from collections.abc import Iterator, Sequence

from shared_core.case.paths import is_within, key_at, keys_along, value_at
from shared_core.case.question import SET_ASIDE
from shared_core.case.tables.table import Key
from shared_core.case.tables.traits import When
from shared_core.engine.method_runner import Worked
from shared_core.engine.unread import Unread


def ask_about_unread(worked: Worked) -> None:
    """While there are gaps, much is unread only because its check could not run."""
    if not worked.unread or worked.verdict != "pass":
        return
    aside = worked.installation.case.set_aside or []
    unread = [entry for entry in worked.unread if entry.path not in aside]
    left = _after_switches(worked, [entry for entry in unread if not entry.offered_to])
    _ask_about_defaults(worked, [entry for entry in unread if entry.offered_to])
    if paths := [path for path in left if _asks(path)]:
        answer = [*aside, *paths]
        worked.sheet.ask(SET_ASIDE, "questions.never_read", answer, [answer], keys=tuple(paths))


def _keys(path: str) -> list[Key]:
    """Those that the path passes. The name of a product or construction may have dots in it."""
    steps = path.split(".")
    while not (along := keys_along(".".join(steps))):
        del steps[2]
    return [key for key, _ in along]


def _asks(path: str) -> bool:
    traits = [key.traits for key in _keys(path)]
    return traits[-1].unread == "ask" or any(t.asks_in and is_within(path, t.asks_in) for t in traits)


def _switches(path: str) -> Iterator[When]:
    """What must hold for the value to be read. An empty list asks for nothing to be switched on."""
    along = _keys(path)
    for key in along[:-1] if along[-1].table else along:
        if (when := key.traits.applies) and when.is_tried:
            # A product's keys turn on that product's kind, not on the appliance's.
            table, switch = when.path.rpartition(".")[0], key_at(when.path)
            if is_within(path, table) or not (switch and switch.owner is key.owner):
                yield when


def _after_switches(worked: Worked, unread: Sequence[Unread]) -> list[str]:
    """Ask where another key keeps values from being read. The paths that this does not explain are left."""
    left = {entry.path: list(_switches(entry.path)) for entry in unread}
    for switch in dict.fromkeys(switch for switches in left.values() for switch in switches):
        paths, value = [path for path in left if switch in left[path]], switch.values[0]
        if not paths or value_at(worked.installation.data, switch.path) == value:
            continue
        trial = worked.given({switch.path: value})
        if trial is None or not _explains(trial, switch, paths):
            continue
        left = {path: switches for path, switches in left.items() if path not in paths}
        if trial.verdict != "pass" and (key := key_at(switch.path)):
            worked.sheet.ask(
                switch.path, "questions.switched_off", value, key.choices, stated=paths[0], value=value
            )
    return list(left)


def _explains(trial: Worked, switch: When, paths: Sequence[str]) -> bool:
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
