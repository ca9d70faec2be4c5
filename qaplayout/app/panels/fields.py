"""Fields that complete names, and that refuse a bad entry in place."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QEvent, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QCompleter, QLineEdit, QSizePolicy, QWidget

from qaplayout.app.controls import button
from qaplayout.app.panels.panel import Item, named, row
from qaplayout.app.panels.refusal import attempt

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class _StepTaker(QObject):
    """Lets a typed ">" take the name as it was completed, and start a route's next step."""

    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and isinstance(field, QLineEdit)
            and event.type() == QEvent.Type.KeyPress
        ):
            completed = 0 < field.selectionStart() < field.selectionEnd() == len(field.text())
            if event.text() == ">" and completed and not field.selectedText().startswith(">"):
                field.end(False)
                field.insert(" > ")
                return True
        return False


class NameCompleter(QCompleter):
    """Finishes the name that is being typed, also as the last step of a route."""

    def __init__(self, names: Iterable[str], parent: QWidget) -> None:
        # Sorted, "Ward 1" comes before "Ward 10" and can be typed without being lengthened.
        super().__init__(sorted(names, key=str.casefold), parent)
        self.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
        parent.installEventFilter(_StepTaker(self))

    def splitPath(self, path: str) -> list[str]:
        return [path.rpartition(">")[2].lstrip() or ">"]

    def pathFromIndex(self, index: QModelIndex | QPersistentModelIndex) -> str:
        typed = self.completionPrefix()
        return typed.removesuffix(self.splitPath(typed)[0]) + str(index.data())


def offer_names(field: QLineEdit, names: Iterable[str]) -> None:
    if (old := field.completer()) is not None:
        old.deleteLater()
    field.setCompleter(NameCompleter(names, field))


def text_box(name: str, width: int = 0, placeholder: str | None = None) -> QLineEdit:
    box = named(QLineEdit(), name)
    box.setPlaceholderText(name if placeholder is None else placeholder)
    box.setMinimumWidth(min(width, 56) or 56)
    if width:
        box.setMaximumWidth(width)
    return box


class Field(QLineEdit):
    """Shows one value of the project. Enter or leaving the field changes it; Escape takes the typing back."""

    def __init__(self, name: str, enter: Callable[[str], object], tip: str = "", width: int = 0) -> None:
        super().__init__()
        named(self, name, tip)
        self._enter, self._value = enter, ""
        if width:
            self.setFixedWidth(width)
        self.editingFinished.connect(self._finish)

    def show_value(self, text: str) -> None:
        unchanged, self._value = text == self._value, text
        if not (unchanged and self.isModified()):
            self._revert()

    def _revert(self) -> None:
        if self.text() != self._value:
            self.setText(self._value)
            self.setCursorPosition(0)
        self.setModified(False)

    def _finish(self) -> None:
        text = self.text()
        if text == self._value or attempt(lambda: self._enter(text), self) or not self.hasFocus():
            self._revert()
        else:
            self.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            # Not passed on, or a dialog would take it for its default button.
            self._finish()
        elif event.key() == Qt.Key.Key_Escape and self.text() != self._value:
            self._revert()
        else:
            super().keyPressEvent(event)


class FacilityBox(QComboBox):
    """A facility, picked from the list or typed."""

    def __init__(self, name: str) -> None:
        super().__init__()
        named(self, name)
        self._names: Sequence[str] = ()
        self.field = QLineEdit(placeholderText=name)
        self.setLineEdit(self.field)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumWidth(80)
        self.setMaximumWidth(170)

    def set_names(self, names: Sequence[str]) -> None:
        if names != self._names:
            self._names, chosen = names, self.currentText()
            self.clear()
            self.addItems(names)
            self.setCurrentIndex(names.index(chosen) if chosen in names else -1)
            offer_names(self.field, names)


class AddBar(QWidget):
    """A row of fields and a button that add one record. Enter in any of them adds it too."""

    def __init__(self, title: str, add: Callable[[], object], first: QWidget, *items: Item) -> None:
        super().__init__()
        self._add, self._first = add, first
        self.button = button(title, self._submit)
        self.button.setObjectName("add")
        self.button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        row(*items, self.button, parent=self).addStretch()
        for field in (*self.findChildren(QLineEdit), *self.findChildren(QComboBox), self.button):
            field.installEventFilter(self)

    def _submit(self) -> None:
        focused = self.focusWidget()
        if attempt(self._add, focused if focused is not None and focused.isVisible() else self):
            self._first.setFocus(Qt.FocusReason.TabFocusReason)

    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        """Sees Enter before the field does, which would use it up on accepting a completed name."""
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.key() in ENTER_KEYS
        ):
            self._submit()
            return True
        return False
