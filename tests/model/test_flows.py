from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from qaplayout.model.cost import layout_cost, ledger
from qaplayout.model.errors import InputError
from qaplayout.model.flows import Flows, Relationship, Routing
from tests.model.builders import drawn
from tests.strategies import projects


def cost_with(flows):
    project = drawn("AB.C")
    return layout_cost(replace(project.problem, flows=flows), project.layout)


def test_chart_routings_and_letters_add_up():
    chart = np.array([[0, 2, 0], [0, 0, 0], [0, 0, 0]])
    flows = Flows(chart, np.full((3, 3), 3), routings=(Routing("Gear", 10, (0, 2, 2, 1), unit_load=5),))
    assert cost_with(flows) == 2 * 3 * 1 + 2 * 3 * (3 + 2)
    lettered = replace(flows, relationships=(Relationship(2, 0, "A"), Relationship(1, 2, "X")), blend=10)
    assert cost_with(lettered) == cost_with(flows) + 40 * 3 - 10 * 2


@pytest.mark.parametrize(
    "chart",
    [[[0, 4, 1], [4, 0, 0], [1, 0, 0]], [[0, 4, 1], [0, 0, 0], [0, 0, 0]], [[0, 0, 0], [4, 0, 0], [1, 0, 0]]],
)
def test_between_counts_each_pair_once(chart):
    assert cost_with(Flows(np.array(chart)).counted_once("ABC")) == 4 + 3


def test_between_refuses_a_chart_whose_directions_differ():
    with pytest.raises(InputError, match="A to B is 4 and the way back is 5"):
        Flows(np.array([[0, 4, 0], [5, 0, 0], [0, 0, 0]])).counted_once("ABC")


def test_mirroring_keeps_the_cost():
    random = np.random.default_rng(0)
    flows = Flows(random.uniform(1, 9, (3, 3)), random.uniform(1, 9, (3, 3)))
    assert cost_with(flows.mirrored(True)) == pytest.approx(cost_with(flows))
    assert cost_with(flows.mirrored(True).mirrored(False)) == pytest.approx(cost_with(flows))


@given(projects())
def test_the_ledger_adds_up_to_the_cost(project):
    cost, entries = layout_cost(project.problem, project.layout), ledger(project.problem, project.layout)
    if np.isfinite(cost) and np.isfinite(entries.costs).all():
        margin = 1e-9 * np.abs(entries.costs).sum()
        assert entries.costs.sum() == pytest.approx(cost, abs=margin)
        assert entries.by_facility(project.problem.size).sum() == pytest.approx(cost, abs=margin)
