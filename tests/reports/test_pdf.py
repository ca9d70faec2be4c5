import io
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pypdf import PdfReader

from qaplayout.drawing.plan import PlanStyle
from qaplayout.model.addresses import locations_label
from qaplayout.model.cost import layout_cost
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.site import KIND_MARKS, Grid
from qaplayout.model.text import number
from qaplayout.reports.annotations import lift_traffic
from qaplayout.reports.findings import Findings
from qaplayout.reports.lettering import unwritable
from qaplayout.reports.pdf import pdf_bytes
from qaplayout.reports.plans import Plan
from tests.reports import samples


def read(project, paper="A4"):
    return PdfReader(io.BytesIO(pdf_bytes(Findings(project), paper)), strict=True)


def page_texts(project):
    """One at a time, because extracting text is slow."""
    return (page.extract_text().replace("\n", " ") for page in read(project).pages)


def says(project, pattern):
    return any(re.search(pattern, text) for text in page_texts(project))


def skip_without_fonts(project):
    if names := unwritable(project.problem.names):
        pytest.skip(f"this computer has no font for {names}")


@cache
def sample_texts(name):
    return list(page_texts(samples.SAMPLES[name]()))


@pytest.mark.parametrize("name", ["no today", "awkward", "hospital", "points"])
def test_states_the_cost_on_page_one_and_where_each_facility_stands(name):
    project = samples.SAMPLES[name]()
    problem, texts = project.problem, sample_texts(name)
    skip_without_fonts(project)
    assert number(layout_cost(problem, project.layout)) in texts[0]
    whole = " ".join(texts)
    for index, cells in enumerate(project.layout.cells):
        assert f"{index + 1} {problem.names[index]} {locations_label(problem.site, cells)}" in whole


def test_page_one_answers_the_manager():
    first = sample_texts("hospital")[0]
    # 6,219,000 m at 50 m a minute and €42 an hour; five moves for €79,200.
    for expected in ("15,093,000", "8,874,000", "41.2%", "2,073", "€87,066", "€79,200", "10.9 months"):
        assert expected in first
    for caption in ("Today, floor 1", "Proposed, floor 2", "All 3 rules hold"):
        assert caption in first


def test_has_every_section_in_order():
    whole = " ".join(sample_texts("hospital"))
    landmarks = (
        "a line to the lift.*Floor 1.*144 m².*Floor 2.*Scale 1:.*Lift or stairs",
        "Moves.*1 Pharmacy 2!I1:I2 1!C4:C5 7,200.*holding area",
        "Emergency pinned at 1!A1 Holds.*at most 30 m away 24 Holds Broken",
        "Costliest flows.*Reception Outpatients 31,000 60 1,860,000",
        "Distance against flow",
        "Area required.*Laboratory 1!F1:G2 130 144",
        "Scenarios compared.*Imaging downstairs 11,580,000",
        "Seed 4711",
        r"Phase II\(a\) 8,874,010",
        "The lift stays where it is",
    )
    assert re.search(".*".join(landmarks), whole)


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_is_vector_graphics_on_the_paper_asked_for(paper, size):
    for page in read(samples.hospital(), paper).pages:
        assert (page.mediabox.width, page.mediabox.height) == size
        assert not page.images


def test_names_and_title_can_be_searched_for_as_they_were_typed():
    project = samples.awkward()
    whole = " ".join(sample_texts("awkward"))
    skip_without_fonts(project)
    assert all(name in whole for name in samples.AWKWARD_NAMES)
    assert project.title in whole
    assert "\t" not in whole


def test_a_long_table_repeats_its_headings_and_a_wide_plan_turns_its_page():
    reader = read(samples.plant(10, 20, count=200))
    count = len(reader.pages)
    text = reader.pages[count - 3].extract_text()
    assert text.startswith("Cost per facility, continued\nNo. Facility Location Cost Share")
    assert f"Page {count - 2} of {count}" in text
    assert [page.mediabox.width > page.mediabox.height for page in reader.pages[:3]] == [False, True, False]


def test_a_name_with_no_room_on_the_plan_is_in_the_key():
    name = "Donaudampfschifffahrtsgesellschaftskapitänskajütenwerkstatt"
    assert says(
        samples.plant(5, 8, names=[name, *"ABCDEFGHIJ"]),
        f"key to the numbers follows.*The numbers on the plan 1 {name[:20]}",
    )


def test_all_text_stays_on_its_page():
    project = samples.plant(2, 2, names=[f"{'Very long name ' * 9}{index}" for index in range(3)])
    project = replace(project, title="Title " * 40, notes="A note.\n" * 70)
    for page in read(project).pages:
        spots = []

        def note_spot(text, view, matrix, font, size, spots=spots):
            if text.strip():
                spots.append((matrix[4] * view[0] + view[4], matrix[5] * view[3] + view[5]))

        page.extract_text(visitor_text=note_spot)
        assert spots
        assert all(0 < x < page.mediabox.width and 0 < y < page.mediabox.height for x, y in spots)


@pytest.mark.parametrize(
    ("sample", "words"),
    [
        (samples.partly_placed, "Laboratory and Outpatients are not on the plan"),
        (samples.cut_off, "Reception touches no aisle"),
        (samples.nothing_placed, "Nothing is on the plan yet"),
        (samples.no_facilities, "0 facilities"),
        (samples.negative, "rises from -22,030 today to -18,150"),
        (samples.on_a_large_site, "on A4. Moves.*The part of the site in use"),
    ],
)
def test_says_what_is_unusual(sample, words):
    assert says(sample(), words)


def test_a_layout_changed_by_hand_loses_the_claims_of_the_run():
    project = samples.hospital()
    first = next(page_texts(replace(project, layout=project.today)))
    assert "above the optimum" not in first
    assert "1 of 3 rules is broken" in first


@pytest.mark.parametrize("grid", [Grid(1, 300), Grid(300, 1), Grid(2, 2, 9), Grid(2, 2, cell_size=1e-4)])
def test_sites_of_odd_proportions(grid):
    project = samples.plant(2, 2, count=3)
    problem = replace(project.problem, site=grid, facilities=tuple(map(Facility, ("Saw", "Mill", "Store"))))
    layout = Layout.of_locations([0, 1, grid.size - 1])
    assert says(replace(project, problem=problem, layout=layout), "Store")


def test_flows_between_floors_go_to_the_lift_that_makes_the_trip_shortest():
    grid = Grid(1, 6, 2, bytes(map(KIND_MARKS.index, "^....^" * 2)))
    chart = np.array([[0, 8, 0], [0, 0, 0], [4, 2, 0]], float)
    problem = Problem(grid, tuple(map(Facility, "ABC")), Flows(chart))
    shares = lift_traffic(problem, Layout.of_locations([2, 10, 1]), most_arrows=3)
    assert shares[0, 5] == shares[1, 11] == 1
    assert shares[2, 0] == shares[1, 6] == 0.25
    assert len(shares) == 4


def test_the_plan_of_a_site_of_points_names_the_locations():
    assert re.search("Proposed layout.*Bay A.*Bay G.*Scale 1:", sample_texts("points")[1])


def test_an_overview_too_small_for_numbers_has_none(qapp):
    project = samples.plant(2, 60, count=120)
    plan = Plan(project, project.layout, PlanStyle(numbered=True))
    assert [plan.legible_at(pixels / 5).style.names for pixels in (10, 30)] == [False, True]
