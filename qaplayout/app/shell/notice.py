"""A message that floats over the plan for a while, without asking for a click."""

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QMouseEvent
from PySide6.QtWidgets import QLabel, QWidget

_MARGIN = 12


class Notice(QLabel):
    def __init__(self, over: QWidget) -> None:
        super().__init__(over)
        self.setObjectName("notice")
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self._over = over
        self._link: QUrl | None = None
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def tell(self, text: str, link: QUrl | None = None) -> None:
        """Clicks go through to the plan, unless there is a link to open."""
        self._link, text = link, text if link is None else f"{text} Click here to open it."
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, link is None)
        self.setText(text)
        self.ensurePolished()
        longest = max(map(self.fontMetrics().horizontalAdvance, text.splitlines()), default=0)
        width = min(longest + 3 * _MARGIN, self._over.width() - 2 * _MARGIN, 760)
        self.resize(width, self.heightForWidth(width))
        self.move((self._over.width() - width) // 2, max(self._over.height() - self.height() - _MARGIN, 0))
        self.show()
        self._timer.start(min(2500 + 55 * len(text), 20_000))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._link is not None:
            QDesktopServices.openUrl(self._link)
        self.hide()
