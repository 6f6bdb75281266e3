"""Setting values in the text of an overlay that the user may also edit."""

from collections.abc import Container, Mapping, MutableMapping
from typing import Any

from shared_core.base.errors import InputError, refuse
from shared_core.base.version import FORMAT
from shared_core.case.files.read import parse
from shared_core.case.merge import outdated
from shared_core.case.paths import keys_along, leaves
from shared_core.case.tables.table import Key, Printed


def is_blank(text: str) -> bool:
    return all(line.lstrip().startswith("#") for line in text.split("\n") if line.strip())


def with_values(text: str, answers: Mapping[str, Any], staying: Container[str] = ()) -> str:
    """None takes a value out. Comments stay, and so do the other values that no answer replaces."""
    import tomlkit

    if is_blank(text):
        text = f"{text.rstrip()}\nformat = {FORMAT}\n".lstrip()
    if not answers:
        return text
    if text.lstrip().startswith(("{", "[{")):
        raise refuse("input.answers_not_toml")
    document = tomlkit.parse(text)
    data = document.unwrap()
    for path, value in answers.items():
        along = keys_along(path)
        if not along:
            raise refuse("input.no_such_key", path)
        key, entry = along[-1]
        if value is not None and not key.table:
            key.tidy(value)
        for target in (document, data):
            _set(target, path.split("."), _plain(value), None if entry else key, staying or answers, path)
    edited = tomlkit.dumps(document)
    try:
        is_right = dict(leaves(parse(edited.encode()).data)) == dict(leaves(data))
    except InputError:
        is_right = False
    # tomlkit cannot add to every layout of dotted keys; the values matter more than the comments.
    return edited if is_right else tomlkit.dumps(data)


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _plain(item) for name, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.text if isinstance(value, Printed) else value


def _set(table: Any, steps: list[str], value: Any, key: Key | None, others: Any, path: str) -> None:
    name, *rest = steps
    if isinstance(table, list):
        if not name.isdecimal() or int(name) > len(table):
            raise refuse("input.no_entry", path, count=len(table))
        if int(name) == len(table) and value is not None:
            table.append({})
        if int(name) < len(table) and rest:
            _set(table[int(name)], rest, value, key, others, path)
        elif value is not None:
            table[int(name)] = value
    elif rest:
        if not isinstance(table.get(name), MutableMapping | list):
            if value is None:
                return
            table[name] = {}
        _set(table[name], rest, value, key, others, path)
        if value is None and table[name] == {}:
            del table[name]
    elif value is None:
        table.pop(name, None)
    else:
        beside = path.removesuffix(name)
        for other in outdated(key.owner, table, {name: value}) if key else ():
            if beside + other not in others:
                del table[other]
        if name in table.get("assumed", ()):
            table["assumed"].remove(name)
        if name in table.get("printed", ()):
            del table["printed"][name]
        table[name] = value
