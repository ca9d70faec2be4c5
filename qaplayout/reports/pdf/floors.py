"""Each floor to a round scale, with its flow arrows, scale bar, legend and key."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from qaplayout.drawing.arrows import heaviest_arrows
from qaplayout.drawing.plan import PlanStyle
from qaplayout.model.text import number
from qaplayout.reports.findings import Findings
from qaplayout.reports.key import Key
from qaplayout.reports.legend import SCALE_BAR_HEIGHT, Legend, paint_scale_bar, round_numbers
from qaplayout.reports.lettering import NOTE
from qaplayout.reports.pdf.pages import DOTS_PER_INCH, Pages
from qaplayout.reports.plans import Plan, arrow_count, floor_names, moved_marks
from qaplayout.reports.wording import to_scale

_INCHES = {"m": 1000 / 25.4, "ft": 12.0}
_RATIOS = (1, 1.1, 1.25, 1.4, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 7.5, 8, 9)
_UNDER_PLAN = 12.0
_HEADING_ROOM = 66.0


def floor_plans(pages: Pages, findings: Findings) -> None:
    style = PlanStyle(arrows=arrow_count(findings), numbered=True, marked=moved_marks(findings))
    plans = {
        name: Plan(findings.project, findings.layout, replace(style, floor=floor))
        for floor, name in floor_names(findings.project).items()
    }
    note = _note(findings, style)
    # Every floor gets the scale of the first.
    landscape, scale = _best_fit(pages, findings, list(plans.values()), note)
    scale, ratio = _round_scale(findings, scale)
    remark = f"Scale 1:{number(ratio)} on {pages.paper}" if ratio else ""
    for name, plan in plans.items():
        legend = Legend(findings, style, pages.body(landscape).width())
        size = plan.size_at(scale)
        height = size.height() + _UNDER_PLAN + SCALE_BAR_HEIGHT + legend.height
        if landscape:
            pages.new_page(landscape=True)
        else:
            pages.start_section(note, height)
        pages.heading(
            findings.plan_title if len(plans) == 1 else f"{findings.plan_title}, {name.lower()}", note
        )
        pages.add(height, partial(_paint_floor, plan, size, legend, remark))
        _add_key(pages, findings, plan.unnamed_at(scale))


def _note(findings: Findings, style: PlanStyle) -> str:
    if not (count := len(heaviest_arrows(findings.problem.flows, style.arrows + 1))):
        return ""
    which = "the flows" if count <= style.arrows else f"the {style.arrows} heaviest flows"
    where = ", where both ends are on this floor" if len(floor_names(findings.project)) > 1 else ""
    return f"Arrows show {which}{where}. The wider an arrow, the more traffic."


def _best_fit(pages: Pages, findings: Findings, plans: list[Plan], note: str) -> tuple[bool, float]:
    """The rest of this page if that costs little, and a page on its side only if names need one."""

    def scale_in(width: float, height: float) -> float:
        below = _UNDER_PLAN + SCALE_BAR_HEIGHT + Legend(findings, plans[0].style, width).height
        return plans[0].scale_within(width, height - below)

    upright, sideways = (
        scale_in(body.width(), body.height() - _HEADING_ROOM) for body in map(pages.body, (False, True))
    )
    here = scale_in(pages.width, pages.room - pages.heading_height(note))
    if findings.project.today is None or findings.is_today:
        return False, here
    if sideways > 1.2 * upright and any(plan.unnamed_at(upright) for plan in plans):
        return True, sideways
    return False, here if here >= 0.8 * upright else upright


def _round_scale(findings: Findings, scale: float) -> tuple[float, float | None]:
    """The next smaller scale that a ruler can use, and how many times smaller than life that is."""
    site = findings.problem.site
    if site.unit not in _INCHES or not to_scale(site):
        return scale, None
    life_size = _INCHES[site.unit] * DOTS_PER_INCH
    ratio = next(each for each in round_numbers(life_size / scale, _RATIOS) if each * scale >= life_size)
    return life_size / ratio, ratio


def _paint_floor(
    plan: Plan, size: QSizeF, legend: Legend, remark: str, painter: QPainter, box: QRectF
) -> None:
    surface = plan.paint(painter, QRectF(box.topLeft(), size)).surface
    corner = QPointF(box.left(), box.top() + size.height() + _UNDER_PLAN)
    paint_scale_bar(surface, corner, remark)
    legend.paint(surface, corner + QPointF(0, SCALE_BAR_HEIGHT))


def _add_key(pages: Pages, findings: Findings, facilities: list[int]) -> None:
    key = Key.of(findings.problem, facilities, pages.body(landscape=False).width())
    while key.entries:
        if pages.room < min(key.height, 80) + 30:
            pages.new_page()
        pages.skip(8)
        pages.paragraph("The numbers on the plan", NOTE)
        pages.skip(3)
        part, key = key.split(pages.room)
        pages.add(part.height, part.paint)
