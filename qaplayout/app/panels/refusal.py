"""Says why an entry is refused, right where it was typed."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from qaplayout.app.theme import current_ink
from qaplayout.model.errors import InputError

_WIDEST = 380
_SHOWN_MS = 8_000
_ENDING_EVENTS = (QEvent.Type.KeyPress, QEvent.Type.MouseButtonPress, QEvent.Type.Wheel, QEvent.Type.Hide)


def attempt(action: Callable[[], object], widget: QWidget, spot: QRect | None = None) -> bool:
    """Carries out an entry, or shows the reason for refusing it at that spot of the widget."""
    for old in widget.window().findChildren(_Bubble):
        old.dismiss()
    try:
        action()
    except InputError as error:
        _Bubble(str(error), widget, spot or widget.rect())
        return False
    return True


class _Bubble(QLabel):
    """Stays until the user types or clicks on, or has had time to read it."""

    def __init__(self, reason: str, widget: QWidget, spot: QRect) -> None:
        super().__init__(widget.window(), textFormat=Qt.TextFormat.PlainText)
        self.setObjectName("refusal")
        ink = current_ink()
        self.setStyleSheet(f"background: {ink.bad}; color: {ink.floor}; border-radius: 4px; padding: 4px 6px")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setText(reason)
        self._place(QRect(widget.mapTo(self.window(), spot.topLeft()), spot.size()))
        self.show()
        for watched in {widget, QApplication.focusWidget() or widget}:
            watched.installEventFilter(self)
        QTimer.singleShot(_SHOWN_MS, self, self.dismiss)
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(widget, reason))

    def _place(self, spot: QRect) -> None:
        room = self.window().rect()
        width = min(self.sizeHint().width() + 2, _WIDEST, room.width())
        self.setWordWrap(True)
        self.resize(width, self.heightForWidth(width))
        fits_below = spot.bottom() + self.height() + 3 <= room.bottom()
        top = spot.bottom() + 3 if fits_below else spot.top() - self.height() - 2
        self.move(QPoint(max(0, min(spot.left(), room.width() - width)), max(0, top)))

    def dismiss(self) -> None:
        self.hide()
        self.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _ENDING_EVENTS:
            self.dismiss()
        return False
