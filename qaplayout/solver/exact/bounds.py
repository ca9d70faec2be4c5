"""Cheap lower bounds. They leave out spacings and the move limit, so they hold with those too."""

import math
from contextlib import nullcontext

import numpy as np
from threadpoolctl import threadpool_limits

from qaplayout.model.arrays import Floats
from qaplayout.model.site import Grid, Metric
from qaplayout.solver.control import Control
from qaplayout.solver.exact.tree import NO_CUTOFF, SLICE, new_matching
from qaplayout.solver.kernels.branch import match_rows, reduce_costs
from qaplayout.solver.pins import pin_costs
from qaplayout.solver.qap import Qap
from qaplayout.solver.translation import Translation

_FEW = 64
_MOMENT = 256
"""Up to so many locations, a bound takes only a moment."""
_MOST_FOR_EIGENVALUES = 1_200
_MOST_PIN_COSTS = 4_000_000


def cost_bound(translation: Translation, control: Control) -> float | None:
    """No layout on the whole site has a lower flow × distance."""
    if not translation.whole_site:
        return _open_floor_bound(translation)
    # On a busy machine, BLAS threads that wait for each other take seconds and cannot be stopped.
    with threadpool_limits(1, "blas") if translation.qap.location_count > _FEW else nullcontext():
        return lower_bound(translation.unpenalised, control)


def lower_bound(qap: Qap, control: Control) -> float:
    """The best of the bounds that there is time for."""
    if not qap.facility_count:
        return qap.constant
    # The eigenvalues come first: on large problems they are both quicker and stronger.
    bound = projected_eigenvalues(qap, control) if qap.location_count <= _MOST_FOR_EIGENVALUES else -math.inf
    if qap.location_count <= _MOMENT or not control.over:
        bound = max(bound, gilmore_lawler(qap, control))
    return rounded_up(qap, max(bound, nearest_neighbours(qap)))


def nearest_neighbours(qap: Qap) -> float:
    """Every flow over the site's shortest distance, or its longest if negative. Weak, but always at hand."""
    flow, distance = qap.balanced
    weights, lengths = (table[~np.eye(len(table), dtype=bool)] for table in (flow, distance))
    bound = qap.constant + qap.linear.min(axis=1).sum()
    if len(weights):
        bound += weights.clip(min=0.0).sum() * lengths.min() + weights.clip(max=0.0).sum() * lengths.max()
    return float(bound)


def rounded_up(qap: Qap, bound: float) -> float:
    """To the next objective that can occur, with an allowance for rounding errors."""
    if qap.step <= 2 * qap.noise:
        return bound - qap.noise
    steps = math.ceil((bound - qap.constant - qap.noise) / qap.step)
    return float(f"{qap.constant + steps * qap.step:.15g}")


def gilmore_lawler(qap: Qap, control: Control) -> float:
    """Each facility's heaviest flows on each location's shortest distances, then the best assignment."""
    flow, distance = qap.balanced
    weights, lengths = -_sorted_rows(-flow), _sorted_rows(distance)
    others = qap.facility_count - 1
    costs = weights.clip(min=0.0) @ lengths[:, :others].T
    if (weights < 0).any():
        costs += weights.clip(max=0.0) @ lengths[:, qap.location_count - 1 - others :].T
    return qap.constant + _assignment_bound(qap, costs, control)


def projected_eigenvalues(qap: Qap, control: Control) -> float:
    """The bound of Hadley, Rendl and Wolkowicz. It is the stronger one on large grids."""
    if control.over or qap.location_count < 3:
        return -math.inf
    flow, distance = qap.balanced
    size, count = qap.location_count, qap.facility_count
    if not (np.array_equal(flow, flow.T) and np.array_equal(distance, distance.T)):
        return -math.inf
    spectra = []
    for table in (np.pad(flow, (0, size - count)), distance):
        if control.over:
            return -math.inf
        spectra.append(_projected_spectrum(table))
    quadratic = spectra[0] @ spectra[1][::-1] - flow.sum() * distance.sum() / size**2
    sent, lengths = 2 / size * flow.sum(axis=1), distance.sum(axis=1)
    if qap.allowed is None and not qap.linear.any():
        linear = np.sort(np.pad(sent, (0, size - count))) @ np.sort(lengths)[::-1]
    else:
        linear = _assignment_bound(qap, np.outer(sent, lengths), control)
    # Eigenvalues are less exact than sums.
    return float(qap.constant + quadratic + linear - size * qap.noise)


def _projected_spectrum(table: Floats) -> Floats:
    """The eigenvalues on the vectors that sum to 0, which a reflection lays along all axes but the first."""
    normal = np.ones(len(table))
    normal[0] += math.sqrt(len(table))
    normal /= np.linalg.norm(normal)
    image = 2 * table @ normal
    image -= (normal @ image) * normal
    reflected = table - np.outer(normal, image) - np.outer(image, normal)
    return np.linalg.eigvalsh(reflected[1:, 1:]).astype(np.float64)


def _sorted_rows(table: Floats) -> Floats:
    """Each row in rising order, without the diagonal."""
    size = len(table)
    return np.sort(table[~np.eye(size, dtype=bool)].reshape(size, size - 1), axis=1)


def _assignment_bound(qap: Qap, costs: Floats, control: Control) -> float:
    """The cheapest assignment by these costs and the linear term, or a bound on it if time runs out."""
    costs = costs + qap.linear
    if qap.allowed is not None:
        costs[~qap.allowed] = np.inf
    rows, columns = costs.shape
    matching = new_matching(rows, columns)
    bound = reduce_costs(costs, rows, columns, matching)
    batch = max(1, 4 * SLICE // (rows * columns))
    for first in range(0, rows, batch):
        bound = match_rows(costs, first, min(first + batch, rows), columns, matching, bound, NO_CUTOFF)
        if control.over:
            break
    return bound


def _open_floor_bound(translation: Translation) -> float | None:
    """For a grid too large for a table: as if every facility had all the cells around it to itself."""
    problem, qap, facilities = translation.project.problem, translation.qap, translation.facilities
    site, weights = problem.site, problem.flows.weights
    if not isinstance(site, Grid) or (weights < 0).any():
        return None
    floors, rows, columns = np.meshgrid(
        *(np.abs(np.arange(1 - size, size)) for size in site.shape), sparse=True
    )
    level = np.hypot(rows, columns) if site.metric == Metric.EUCLIDEAN else rows + columns
    lengths = np.sort(level * site.cell_size + floors * site.floor_distance, axis=None)[1 : len(facilities)]
    bound = qap.constant + (-_sorted_rows(-qap.balanced[0]) @ lengths).sum()
    if translation.pins.placed and len(facilities) * len(translation.usable) <= _MOST_PIN_COSTS:
        costs = pin_costs(
            problem, translation.pins, weights[facilities], weights.T[facilities], translation.usable
        )
        bound += costs.min(axis=1).sum()
    return float(f"{bound:.15g}")
