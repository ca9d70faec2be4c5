"""The saving that each further move from today's layout brings."""

from dataclasses import replace

from qaplayout.model.cost import layout_cost
from qaplayout.model.errors import InputError
from qaplayout.model.project import Project
from qaplayout.model.run import MoveOption
from qaplayout.solver.clashes import settle_rules
from qaplayout.solver.control import Control
from qaplayout.solver.search import best_by_moves

_USUAL_MOST = 20


def best_moves(project: Project, control: Control, most: int | None) -> list[MoveOption]:
    """By flow × distance alone: the curve is there to be weighed against the cost of moving."""
    today = project.today
    if today is None or not today.placed:
        raise InputError("Counting moves needs today's layout. Mark a layout as today's first.")
    project = replace(project, layout=today, settings=replace(project.settings, max_moves=None))
    footing, unmet = settle_rules(project, control)
    if unmet:
        raise InputError(" ".join(unmet))
    translation, forced = footing.translation, footing.translation.forced_moves
    movable = int((translation.assignment(today) >= 0).sum())
    more = min(movable, _USUAL_MOST if most is None else most - forced)
    if more < 0:
        return []
    if not len(translation.facilities):
        return [MoveOption(forced, translation.pins, layout_cost(project.problem, translation.pins))]
    options = []
    for moves, assignment in enumerate(
        best_by_moves(translation.unpenalised, more, project.settings, control)
    ):
        if assignment is not None:
            layout = translation.layout(assignment)
            options.append(MoveOption(forced + moves, layout, layout_cost(project.problem, layout)))
    return options
