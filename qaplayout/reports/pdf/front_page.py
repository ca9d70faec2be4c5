"""Page one answers the manager: what it costs, what it saves, and how it looks."""

from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from qaplayout.drawing.colours import LIGHT
from qaplayout.drawing.plan import PlanStyle
from qaplayout.model.checks import violations
from qaplayout.reports import wording
from qaplayout.reports.findings import Findings
from qaplayout.reports.lettering import BODY, NOTE, SMALL, TITLE, Lettering
from qaplayout.reports.pdf.floors import fits_on_this_page
from qaplayout.reports.pdf.headline import add_headline_figures
from qaplayout.reports.pdf.pages import Pages
from qaplayout.reports.pdf.plan_grid import NUMBERS_REMARK, add_plans
from qaplayout.reports.plans import Plan, floors_of, moved_marks

_KICKER = Lettering(11, LIGHT.accent, bold=True)
_LEAD = Lettering(14)
_ALERT = Lettering(12, LIGHT.bad, bold=True)
_MOST_SEPARATE_FLOORS = 4


def front_page(pages: Pages, findings: Findings) -> None:
    problem = findings.problem
    pages.add(_KICKER.leading + 6, partial(_paint_kicker, bool(findings.project.title.strip())))
    pages.paragraph(findings.title, TITLE, most_lines=2)
    pages.skip(2)
    pages.paragraph(f"{wording.facilities(problem.size)} on {wording.site_words(problem)}", NOTE)
    pages.skip(16)
    pages.paragraph(wording.cost_sentence(findings), _LEAD, most_lines=4)
    pages.skip(6)
    add_headline_figures(pages, findings)
    pages.skip(12)
    for point in filter(None, (wording.rules_sentence(findings), wording.bound_sentence(findings))):
        _add_point(pages, point, BODY)
    if faults := [violation.message for violation in findings.violations]:
        others = f" See “Rules and checks” for {len(faults) - 1:,} more." if len(faults) > 1 else ""
        _add_point(pages, faults[0] + others, _ALERT)
    if findings.other_today or not fits_on_this_page(pages, findings):
        _add_overview(pages, findings)


def _add_point(pages: Pages, text: str, lettering: Lettering) -> None:
    lines = lettering.wrapped(text, pages.width - 14, most=3)

    def paint(painter: QPainter, box: QRectF) -> None:
        painter.fillRect(QRectF(box.left() + 1, box.top() + 7, 4, 4), QColor(LIGHT.accent))
        lettering.write_lines(painter, box.left() + 14, box.top(), lines)

    pages.add(len(lines) * lettering.leading + 2, paint)


def _paint_kicker(titled: bool, painter: QPainter, box: QRectF) -> None:
    today = date.today()
    _KICKER.write(painter, box.left(), box.top(), "LAYOUT REPORT" if titled else "")
    NOTE.write(painter, box.right(), box.top(), f"{today.day} {today:%B %Y}", anchor=1)


def _add_overview(pages: Pages, findings: Findings) -> None:
    """Today's plan beside the proposed one, or the only one there is, in the room that is left."""
    project, floors = findings.project, floors_of(findings.project)
    style = PlanStyle(arrows=0, headers=False, numbered=True, marked=moved_marks(findings))
    layouts = {findings.plan_title: project.layout}
    if today := findings.other_today:
        layouts = {"Today": today, "Proposed": project.layout}
    if 1 < len(floors) <= _MOST_SEPARATE_FLOORS:
        plans = [
            (f"{caption}, floor {floor + 1}", Plan(project, layout, replace(style, floor=floor)))
            for floor in floors
            for caption, layout in layouts.items()
        ]
    else:
        plans = [
            (name, Plan(project, each, style).zoomed(layouts.values())) for name, each in layouts.items()
        ]
    pages.skip(12)
    columns = (2,) if len(plans) > len(layouts) > 1 else (2, 1)
    numbered = add_plans(pages, plans, pages.room - 3 * SMALL.leading, columns)
    remarks = {
        "Only the part of the site in use is shown.": plans[0][1].detail is not None,
        "Facilities that move are outlined in blue.": bool(style.marked),
        "A red mark is a broken rule or a fault.": any(
            violations(project.problem, each) for each in layouts.values()
        ),
        NUMBERS_REMARK: numbered,
    }
    pages.skip(10)
    pages.paragraph(wording.those_that_apply(remarks), SMALL)
