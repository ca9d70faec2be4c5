"""The window's look in light and dark: palette, style sheet and icons."""

import html
from functools import cache

from PySide6.QtCore import QByteArray, QRect, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from qaplayout.assets import asset_folder
from qaplayout.drawing.colours import DARK, LIGHT, Ink, mixed

THEMES = {"system": "Like the &system", "light": "&Light", "dark": "&Dark"}


def apply_named_theme(name: str) -> None:
    """One of `THEMES`."""
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    dark = name == "dark" or (name == "system" and app.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    if app.property("dark") != dark:
        app.setProperty("dark", dark)
        apply_theme(app, dark)


def apply_theme(app: QApplication, dark: bool) -> None:
    ink, role = DARK if dark else LIGHT, QPalette.ColorRole
    window = "#191d24" if dark else "#eceff3"
    palette = QPalette(QColor("#2d3541" if dark else "#f8f9fb"), QColor(window))
    for roles, colour in (
        ((role.Base, role.ToolTipBase), ink.floor),
        ((role.AlternateBase,), mixed(ink.floor, ink.text, 0.035)),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), ink.text),
        ((role.PlaceholderText,), ink.muted),
        ((role.Highlight, role.Accent), "#2a72dc" if dark else ink.accent),
        ((role.HighlightedText,), "#ffffff"),
        ((role.Link, role.LinkVisited), ink.accent),
        ((role.Mid,), mixed(window, ink.text, 0.14)),
        ((role.Midlight,), mixed(window, ink.text, 0.08)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(mixed(window, ink.text, 0.38)))
    # A style sheet reads the palette once, so it comes off while the palette changes.
    app.setStyleSheet("")
    app.setStyle("Fusion")
    app.setPalette(palette)
    app.setStyleSheet((asset_folder("resources") / "style.qss").read_text(encoding="utf-8"))


def current_ink() -> Ink:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def plain(text: str) -> str:
    """Users' text, made safe for a tooltip or anything else that reads HTML."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>"


@cache
def icon(name: str) -> QIcon:
    """One of resources/icons, drawn in the palette's text colour."""
    return QIcon(_PaletteIcon((asset_folder("resources") / "icons" / f"{name}.svg").read_bytes()))


class _PaletteIcon(QIconEngine):
    def __init__(self, svg: bytes) -> None:
        super().__init__()
        self._svg = svg

    def clone(self) -> QIconEngine:
        return _PaletteIcon(self._svg)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        group = QPalette.ColorGroup.Disabled if mode == QIcon.Mode.Disabled else QPalette.ColorGroup.Active
        role = QPalette.ColorRole.HighlightedText if mode == QIcon.Mode.Selected else QPalette.ColorRole.Text
        colour = QApplication.palette().color(group, role).name()
        QSvgRenderer(QByteArray(self._svg.replace(b"currentColor", colour.encode()))).render(painter, rect)

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, pixmap.rect(), mode, state)
        return pixmap
