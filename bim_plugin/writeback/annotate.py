"""Writing inputs and results into the open files of a building."""

from collections.abc import Iterable, Sequence

from bim_plugin.ifc.model.building import Building
from bim_plugin.project import Checked, Loaded
from bim_plugin.records import inputs, psets, results, subjects
from shared_core.text import Language

Written = dict[str, dict[str, list[psets.Record]]]
"""By the name of the property set, then by GlobalId."""

_WORST_FIRST = ("fail", "incomplete", "pass")


def annotate(building: Building, checked: Sequence[Checked], language: Language = "en") -> Written:
    """Store each installation's inputs and result on its elements, in place of those stored before."""
    loaded = [entry.extracted for entry in checked]
    names = subjects.identities([entry.modelled for entry in loaded])
    # On an element of several installations, the plain `Verdict` is the worst.
    ranked = sorted(
        zip(names, checked, strict=True), key=lambda pair: _WORST_FIRST.index(pair[1].result.verdict)
    )
    records = _by_element(results.records(name, entry.result, language) for name, entry in ranked)
    return store_inputs(building, loaded, language) | restore(building, {psets.RESULT: records})


def store_inputs(building: Building, loaded: Sequence[Loaded], language: Language) -> Written:
    """Store what the user entered. Inputs on elements outside these installations stay."""
    names = subjects.identities([entry.modelled for entry in loaded])
    records = _by_element(
        inputs.records(name, entry.modelled, entry.installation, entry.picked, language)
        for name, entry in zip(names, loaded, strict=True)
    )
    return restore(building, {psets.INPUT: records})


def restore(building: Building, written: Written) -> Written:
    """Write these records. A host that exports its model anew each time keeps them and puts them back."""
    for name, records in written.items():
        for file in building.files:
            psets.replace(file, name, records, keep_others=name == psets.INPUT)
    return written


def _by_element(installations: Iterable[dict[str, psets.Record]]) -> dict[str, list[psets.Record]]:
    records: dict[str, list[psets.Record]] = {}
    for own in installations:
        for guid, record in own.items():
            records.setdefault(guid, []).append(record)
    return records
