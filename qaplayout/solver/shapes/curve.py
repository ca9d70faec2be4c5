"""The best layout for each number of moves from today's."""

from dataclasses import replace

from qaplayout.model.cost import layout_cost
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Layout
from qaplayout.model.project import Project
from qaplayout.model.run import MoveOption, Progress
from qaplayout.solver.control import Control
from qaplayout.solver.shapes.effort import Effort
from qaplayout.solver.shapes.obstacles import check_possible
from qaplayout.solver.shapes.scene import Scene
from qaplayout.solver.shapes.search import Search
from qaplayout.solver.shapes.task import Task
from qaplayout.solver.shapes.verdict import forced_moves
from qaplayout.solver.shapes.ways import ways_of

_EVERY_LIMIT_UP_TO = 8
_PATIENCE = 2.0


def shape_move_curve(project: Project, control: Control, most: int | None) -> list[MoveOption]:
    """Move costs are left out: the curve shows what moves save. A limit with no valid layout has no entry."""
    today = project.today
    if today is None:
        raise InputError("Moves are counted from today's layout. Mark a layout as today's first.")
    free_to_move = tuple(replace(facility, move_cost=0.0) for facility in project.problem.facilities)
    baseline = replace(project, problem=replace(project.problem, facilities=free_to_move), layout=today)
    whole = Task.whole(baseline)
    check_possible(whole)
    most = whole.size if most is None else min(most, whole.size)
    limits, ways = _limits(len(forced_moves(whole)), most), ways_of(whole.grid, control)
    found = [] if len(whole.movable) else [whole.admitted(today)]
    for done, limit in enumerate(limits if len(whole.movable) else []):
        control.observer.on_progress(Progress("search", done / len(limits)))
        task = Task.whole(replace(baseline, settings=replace(project.settings, max_moves=limit)))
        patience = _PATIENCE / len(limits) if limit else 0.0
        effort = Effort(task, control, patience, use_limits=False)
        best = Search(Scene(task, ways), [today, *found[-1:]], control, effort).run(insist=False)
        if best.valid:
            found.append(today.with_moves(dict(enumerate(best.layout.cells))))
        if control.over:
            most = limit
            break
    return _options(whole, found, most)


def _limits(least: int, most: int) -> list[int]:
    """Each of the first few numbers of moves, and then ever wider steps."""
    limits, limit = [], least
    while limit < most:
        limits.append(limit)
        limit += 1 + max(0, limit - least - _EVERY_LIMIT_UP_TO + 2) // 2
    return [*limits, most] if least <= most else []


def _options(task: Task, layouts: list[Layout], most: int) -> list[MoveOption]:
    priced = [(layout_cost(task.project.problem, each), len(task.moved(each)), each) for each in layouts]
    options = []
    for limit in range(most + 1):
        if within := [entry for entry in priced if entry[1] <= limit]:
            cost, _, layout = min(within, key=lambda entry: entry[:2])
            options.append(MoveOption(limit, layout, cost))
    return options
