"""The whole job: from a project with unequal areas to its best layout."""

from dataclasses import replace

import numpy as np

from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.run import Observer, Outcome, Progress
from qaplayout.model.settings import Method, Settings
from qaplayout.model.site import Grid
from qaplayout.solver.control import Control
from qaplayout.solver.shapes.alternatives import alternatives
from qaplayout.solver.shapes.annealer import Draft
from qaplayout.solver.shapes.clashes import without_clashes
from qaplayout.solver.shapes.effort import Effort
from qaplayout.solver.shapes.obstacles import check_possible
from qaplayout.solver.shapes.scene import Scene
from qaplayout.solver.shapes.search import Search
from qaplayout.solver.shapes.story import Story
from qaplayout.solver.shapes.task import Task
from qaplayout.solver.shapes.verdict import forced_moves, is_valid, unmet
from qaplayout.solver.shapes.ways import ways_of

_METHOD_WARNINGS = {
    Method.HEURISTIC: "The heuristic places facilities of one cell each. These have different areas, "
    "so a short run of the search for shapes took its place.",
    Method.EXACT: "The exact method places facilities of one cell each. These have different areas, "
    "so the search for shapes took its place, and the layout is not proved optimal.",
}


def solve_shapes(project: Project, control: Control, *, keep_searching: bool = False) -> Outcome:
    """Raises InputError when the departments cannot fit, whatever the rules."""
    control.observer.on_progress(Progress("search", 0.0))
    relaxed, clashes = without_clashes(project)
    task, story = Task.whole(relaxed), Story(project, control, "search")
    check_possible(task)
    method = project.settings.method
    if len(task.movable):
        is_brief = bool(clashes) or (method == Method.HEURISTIC and not keep_searching)
        effort = Effort(
            task, control, 0.15 if is_brief else 3.0 if keep_searching else 1.0, use_limits=not is_brief
        )
        layout, others = _search(task, control, story, effort)
    else:
        layout, others = task.admitted(project.layout), []
    others = [story.arrived_at(other) for other in others if not clashes]
    story.go_to(layout, "search")
    warnings = [_METHOD_WARNINGS[method]] if method in _METHOD_WARNINGS else []
    if control.over and not story.layout.complete:
        warnings.append("The run ended before every department had a shape. Give it more time.")
    return replace(
        story.outcome(),
        alternatives=tuple(others),
        unmet=(*clashes, *unmet(task, story.layout)),
        warnings=tuple(warnings),
    )


def _search(task: Task, control: Control, story: Story, effort: Effort) -> tuple[Layout, list[Layout]]:
    project = task.project
    starts = [project.layout] if project.today is None else [project.layout, project.today]
    search = Search(Scene(task, ways_of(task.grid, control)), starts, control, effort, story.follow)
    best = search.run(insist=task.max_moves == task.size or len(forced_moves(task)) <= task.max_moves)
    if best.fault:
        return _sound_part(best), []
    layout = story.arrived_at(best.layout)
    if is_valid(task, project.layout) and task.objective(project.layout) < task.objective(layout):
        return project.layout, []
    return layout, alternatives(task, best, search.finds)


def _sound_part(draft: Draft) -> Layout:
    return draft.layout.with_moves(dict.fromkeys(draft.faulty.tolist(), ()))


def compile_kernels() -> None:
    """One kernel with one signature serves every site, so any toy problem compiles all."""
    problem = Problem(Grid(2, 3), (Facility("A", 4), Facility("B", 2)), Flows(np.ones((2, 2))))
    project = replace(Project.of(problem), settings=Settings(iterations=0, threads=1))
    solve_shapes(project, Control(project.settings, Observer()))
