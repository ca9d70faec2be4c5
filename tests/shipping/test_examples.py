from dataclasses import replace

import pytest

from qaplayout import solver
from qaplayout.assets import asset_folder
from qaplayout.files.problem import ReadOptions, read_project
from qaplayout.files.project_file import load_project
from qaplayout.model.checks import violations
from qaplayout.model.cost import layout_cost
from qaplayout.model.run import StepKind

EXAMPLES = asset_folder("instances")
INVENTED = ("clinic", "hospital", "machine-shop")


@pytest.mark.parametrize("name", INVENTED)
def test_an_invented_example_says_so_and_has_a_valid_layout_of_rectangles(name):
    project = load_project(EXAMPLES / f"{name}.qapl")
    assert project.notes.startswith("An invented")
    assert project.today == project.layout
    assert project.today.complete
    assert violations(project.problem, project.today) == []
    for cells in project.today.cells:
        assert cells == project.problem.site.rectangle(cells[0], cells[-1])


@pytest.mark.parametrize("name", INVENTED)
def test_optimising_beats_todays_layout(name):
    project = load_project(EXAMPLES / f"{name}.qapl")
    run = solver.solve(replace(project, settings=replace(project.settings, iterations=20_000))).run
    assert violations(project.problem, run.layout) == []
    assert run.cost < 0.95 * layout_cost(project.problem, project.today)


def test_the_guided_run_goes_as_its_notes_say():
    project = load_project(EXAMPLES / "nugent12.qapl")
    outcome = solver.solve(project)
    placements = [step for step in outcome.steps if step.kind == StepKind.PLACE]
    assert {project.problem.names[facility] for facility, _ in placements[0].moves} == {
        *("11", "7", "4", "9", "8", "6")
    }
    assert [step.cost for step in placements] == [83, 313]
    assert [stage.cost for stage in outcome.run.stages] == [291, 289, 289, 289]
    assert all(figure in project.notes for figure in ("83", "313", "291", "289"))


def test_the_tutorials_chart_reads_as_twelve_departments():
    problem = read_project(EXAMPLES / "workshop-flows.csv", ReadOptions()).project.problem
    assert problem.size == 12
    assert problem.flows.chart[problem.index("Timber store"), problem.index("Sawing")] == 180
