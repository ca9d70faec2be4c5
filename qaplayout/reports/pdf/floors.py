"""Each floor to a round scale, with its flow arrows, scale bar, legend and key."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from qaplayout.drawing.arrows import heaviest_arrows
from qaplayout.drawing.plan import PlanStyle
from qaplayout.model.text import number
from qaplayout.reports.annotations import lift_traffic, paint_captions, paint_ways_to_lifts
from qaplayout.reports.findings import Findings
from qaplayout.reports.key import Key
from qaplayout.reports.legend import SCALE_BAR_HEIGHT, Legend, paint_scale_bar, round_numbers
from qaplayout.reports.lettering import NOTE
from qaplayout.reports.pdf.pages import DOTS_PER_INCH, Pages
from qaplayout.reports.plans import Plan, arrow_count, floors_of, moved_marks
from qaplayout.reports.wording import those_that_apply, to_scale

_INCHES = {"m": 1000 / 25.4, "ft": 12.0}
_RATIOS = (1, 1.1, 1.25, 1.4, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 7.5, 8, 9)
_UNDER_PLAN = 12.0
_HEADING_ROOM = 52.0
_LEAST_DETAIL_HEIGHT = 360.0


@dataclass(frozen=True)
class _Fit:
    scale: float
    floors: int = 1
    """To a page."""
    here: bool = False
    landscape: bool = False


def floor_plans(pages: Pages, findings: Findings) -> None:
    plans, note = _plans(findings), _note(findings)
    fit = _fit_here(pages, findings) or _fit_on_new_pages(pages, findings, plans)
    for start in range(0, len(plans), fit.floors):
        group = plans[start : start + fit.floors]
        if not fit.here:
            pages.new_page(fit.landscape)
        pages.heading(findings.plan_title, note)
        for plan, unnamed in zip(group, _add_floors(pages, findings, group, fit.scale), strict=True):
            if unnamed and (part := plan.zoomed([plan.layout])).detail is not None:
                unnamed = _add_detail(pages, findings, part)
            _add_key(pages, findings, unnamed)


def fits_on_this_page(pages: Pages, findings: Findings) -> bool:
    return _fit_here(pages, findings) is not None


def _plans(findings: Findings) -> list[Plan]:
    style = PlanStyle(arrows=arrow_count(findings), numbered=True, marked=moved_marks(findings))
    project = findings.project
    return [Plan(project, project.layout, replace(style, floor=floor)) for floor in floors_of(project)]


def _note(findings: Findings) -> str:
    most = arrow_count(findings)
    if not (count := len(heaviest_arrows(findings.problem.flows, most + 1))):
        return ""
    which = "the flows" if count <= most else f"the {most} heaviest flows"
    note = f"Arrows show {which}, as wide as their traffic."
    if lift_traffic(findings.problem, findings.layout, most):
        return f"{note} Those to other floors are summed in a line to the lift."
    return f"{note} Those to other floors are left out." if len(floors_of(findings.project)) > 1 else note


def _scale(findings: Findings, plan: Plan, room: QSizeF, floors: int = 1) -> float:
    """At which that many floors fit into `room`, one above the other, with their legend."""
    below = SCALE_BAR_HEIGHT + Legend(findings, plan.style, room.width()).height
    return plan.scale_within(room.width(), (room.height() - below) / floors - _UNDER_PLAN)


def _whole_page(pages: Pages, landscape: bool) -> QSizeF:
    return pages.body(landscape) - QSizeF(0, _HEADING_ROOM)


def _fit_here(pages: Pages, findings: Findings) -> _Fit | None:
    """All floors on the rest of this page, if they are not much smaller for it and keep their names."""
    plans = _plans(findings)
    room = QSizeF(pages.width, pages.room - pages.heading_height(_note(findings)))
    scale = _scale(findings, plans[0], room, len(plans))
    large_enough = scale >= 0.7 * _scale(findings, plans[0], _whole_page(pages, landscape=False))
    if large_enough and not any(plan.unnamed_at(scale) for plan in plans):
        return _Fit(scale, len(plans), here=True)
    return None


def _fit_on_new_pages(pages: Pages, findings: Findings, plans: list[Plan]) -> _Fit:
    """As many floors to a page as stay legible, and a page on its side only if the names need one."""
    upright, sideways = (_scale(findings, plans[0], _whole_page(pages, way)) for way in (False, True))
    if any(plan.unnamed_at(upright) for plan in plans):
        turned = sideways > 1.2 * upright and plans[0].zoomed([findings.layout]).detail is None
        return _Fit(sideways, landscape=True) if turned else _Fit(upright)
    for floors in range(min(len(plans), 4), 1, -1):
        scale = _scale(findings, plans[0], _whole_page(pages, landscape=False), floors)
        if scale >= 0.7 * upright and not any(plan.unnamed_at(scale) for plan in plans):
            return _Fit(scale, floors)
    return _Fit(upright)


def _add_floors(pages: Pages, findings: Findings, plans: list[Plan], most_scale: float) -> list[list[int]]:
    """Returns the facilities of each that have no room for their names."""
    scale, ratio = _round_scale(findings, most_scale)
    legend, size = Legend(findings, plans[0].style, pages.width), plans[0].size_at(scale)
    unnamed = [plan.unnamed_at(scale) for plan in plans]
    enlarged_next = plans[0].detail is None and plans[0].zoomed([findings.layout]).detail is not None
    remarks = {
        f"Scale 1:{number(ratio or 1)} on {pages.paper}.": bool(ratio),
        "A key to the numbers follows.": any(unnamed) and not enlarged_next,
    }

    def paint(painter: QPainter, box: QRectF) -> None:
        corner = QPointF(box.center().x() - size.width() / 2, box.top())
        for plan in plans:
            surface = plan.paint(painter, QRectF(corner, size)).surface
            paint_ways_to_lifts(surface, findings, plan.style.arrows if plan.detail is None else 0)
            paint_captions(surface, findings)
            corner += QPointF(0, size.height() + _UNDER_PLAN)
        corner.setX(box.left())
        paint_scale_bar(surface, corner, those_that_apply(remarks))
        legend.paint(surface, corner + QPointF(0, SCALE_BAR_HEIGHT))

    pages.add(len(plans) * (size.height() + _UNDER_PLAN) + SCALE_BAR_HEIGHT + legend.height, paint)
    return unnamed


def _add_detail(pages: Pages, findings: Findings, plan: Plan) -> list[int]:
    """Returns the facilities that have no room for their names even here."""
    pages.start_section("", _LEAST_DETAIL_HEIGHT)
    several = len(floors_of(findings.project)) > 1
    pages.heading(f"The part of {f'floor {(plan.style.floor or 0) + 1}' if several else 'the site'} in use")
    scale = _scale(findings, plan, QSizeF(pages.width, pages.room))
    return _add_floors(pages, findings, [plan], scale)[0]


def _round_scale(findings: Findings, scale: float) -> tuple[float, float | None]:
    """The next smaller scale that a ruler can use, and how many times smaller than life that is."""
    site = findings.problem.site
    if site.unit not in _INCHES or not to_scale(site):
        return scale, None
    life_size = _INCHES[site.unit] * DOTS_PER_INCH
    ratio = next(each for each in round_numbers(life_size / scale, _RATIOS) if each * scale >= life_size)
    return life_size / ratio, ratio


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
