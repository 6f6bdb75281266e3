"""The task panel."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Literal

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from bim_plugin.hosts.freecad import view
from bim_plugin.hosts.freecad.document import Document, guid_of
from bim_plugin.session import views
from bim_plugin.session.models import ChosenFile, Model
from bim_plugin.session.session import SUFFIXES, Export, Session
from shared_core import InputError
from shared_core.base.errors import explained, refuse

_FRAME = 140
"""Pixels that the task view takes around a panel, and some room for long lines."""
_MARKS = {"pass": "✓", "fail": "✗", "incomplete": "?", None: "•"}


class OpenPanel:
    def __init__(self, icon: str) -> None:
        self._icon = icon

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": self._icon, "MenuText": "fluecheck", "ToolTip": _new_session().say("tip.check")}

    def IsActive(self) -> bool:
        return not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        Panel.current = Panel()
        FreeCADGui.Control.showDialog(Panel.current)
        window, needed = FreeCADGui.getMainWindow(), Panel.current.form.minimumSizeHint().width() + _FRAME
        for dock in window.findChildren(QtGui.QDockWidget):
            if dock.isAncestorOf(Panel.current.form) and dock.width() < needed:
                window.resizeDocks([dock], [needed], QtCore.Qt.Horizontal)


def _new_session() -> Session:
    return Session("de" if FreeCADGui.getLocale() == "German" else "en")


def _label(text: str) -> Any:
    label = QtGui.QLabel(text)
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setWordWrap(True)
    return label


class Panel:
    current: "Panel | None" = None

    def __init__(self) -> None:
        self.session = _new_session()
        self.file: ChosenFile | None = None
        self._preview: str | None = None
        self._overlay: view.Overlay | None = None
        self.buttons: dict[str, Any] = {}
        self.editors: list[Any] = []
        self.form = QtGui.QWidget()
        self.form.setWindowTitle("fluecheck")
        self._layout = QtGui.QVBoxLayout(self.form)
        self._row(check=self._check, open=self._choose)
        self._row(mark_flue=partial(self._mark, "flue"), mark_appliance=partial(self._mark, "appliance"))
        self.message, self.list, self._inputs = _label(""), QtGui.QListWidget(), QtGui.QFormLayout()
        self.list.setWordWrap(True)
        self.list.setMinimumHeight(240)
        self.list.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(
            lambda item: self.run(partial(self._select, self.list.row(item)), False)
        )
        self._layout.addWidget(self.message)
        self._layout.addWidget(self.list)
        self._row(show=self._redraw, write=lambda: self.session.write_results(self._model()), undo=self._undo)
        self.buttons["show"].setCheckable(True)
        self._row(**{kind: partial(self._export, kind) for kind in SUFFIXES})
        self._layout.addLayout(self._inputs)
        self._row(store=self._store)
        self._refresh()

    def getStandardButtons(self) -> int:
        close = QtGui.QDialogButtonBox.Close
        return int(getattr(close, "value", close))

    def isAllowedAlterDocument(self) -> bool:
        return True

    def isAllowedAlterSelection(self) -> bool:
        return True

    def reject(self) -> bool:
        self.buttons["show"].setChecked(False)
        self._redraw()
        return True

    def run(self, action: Callable[[], str | None], changes_the_result: bool = True) -> None:
        try:
            with explained():
                self.message.setText(action() or "")
                if changes_the_result:
                    self._refresh()
        except InputError as error:
            self.message.setText(f"{_MARKS['fail']} {error.text(self.session.language)}")

    def ask_for_file(self) -> str:
        return str(
            QtGui.QFileDialog.getOpenFileName(
                self.form, self.session.say("open"), "", "IFC (*.ifc *.ifczip)"
            )[0]
        )

    def ask_for_target(self, kind: Export) -> str:
        title = self.session.say(kind)
        if kind == "handover":
            return str(QtGui.QFileDialog.getExistingDirectory(self.form, title))
        return str(
            QtGui.QFileDialog.getSaveFileName(
                self.form, title, self.session.say(f"file.{kind}") + SUFFIXES[kind]
            )[0]
        )

    def _row(self, **actions: Callable[[], str | None]) -> None:
        row = QtGui.QHBoxLayout()
        for name, action in actions.items():
            button = self.buttons[name] = QtGui.QPushButton(self.session.say(name))
            keeps_the_form = name in (*SUFFIXES, "show")
            button.clicked.connect(
                lambda *_, action=action, keeps=keeps_the_form: self.run(action, not keeps)
            )
            row.addWidget(button)
        self._layout.addLayout(row)

    def _model(self) -> Model:
        """The chosen file while its preview is the active document, else that document."""
        document = FreeCAD.ActiveDocument
        if self.file and (document is None or document.Name == self._preview):
            self.file = self.file if self.file.is_current else ChosenFile(self.file.path)
            return self.file
        if document is None:
            raise refuse("hosts.no_model")
        return Document(document)

    def _check(self) -> str:
        return self.session.check(self._model())

    def _choose(self) -> str | None:
        if not (path := self.ask_for_file()):
            return None
        self.file = ChosenFile(Path(path))
        message = self.session.check(self.file)
        self._preview = view.preview(self.file.building(), self.session).Name
        return message

    def _mark(self, role: Literal["flue", "appliance"]) -> str:
        model = self._model()
        model.building()  # The export gives new objects their GlobalIds.
        guids = [guid for obj in FreeCADGui.Selection.getSelection() if (guid := guid_of(obj))]
        return self.session.mark(model, guids, role)

    def _store(self) -> str:
        texts = (
            editor.currentText() if isinstance(editor, QtGui.QComboBox) else editor.text()
            for editor in self.editors
        )
        return self.session.enter(self._model(), dict(enumerate(texts)))

    def _undo(self) -> str:
        model = self._model()
        if isinstance(model, ChosenFile):
            model.undo()
        else:
            FreeCAD.ActiveDocument.undo()
        return self.session.check(model)

    def _export(self, kind: Export) -> str | None:
        target = self.ask_for_target(kind)
        return self.session.export(self._model(), kind, Path(target)) if target else None

    def _select(self, line: int) -> None:
        if FreeCAD.ActiveDocument:
            view.select(FreeCAD.ActiveDocument, self.session.lines[line].elements)

    def _redraw(self) -> None:
        if self._overlay:
            self._overlay.remove()
        is_on = self.buttons["show"].isChecked() and FreeCAD.ActiveDocument
        self._overlay = view.Overlay(FreeCAD.ActiveDocument, self.session) if is_on else None

    def _refresh(self) -> None:
        self.list.clear()
        for line in self.session.lines:
            item = QtGui.QListWidgetItem(
                "  ".join(filter(None, (_MARKS[line.status], line.margin.replace(" ", "\u00a0"), line.text)))
            )
            font = item.font()
            font.setBold(not line.depth or line.status == "fail")
            item.setFont(font)
            self.list.addItem(item)
        while self._inputs.rowCount():
            self._inputs.removeRow(0)
        self.editors = [_editor(field) for field in self.session.fields]
        for field, editor in zip(self.session.fields, self.editors, strict=True):
            self._inputs.addRow(_label(field.label), editor)
        for name in ("show", "write", "undo", "store", *SUFFIXES):
            self.buttons[name].setEnabled(bool(self.session.checked))
        self._redraw()


def _editor(field: views.Field) -> Any:
    if not field.choices:
        return QtGui.QLineEdit(field.text)
    box = QtGui.QComboBox()
    box.addItems(["", *field.choices])
    box.setCurrentText(field.text)
    box.setMinimumContentsLength(8)
    box.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
    return box
