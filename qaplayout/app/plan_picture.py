"""A plan to look at but not to edit: for thumbnails, and for comparing."""

from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from qaplayout.app.theme import current_ink
from qaplayout.drawing.plan import PlanStyle, paint_plan
from qaplayout.model.layout import Layout
from qaplayout.model.project import Project


class PlanPicture(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._shown: tuple[Project, Layout, PlanStyle] | None = None

    def show_plan(self, project: Project, layout: Layout, style: PlanStyle) -> None:
        self._shown = project, layout, style
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown is not None:
            project, layout, style = self._shown
            with QPainter(self) as painter:
                box = QRectF(self.rect()).adjusted(4, 4, -4, -4)
                paint_plan(painter, box, project, layout, replace(style, ink=current_ink()))
