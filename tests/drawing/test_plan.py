from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from qaplayout.drawing.arrows import heaviest_arrows
from qaplayout.drawing.colours import LIGHT, facility_colours
from qaplayout.drawing.geometry import PlanGeometry
from qaplayout.drawing.outlines import largest_rectangle, outlines
from qaplayout.drawing.plan import PlanStyle, paint_plan
from qaplayout.model.facility import Facility
from qaplayout.model.facility_edits import change_facility
from tests.model.builders import drawn
from tests.strategies import projects


def painted(project, style):
    image = QImage(400, 300, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        return image, paint_plan(painter, QRectF(image.rect()), project, project.layout, style)


@pytest.mark.parametrize("seed", range(20))
def test_outlines_enclose_exactly_the_cells(seed):
    mask = np.random.default_rng(seed).random((6, 7)) < 0.65
    area = (
        sum(
            x * y2 - x2 * y
            for loop in outlines(mask)
            for (x, y), (x2, y2) in zip(loop, loop[1:] + loop[:1], strict=True)
        )
        / 2
    )
    assert area == mask.sum()
    x, y, width, height = largest_rectangle(mask)
    boxes = (
        mask[a:b, c:d] for a in range(6) for b in range(a + 1, 7) for c in range(7) for d in range(c + 1, 8)
    )
    assert (
        mask[y : y + height, x : x + width].sum()
        == width * height
        == max(box.size for box in boxes if box.all())
    )


def test_every_cell_is_found_where_it_is_drawn():
    geometry = PlanGeometry(drawn("... ... | ... ... | ... ... | ... ...", cell_size=2.5).problem.site)
    assert [geometry.location_at(geometry.box(cell).center()) for cell in range(24)] == list(range(24))


def test_cells_have_the_colour_of_what_is_on_them(qapp):
    project = drawn("AA# A~B")
    image, result = painted(project, PlanStyle(names=False))
    first, second = facility_colours(project.problem.facilities)
    seen = [image.pixelColor(result.surface.centre(cell).toPoint()).name() for cell in range(6)]
    assert seen == [first, first, LIGHT.blocked, first, LIGHT.aisle, second]


def test_a_name_that_cannot_fit_is_reported(qapp):
    project = change_facility(drawn("AB......"), 1, Facility("Sterilisationsabteilungsleitung"))
    assert painted(project, PlanStyle(numbered=True))[1].shortened == [1]


def test_a_group_shares_a_colour():
    colours = facility_colours([Facility("A"), Facility("B", group="Wards"), Facility("C", group="wards")])
    assert colours[0] != colours[1] == colours[2]


def test_arrows_merge_both_directions_and_keep_the_heaviest():
    flows = drawn("ABC", {"AB": 1, "BA": 5, "CB": 3, "AC": 2}).problem.flows
    assert [
        (arrow.source, arrow.target, arrow.amount, arrow.heads) for arrow in heaviest_arrows(flows, 2)
    ] == [(2, 1, 3, 1), (1, 0, 6, 2)]
    assert [arrow.heads for arrow in heaviest_arrows(flows.mirrored(True), 9, touching=[2])] == [0, 0]


@given(projects())
def test_any_project_can_be_painted(qapp, project):
    image, _ = painted(replace(project, backdrops=()), PlanStyle(traffic=True))
    assert np.frombuffer(image.constBits(), dtype=np.uint32).any()
