from dataclasses import replace

import numpy as np
import pytest

from qaplayout.model.site import Grid
from qaplayout.solver.exact.proof import prove
from qaplayout.solver.symmetry import invariant_mirrors
from qaplayout.solver.translation import translate
from tests.solver.problems import best_objective, control, nugent_12, project_of, random_qap, random_table


def assert_finds_optimum(qap, start):
    proof = prove(qap, start, control())
    assert proof.proved
    assert qap.keeps_rules(proof.best)
    assert len(set(proof.best)) == qap.facility_count
    assert qap.objective(proof.best) == pytest.approx(best_objective(qap), rel=1e-12, abs=1e-9)


def test_equals_brute_force():
    for seed in range(200):
        assert_finds_optimum(*random_qap(seed))


def test_leaving_out_mirror_images_loses_no_optimum():
    for seed in range(40):
        random = np.random.default_rng(seed)
        site, count = [(Grid(3, 3), 4), (Grid(2, 3), 6), (Grid(2, 2, 2), 5), (Grid(1, 7), 6)][seed % 4]
        qap = translate(project_of(site, random_table(random, count))).qap
        assert len(invariant_mirrors(qap)) == [8, 4, 16, 2][seed % 4]
        assert_finds_optimum(qap, random.permutation(site.size)[:count])


def test_a_zone_or_a_move_limit_breaks_the_symmetry():
    qap = translate(nugent_12()).qap
    top_row_only = np.ones((12, 12), bool)
    top_row_only[0, 4:] = False
    assert len(invariant_mirrors(replace(qap, allowed=top_row_only))) == 2
    assert len(invariant_mirrors(replace(qap, home=np.arange(12), max_moves=3))) == 1


def test_a_gain_of_one_counts_in_a_sum_past_32_bits():
    chart = np.full((6, 6), 10.0**9)
    chart[0, 5] += 1
    qap = translate(project_of(Grid(1, 6), chart)).qap
    assert qap.objective(prove(qap, np.arange(6), control()).best) == 70 * 10**9 + 1


def test_the_layout_does_not_depend_on_the_threads():
    qap = translate(nugent_12()).qap
    one, three = (prove(qap, np.arange(12), control(threads=threads)) for threads in (1, 3))
    assert qap.objective(one.best) == 289
    assert one.best.tolist() == three.best.tolist()


def test_an_unfinished_proof_gives_a_bound_and_claims_no_more():
    qap = translate(nugent_12()).qap
    proof = prove(qap, np.arange(12), control(), slices=1)
    assert not proof.proved
    assert 246 < proof.lower_bound <= 289 <= qap.objective(proof.best)
