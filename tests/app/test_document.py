"""Any sequence of edits leaves a project that can be saved, and undoing them gives the first one back."""

from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from qaplayout.app.document import Document
from qaplayout.files.project_file import decode, encode
from qaplayout.model import facility_edits, layout_edits, site_edits
from qaplayout.model.facility import Facility
from qaplayout.model.site import Kind
from qaplayout.model.site_edits import Axis
from tests.strategies import projects


def edits(project, first, second):
    """Every edit that the project allows, aimed by two arbitrary numbers."""
    problem, layout, axis = project.problem, project.layout, Axis(first % 3)
    cell = second % problem.site.size
    yield lambda: site_edits.painted(project, [cell], Kind(first % 4))
    yield lambda: site_edits.resized(project, axis, 1 + second % 4)
    yield lambda: site_edits.with_line_inserted(
        project, axis, second % site_edits.grid_of(project).shape[axis]
    )
    yield lambda: site_edits.with_lines_deleted(project, axis, {second % 3})
    yield lambda: site_edits.on_empty_grid(project)
    yield lambda: facility_edits.add_facilities(project, [Facility(f"New {first}")])
    yield lambda: replace(project, today=layout)
    if problem.size:
        facility = first % problem.size
        held = next(iter(layout.cells[facility]), None)
        yield lambda: facility_edits.remove_facilities(project, {facility})
        yield lambda: facility_edits.set_pinned(project, [facility], bool(second % 2))
        yield lambda: replace(project, layout=layout_edits.dropped(problem, layout, facility, cell, held))
        yield lambda: replace(
            project, layout=layout_edits.reshaped(problem, layout, facility, {cell, *layout.cells[facility]})
        )
        yield lambda: replace(project, layout=layout_edits.with_door_at(problem, layout, cell))


@given(projects(), st.lists(st.tuples(*[st.integers(0, 999)] * 3), min_size=5, max_size=25))
def test_edits_can_be_saved_undone_and_redone(qapp, project, choices):
    document, first_saved = Document(project), encode(project)
    for choice, *aim in choices:
        options = list(edits(document.project, *aim))
        chosen = options[choice % len(options)]
        document.edit("Edit", lambda _, chosen=chosen: chosen())
        assert decode(encode(document.project), "edited.qapl") == document.project
    last = document.project
    document.undo_stack.setIndex(0)
    assert encode(document.project) == first_saved
    document.undo_stack.setIndex(document.undo_stack.count())
    assert document.project == last
