"""A design's roof map and plans as files beside its case, for a report that lacks the model."""

from collections.abc import Iterator
from dataclasses import replace
from math import hypot
from typing import Any, TypeVar

from pydantic import ConfigDict, TypeAdapter, ValidationError

from shared_core.case.installation import Installation
from shared_core.case.paths import value_at
from shared_core.results.exhibits import RoofMap
from shared_core.results.schedules import Plans
from shared_core.results.views import PAPER_MM, View

T = TypeVar("T")
_MOST_CELLS = 50_000
_PAGE_MM = 300


def map_name(installation: Installation) -> str:
    """Among the attachments, which all installations of a report share."""
    return f"roof-map-{value_at(installation.data, 'appliance.element')}.json"


def plans_name(installation: Installation) -> str:
    return f"plans-{value_at(installation.data, 'appliance.element')}.json"


def attached(installation: Installation) -> dict[str, bytes]:
    """Its own files, by name."""
    names = map_name(installation), plans_name(installation)
    return {name: content for name in names if (content := installation.attachments.get(name))}


def with_map(installation: Installation, roof_map: RoofMap) -> Installation:
    return _with(installation, map_name(installation), roof_map)


def with_plans(installation: Installation, plans: Plans) -> Installation:
    return _with(installation, plans_name(installation), plans)


def kept_maps(installation: Installation) -> Iterator[RoofMap]:
    """Its own, unless that is damaged or was made for other rules than hold now."""
    for found in _kept(installation, map_name(installation), RoofMap):
        is_sound = 0.01 < found.step_m < 100 and 0 < len(found.cells) <= _MOST_CELLS
        if is_sound and found.rules == value_at(installation.data, "site.rules"):
            yield found


def kept_plans(installation: Installation) -> Iterator[Plans]:
    """Its own, unless they are damaged."""
    found = _kept(installation, plans_name(installation), Plans)
    return (plans for plans in found if all(map(_fits_a_page, plans.views)))


def _with(installation: Installation, name: str, value: object) -> Installation:
    content = TypeAdapter(type(value)).dump_json(value)
    return replace(installation, attachments={**installation.attachments, name: content})


def _kept(installation: Installation, name: str, kind: type[T]) -> list[T]:
    if (content := installation.attachments.get(name)) is None:
        return []
    listed: Any = list
    try:
        adapter: TypeAdapter[list[T]] = TypeAdapter(listed[kind], config=ConfigDict(allow_inf_nan=False))
        return adapter.validate_json(b"[%s]" % content)[:1]
    except ValidationError:
        return []


def _fits_a_page(view: View) -> bool:
    (left, bottom, right, top), metres = view.window, view.scale / 1000
    width, height = (metres * (side + 0.1) for side in PAPER_MM[view.kind])
    paths = [*(ring for face in view.faces for ring in face.rings), *(line.points for line in view.strokes)]
    paths += [chain.points for chain in view.chains]
    points = [*(point for path in paths for point in path), *(tag.at for tag in view.tags)]
    points += [view.flue[:2], view.flue[2:], *((0.0, level.z) for level in view.levels)]
    return (
        0 < right - left <= width
        and 0 < top - bottom <= height
        and 10 <= view.scale <= 5000
        and abs(hypot(*view.section_way) - 1) < 0.01
        and all(len(path) > 1 for path in paths)
        and all(hypot(x - left, y - bottom) < _PAGE_MM * metres for x, y in points)
    )
