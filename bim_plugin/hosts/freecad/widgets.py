"""The parts of the task panel. All fit the width that FreeCAD gives it."""

from collections.abc import Sequence
from typing import Any

from PySide import QtCore, QtGui

from bim_plugin.hosts import wording
from bim_plugin.hosts.session import Session
from bim_plugin.hosts.views import Line
from shared_core.forms.fields import Field

MARKS = {"not_checked": "○", "not_applicable": "–", "pass": "✓", "fail": "✗", "incomplete": "?", None: "•"}


def label(text: str) -> Any:
    widget = QtGui.QLabel(text)
    widget.setTextFormat(QtCore.Qt.PlainText)
    widget.setWordWrap(True)
    widget.setMinimumWidth(1)
    return widget


def pick_list(choices: Sequence[str], text: str = "") -> Any:
    box = QtGui.QComboBox()
    box.addItems(list(dict.fromkeys([*choices, text])))
    box.setCurrentText(text)
    box.setMinimumContentsLength(8)
    box.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
    return box


def result_list() -> Any:
    widget = QtGui.QListWidget()
    widget.setWordWrap(True)
    widget.setMinimumHeight(280)
    widget.setTextElideMode(QtCore.Qt.ElideNone)
    widget.setResizeMode(QtGui.QListView.Adjust)
    widget.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
    return widget


def fill_list(widget: Any, lines: Sequence[Line]) -> None:
    widget.clear()
    for line in lines:
        is_heading = line.depth == 1 and line.status is None
        parts = (
            "" if is_heading else "!" if line.depth == 3 and line.status else MARKS[line.status],
            line.margin.replace(" ", "\u00a0") if line.depth != 1 else "",
            f"{line.text}: {line.margin}" if line.depth == 1 and line.margin else line.text,
        )
        item = QtGui.QListWidgetItem("\u2003" * (line.depth > 1) + "  ".join(filter(None, parts)))
        font = item.font()
        font.setBold(line.depth < 2 or line.status == "fail")
        item.setFont(font)
        widget.addItem(item)


class Editors:
    """The session's fields: the `questions` with their own button, and the other `inputs`."""

    def __init__(self) -> None:
        self.questions, self.inputs, self.answer = QtGui.QWidget(), QtGui.QWidget(), QtGui.QPushButton()
        self.each: list[Any] = []
        self._filled: list[tuple[str, Field]] = []
        self._labels: list[Any] = []
        for widget in (self.questions, self.inputs):
            QtGui.QVBoxLayout(widget).setContentsMargins(0, 0, 0, 0)
        self.questions.layout().addWidget(self.answer)

    def texts(self) -> list[str]:
        return [box.currentText() if isinstance(box, QtGui.QComboBox) else box.text() for box in self.each]

    def fill(self, session: Session, keep_typed: bool) -> None:
        pairs = zip(self._filled, self.texts(), strict=True) if keep_typed else ()
        typed = {place: text for (place, field), text in pairs if text != field.text}
        for widget in (*self.each, *self._labels):
            widget.hide()
            widget.deleteLater()
        self._filled, self.each, self._labels = list(zip(session.places, session.fields, strict=True)), [], []
        for place, field in self._filled:
            text = typed.get(place, field.text)
            editor = pick_list(["", *field.choices], text) if field.choices else QtGui.QLineEdit(text)
            title, hint = label(field.question or field.label), label(wording.hint(session, field))
            hint.setStyleSheet("font-style: italic")
            editor.setAccessibleName(title.text())
            layout = (self.questions if field.question else self.inputs).layout()
            for widget in (title, editor, hint):
                layout.insertWidget(layout.count() - bool(field.question), widget)
            hint.setVisible(bool(hint.text()))
            self.each.append(editor)
            self._labels += [title, hint]
        self.questions.setVisible(any(field.question for field in session.fields))
