"""Paints a table's cells. Going straight to the model's cell is several times quicker than Qt's roles."""

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyleOptionViewItem

from qaplayout.app.panels.sheets.model import LEFT, Cell
from qaplayout.app.theme import icon

_PADDING = 5
_MARK = 14
# Plain numbers, as arithmetic on enums would take a quarter of the time of painting a cell.
_UNCLIPPED = Qt.TextFlag.TextDontClip.value
_SELECTED = QStyle.StateFlag.State_Selected.value
_FOCUSED = QStyle.StateFlag.State_HasFocus.value


def paint_cell(painter: QPainter, option: QStyleOptionViewItem, cell: Cell, outline_current: bool) -> None:
    box, state = option.rect, option.state.value
    if state & _SELECTED:
        # The view has laid down a solid highlight, in which a cell's own colours would be lost.
        painter.fillRect(box, option.palette.base())
    if cell.fill:
        painter.fillRect(box, QColor(cell.fill))
    if state & _SELECTED:
        painter.fillRect(box, _accent(option, 56))
    inside = box.adjusted(_PADDING, 0, -_PADDING, 0)
    if cell.bar:
        length = max(1, round(inside.width() * cell.bar))
        painter.fillRect(inside.left(), inside.top() + 5, length, inside.height() - 10, QColor(cell.swatch))
    elif cell.swatch or cell.icons:
        inside = _paint_marks(painter, inside, cell)
    if cell.text:
        _paint_text(painter, option, inside, cell)
    if outline_current and state & _FOCUSED:
        painter.setPen(QPen(_accent(option, 255), 2, j=Qt.PenJoinStyle.MiterJoin))
        painter.drawRect(box.adjusted(1, 1, -1, -1))


def _accent(option: QStyleOptionViewItem, alpha: int) -> QColor:
    colour = QColor(option.palette.link().color())
    colour.setAlpha(alpha)
    return colour


def _paint_marks(painter: QPainter, inside: QRect, cell: Cell) -> QRect:
    """The swatch and the icons, at the left. Returns the room that is left for the text."""
    spot = QRect(inside.left(), inside.center().y() - _MARK // 2 + 1, _MARK, _MARK)
    if cell.swatch:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(cell.swatch).darker(135))
        painter.setBrush(QColor(cell.swatch))
        painter.drawRoundedRect(QRectF(spot).adjusted(0.5, 0.5, -1.5, -1.5), 3, 3)
        painter.restore()
        spot.translate(_MARK + 4, 0)
    for name in cell.icons:
        icon(name).paint(painter, spot)
        spot.translate(_MARK + 2, 0)
    return inside.adjusted(spot.left() - inside.left(), 0, 0, 0)


def _paint_text(painter: QPainter, option: QStyleOptionViewItem, inside: QRect, cell: Cell) -> None:
    font = option.font
    if cell.bold:
        font = QFont(font)
        font.setWeight(QFont.Weight.DemiBold)
    painter.setFont(font)
    painter.setPen(QColor(cell.colour) if cell.colour else option.palette.text().color())
    room = inside.width() if cell.align == LEFT else inside.width() + _PADDING
    text = painter.fontMetrics().elidedText(cell.text.replace("\n", " "), Qt.TextElideMode.ElideRight, room)
    painter.drawText(inside, cell.align.value | _UNCLIPPED, text)
