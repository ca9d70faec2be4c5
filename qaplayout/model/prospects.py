"""How the cost would change if one facility went to each location: the guide shown during a drag."""

import numpy as np

from qaplayout.model.arrays import Floats
from qaplayout.model.distance import distances, facility_distances, facility_spots, location_spots
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.site import Points

_PAIRS_AT_ONCE = 1_000_000


def cost_changes(problem: Problem, layout: Layout, facility: int) -> Floats:
    """By location, NaN where it cannot go. On another facility, the two exchange.

    Exact for facilities of one cell; larger ones are taken as points, which is close enough for a guide.
    """
    site, weights = problem.site, problem.flows.weights
    apart = facility_distances(site, layout)
    changes = np.full(site.size, np.nan)
    # Where a flow has no way, inf - inf is NaN: no advice, which is the honest answer.
    with np.errstate(invalid="ignore"):
        priced = np.where(weights != 0, weights * apart, 0.0)
        present = priced.sum(axis=0) + priced.sum(axis=1) - np.diag(priced)
        changes[site.free] = _cost_at_free_locations(problem, layout, facility) - present[facility]
        others = [other for other in layout.placed if other != facility]
        if layout.cells[facility]:
            exchanges = _exchange_changes(problem, layout, apart, facility)[others]
        else:
            exchanges = _cost_in_place_of(weights, apart, facility)[others] - present[others]
    for other, change in zip(others, exchanges, strict=True):
        changes[list(layout.cells[other])] = change
    return np.where(np.isfinite(changes), changes, np.nan)


def _cost_at_free_locations(problem: Problem, layout: Layout, facility: int) -> Floats:
    site, sent, received = problem.site, problem.flows.weights[facility], problem.flows.weights[:, facility]
    partners = [other for other in layout.placed if other != facility and (sent[other] or received[other])]
    locations, costs = location_spots(site, site.free), np.zeros(len(site.free))
    if isinstance(site, Points) and site.table is not None:
        at = [layout.cells[other][0] for other in partners]
        return (
            site.table[:, at] @ sent[partners]
            + received[partners] @ site.table[at]
            + sent[facility] * np.diag(site.table)
        )
    batch = _PAIRS_AT_ONCE // site.size
    for start in range(0, len(partners), batch):
        some = partners[start : start + batch]
        costs += (sent + received)[some] @ distances(site, facility_spots(site, layout, some), locations)
    return costs


def _cost_in_place_of(weights: Floats, apart: Floats, facility: int) -> Floats:
    """The cost of an unplaced facility's flows if it pushed each other one off the plan."""
    sent, received = weights[facility], weights[:, facility]
    return apart @ sent + received @ apart + (sent[facility] - sent - received) * np.diag(apart)


def _exchange_changes(problem: Problem, layout: Layout, apart: Floats, facility: int) -> Floats:
    placed = np.array([bool(cells) for cells in layout.cells])
    weights = problem.flows.weights * np.outer(placed, placed)
    # Row `other`, column `third`: what the exchange with `other` changes in the flows with `third`.
    with_thirds = (weights[facility] - weights) * (apart - apart[facility])
    with_thirds += (weights[:, facility] - weights.T) * (apart.T - apart[:, facility])
    np.fill_diagonal(with_thirds, 0.0)
    with_thirds[:, facility] = 0.0
    mutual = (weights[facility] - weights[:, facility]) * (apart[:, facility] - apart[facility])
    own = (weights[facility, facility] - np.diag(weights)) * (np.diag(apart) - apart[facility, facility])
    return with_thirds.sum(axis=1) + mutual + own
