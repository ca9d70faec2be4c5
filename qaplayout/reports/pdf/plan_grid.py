"""Several captioned plans at one scale, in whichever number of columns shows them largest."""

import math
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter

from qaplayout.drawing.colours import LIGHT
from qaplayout.model.site import Points
from qaplayout.reports.lettering import STRONG
from qaplayout.reports.pdf.pages import Pages
from qaplayout.reports.plans import Plan

NUMBERS_REMARK = "Where a name does not fit, its number from “Cost per facility” stands in."
_GAP = 18.0
_CAPTION = STRONG.leading + 4


def add_plans(pages: Pages, plans: Sequence[tuple[str, Plan]], height: float, columns: Sequence[int]) -> bool:
    """Takes no more than `height`. Says whether numbers stand in for some names."""

    def scale_in(count: int) -> float:
        rows = math.ceil(len(plans) / count)
        width, tall = (pages.width + _GAP) / count - _GAP, (height + _GAP) / rows - _GAP - _CAPTION
        return plans[0][1].scale_within(width, tall)

    # Plans side by side are easier to compare, which is worth a little of their size.
    count = max(columns, key=lambda count: scale_in(count) * (1.2 if count > 1 else 1))
    scale = scale_in(count)
    size = plans[0][1].size_at(scale)
    plans = [(caption, plan.legible_at(scale)) for caption, plan in plans]
    for start in range(0, len(plans), count):
        pages.skip(_GAP if start else 0)
        pages.add(_CAPTION + size.height(), partial(_paint_row, plans[start : start + count], count, size))
    return any(plan.unnamed_at(scale) for _, plan in plans)


def _paint_row(
    plans: Sequence[tuple[str, Plan]], count: int, size: QSizeF, painter: QPainter, box: QRectF
) -> None:
    pitch = (box.width() + _GAP) / count
    for index, (caption, plan) in enumerate(plans):
        left = box.left() + index * pitch + (pitch - _GAP - size.width()) / 2
        STRONG.write(
            painter, left, box.top(), STRONG.wrapped(caption, (pitch - _GAP + size.width()) / 2, most=1)[0]
        )
        place = QRectF(QPointF(left, box.top() + _CAPTION), size)
        if isinstance(plan.project.problem.site, Points):
            # It has no walls to part it from the plan beside it.
            painter.fillRect(place.adjusted(-3, -3, 3, 3), QColor(LIGHT.paper))
        plan.paint(painter, place)
