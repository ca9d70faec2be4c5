from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.settings import Method
from qaplayout.model.site import Grid, Metric
from qaplayout.solver import solve
from qaplayout.solver.exact.bounds import cost_bound, gilmore_lawler, lower_bound, projected_eigenvalues
from qaplayout.solver.qap import Qap
from qaplayout.solver.translation import translate
from tests.solver.problems import best_objective, control, nugent_12, project_of, qaplib, random_qap


def test_never_exceeds_the_brute_force_optimum():
    for seed in range(400):
        qap, _ = random_qap(seed)
        assert lower_bound(qap, control()) <= best_objective(qap) + qap.noise


def test_the_published_bounds_of_nugent_12():
    qap = translate(nugent_12()).qap
    assert gilmore_lawler(qap, control()) == 493 / 2
    assert np.ceil(2 * projected_eigenvalues(qap, control())) == 472
    assert lower_bound(qap, control()) == 247


def test_eigenvalues_win_on_a_large_grid():
    qap = translate(qaplib("nug30")).qap
    assert gilmore_lawler(qap, control()) < lower_bound(qap, control()) == 5266 / 2


@pytest.mark.parametrize("shape", [(1, 1), (30, 30), (20, 45)])
def test_without_flows_it_is_the_linear_assignment(shape):
    linear = np.random.default_rng(0).normal(size=shape)
    qap = Qap(np.zeros((shape[0],) * 2), np.zeros((shape[1],) * 2), linear)
    assert gilmore_lawler(qap, control()) == pytest.approx(linear[linear_sum_assignment(linear)].sum())


@pytest.mark.parametrize("metric", [Metric.RECTILINEAR, Metric.EUCLIDEAN])
def test_on_part_of_a_large_grid_the_bound_holds_for_all_of_it(metric):
    chart = np.random.default_rng(0).integers(0, 9, (5, 5))
    project = project_of(Grid(12, 12, metric=metric), chart, [Rule(RuleKind.PIN, 0, cells=(30,))])
    translation = translate(project)
    exact = solve(replace(project, settings=replace(project.settings, method=Method.EXACT))).run
    assert exact.optimal
    assert not translation.whole_site
    assert 0.6 * exact.cost < cost_bound(translation, control()) <= exact.cost


def test_with_no_time_at_all_positive_flows_still_have_a_positive_bound():
    chart = np.random.default_rng(0).integers(1, 9, (300, 300)) * (1 - np.eye(300))
    stopped = control()
    stopped.observer.stop.set()
    assert lower_bound(translate(project_of(Grid(15, 20), chart)).qap, stopped) == chart.sum()
