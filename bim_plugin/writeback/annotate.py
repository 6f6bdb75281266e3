"""Writing inputs and results into the open files of a building."""

from collections.abc import Iterable, Sequence

from bim_plugin.ifc.building import Building
from bim_plugin.project import Checked, Loaded
from bim_plugin.writeback import inputs, psets, results, subjects
from shared_core.text import Language

_WORST_FIRST = ("fail", "incomplete", "pass")


def annotate(building: Building, checked: Sequence[Checked], language: Language = "en") -> None:
    """Store each installation's inputs and result on its elements, in place of those stored before."""
    loaded = [entry.extracted for entry in checked]
    names = subjects.identities([entry.modelled for entry in loaded])
    # On an element of several installations, the plain `Verdict` is the worst.
    ranked = sorted(
        zip(names, checked, strict=True), key=lambda pair: _WORST_FIRST.index(pair[1].result.verdict)
    )
    records = _by_element(results.records(name, entry.result, language) for name, entry in ranked)
    store_inputs(building, loaded, language)
    for file in building.files:
        psets.replace(file, psets.RESULT, records, keep_others=False)


def store_inputs(building: Building, loaded: Sequence[Loaded], language: Language) -> None:
    """Store what the user entered. Inputs on elements outside these installations stay."""
    names = subjects.identities([entry.modelled for entry in loaded])
    records = _by_element(
        inputs.records(name, entry.modelled, entry.installation, entry.picked, language)
        for name, entry in zip(names, loaded, strict=True)
    )
    for file in building.files:
        psets.replace(file, psets.INPUT, records, keep_others=True)


def _by_element(installations: Iterable[dict[str, psets.Record]]) -> dict[str, list[psets.Record]]:
    records: dict[str, list[psets.Record]] = {}
    for own in installations:
        for guid, record in own.items():
            records.setdefault(guid, []).append(record)
    return records
