"""Writing inputs and results into the open files of a building."""

from collections.abc import Iterable, Sequence

from bim_plugin.ifc.model.building import Building
from bim_plugin.installations import Checked, Loaded
from bim_plugin.records import inputs, psets, results, subjects
from shared_core.text import Language

Written = dict[str, dict[str, list[psets.Record]]]
"""By the name of the property set, then by GlobalId."""

_WORST_FIRST = ("fail", "incomplete", "pass")


def annotate(building: Building, checked: Sequence[Checked], language: Language = "en") -> Written:
    """Store each installation's inputs and result on its elements, in place of those stored before."""
    # On an element of several installations, the plain `Verdict` is the worst.
    ranked = sorted(checked, key=lambda entry: _WORST_FIRST.index(entry.result.verdict))
    records = _by_element(
        results.records(subjects.identity(e.subject), result, language) for e, result in ranked
    )
    stored = store_inputs(building, [entry.extracted for entry in checked], language)
    return stored | restore(building, {psets.RESULT: records})


def store_inputs(building: Building, loaded: Sequence[Loaded], language: Language) -> Written:
    """Store what the user entered. What other elements held is now kept among the answers that are lost."""
    records = _by_element(
        inputs.records(entry.subject, entry.modelled, entry.installation, entry.picked, language)
        for entry in loaded
    )
    replaced = {guid for entry in loaded for guid in entry.modelled.replaces}
    for record in psets.read(building.files)[psets.INPUT] if loaded else ():
        if (name := record.plain("Installation")) and replaced.isdisjoint((name, *record.holders)):
            records = {guid: [] for guid in record.holders} | records
    return restore(building, {psets.INPUT: records})


def restore(building: Building, written: Written) -> Written:
    """Write these records. A host that exports its model anew each time keeps them and puts them back."""
    for name, records in written.items():
        for file in building.files:
            psets.replace(file, name, records, keep_others=name == psets.INPUT)
    return written


def _by_element(installations: Iterable[dict[str, psets.Record]]) -> dict[str, list[psets.Record]]:
    records: dict[str, list[psets.Record]] = {}
    for by_guid in installations:
        for guid, record in by_guid.items():
            records.setdefault(guid, []).append(record)
    return records
