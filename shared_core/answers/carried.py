"""Windows, neighbours and structures of an overlay that a design has already carried to its own outlet."""

from dataclasses import replace
from typing import Any

from shared_core.answers.conflicts import is_same
from shared_core.case.installation import Installation
from shared_core.case.outlet import AROUND, OUTLET
from shared_core.case.paths import Data, value_at
from shared_core.text import Message


def without_carried(overlay: Installation, laid: Data) -> Installation:
    """They are known by their figures, which were measured from an earlier outlet."""
    outlet, told = value_at(overlay.data, OUTLET), []
    if not isinstance(outlet, dict):
        return overlay
    for name in AROUND:
        path, given = f"{OUTLET}.{name}", outlet.get(name)
        entries = list(given.values()) if isinstance(given, dict) else given
        typed = [one["as_typed"] for one in value_at(laid, path) or () if one and one.get("as_typed")]
        if (
            typed
            and isinstance(entries, list)
            and entries
            and all(_is_among(e, typed, name) for e in entries)
        ):
            outlet = {other: value for other, value in outlet.items() if other != name}
            told.append(Message("answers.carried", path))
    data = overlay.data | {"flue": overlay.data["flue"] | {"outlet": outlet}}
    return replace(overlay, data=data, warnings=(*overlay.warnings, *told)) if told else overlay


def _is_among(entry: Any, typed: list[list[float]], name: str) -> bool:
    def is_it(figures: list[float]) -> bool:
        pairs = zip(("distance_m", AROUND[name]), figures, strict=False)
        return all(is_same(f"{OUTLET}.{name}.0.{key}", entry.get(key), figure) for key, figure in pairs)

    return isinstance(entry, dict) and any(map(is_it, typed))
