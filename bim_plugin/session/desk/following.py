"""When the model has changed: keeping each answer with its element, and saying what is different."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import tomlkit

from bim_plugin.ifc.model.building import Building
from bim_plugin.installations import Checked, Loaded
from bim_plugin.records.entered import Entered, model_data, placed
from bim_plugin.records.overrides import essence
from bim_plugin.session.desk.answers import Answers, address_of
from shared_core.case.outlet import TAKEN_AT
from shared_core.case.paths import Data, describe, key_at, leaves, value_at
from shared_core.case.question import SET_ASIDE
from shared_core.text import LANGUAGES, Language, Message, say

_MOST_CHANGES = 8


def pruned(answers: Answers, building: Building) -> Answers:
    """Without the elements that the building has lost."""
    address, changes = answers.address, dict[str, Any]()
    if "elements" in address:
        left = [
            guid
            for guid in answers.overlay.elements
            if guid in address["elements"] and building.elements(guid)
        ]
        if left != address["elements"]:
            changes["elements"] = left or None
    if (appliance := address.get("appliance.element")) and not building.elements(str(appliance)):
        changes["appliance.element"] = None
    return answers.edited(changes) if changes else answers


def homed(answers: Answers, loaded: Sequence[Loaded], was_addressed: bool) -> Answers | None:
    """Addressed to the installation that it was written for; None if that is gone.

    Some exporters give every element a new GlobalId each time, so the name counts too.
    """
    memory = answers.memory
    if answers.address or not (memory.elements or was_addressed):
        return answers
    if not was_addressed and len(loaded) < 2:
        return answers
    owners = [entry for entry in loaded if not set(memory.elements).isdisjoint(entry.modelled.elements)]
    owners = owners or [entry for entry in loaded if entry.modelled.data.get("name") == memory.name]
    return answers.edited(address_of(owners[0].modelled)) if len(owners) == 1 else None


def moved(answers: Answers, entry: Loaded) -> tuple[Answers, list[str]]:
    """Each answer at the position that its section or wall has now, and the paths that have none.

    Those stay in the file as comments, and are asked about.
    """
    memory, values = answers.memory, answers.values
    is_renamed = set(memory.elements).isdisjoint(entry.modelled.elements)
    anchors = {path: own for path, own in memory.anchors.items() if not (is_renamed and own.name)}
    now, lost = placed(Entered(values, anchors, replaced=memory.replaced), entry.modelled)
    if now.values != values:
        gone = {path: None for path in values if path not in now.values}
        answers = answers.edited(gone).edited({p: v for p, v in now.values.items() if values.get(p) != v})
        remarks = (tomlkit.dumps({path: values[path]}).splitlines() for path in lost)
        answers = replace(
            answers, body=answers.body + "".join(f"# {line}\n" for own in remarks for line in own)
        )
    if lost:
        # What was let go at one of these paths before was another answer.
        aside = [path for path in answers.values.get(SET_ASIDE, ()) if path not in lost]
        gone = memory.lost | {path: values[path] for path in lost}
        answers = answers.edited({SET_ASIDE: aside or None}).recalling(lost=gone)
    return answers.recalling(replaced=now.replaced).against(entry.modelled, model_data(entry.modelled)), lost


def changes(before: Sequence[Checked], after: Sequence[Checked]) -> list[Message]:
    """Between two exports: verdicts, the model's own values, and installations that came or went."""
    said, unpaired = [], list(before)
    for new in after:
        old = _earlier(new, unpaired)
        if old is None:
            said.append(Message("desk.changed.added", name=new.result.name))
            continue
        unpaired = [other for other in unpaired if other is not old]
        if old.result.verdict != new.result.verdict:
            was, now = (Message(f"result.status.{own.result.verdict}") for own in (old, new))
            said.append(Message("desk.changed.verdict", name=new.result.name, was=was, now=now))
        values = list(_differences(*(model_data(own.extracted.modelled) for own in (old, new))))
        if len(values) > _MOST_CHANGES:
            values[_MOST_CHANGES:] = [Message("desk.changed.more", count=len(values) - _MOST_CHANGES)]
        said += [_of(new, value) for value in values] if len(after) > 1 else values
    said += [Message("desk.changed.removed", name=old.result.name) for old in unpaired]
    return said or [Message("desk.changed.nothing")]


def _earlier(new: Checked, candidates: Sequence[Checked]) -> Checked | None:
    own = set(new.extracted.modelled.elements)
    sharing = [old for old in candidates if not own.isdisjoint(old.extracted.modelled.elements)]
    named = [old for old in sharing or candidates if old.result.name == new.result.name]
    return next(iter(named or sharing), None)


def _of(entry: Checked, change: Message) -> Message:
    return Message("desk.changed.of", name=entry.result.name, change=change)


def _differences(before: Data, after: Data) -> Iterator[Message]:
    old, new = dict(leaves(before)), dict(leaves(after))
    entries = set()
    for path in sorted(new | old, key=lambda path: not path.startswith(("flue.c", "name"))):
        key = key_at(path)
        places = (path[: found.end()] for found in re.finditer(r"\.\d+(?=\.)", path))
        if entry := next((p for p in places if None in (value_at(before, p), value_at(after, p))), None):
            if entry not in entries:
                entries.add(entry)
                came = "removed" if value_at(after, entry) is None else "added"
                yield Message(f"desk.changed.{came}", name=Message("questions.place", entry))
        elif (
            key
            and key.level != "hidden"
            and path != TAKEN_AT
            and essence(old.get(path)) != essence(new.get(path))
        ):
            texts = {
                language: _change(path, old.get(path), new.get(path), language) for language in LANGUAGES
            }
            yield Message("input.as_written", None, **texts)


def _change(path: str, old: Any, new: Any, language: Language) -> str:
    key = key_at(path)
    assert key

    def words(value: Any) -> str:
        if value is None:
            return say("result.none", language)
        shown = float(f"{value:.4g}") if isinstance(value, float) else value
        return f"{key.in_words(shown, language)} {key.unit}".strip()

    return say("desk.changed.value", language, label=describe(path, language), was=words(old), now=words(new))
