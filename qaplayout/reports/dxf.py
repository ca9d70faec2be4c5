"""The plan for CAD, in the site's own units, with floors side by side and y upwards."""

import math

import numpy as np
from ezdxf import colors
from ezdxf.enums import MTextEntityAlignment as Align
from PySide6.QtCore import QLineF, QMarginsF, QPointF, QRectF
from rich.cells import cell_len

from qaplayout.drawing.arrows import heaviest_arrows
from qaplayout.drawing.colours import LIGHT, facility_colours, mixed
from qaplayout.drawing.geometry import PlanGeometry
from qaplayout.drawing.plan import footprints_of
from qaplayout.model.addresses import column_letters
from qaplayout.model.distance import door_of
from qaplayout.model.rules import RuleKind
from qaplayout.model.site import Grid, Kind, Metric
from qaplayout.reports import wording
from qaplayout.reports.cad import Drawing
from qaplayout.reports.findings import Findings
from qaplayout.reports.listings import drawing_lists

_AMBER = 42
"""Unlike yellow, it shows on white paper as well as on a black screen."""
LAYERS = {
    "OUTLINE": colors.WHITE,
    "DEPARTMENTS": colors.BLUE,
    "LABELS": colors.WHITE,
    "AISLES": _AMBER,
    "FLOWS": colors.RED,
    "LIFTS": colors.CYAN,
    "DOORS": colors.MAGENTA,
    "ZONES": colors.GREEN,
    "CAPTIONS": colors.GRAY,
    "GRID": colors.GRAY,
    "TODAY": colors.GRAY,
    "NOTES": colors.WHITE,
}
_MOST_FLOWS = 40


def dxf_bytes(findings: Findings) -> bytes:
    drawing = Drawing(PlanGeometry(findings.problem.site), LAYERS, hidden=["TODAY"])
    for add in (_add_site, _add_flows, _add_departments, _add_today, _add_notes):
        add(drawing, findings)
    return drawing.finished()


def _add_site(drawing: Drawing, findings: Findings) -> None:
    site = findings.problem.site
    for cells in {rule.cells for rule in findings.problem.rules if rule.kind == RuleKind.ZONE}:
        drawing.outline("ZONES", cells)
    if not isinstance(site, Grid):
        drawing.outline("OUTLINE", range(site.size))
        return
    drawing.outline("OUTLINE", np.flatnonzero(site.kinds != Kind.BLOCKED).tolist())
    drawing.hatch("AISLES", drawing.outline("AISLES", np.flatnonzero(site.kinds == Kind.AISLE).tolist()))
    drawing.outline("LIFTS", np.flatnonzero(site.kinds == Kind.LIFT).tolist())
    for floor in range(site.floors):
        _add_headers(drawing, site, floor)


def _add_headers(drawing: Drawing, grid: Grid, floor: int) -> None:
    """The letters and numbers by which the notes name cells."""
    box, side = drawing.geometry.floor_boxes[floor], grid.cell_size
    height = min(side / 3, drawing.extent / 100)
    for column in range(grid.columns):
        above = QRectF(box.left() + column * side, box.top() - 3 * height, side, 3 * height)
        drawing.text("GRID", [column_letters(column)], above, height)
    for row in range(grid.rows):
        beside = QRectF(box.left() - 4 * height, box.top() + row * side, 4 * height, side)
        drawing.text("GRID", [str(row + 1)], beside, height)
    if grid.floors > 1:
        title = QRectF(box.left(), box.top() - 3 * height - box.width() / 20, box.width(), 0)
        drawing.text("NOTES", [f"Floor {floor + 1}"], title, box.width() / 40, Align.TOP_LEFT)


def _add_flows(drawing: Drawing, findings: Findings) -> None:
    """They end below the names, to keep those legible."""
    ends = {
        facility: footprint.label_box.center() + QPointF(0, 0.3 * footprint.label_box.height())
        for facility, footprint in footprints_of(drawing.geometry, findings.layout).items()
    }
    for arrow in heaviest_arrows(findings.problem.flows, _MOST_FLOWS):
        if arrow.source in ends and arrow.target in ends:
            width = drawing.extent / 250 * max(arrow.share, 0.15)
            drawing.arrow("FLOWS", QLineF(ends[arrow.source], ends[arrow.target]), width, arrow.heads)


def _add_departments(drawing: Drawing, findings: Findings) -> None:
    problem, site, layout = findings.problem, findings.problem.site, findings.layout
    # The plan's pale fills would vanish as lines.
    inks = [mixed(fill, LIGHT.text, 0.35) for fill in facility_colours(problem.facilities)]
    for facility in layout.placed:
        box = drawing.outline("DEPARTMENTS", layout.cells[facility], inks[facility]).label_box
        height = _label_height(drawing, problem.names[facility], box)
        drawing.text("LABELS", [problem.names[facility]], box, height)
        if caption := wording.caption(findings, facility):
            corner = box.marginsRemoved(QMarginsF() + height / 2)
            size = min(0.6 * height, _label_height(drawing, caption, corner))
            drawing.text("CAPTIONS", [caption], corner, size, Align.BOTTOM_RIGHT)
        if isinstance(site, Grid) and site.metric == Metric.AISLE:
            door = drawing.geometry.box(door_of(site, layout, facility))
            drawing.circle("DOORS", door.center(), site.cell_size / 10)


def _add_today(drawing: Drawing, findings: Findings) -> None:
    """Where the facilities that move stand today."""
    today = findings.project.today or findings.layout
    for facility in findings.moved:
        name, box = (
            findings.problem.names[facility],
            drawing.outline("TODAY", today.cells[facility]).label_box,
        )
        drawing.text("TODAY", [name], box, _label_height(drawing, name, box))


def _add_notes(drawing: Drawing, findings: Findings) -> None:
    lines, bounds = [findings.title, *wording.verdict(findings)], drawing.geometry.bounds
    if not wording.to_scale(findings.problem.site):
        lines.append(wording.NOT_TO_SCALE)
    for title, entries in drawing_lists(findings).items():
        lines += ["", title, *entries]
    below = QRectF(bounds.left(), bounds.bottom() + drawing.extent / 25, drawing.extent, 0)
    drawing.text("NOTES", lines, below, drawing.extent / 100, Align.TOP_LEFT)


def _label_height(drawing: Drawing, name: str, box: QRectF) -> float:
    """Small enough for the longest word to fit across the box, and for all words to fit into it."""
    longest = max(map(cell_len, name.split()), default=1) or 1
    crowded = math.sqrt(box.width() * box.height() / (2.5 * cell_len(name) + 1))
    return min(box.width() / longest, crowded, box.height() / 3, drawing.extent / 80)
