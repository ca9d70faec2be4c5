"""The figures of Rajgopal's thesis, with each pair counted once."""

from dataclasses import replace

import numpy as np
import pytest

from qaplayout.model.cost import layout_cost
from qaplayout.model.run import StepKind, replay
from qaplayout.solver import resolve_blocks, solve
from qaplayout.solver.heuristic.construction import core_size
from qaplayout.solver.heuristic.ranking import Ranking, flow_totals, ranking_flow, strong_flow_counts
from qaplayout.solver.translation import translate
from tests.solver.problems import layout_of_rows, nugent_12, qaplib

PHASES_I_AND_II = ("1", "2a", "2b")


def test_the_worked_example_ranks_as_published():
    qap = translate(nugent_12()).qap
    flow, ranking = ranking_flow(qap.flow), Ranking.of(qap)
    assert flow_totals(flow).tolist() == [78.5, 75.5, 74.5, 96, 74, 88.5, 100.5, 93.5, 95, 82.5, 119.5, 79]
    assert strong_flow_counts(flow).tolist() == [3, 4, 3, 5, 3, 4, 5, 5, 5, 4, 6, 3]
    assert (ranking.facilities + 1).tolist() == [11, 7, 4, 9, 8, 6, 10, 2, 12, 1, 3, 5]
    assert (ranking.locations + 1).tolist() == [6, 7, 2, 3, 10, 11, 5, 8, 1, 4, 9, 12]
    assert core_size(ranking) == 6


def test_the_worked_example_step_by_step():
    project = nugent_12(m1="8", m2=8, phases=PHASES_I_AND_II)
    core, rest, *swaps, relocation = solve(project).steps
    assert (core.kind, core.cost, core.block) == (StepKind.PLACE, 83, (1, 2, 5, 6, 9, 10))
    assert (rest.kind, rest.cost) == (StepKind.PLACE, 313)
    assert {(swap.kind, swap.phase, len(swap.moves)) for swap in swaps} == {(StepKind.SWAP, "1", 2)}
    assert swaps[-1].cost == 291
    assert (relocation.kind, relocation.phase, relocation.cost) == (StepKind.RELOCATE, "2a", 289)
    layout = replay(project.layout, [core, rest, *swaps, relocation])
    grid = np.array([layout.occupants[cell] + 1 for cell in range(12)]).reshape(3, 4)
    mirrors = [image.tolist() for image in (grid, grid[::-1], grid[:, ::-1], grid[::-1, ::-1])]
    assert [[3, 9, 7, 12], [1, 11, 8, 4], [2, 10, 6, 5]] in mirrors


@pytest.mark.parametrize(
    ("name", "m1", "m2", "costs"),
    [
        ("nug12", "8", 8, [291, 289, 289]),
        ("nug12", "8", 10, [291, 289, 289]),
        ("nug12", "10", 10, [289, 289, 289]),
        ("nug15", "8", 8, [578, 578, 578]),
        ("nug15", "8", 10, [578, 578, 575]),
        ("nug15", "10", 10, [578, 578, 575]),
    ],
)
def test_costs_after_each_phase(name, m1, m2, costs):
    settings = {"m1": m1, "m2": m2, "phases": PHASES_I_AND_II}
    project = nugent_12(**settings) if name == "nug12" else qaplib(name, **settings)
    assert [(stage.phase, stage.cost) for stage in solve(project).run.stages] == list(
        zip(PHASES_I_AND_II, costs, strict=True)
    )


@pytest.mark.parametrize(("name", "optimum"), [("nug05", 25), ("nug06", 43), ("nug07", 74), ("nug08", 107)])
def test_small_problems_are_solved_exactly(name, optimum):
    run = solve(qaplib(name)).run
    assert (run.cost, run.lower_bound, run.optimal) == (optimum, optimum, True)


def all_but(*numbers):
    return tuple(cell for cell in range(12) if cell + 1 not in numbers)


def columns(*numbers):
    return tuple(cell for cell in range(30) if cell % 6 + 1 in numbers)


@pytest.mark.parametrize(
    ("rows", "block", "before", "after"),
    [
        ("5 10 2 3 / 6 7 11 9 / 4 8 1 12", all_but(6, 7), 295, 293),
        ("2 1 8 3 / 10 7 11 9 / 5 6 4 12", all_but(1, 12), 293, 289),
        (
            "24 26 25 28 2 5 / 12 6 10 13 9 21 / 1 22 7 19 29 3 / 17 18 8 16 27 20 / 15 23 11 30 4 14",
            columns(1, 2),
            3074,
            3068,
        ),
        (
            "5 2 6 21 13 28 / 29 16 3 7 9 25 / 4 30 11 19 10 26 / 20 27 22 8 1 24 / 14 15 18 23 12 17",
            columns(3, 4),
            3122,
            3115,
        ),
    ],
)
def test_phase_three_on_other_layouts(rows, block, before, after):
    layout = layout_of_rows(rows)
    project = replace(nugent_12() if len(layout.cells) == 12 else qaplib("nug30"), layout=layout)
    assert layout_cost(project.problem, layout) == before
    outcome = resolve_blocks(project, [block])
    relocation = outcome.steps[0]
    assert (relocation.kind, relocation.block, relocation.cost) == (StepKind.RELOCATE, block, after)
    assert outcome.run.cost <= after
    assert outcome.blocks_proved


@pytest.mark.parametrize(
    ("name", "published"),
    [("nug12", 289), ("nug15", 575), ("nug20", 1285), ("nug30", 3067), ("ste36a", 4979), ("els19", 8606274)],
)
def test_a_hundred_starts_reach_the_published_best(name, published):
    assert solve(qaplib(name, starts=100, threads=2)).run.cost <= published
