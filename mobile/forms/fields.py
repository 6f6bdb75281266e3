"""The row of one value: its label, its unit, its planned value, and what is wrong with it."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any, Protocol

from kivy.metrics import dp

from mobile.editor import Editor
from mobile.widgets.basics import Action, Column, Pair, Row, Text
from mobile.widgets.calendar import pick_day
from mobile.widgets.entry import Entry
from mobile.widgets.icons import Icon
from mobile.widgets.shell import Option
from mobile.widgets.theme import ACCENT, AMBER_WASH, BORDER, HINT, MARGIN, RED_WASH, SMALL, TOUCH
from mobile.words import words
from shared_core.answers.conflicts import is_same
from shared_core.case.outlet import moves_with_outlet
from shared_core.case.paths import is_within
from shared_core.case.tables.section import SIDES
from shared_core.case.tables.table import Key
from shared_core.case.visits import INSPECTION, MEASURED, Giver, day_of, giver_of, visits_of
from shared_core.forms import fields, rows
from shared_core.forms.parser import takes_sides
from shared_core.forms.wording import Choices, to_edit, with_unit
from shared_core.project.actions import TakeBack
from shared_core.report.canvas.drawing import AMBER, INK, MUTED, PAPER, RED
from shared_core.report.parts.identity import shown_date
from shared_core.text import say

_HAS_UNIT = re.compile(r"[^\d\s.,;eE+-]")


class Typing(Protocol):
    """What the screen needs of whatever is being typed in."""

    entry: Entry
    key: Key

    def way_back(self) -> Action | None:
        """What puts back the value of the design or the last visit, if that can be done."""


class Page(Protocol):
    """What a row needs of the form that holds it."""

    editor: Editor
    open_page: Callable[[str], None]
    focus_changed: Callable[[Typing, bool], None]

    def go_on_from(self, field: "TypedField") -> None: ...


class Field(Pair):
    def __init__(self, form: Page, path: str, key: Key) -> None:
        self.form, self.editor, self.path, self.key = form, form.editor, path, key
        self._described = self.editor.form, self.editor.form.field(path)
        self.note = Text("", SMALL, MUTED)
        self.label, self._hint, self._is_asked = Text(plain_label(key)), Text("", SMALL, HINT), False
        texts = Column(self.label, self._hint, self.note)
        super().__init__(texts, least=TOUCH + dp(10), padding=(MARGIN, dp(5)), ruled=True)

    def stand_for(self, row: rows.Row) -> None:
        """On a page that words and describes it in its own way."""
        assert row.field
        self._described, self._is_asked = (self.editor.form, row.field), row.has_gap
        self.label.show(row.label)
        self._hint.show(row.hint)

    @property
    def has_gap(self) -> bool:
        return self._is_asked or self.path in self.editor.gaps

    @property
    def described(self) -> fields.Field:
        """Made anew only when the job or its result has changed."""
        if self._described[0] is not (form := self.editor.form):
            self._described = form, form.field(self.path)
        return self._described[1]

    @property
    def planned(self) -> Any:
        """The design's value or, at a later visit, the last one's. Records and readings have none."""
        is_of_visit = self.path.partition(".")[0] in (INSPECTION, MEASURED)
        return None if is_of_visit else self.editor.today.planned(self.path)

    @property
    def giver(self) -> Giver | None:
        if not is_within(self.path, MEASURED):
            return None
        case = self.editor.form.stated
        return giver_of(visits_of(case), case.get(MEASURED, {}), self.key.name)

    @property
    def is_earlier_reading(self) -> bool:
        return (giver := self.giver) is not None and giver.visit.get("id") != self.editor.today.visit

    @property
    def follows_chimney(self) -> bool:
        """Whether it is a figure of an outlet that has moved since it was planned or typed."""
        if not moves_with_outlet(self.path):
            return False
        given = (answer.value for answer in self.editor.today.answers if answer.path == self.path)
        value = next(given, self.planned)
        return value is not None and not is_same(self.path, value, self.editor.value(self.path))

    def refresh(self) -> None:
        """Say in words what the colour says."""
        editor, path = self.editor, self.path
        table, has_sides = path.rpartition(".")[0], "×" in self.described.text and takes_sides(self.key)
        own = [f"{table}.{side}" for side in SIDES] if has_sides else [path]
        fault = next(
            (f for f in editor.settled.faults if any(is_within(f.path or "", one) for one in own)), None
        )
        state = f"{plain_label(self.key)} {words.fault(fault, named=False)}" if fault else self._state()
        colour, fill = (RED, RED_WASH) if fault else (AMBER, AMBER_WASH) if self.has_gap else (MUTED, None)
        self.note.show(" ".join(filter(None, (state, self.planned_note()))), colour)
        self.paint(fill)

    def way_back(self) -> Action | None:
        return None if self.planned is None or self.follows_chimney else self.restore

    def _state(self) -> str:
        """What is open about the value, else where it comes from."""
        editor, path, origin = self.editor, self.path, self.described.origin
        is_given = self.described.value is not None
        if self.has_gap:
            doubts = (words.of(question.text) for question in editor.questions if question.path == path)
            return next(doubts, "") if is_given else words("form.missing")
        if (giver := self.giver) and (self.key.traits.role == "reading" or self.is_earlier_reading):
            return words("form.read_earlier" if self.is_earlier_reading else "form.read", giver=giver.label)
        if self.follows_chimney:
            return words("form.follows")
        if is_given and editor.form.is_estimate(path):
            return words("form.assumed")
        if is_given or not origin:
            return _origin(origin) if origin == "model" else ""
        return _origin(origin) if origin in ("standard", "assumed") else words("form.inherited")

    def planned_note(self) -> str:
        planned, result = self.planned, self.editor.settled.result
        text = "form.planned" if self.editor.is_first_visit or planned is None else "form.before"
        if self.path == "measured.draught_pa":
            expected = result.values.get("measured", {}).get("draught_predicted_pa") if result else None
            return "" if expected is None else words("form.expected", value=expected)
        if self.path.startswith("measured."):
            planned = self.editor.form.field(f"appliance.nominal.{self.key.name}").value
        elif planned == self.editor.value(self.path):
            return ""
        return "" if planned is None else words(text, value=with_unit(self.key, planned, words.language))

    def restore(self) -> None:
        self.editor.apply(TakeBack(path=self.path))

    def begin(self) -> None:
        """Get ready for an entry."""


class TypedField(Field):
    def __init__(self, form: Page, path: str, key: Key) -> None:
        super().__init__(form, path, key)
        numeric = key.kind in ("number", "integer")
        narrow = numeric and key.shape == "one"
        frame: dict[str, Any] = {"size_hint_x": None, "width": dp(150)} if narrow else {"size_hint_x": 1.5}
        self.entry = Entry(self._typed, numeric, 4 if key.name == "notes" else 1, **frame)
        self.entry.finished = partial(form.go_on_from, self)
        self.entry.bind(focus=self._focused)
        self.controls.add_widget(self.entry.frame)
        if narrow:
            self.controls.add_widget(Text(key.unit, SMALL, size_hint_x=None, width=dp(66)))

    def planned_note(self) -> str:
        """With what a figure in another unit comes to."""
        field = self.described
        typed = (self.entry.text if self.entry.focus else field.printed) or ""
        used = f"{self._text()} {self.key.unit}"
        is_converted = isinstance(field.value, float | int) and _HAS_UNIT.search(typed) and typed != used
        return " ".join(filter(None, (f"{typed} = {used}." if is_converted else "", super().planned_note())))

    def refresh(self) -> None:
        super().refresh()
        is_empty = self.described.value is None or self.is_earlier_reading
        self.entry.hint_text = self.described.used if is_empty else ""
        if not self.entry.focus:
            self.entry.show(self._text())

    def begin(self) -> None:
        self.entry.begin()

    def restore(self) -> None:
        super().restore()
        self.entry.show(self._text())

    def _text(self) -> str:
        value = None if self.is_earlier_reading else self.described.value
        return to_edit(self.key, value, words.language, self.described.printed)

    def _typed(self, text: str) -> None:
        editor, path = self.editor, self.path
        if not text.strip() and is_within(path, MEASURED) and editor.today.planned(path) is not None:
            editor.apply(TakeBack(path=path))  # The earlier visit's reading holds again.
        elif not editor.type(path, text):
            self.entry.show(self._text())

    def _focused(self, _: object, focus: bool) -> None:
        if not focus:
            self.editor.project.stop_typing()
            self.entry.show(self._text())
        self.form.focus_changed(self, focus)


class PickedField(Field):
    def __init__(self, form: Page, path: str, key: Key) -> None:
        super().__init__(form, path, key)
        self.value = Text("")
        self.button = Row(
            self.value,
            Icon("calendar" if key.is_date else "open", ACCENT),
            action=self._choose,
            least=TOUCH,
            padding=(dp(10), 0),
            radius=dp(6),
            size_hint_x=1.1,
        )
        self.button.paint(PAPER, BORDER)
        self.controls.add_widget(self.button)

    def refresh(self) -> None:
        super().refresh()
        field = self.described
        if field.value is None:
            self.value.show(field.used, HINT)
        else:
            self.value.show(with_unit(self.key, field.value, words.language), INK)

    def _choose(self) -> None:
        enter, table = partial(self.editor.enter, self.path), self.path.rpartition(".")[0]
        value, choices, planned = self.described.value, self.described.choices, self.planned
        as_planned = self.editor.way_back_label
        options = [
            Option(
                text, partial(enter, choice), as_planned if choice == planned else "", chosen=choice == value
            )
            for text, choice in choices.items()
        ]
        if planned is not None and planned not in choices.values():
            text = with_unit(self.key, planned, words.language)
            options.insert(0, Option(text, self.restore, as_planned, chosen=planned == value))
        elif (
            planned is None
            and value is not None
            and self.key.name == "construction"
            and self.editor.today.planned(table)
        ):
            options.insert(0, Option(as_planned, self.restore, icon="undo"))
        self.editor.shell.choose(
            self.label.text,
            [*options, Option(words("form.not_given"), partial(enter, None), icon="close")],
        )


class DateField(PickedField):
    def refresh(self) -> None:
        super().refresh()
        self.value.show(shown_date(str(self.described.value or ""), words.language), INK)

    def _choose(self) -> None:
        chosen = None
        with suppress(ValueError):
            chosen = date.fromisoformat(day_of({"date": self.described.value}))
        enter = partial(self.editor.enter, self.path)
        pick_day(self.editor.shell, self.label.text, chosen, lambda day: enter(day and day.isoformat()))


def kind_of(key: Key, offered: Choices) -> type[Field]:
    return DateField if key.is_date else PickedField if offered else TypedField


def _origin(origin: str) -> str:
    text = say(f"result.origin.{origin}", words.language)
    return f"{text[0].upper()}{text[1:]}."


def plain_label(key: Key) -> str:
    return key.label.text(words.language)
