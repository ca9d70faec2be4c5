"""How reports draw a plan: its style, and the room it needs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPainter

from qaplayout.drawing.geometry import PlanGeometry
from qaplayout.drawing.labels import SMALLEST
from qaplayout.drawing.plan import Painted, PlanStyle, footprints_of, paint_plan, plan_area
from qaplayout.drawing.surface import fitted
from qaplayout.model.layout import Layout
from qaplayout.model.project import Project
from qaplayout.model.site import Grid
from qaplayout.reports.findings import Findings
from qaplayout.reports.lettering import BODY, Lettering

LARGEST_CELL = 170.0


def arrow_count(findings: Findings) -> int:
    """Enough to show the main streams, and too few to hide the plan."""
    return min(max(findings.problem.size, 12), 24)


def moved_marks(findings: Findings) -> tuple[int, ...]:
    """Outlines tell nothing once they are everywhere."""
    return findings.moved if len(findings.moved) <= min(0.6 * findings.problem.size, 40) else ()


@dataclass(frozen=True)
class Plan:
    project: Project
    layout: Layout
    style: PlanStyle
    detail: QRectF | None = None
    """The part of the site to show, where that is not all of it."""

    @cached_property
    def geometry(self) -> PlanGeometry:
        return PlanGeometry(self.project.problem.site, self.style.floor)

    @property
    def bounds(self) -> QRectF:
        return self.detail or self.geometry.bounds

    @property
    def is_wide(self) -> bool:
        return self.bounds.width() > 2.2 * self.bounds.height()

    def zoomed(self, layouts: Iterable[Layout]) -> "Plan":
        """Just the part that these layouts use, if they are lost on a much larger site."""
        geometry, used = self.geometry, QRectF()
        for layout in layouts:
            for footprint in footprints_of(geometry, layout).values():
                used |= footprint.path.boundingRect()
        whole = geometry.bounds
        part = used.marginsAdded(QMarginsF() + geometry.pitch) & whole
        longest = max(whole.width(), whole.height())
        if used.isEmpty() or longest < 24 * geometry.pitch or max(part.width(), part.height()) > longest / 2:
            return self
        return replace(self, style=replace(self.style, headers=False), detail=part)

    def _margins(self) -> QMarginsF:
        inner = plan_area(self.geometry, QRectF(), self.style.headers)
        return QMarginsF(inner.left(), inner.top(), -inner.right(), -inner.bottom())

    def scale_within(self, width: float, height: float) -> float:
        """The most pixels per site unit at which it fits."""
        room, pitch = QSizeF(width, height).shrunkBy(self._margins()), self.geometry.pitch
        across, down = room.width() / self.bounds.width(), room.height() / self.bounds.height()
        return max(min(across, down, LARGEST_CELL / pitch), 1e-3 / pitch)

    def size_at(self, scale: float) -> QSizeF:
        return (self.bounds.size() * scale).grownBy(self._margins())

    def paint(self, painter: QPainter, box: QRectF) -> Painted:
        painter.save()
        painter.setFont(BODY.font)
        if self.detail is not None:
            painter.setClipRect(box)
            view = fitted(self.detail, box.marginsRemoved(self._margins()))
            box = view.mapRect(self.geometry.bounds).marginsAdded(self._margins())
        painted = paint_plan(painter, box, self.project, self.layout, self.style)
        painter.restore()
        return painted

    def legible_at(self, scale: float) -> "Plan":
        """Without names, where even the numbers that stand in for them would run into each other."""
        problem = self.project.problem
        usual_side = math.sqrt(median(problem.cell_counts or [1])) * self.geometry.pitch * scale
        if usual_side >= Lettering(SMALLEST).width(str(problem.size)) + 2:
            return self
        return replace(self, style=replace(self.style, names=False))

    def unnamed_at(self, scale: float) -> list[int]:
        """The facilities that get just their number at this scale, found by a trial that shows nowhere."""
        bare = replace(self, style=replace(self.style, arrows=0, rules=False, backdrop=False))
        scrap = QImage(1, 1, QImage.Format.Format_RGB32)
        with QPainter(scrap) as painter:
            return bare.paint(painter, QRectF(QPointF(), self.size_at(scale))).shortened


def floors_of(project: Project) -> list[int]:
    site = project.problem.site
    return list(range(site.floors if isinstance(site, Grid) else 1))
