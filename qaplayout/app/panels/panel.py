"""What all panels share: they follow the document while they can be seen, and rest while they cannot."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QDockWidget,
    QLayout,
    QSizePolicy,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from qaplayout.app.controls import label
from qaplayout.app.document import Document, Selection
from qaplayout.model.project import Project

Widget = TypeVar("Widget", bound=QWidget)


def named(widget: Widget, name: str, tip: str = "") -> Widget:
    """Gives a widget the name that screen readers say and that scripts find it by."""
    widget.setAccessibleName(name)
    widget.setObjectName(name.lower().replace(" ", "_"))
    widget.setToolTip(tip)
    return widget


class Panel(QWidget):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        named(self, name)
        self.document = document
        self._shown: Project | None = None
        self._followed: Selection | None = None
        self._following = False
        self._dock: QDockWidget | None = None
        document.changed.connect(self._catch_up)
        document.selection_changed.connect(self._catch_up)

    def refresh(self) -> None:
        """Shows the document's project."""

    def follow_selection(self) -> None:
        """Shows a selection that was made elsewhere."""

    def select(self, selection: Selection) -> bool:
        """Passes on what was selected here, if it was the user who did it."""
        if self._following:
            return False
        self._followed = selection
        self.document.select(selection)
        return True

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        holder = self.parentWidget()
        while holder is not None and not isinstance(holder, QDockWidget):
            holder = holder.parentWidget()
        if holder is not None and holder is not self._dock:
            self._dock = holder
            holder.visibilityChanged.connect(self._catch_up)
        self._catch_up()

    def _in_view(self) -> bool:
        # Qt does not hide a dock that is behind another's tab: it parks it outside the window.
        dock = self._dock
        return self.isVisible() and (dock is None or dock.isFloating() or dock.geometry().right() >= 0)

    def _catch_up(self) -> None:
        if not self._in_view():
            return
        with self.following():
            if self._shown is not self.document.project:
                self._shown = self.document.project
                self.refresh()
            if self._followed != self.document.selection:
                self._followed = self.document.selection
                self.follow_selection()

    @contextmanager
    def following(self) -> Iterator[None]:
        """What gets selected meanwhile is not the user's doing, and is not passed on."""
        outer, self._following = self._following, True
        try:
            yield
        finally:
            self._following = outer


class OrHint(QStackedWidget):
    """Its content, or while there is nothing to show, words that say what to do."""

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self._hint = label(role="muted", wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._hint.setMargin(8)
        # A click here must take Ctrl+V away from the field that was used last.
        self._hint.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.addWidget(content)
        self.addWidget(self._hint)

    @property
    def hint(self) -> str:
        return self._hint.text()

    def set_hint(self, text: str) -> None:
        """No text brings the content back."""
        self._hint.setText(text)
        self.setCurrentIndex(bool(text))

    def hasHeightForWidth(self) -> bool:
        return False


Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | str | None
"""A part of a row or a column: one with its stretch, a caption, or None for the room that is left."""


def row(*items: Item, parent: QWidget | None = None, margin: int = 0) -> QBoxLayout:
    return _filled(QBoxLayout(QBoxLayout.Direction.LeftToRight, parent), items, margin)


def column(*items: Item, parent: QWidget | None = None, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(parent) if parent else QVBoxLayout(), items, margin)


def _filled(layout: QBoxLayout, items: tuple[Item, ...], margin: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(4)
    for item in items:
        part, stretch = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, stretch)
        else:
            layout.addWidget(label(part, "muted") if isinstance(part, str) else part, stretch)
    return layout


def shrinking(widget: Widget) -> Widget:
    """Lets a widget be squeezed or cut off rather than widen its dock."""
    widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return widget
