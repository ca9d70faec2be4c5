"""Says in plain words what a step, or a whole run, did."""

import math

from qaplayout.model.addresses import locations_label
from qaplayout.model.cost import saving_percent
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.run import PHASE_TITLES, Outcome, Run, Step, StepKind
from qaplayout.model.text import counted, listed, number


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


def _saving(before: float, after: float) -> str:
    if not math.isfinite(before):
        return f"The cost is {number(after)}."
    if math.isclose(before, after):
        return "The cost is the same."
    share = f" ({abs(percent):.1f}%)" if (percent := saving_percent(before, after)) else ""
    return f"That {'saves' if after < before else 'adds'} {number(abs(before - after))}{share}."


def _net_saving(before: float, after: float) -> str:
    reason = " It is the price of keeping every rule, area and limit." if after > before else ""
    return _saving(before, after) + reason


def run_summary(outcome: Outcome, start: Layout, start_cost: float) -> str:
    run = outcome.run
    time = f"{run.seconds:.2f} s" if run.seconds < 1 else f"{run.seconds:.1f} s"
    if run.layout == start:
        result = (
            f"Stopped after {time}, with nothing better yet."
            if run.stopped
            else f"Nothing better found in {time}."
        )
    else:
        result = (
            f"{'Stopped after' if run.stopped else 'Finished in'} {time} at a cost of {number(run.cost)}."
        )
        result += f" {_net_saving(start_cost, run.cost)}" if start.complete else ""
    return f"{result} {_quality(run)}".strip()


def _quality(run: Run) -> str:
    if run.optimal:
        return "Proved optimal: no layout is better."
    if run.lower_bound is None or run.lower_bound <= 0:
        return ""
    return f"It is at most {math.ceil(1000 * (run.cost / run.lower_bound - 1)) / 10:g}% above the optimum."


def block_summary(outcome: Outcome, start: Layout, start_cost: float, count: int) -> str:
    run, blocks = outcome.run, "The block was" if count == 1 else f"All {count} blocks were"
    if run.layout == start:
        return (
            f"{blocks} already optimal."
            if outcome.blocks_proved
            else "Nothing better found, but that is not proved."
        )
    proof = "solved to optimality" if outcome.blocks_proved else "rearranged, though not proved optimal"
    return f"{blocks} {proof}. {_net_saving(start_cost, run.cost)}"
