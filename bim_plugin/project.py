"""A building's installations as the user means them: the model, the inputs stored in it, and overlays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from bim_plugin.ifc.model.building import Building, Progress, open_building
from bim_plugin.ifc.to_case.extraction import Extracted, extract
from bim_plugin.records import carried, inputs, orphans, psets, results, subjects
from bim_plugin.records.copies import LEADING_FILE, read_once
from bim_plugin.records.entered import Recalling, with_warnings
from shared_core import InputError, Installation, Result, apply_overlays, check
from shared_core.text import Message


@dataclass(frozen=True, kw_only=True)
class Loaded(Extracted):
    """`installation` holds the user's values too."""

    modelled: Installation
    """What the model itself gives."""
    picked: tuple[str, ...]
    """The elements that the user named as flue or appliance."""
    stored_results: Sequence[psets.Found] = field(repr=False, compare=False)


class Checked(NamedTuple):
    extracted: Loaded
    result: Result


def load(
    building: Building, overlays: Sequence[Installation] = (), progress: Progress | None = None
) -> list[Loaded]:
    """Every installation. Overlays win over stored inputs, and those over the model."""
    stored = psets.read(building.files)

    def file_of(records: Sequence[psets.Found]) -> str | None:
        paths = zip(building.files, building.paths, strict=True)
        return next((str(path) for file, path in paths if records and file is records[0].file), None)

    for record in stored[psets.INPUT]:
        inputs.require_known_format(record, file_of([record]))
    plain = [overlay for overlay in overlays if not carried.is_carried(overlay)]
    picks = [*inputs.picks(stored[psets.INPUT], building.elements), *(o for o in plain if o.elements)]
    leading = [record.plain(LEADING_FILE) for record in stored[psets.INPUT]]
    leading += [overlay.data.get(LEADING_FILE) for overlay in overlays]

    def read() -> list[Extracted]:
        chosen = next(filter(None, reversed(leading)), None)
        return read_once(building, lambda files: extract(files, picks, progress), chosen)

    found = read()
    earlier = (overlay for overlay in overlays if carried.is_carried(overlay))
    seen = [entry.installation for entry in found]
    if further := [pick for overlay in earlier for pick in carried.picks_of(overlay, building, seen)]:
        picks += further
        found = read()
    modelled = [replace(entry.installation, modelled=entry.installation.data) for entry in found]
    own_inputs = subjects.assigned(stored[psets.INPUT], modelled)
    entered = [
        with_warnings(
            inputs.with_entered(
                installation, installation, inputs.entered_in(own, file_of(own)), file_of(own)
            ),
            *_unassigned(installation, stored[psets.INPUT], own_inputs),
        )
        for installation, own in zip(modelled, own_inputs, strict=True)
    ]
    named = dict.fromkeys(guid for pick in picks for guid in pick.elements)
    return [
        Loaded(
            **{**vars(entry), "installation": final},
            modelled=entry.installation,
            picked=tuple(guid for guid in named if guid in entry.installation.elements),
            stored_results=own,
        )
        for entry, final, own in zip(
            found,
            _overlaid(entered, modelled, overlays),
            subjects.assigned(stored[psets.RESULT], modelled),
            strict=True,
        )
    ]


def read_typed(paths: Sequence[Path]) -> list[Installation]:
    """As overlays, what people typed into the annotated files of one building, without its geometry."""
    return carried.stored_in(open_building(paths))


def check_building(
    building: Building,
    overlays: Sequence[Installation] = (),
    progress: Progress | None = None,
    *,
    warn_stale: bool = True,
) -> list[Checked]:
    """Check every installation. Whoever is about to replace the stored results turns `warn_stale` off."""
    loaded = load(building, overlays, progress)
    return [check_loaded(entry if warn_stale else replace(entry, stored_results=())) for entry in loaded]


def with_overlay(loaded: Loaded, overlay: Installation) -> Loaded:
    return replace(loaded, installation=loaded.installation.overlaid(overlay))


def check_loaded(loaded: Loaded) -> Checked:
    result = check(loaded.installation)
    if stale := results.staleness(loaded.stored_results, result):
        result = result.model_copy(update={"warnings": [stale, *result.warnings]})
    return Checked(loaded, result)


def _overlaid(
    entered: list[Installation], modelled: Sequence[Installation], overlays: Sequence[Installation]
) -> list[Installation]:
    """An overlay that was made from a model gives only what people typed into it."""
    earlier = [overlay for overlay in overlays if carried.is_carried(overlay)]
    owners = dict(zip(map(id, earlier), carried.owners(earlier, modelled), strict=True))
    for overlay in overlays:
        if id(overlay) not in owners:
            entered = list(_plainly_overlaid(entered, modelled, overlay))
        elif (position := owners[id(overlay)]) is not None:
            entered[position] = carried.laid_over(entered[position], modelled[position], overlay)
        elif any(owners.get(id(other)) is not None for other in overlays if other.file == overlay.file):
            gone = Message("writeback.not_in_model", file=Path(overlay.file or "").name)
            entered = [with_warnings(installation, gone) for installation in entered]
        else:
            raise InputError(Message("writeback.other_building"), file=overlay.file)
    return entered


def _plainly_overlaid(
    entered: Sequence[Installation], modelled: Sequence[Installation], overlay: Installation
) -> Iterator[Installation]:
    if isinstance(overlay, Recalling):
        address = Installation({"elements": overlay.elements} if overlay.elements else {}, file=overlay.file)
    else:
        address = overlay
    for old, new, own in zip(entered, apply_overlays(entered, [address]), modelled, strict=True):
        if new is old:
            yield old
        elif isinstance(overlay, Recalling) and (followed := carried.following(old, own, overlay)):
            yield followed
        else:
            new = new if address is overlay else old.overlaid(overlay)
            yield orphans.asked_about(new, orphans.kept_in(old), overlay)


def _unassigned(
    installation: Installation, records: Sequence[psets.Found], assigned: Sequence[Sequence[psets.Found]]
) -> list[Message]:
    """The warning, if flue or appliance holds inputs that cannot be told to be any installation's."""
    used = {id(record) for own in assigned for record in own}
    holders = {guid for record in records if id(record) not in used for guid in record.holders}
    return [] if holders.isdisjoint(installation.elements) else [Message("writeback.unassigned")]
