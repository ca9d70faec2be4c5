"""What a result leaves unmet, in words. The model's own checks decide."""

from qaplayout.model.checks import broken_rules, shape_faults, unreachable, violations
from qaplayout.model.layout import Layout
from qaplayout.model.text import counted, listed
from qaplayout.solver.shapes.obstacles import area
from qaplayout.solver.shapes.task import Task

_NOT_PROVED = "That it is impossible is not proved: it was just not found."


def unmet(task: Task, layout: Layout) -> list[str]:
    return [
        *_left_out(task, layout),
        *_broken(task, layout),
        *_cut_off(task, layout),
        *_too_many_moves(task, layout),
    ]


def is_valid(task: Task, layout: Layout) -> bool:
    within_limits = len(task.moved(layout)) <= task.max_moves and task.admitted(layout) == layout
    return layout.complete and within_limits and not violations(task.project.problem, layout)


def forced_moves(task: Task) -> list[int]:
    """The departments that cannot stay as they are today."""
    problem, today = task.project.problem, task.project.today
    if today is None:
        return []
    faults = [*shape_faults(problem, today), *broken_rules(problem, today), *unreachable(problem, today)]
    unfit = {fault.facilities[0] for fault in faults if len(fault.facilities) == 1} - task.fixed.keys()
    claims = {cell: facility for facility, cells in task.pins.items() for cell in cells}
    in_the_way = {index for cell, index in today.occupants.items() if claims.get(cell, index) != index}
    return sorted(unfit | in_the_way | set(task.admitted(today).moved_from(today)))


def _left_out(task: Task, layout: Layout) -> list[str]:
    missing = [index for index in task.movable.tolist() if not layout.cells[index]]
    if not missing:
        return []
    names = listed([task.project.problem.names[index] for index in missing])
    spare = int(task.space.sum() - task.needs[task.movable].sum())
    return [
        f"No layout was found that gives every department a shape that could be built. Left off the plan: "
        f"{names}, with {area(task.grid, int(task.needs[missing].sum()))}. {_NOT_PROVED} The site has "
        f"{counted(spare, 'cell')} to spare; more space, smaller cells or a larger max aspect would help."
    ]


def _broken(task: Task, layout: Layout) -> list[str]:
    problem, messages = task.project.problem, []
    for violation in broken_rules(problem, layout):
        if violation.rule is not None:
            involved = set(violation.facilities)
            others = [
                rule for rule in problem.rules if rule != violation.rule and involved & set(rule.facilities)
            ]
            company = [problem.describe(rule) for rule in others[:6]]
            if task.max_moves < task.size:
                company.append(f"at most {counted(task.max_moves, 'move')}")
            together = f", together with: {'; '.join(company)}" if company else ""
            messages.append(
                f"No layout was found that meets the rule {problem.describe(violation.rule)}{together}. "
                f"{_NOT_PROVED}"
            )
    return messages


def _cut_off(task: Task, layout: Layout) -> list[str]:
    return [
        f"{violation.message} "
        + (
            "It is pinned, so that is proved."
            if task.fixed.keys() >= set(violation.facilities)
            else _NOT_PROVED
        )
        for violation in unreachable(task.project.problem, layout)
    ]


def _too_many_moves(task: Task, layout: Layout) -> list[str]:
    moved, limit = len(task.moved(layout)), counted(task.max_moves, "move")
    if moved <= task.max_moves:
        return []
    if len(forced := forced_moves(task)) > task.max_moves:
        names = listed([task.project.problem.names[index] for index in forced])
        return [
            f"The limit of {limit} cannot be met, and that is proved: today {names} "
            f"{'has' if len(forced) == 1 else 'have'} a wrong area, shape or place. "
            f"This layout moves {moved:,}."
        ]
    return [f"No valid layout was found within {limit}; this one moves {moved:,}. {_NOT_PROVED}"]
