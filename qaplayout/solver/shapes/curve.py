"""The best layout for each number of moves from today's."""

from dataclasses import replace

from qaplayout.model.cost import layout_cost
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Layout
from qaplayout.model.project import Project
from qaplayout.model.run import MoveOption, Progress
from qaplayout.solver.control import Control
from qaplayout.solver.shapes.clashes import without_clashes
from qaplayout.solver.shapes.effort import Effort
from qaplayout.solver.shapes.obstacles import check_possible
from qaplayout.solver.shapes.scene import Scene
from qaplayout.solver.shapes.search import Search
from qaplayout.solver.shapes.task import Task
from qaplayout.solver.shapes.verdict import forced_moves, is_valid
from qaplayout.solver.shapes.ways import ways_of

_EVERY_LIMIT_UP_TO = 12
_PATIENCE = 1.4


def shape_move_curve(project: Project, control: Control, most: int | None) -> list[MoveOption]:
    """Move costs are left out: the curve shows what moves save. A limit with no valid layout has no entry."""
    today = project.today
    if today is None or not today.placed:
        raise InputError("Counting moves needs today's layout. Mark a layout as today's first.")
    free_to_move = tuple(replace(facility, move_cost=0.0) for facility in project.problem.facilities)
    baseline = replace(project, problem=replace(project.problem, facilities=free_to_move), layout=today)
    if clashes := without_clashes(baseline)[1]:
        raise InputError(" ".join(clashes))
    whole = Task.whole(baseline)
    check_possible(whole)
    most = len(today.placed) if most is None else min(most, len(today.placed))
    curve = _Curve(whole, today, control)
    curve.note(whole.admitted(today))
    curve.note(project.layout)
    limits = _limits(len(forced_moves(whole)), most)
    # Upwards each layout gains a move, and downwards it gives up its weakest.
    limits = [limit for limit in limits if limit or not today.complete]
    sweeps = [*limits, *reversed(limits[:-1])] if len(whole.movable) else []
    for done, limit in enumerate(sweeps):
        control.observer.on_progress(Progress("search", done / len(sweeps)))
        curve.search(limit, _PATIENCE / len(sweeps), control.share(1 / (len(sweeps) - done)))
        if control.over:
            most = max(sweeps[: done + 1])
            break
    options = [(limit, curve.best(range(limit + 1))) for limit in range(most + 1)]
    return [replace(option, moves=limit) for limit, option in options if option]


class _Curve:
    def __init__(self, whole: Task, today: Layout, control: Control) -> None:
        self.whole, self.today = whole, today
        self.ways = ways_of(whole.grid, control)
        self.found: list[MoveOption] = []

    def note(self, layout: Layout) -> None:
        layout = self.today.with_moves(dict(enumerate(layout.cells)))
        if is_valid(self.whole, layout):
            cost = layout_cost(self.whole.project.problem, layout)
            self.found.append(MoveOption(len(self.whole.moved(layout)), layout, cost))

    def best(self, moves: range) -> MoveOption | None:
        within = [option for option in self.found if option.moves in moves]
        return min(within, key=lambda option: (option.cost, option.moves), default=None)

    def search(self, limit: int, patience: float, control: Control) -> None:
        project = self.whole.project
        task = Task.whole(replace(project, settings=replace(project.settings, max_moves=limit)))
        nearby = self.best(range(limit + 1)), self.best(range(limit + 1, limit + 2 + limit // 4))
        starts = [option.layout for option in nearby if option] or [self.today]
        effort = Effort(task, control, patience, use_limits=False)
        search = Search(Scene(task, self.ways), starts, control, effort)
        if (best := search.improve()).valid:
            self.note(best.layout)


def _limits(least: int, most: int) -> list[int]:
    """Each of the first few numbers of moves, and then ever wider steps."""
    limits, limit = [], least
    while limit < most:
        limits.append(limit)
        limit += 1 + max(0, limit - least - _EVERY_LIMIT_UP_TO + 2) // 2
    return [*limits, most] if least <= most else []
