"""How reports draw a plan: its style, and the room it needs."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPainter

from qaplayout.drawing.geometry import PlanGeometry
from qaplayout.drawing.plan import Painted, PlanStyle, paint_plan, plan_area
from qaplayout.model.layout import Layout
from qaplayout.model.project import Project
from qaplayout.model.site import Grid
from qaplayout.reports.findings import Findings
from qaplayout.reports.lettering import BODY

LARGEST_CELL = 170.0


def arrow_count(findings: Findings) -> int:
    """Enough to show the main streams, and too few to hide the plan."""
    return min(max(findings.problem.size, 12), 30)


def moved_marks(findings: Findings) -> tuple[int, ...]:
    """Outlines tell nothing once most facilities have one."""
    return findings.moved if len(findings.moved) <= 0.6 * findings.problem.size else ()


@dataclass(frozen=True)
class Plan:
    project: Project
    layout: Layout
    style: PlanStyle

    @property
    def geometry(self) -> PlanGeometry:
        return PlanGeometry(self.project.problem.site, self.style.floor)

    @property
    def is_wide(self) -> bool:
        bounds = self.geometry.bounds
        return bounds.width() > 2.2 * bounds.height()

    def _margins(self) -> QMarginsF:
        inner = plan_area(self.geometry, QRectF(), self.style.headers)
        return QMarginsF(inner.left(), inner.top(), -inner.right(), -inner.bottom())

    def scale_within(self, width: float, height: float) -> float:
        """The most pixels per site unit at which it fits."""
        room, geometry = QSizeF(width, height).shrunkBy(self._margins()), self.geometry
        across, down = room.width() / geometry.bounds.width(), room.height() / geometry.bounds.height()
        return max(min(across, down, LARGEST_CELL / geometry.pitch), 1e-3 / geometry.pitch)

    def size_at(self, scale: float) -> QSizeF:
        return (self.geometry.bounds.size() * scale).grownBy(self._margins())

    def paint(self, painter: QPainter, box: QRectF) -> Painted:
        painter.setFont(BODY.font)
        return paint_plan(painter, box, self.project, self.layout, self.style)

    def unnamed_at(self, scale: float) -> list[int]:
        """The facilities that get just their number at this scale, found by a trial that shows nowhere."""
        bare = replace(self, style=replace(self.style, arrows=0, rules=False, backdrop=False))
        with QPainter(scrap := QImage(1, 1, QImage.Format.Format_RGB32)) as painter:
            return bare.paint(painter, QRectF(scrap.rect().topLeft(), self.size_at(scale))).shortened


def floor_names(project: Project) -> dict[int | None, str]:
    site = project.problem.site
    if isinstance(site, Grid) and site.floors > 1:
        return {floor: f"Floor {floor + 1}" for floor in range(site.floors)}
    return {None: "Floor plan"}
