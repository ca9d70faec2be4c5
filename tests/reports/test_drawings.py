"""DXF, SVG and PNG."""

from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import pytest
from ezdxf.math import Vec2, area, is_point_in_polygon_2d
from PySide6.QtGui import QImage

from qaplayout.drawing.colours import facility_colours
from qaplayout.model.cost import layout_cost
from qaplayout.model.text import number
from qaplayout.reports.export import export
from tests.reports import samples

SVG = "{http://www.w3.org/2000/svg}"
HOSPITAL_LINES = "1. Pharmacy: 2!I1:I2 to 1!C4:C5", "Emergency pinned at 1!A1", "paid back in 10.9 months"


def drawn(project, folder):
    export(project, folder / "plan.dxf")
    return ezdxf.readfile(folder / "plan.dxf")


def polygons(document, layer):
    return [Vec2.list(line.get_points("xy")) for line in document.query(f'LWPOLYLINE[layer=="{layer}"]')]


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_dxf_passes_the_audit_with_each_label_inside_its_department(name, tmp_path):
    project = samples.SAMPLES[name]()
    document = drawn(project, tmp_path)
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    labels = list(document.query('MTEXT[layer=="LABELS"]'))
    for fast in (True, False):
        assert tuple(label.plain_text(fast=fast) for label in labels) == project.problem.names
    for label, shape in zip(labels, polygons(document, "DEPARTMENTS"), strict=True):
        assert is_point_in_polygon_2d(Vec2(label.dxf.insert), shape) == 1
    notes = " ".join(note.plain_text() for note in document.query('MTEXT[layer=="NOTES"]'))
    assert number(layout_cost(project.problem, project.layout)) in notes


def test_dxf_is_in_real_units_with_row_1_at_the_top(tmp_path):
    project = samples.hospital()
    document = drawn(project, tmp_path)
    departments = polygons(document, "DEPARTMENTS")
    assert document.units == ezdxf.units.M
    assert [area(shape) for shape in departments] == pytest.approx(
        [36 * len(cells) for cells in project.layout.cells]
    )
    assert {tuple(corner) for corner in departments[0]} == {(0, 30), (18, 30), (18, 18), (0, 18)}
    assert sum(map(area, polygons(document, "OUTLINE"))) == pytest.approx(2 * 46 * 36)
    assert sum(map(area, polygons(document, "AISLES"))) == pytest.approx(2 * 9 * 36)
    assert len(polygons(document, "FLOWS")) == 12


def test_dxf_in_feet(tmp_path):
    project = samples.awkward()
    problem = replace(project.problem, site=replace(project.problem.site, unit="ft"))
    assert drawn(project.with_problem(problem), tmp_path).units == ezdxf.units.FT


@pytest.mark.parametrize("name", ["awkward", "hospital", "points"])
def test_svg_is_well_formed_and_states_the_cost(name, tmp_path):
    project = samples.SAMPLES[name]()
    export(project, tmp_path / "plan.svg")
    root = ElementTree.parse(tmp_path / "plan.svg").getroot()
    shown = "".join("".join(text.text.split()) for text in root.iter(f"{SVG}text"))
    assert all("".join(name.split()) in shown for name in project.problem.names)
    assert number(layout_cost(project.problem, project.layout)) in shown
    assert root.find(f"{SVG}title").text == project.title
    assert not list(root.iter(f"{SVG}image"))


def test_png_has_the_facilities_colours_in_the_order_of_the_layout(tmp_path):
    project = samples.plant(1, 4, count=4)
    export(replace(project, layout=project.layout.of_locations([2, 0, 3, 1])), tmp_path / "plan.png")
    image, colours = QImage(str(tmp_path / "plan.png")), facility_colours(project.problem.facilities)
    across = [image.pixelColor(x, image.height() // 2).name() for x in range(image.width())]
    assert sorted(range(4), key=lambda facility: across.index(colours[facility])) == [1, 3, 0, 2]


def test_dxf_has_areas_rules_moves_and_where_the_movers_stand_today(tmp_path):
    document = drawn(samples.hospital(), tmp_path)
    notes = "\n".join(note.plain_text() for note in document.query('MTEXT[layer=="NOTES"]'))
    assert all(line in notes for line in HOSPITAL_LINES)
    assert document.query('MTEXT[layer=="CAPTIONS"]')[2].plain_text() == "144 m²"
    assert list(map(area, polygons(document, "TODAY"))) == pytest.approx([144, 72, 144, 216, 216])
    assert document.layers.get("TODAY").is_off()


def test_svg_has_areas_rules_and_moves(tmp_path):
    export(samples.hospital(), tmp_path / "plan.svg")
    texts = [text.text for text in ElementTree.parse(tmp_path / "plan.svg").iter(f"{SVG}text")]
    assert all(line in " ".join(texts) for line in HOSPITAL_LINES)
    assert sum(text.endswith(" m²") for text in texts) == 11


def test_a_control_code_in_a_name_leaves_the_svg_well_formed(tmp_path):
    export(samples.plant(1, 2, names=["Saw\x07mill", "Store"]), tmp_path / "plan.svg")
    assert "Saw mill" in [text.text for text in ElementTree.parse(tmp_path / "plan.svg").iter(f"{SVG}text")]
