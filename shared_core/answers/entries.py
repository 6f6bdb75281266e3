"""Adding, removing and moving the entries of a list, with all that is known of each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from shared_core.case.installation import Installation, Source
from shared_core.case.origins import entry_ids
from shared_core.case.paths import Data, join, value_at
from shared_core.text import Message

T = TypeVar("T")


class NewEntry(NamedTuple):
    id: str
    values: Data


def rearranged(
    installation: Installation, path: str, order: Sequence[int | NewEntry], source: Source
) -> Installation:
    """With the list's entries at these positions, and new ones, in this order."""
    entries = value_at(installation.data, path)
    entries = entries if isinstance(entries, list) else []
    ids = entry_ids(entries, installation.orders.get(path, ()))
    positions = {str(old): new for new, old in enumerate(order) if isinstance(old, int)}

    def moved(place: str) -> str | None:
        if not place.startswith(f"{path}."):
            return place
        step, dot, rest = place.removeprefix(f"{path}.").partition(".")
        return f"{path}.{positions[step]}{dot}{rest}" if step in positions else None

    def by_path(table: Mapping[str, T]) -> dict[str, T]:
        return {new: item for old, item in table.items() if (new := moved(old))}

    def told(message: Message) -> Message:
        return Message(message.key, message.path and moved(message.path), **message.args)

    sources = by_path(installation.sources) | ({} if order else {path: source})
    sources |= {join(path, n): source for n, entry in enumerate(order) if isinstance(entry, NewEntry)}
    return replace(
        installation,
        data=_with(installation.data, path, [entries[e] if isinstance(e, int) else e.values for e in order]),
        sources=sources,
        warnings=tuple(told(warning) for warning in installation.warnings if moved(warning.path or "-")),
        questions=tuple(
            replace(question, path=place, text=told(question.text))
            for question in installation.questions
            if (place := moved(question.path))
        ),
        replaced=by_path(installation.replaced),
        orders=by_path(installation.orders) | {path: [ids[e] if isinstance(e, int) else e.id for e in order]},
    )


def pinned(installation: Installation, places: Sequence[str]) -> Installation:
    """Such that these entries stay the same ones, whatever is said of their name or kind."""
    lists = {place.rpartition(".")[0] for place in places} - installation.orders.keys()
    orders = {path: ids for path in sorted(lists) if (ids := entry_ids(value_at(installation.data, path)))}
    return replace(installation, orders={**installation.orders, **orders}) if orders else installation


def _with(data: Any, path: str, value: Any) -> Any:
    step, _, rest = path.partition(".")
    inner = _with(value_at(data, step), rest, value) if rest else value
    if isinstance(data, list):
        return [inner if str(position) == step else entry for position, entry in enumerate(data)]
    return {**(data if isinstance(data, Mapping) else {}), step: inner}
