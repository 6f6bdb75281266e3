"""What a drawing keeps of the model beneath the answers: the building's levels, and what stands plumb."""

from typing import NamedTuple

from shared_core.case.installation import Installation
from shared_core.case.origins import modelled_path
from shared_core.case.outlet import OUTLET, lift_by_rises
from shared_core.case.paths import Data, join, value_at

_CHIMNEY, _CONNECTOR = "flue.chimney", "flue.connector"
_RIDGE, _ROOF, _RIDGE_HEIGHT = (
    f"{OUTLET}.{name}_m" for name in ("above_ridge", "above_roof", "ridge_height")
)
_PLUMB_M = 0.001


class Modelled(NamedTuple):
    """Levels are the building's own. Of a case without a model nothing is known."""

    foot_level: float | None = None
    """Where the model's flue begins."""
    outlet_level: float | None = None
    """Where the flue ends now."""
    ground_level: float | None = None
    plumb: frozenset[str] = frozenset()
    """The sections that are upright in the model, by their present paths."""


def modelled(installation: Installation) -> Modelled:
    model, now = installation.modelled, installation.plain
    if not (model and model.get("elements") and value_at(model, _CHIMNEY) and value_at(now, _CHIMNEY)):
        return Modelled()
    plumb = frozenset(
        path
        for part in (_CONNECTOR, _CHIMNEY)
        for path in _sections(now, part)
        if _is_plumb(model, modelled_path(model, installation.orders, path))
    )
    foot, lift = _figure(model, "appliance.outlet_level_m"), _lift(installation, model)
    rises = [
        _figure(model, f"{path}.rise_m") for part in (_CONNECTOR, _CHIMNEY) for path in _sections(model, part)
    ]
    if foot is None or lift is None or None in rises:
        return Modelled(plumb=plumb)
    outlet = foot + sum(filter(None, rises))
    above, height = _figure(model, _RIDGE), _figure(model, _RIDGE_HEIGHT)
    is_known = height == _figure(now, _RIDGE_HEIGHT)
    ground = outlet - above - height if above is not None and height is not None and is_known else None
    return Modelled(foot, outlet + lift, ground, plumb)


def _lift(installation: Installation, model: Data) -> float | None:
    """How far the outlet has risen. A figure that nobody gave has followed it through every change."""
    for path in (_RIDGE, _ROOF):
        before, after = _figure(model, path), _figure(installation.plain, path)
        if before is not None and after is not None and installation.source_of(path).origin == "model":
            return after - before
    return lift_by_rises(model, installation.plain)


def _is_plumb(model: Data, path: str | None) -> bool:
    """A solid stack has a height, but no length until someone says where the connector enters it."""
    if path is None or not (rise := _figure(model, f"{path}.rise_m")):
        return False
    return (_figure(model, f"{path}.length_m") or 0) - abs(rise) < _PLUMB_M


def _sections(data: Data, part: str) -> list[str]:
    sections = value_at(data, part)
    return [join(part, position) for position in range(len(sections) if isinstance(sections, list) else 0)]


def _figure(data: Data, path: str) -> float | None:
    value = value_at(data, path)
    return value if isinstance(value, int | float) else None
