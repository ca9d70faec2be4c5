"""Small widgets that several parts of the window share."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QValidator, QWheelEvent
from PySide6.QtWidgets import (
    QDoubleSpinBox,
    QFormLayout,
    QFrame,
    QInputDialog,
    QLabel,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from qaplayout.app.theme import icon

Configured = TypeVar("Configured", bound=QObject)


def configured(target: Configured, **properties: object) -> Configured:
    """Sets Qt properties by name, as a constructor's keywords would if PySide's stubs knew inherited ones."""
    for name, value in properties.items():
        if not target.setProperty(name, value):
            raise AttributeError(f"{type(target).__name__} has no property {name} that takes {value!r}")
    return target


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """A label that never reads its text as HTML. The style sheet knows the roles."""
    result = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    result.setProperty("role", role)
    return result


def button(text: str, pressed: Callable[[], object], tip: str = "") -> QPushButton:
    result = configured(QPushButton(text), toolTip=tip)
    result.clicked.connect(lambda: pressed())
    return result


def icon_button(name: str, tip: str, pressed: Callable[[], object]) -> QToolButton:
    result = configured(QToolButton(), toolTip=tip, accessibleName=tip, objectName=name)
    result.setIcon(icon(name))
    result.clicked.connect(lambda: pressed())
    return result


def form(parent: QWidget) -> QFormLayout:
    layout = QFormLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return layout


class Scrolling(QScrollArea):
    """Scrolls up and down only, and is never so narrow that it clips its content."""

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        configured(self, widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._content = content
        self.setWidget(content)

    def minimumSizeHint(self) -> QSize:
        width = self._content.minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width()
        return QSize(width, super().minimumSizeHint().height())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().event(event)


class NumberBox(QDoubleSpinBox):
    """Reports a value only when typing ends, shows no trailing zeros, and takes a decimal comma or point."""

    def __init__(
        self, least: float, most: float, edited: Callable[[float], object], decimals: int = 0
    ) -> None:
        super().__init__()
        self.setDecimals(decimals)
        self.setKeyboardTracking(False)
        self.setMinimum(least)
        self.setMaximum(most)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(70)
        self.valueChanged.connect(edited)

    def show_value(self, value: float) -> None:
        self.blockSignals(True)
        self.setValue(value)
        self.lineEdit().setModified(False)
        self.blockSignals(False)

    def textFromValue(self, value: float) -> str:
        text = f"{value:.{self.decimals()}f}"
        return (text.rstrip("0").rstrip(".") if "." in text else text).replace(
            ".", self.locale().decimalPoint()
        )

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        point = self.locale().decimalPoint()
        return super().validate(text.replace(",", point).replace(".", point), position)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a panel past the box must not change the project.
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class Fold(QWidget):
    """A heading that shows or hides what is under it."""

    def __init__(self, title: str, content: QWidget, opened: bool = False) -> None:
        super().__init__()
        self.heading = configured(QToolButton(), objectName="fold", text=title, checkable=True)
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.toggled.connect(self._show)
        self._content = content
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.heading)
        layout.addWidget(content)
        self.heading.setChecked(opened)
        self._show(opened)

    def _show(self, opened: bool) -> None:
        self.heading.setIcon(icon("down" if opened else "forward"))
        self._content.setVisible(opened)


def message_box(parent: QWidget, kind: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(kind, title, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def show_problem(parent: QWidget, title: str, text: str) -> None:
    message_box(parent, QMessageBox.Icon.Warning, title, text).open()


def ask_name(parent: QWidget, title: str, suggested: str) -> str:
    """The name that the user types, or nothing if they cancel."""
    text, accepted = QInputDialog.getText(parent, title, "Name:", text=suggested)
    return text.strip() if accepted else ""
