"""A roof map as a file beside its case, so that a report can show it again without the model."""

from collections.abc import Iterator
from dataclasses import replace

from pydantic import ConfigDict, TypeAdapter, ValidationError

from shared_core.case.installation import Installation
from shared_core.case.paths import value_at
from shared_core.results.exhibits import RoofMap

_MOST_CELLS = 50_000


def map_name(installation: Installation) -> str:
    """Among the attachments, which all installations of a report share."""
    return f"roof-map-{value_at(installation.data, 'appliance.element')}.json"


def with_map(installation: Installation, roof_map: RoofMap) -> Installation:
    content = TypeAdapter(RoofMap).dump_json(roof_map)
    return replace(installation, attachments={**installation.attachments, map_name(installation): content})


def kept_maps(installation: Installation) -> Iterator[RoofMap]:
    """Its own, unless that is damaged or was made for other rules than hold now."""
    content = installation.attachments.get(map_name(installation))
    if content is None:
        return
    try:
        found = TypeAdapter(tuple[RoofMap], config=ConfigDict(allow_inf_nan=False)).validate_json(
            b"[%s]" % content
        )[0]
    except ValidationError:
        return
    is_sound = 0.01 < found.step_m < 100 and 0 < len(found.cells) <= _MOST_CELLS
    if is_sound and found.rules == value_at(installation.data, "site.rules"):
        yield found
