"""Says in plain words what a step, or a whole run, did."""

import math

from qaplayout.model.addresses import locations_label
from qaplayout.model.checks import violations
from qaplayout.model.cost import saving_percent
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.run import PHASE_TITLES, Outcome, Run, Step, StepKind
from qaplayout.model.text import counted, listed, number
from qaplayout.reports.wording import most_above_optimum, periods


def step_caption(problem: Problem, step: Step, before: Layout, cost_before: float) -> str:
    names = listed([problem.names[facility] for facility, _ in step.moves])
    if step.kind == StepKind.CLEAR:
        return f"{PHASE_TITLES[step.phase]}: starts again from an empty plan."
    if step.kind == StepKind.PLACE or any(not before.cells[facility] for facility, _ in step.moves):
        return f"{PHASE_TITLES[step.phase]}: placed {names}. The cost so far is {number(step.cost)}."
    if step.kind == StepKind.RELOCATE:
        action = f"rearranged a block of {counted(len(step.block), 'location')}, moving {names}"
    elif step.kind == StepKind.JUMP:
        action = f"found a better layout, moving {names}"
    elif len(step.moves) == 1:
        action = f"moved {names} to {locations_label(problem.site, step.moves[0][1])}"
    else:
        action = f"swapped {names}"
    return f"{PHASE_TITLES[step.phase]}: {action}. {_saving(cost_before, step.cost)}"


def _saving(before: float, after: float, subject: str = "That") -> str:
    if not math.isfinite(before):
        return f"The cost is {number(after)}."
    if math.isclose(before, after):
        return "The cost is the same."
    percent = abs(saving_percent(before, after) or 0.0)
    share = f" ({percent:.1f}%)" if percent >= 0.05 else ""
    return f"{subject} {'saves' if after < before else 'adds'} {number(abs(before - after))}{share}."


def _net_saving(start: Project, before: float, after: float) -> str:
    """Against the layout that the run began with, which need not be today's."""
    change = _saving(before, after, "Against the layout before, that")
    if not after > before:
        return change
    if violations(start.problem, start.layout):
        return f"{change} That layout had faults."
    if (limit := start.settings.max_moves) is not None:
        return f"{change} At most {counted(limit, 'facility', 'facilities')} may move."
    return f"{change} Its moves did not pay within {periods(start.economics, start.economics.horizon)}."


def run_summary(outcome: Outcome, start: Project, start_cost: float) -> str:
    run = outcome.run
    time = f"{run.seconds:.2f} s" if run.seconds < 1 else f"{run.seconds:.1f} s"
    if run.layout == start.layout:
        result = (
            f"Stopped after {time}, with nothing better yet."
            if run.stopped
            else f"Nothing better found in {time}."
        )
    else:
        result = (
            f"{'Stopped after' if run.stopped else 'Finished in'} {time} at a cost of {number(run.cost)}."
        )
        result += f" {_net_saving(start, start_cost, run.cost)}" if start.layout.complete else ""
    return f"{result} {_quality(run)}".strip()


def _quality(run: Run) -> str:
    if run.optimal:
        return "Proved optimal: no layout is better."
    gap = most_above_optimum(run)
    return f"Not proved optimal, but at most {gap} above the optimum." if gap else ""


def block_summary(outcome: Outcome, start: Project, start_cost: float, count: int) -> str:
    run, blocks = outcome.run, "The block was" if count == 1 else f"The {count} blocks were"
    if run.layout == start.layout:
        return (
            f"{blocks} already optimal."
            if outcome.blocks_proved
            else "Nothing better found, but that is not proved."
        )
    proof = "solved to optimality" if outcome.blocks_proved else "rearranged, though not proved optimal"
    return f"{blocks} {proof}. {_net_saving(start, start_cost, run.cost)}"
