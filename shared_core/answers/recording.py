"""Turning a changed case back into the answers that change it so. All else is read afresh from the model."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from shared_core.answers.answer import ADDRESS, Anchor, Answer, Subject
from shared_core.answers.conflicts import REPEATS, is_chain, replaced_values
from shared_core.answers.element_match import anchors_in, model_of
from shared_core.answers.layer import anchors_along, place_answers
from shared_core.case.comparing import digest
from shared_core.case.installation import Installation, Source
from shared_core.case.merge import outdated
from shared_core.case.origins import modelled_path
from shared_core.case.outlet import OUTLET, TAKEN_AT, moves_with_outlet
from shared_core.case.paths import Data, join, leaves, value_at
from shared_core.case.question import SAME_AS
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import NOTES, Key, Table, keys
from shared_core.case.visits import INSPECTION, VISITS, visits_of

IsGiven = Callable[[Source], bool]


def by_user(source: Source) -> bool:
    return source.origin in ("overlay", "measured")


def record_answers(
    before: Installation, after: Installation, subject: Subject, is_given: IsGiven = by_user
) -> list[Answer]:
    """`is_given` tells by its source whether a value of `after` was said, or only followed from what was."""
    recorder = _Recorder(before, after, subject, is_given)
    return list(recorder.table(Case, before.plain, after.plain, "", "", {}))


def record_over_model(modelled: Installation, final: Installation, subject: Subject) -> list[Answer]:
    """All that people said of an installation, as one set. What only repeats the model goes on following it."""

    def repeats(answer: Answer) -> bool:
        table, _, name = (there := modelled_path(modelled.data, final.orders, answer.path) or "").rpartition(
            "."
        )
        is_estimate = name in (value_at(modelled.data, join(table, "assumed")) or ())
        is_plain = answer.origin == "overlay" and answer.value is not None and not answer.is_about_entry
        is_asked = any(question.path == there for question in modelled.questions)
        return is_plain and not (is_estimate or is_asked) and value_at(modelled.plain, there) == answer.value

    answers = [answer for answer in record_answers(modelled, final, subject) if answer.path != SAME_AS]
    return with_outlet(
        modelled, [replace(a, replaced=REPEATS) if repeats(a) else a for a in answers], final, subject
    )


def with_outlet(
    before: Installation, answers: list[Answer], wanted: Installation, subject: Subject
) -> list[Answer]:
    """With the outlet's figures that these answers leave otherwise when they are given all at once."""
    got = place_answers(before, answers).installation
    mended = {
        path: Answer(path, value, subject, anchors_along(got, path))
        for path, value in leaves(value_at(wanted.plain, OUTLET), OUTLET)
        if moves_with_outlet(path)
        and isinstance(value, float)
        and value_at(got.data, path.rpartition(".")[0]) is not None
        if not isinstance(other := value_at(got.plain, path), float) or abs(value - other) > 1e-4
    }
    if not mended:
        return answers
    return place_answers(before, [*(a for a in answers if a.path not in mended), *mended.values()]).placed


class _Recorder:
    def __init__(
        self, before: Installation, after: Installation, subject: Subject, is_given: IsGiven
    ) -> None:
        self.before, self.after, self.subject, self.is_given = before, after, subject, is_given
        self.model = model_of(before)

    def table(
        self, table: type[Table], old: Any, new: Any, was: str | None, path: str, anchors: dict[str, Anchor]
    ) -> Iterator[Answer]:
        """`was` is the table's path in `before`, or None within an entry that was added."""
        old, new = (_as_table(table, data) for data in (old, new))
        texts, changes = new.get("printed") or {}, dict[str, Any]()
        for name, key in keys(table).items():
            place, there = join(path, name), None if was is None else join(was, name)
            if name in NOTES or place in ("format", *ADDRESS) or (place == INSPECTION and VISITS in new):
                continue
            value, is_given = new.get(name), there is None or self.is_given(self.after.source_of(place))
            if value is None:
                follows = moves_with_outlet(place) or place == TAKEN_AT
                changes |= {name: None} if old.get(name) is not None and (is_given or not follows) else {}
            elif key.table and key.shape == "one" and isinstance(value, dict) and place != INSPECTION:
                if not value and old.get(name) is None:
                    changes[name] = {}
                yield from self.table(key.table, old.get(name), value, there, place, anchors)
            elif (
                key.table
                and key.shape == "list"
                and (pairs := self._paired(key, old.get(name), value, there, place)) is not None
            ):
                yield from self._entries(key, old.get(name) or [], value, pairs, there or "", place, anchors)
            elif (value != old.get(name) or self._is_given_whole(place)) if key.table else is_given:
                is_label = name in ("name", "element") and value == old.get(name)
                changes |= (
                    {} if is_label else {name: visits_of(new) if place == VISITS else texts.get(name, value)}
                )
        for name in outdated(table, old, changes):
            changes.pop(name, None)
            changes |= {name: new[name]} if name in new else {}
        estimates = old.get("assumed") or ()
        if (
            "rise_m" in estimates
            and "rise_m" in changes
            and changes["rise_m"] == changes.get("length_m") <= old["rise_m"]
        ):
            del changes["rise_m"]  # The length settles it, and will when it is corrected.
        if declared := [
            name for name in new.get("assumed") or () if name in changes or name not in estimates
        ]:
            changes["assumed"] = declared
        for name, value in changes.items():
            yield self._answer(join(path, name), value, None if was is None else join(was, name), anchors)

    def _is_given_whole(self, path: str) -> bool:
        return path in self.after.sources and self.is_given(self.after.sources[path])

    def _paired(self, key: Key, old: Any, new: Any, was: str | None, path: str) -> list[int | None] | None:
        """For each entry its earlier position; None in place of all, if the list is to be given whole."""
        old = old or []
        if was is None or not isinstance(new, list) or not isinstance(old, list) or key.level == "hidden":
            return None
        is_whole = self._is_given_whole(path)
        if not old and (is_whole or not new or is_chain(key) or not self.model):
            return None
        if path in self.after.orders:
            earlier = [anchor.id for anchor in anchors_in(self.before, was)]
            ids = (anchor.id for anchor in anchors_in(self.after, path))
            return [earlier.index(id) if id in earlier else None for id in ids]
        elements = [[value_at(entry, "element") for entry in entries] for entries in (old, new)]
        is_same_list = (
            elements[0] == elements[1] and all(elements[0])
            if is_whole
            else elements[0] == elements[1][: len(old)]
        )
        return [n if n < len(old) else None for n in range(len(new))] if is_same_list else None

    def _entries(
        self,
        key: Key,
        old: list[Any],
        new: list[Any],
        pairs: list[int | None],
        was: str,
        path: str,
        anchors: dict[str, Anchor],
    ) -> Iterator[Answer]:
        assert key.table
        earlier, now = anchors_in(self.before, was), anchors_in(self.after, path)
        for position in (position for position in range(len(old)) if position not in pairs):
            place = join(path, position)
            yield self._answer(place, None, join(was, position), {**anchors, place: earlier[position]})
        kept = sorted(position for position in pairs if position is not None)
        is_in_order = pairs[: len(kept)] == kept
        for position, (entry, pair) in enumerate(zip(new, pairs, strict=True)):
            place = join(path, position)
            if pair is None:
                is_named = now[position].is_added
                anchor = now[position] if is_named else Anchor("+" + digest([place, entry])[:6])
            else:
                anchor = earlier[pair]
            along = {**anchors, place: anchor}
            if pair is None or not is_in_order:
                there = join(was, len(old) if pair is None else pair)
                yield self._answer(place, {} if is_in_order else position, there, along, adds=pair is None)
            there_now = None if pair is None else join(was, pair)
            yield from self.table(
                key.table, None if pair is None else old[pair], entry, there_now, place, along
            )

    def _answer(
        self, path: str, value: Any, was: str | None, anchors: dict[str, Anchor], adds: bool = False
    ) -> Answer:
        there = was and modelled_path(self.model, self.before.orders, was.rpartition(".")[0] if adds else was)
        if there and adds:
            there = join(there, len(value_at(self.model, there) or ()))
        source = self.after.source_of(path)
        answer = Answer(
            path,
            value,
            self.subject,
            anchors,
            origin="measured" if source.origin == "measured" else "overlay",
        )
        asked_at = path.rpartition(".")[0] if answer.is_about_entry else path
        replaced = replaced_values(self.model, there) if there and self.model else None
        return replace(answer, replaced=self.after.replaced.get(asked_at, replaced))


def _as_table(table: type[Table], data: Any) -> Data:
    data = table.from_shorthand(data)
    return data if isinstance(data, dict) else {}
