"""What a layout costs, in total and flow by flow."""

from dataclasses import dataclass

import numpy as np

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.model.distance import facility_distances, facility_spots
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.site import Grid, Metric
from qaplayout.model.walkways import walkways


def layout_cost(problem: Problem, layout: Layout) -> float:
    """Σ flow × unit cost × distance among the placed facilities; inf if some flow has no way."""
    weights = problem.flows.weights
    table = np.where(weights != 0, facility_distances(problem.site, layout), 0.0)
    if np.isinf(table).any():
        return float("inf")
    # Fifteen digits are all that a float holds: the rest is the noise of summing.
    return float(f"{(weights * table).sum():.15g}")


def saving_percent(baseline: float, cost: float) -> float | None:
    if baseline == 0 or not np.isfinite([baseline, cost]).all():
        return None
    return 100 * (baseline - cost) / abs(baseline)


@dataclass(frozen=True)
class Ledger:
    """Every flow as one entry of these arrays. The costs add up to the layout's."""

    sources: Ints
    targets: Ints
    amounts: Floats
    unit_costs: Floats
    mutual: Bools
    """The flow has no direction: it is from a "between" chart or a relationship letter."""
    placed: Bools
    """Both ends are on the plan. Else the distance and the cost are 0."""
    distances: Floats
    costs: Floats

    def __len__(self) -> int:
        return len(self.sources)

    def by_facility(self, size: int) -> Floats:
        """Each facility's half of the cost of its flows."""
        sent, received = (np.bincount(ends, self.costs, size) for ends in (self.sources, self.targets))
        # Flows of both signs that have no way add up to no number at all.
        with np.errstate(invalid="ignore"):
            return (sent + received) / 2


def ledger(problem: Problem, layout: Layout) -> Ledger:
    flows = problem.flows
    parts = [(flows.one_way, flows.unit_costs, False)]
    if flows.between:
        parts.append((np.triu(flows.chart, 1), flows.unit_costs, True))
    if flows.relationships:
        parts.append((flows.closeness, None, True))
    entries = []
    for table, prices, is_mutual in parts:
        pairs = np.nonzero(table)
        count = len(pairs[0])
        priced = np.ones(count) if prices is None else prices[pairs]
        entries.append((*pairs, table[pairs], priced, np.full(count, is_mutual)))
    sources, targets, amounts, unit_costs, mutual = (
        np.concatenate(part) for part in zip(*entries, strict=True)
    )
    apart = facility_distances(problem.site, layout)
    lengths = np.where(
        mutual, (apart[sources, targets] + apart[targets, sources]) / 2, apart[sources, targets]
    )
    on_plan = np.array([bool(cells) for cells in layout.cells], dtype=bool)
    costs = amounts * unit_costs * np.where(unit_costs != 0, lengths, 0.0)
    return Ledger(
        sources, targets, amounts, unit_costs, mutual, on_plan[sources] & on_plan[targets], lengths, costs
    )


def aisle_traffic(problem: Problem, layout: Layout) -> Floats:
    """The trips across each location, which are 0 but on the aisles and lifts of a site walked along them."""
    site, flows, placed = problem.site, problem.flows, layout.placed
    load = np.zeros(site.size)
    if isinstance(site, Grid) and site.metric == Metric.AISLE:
        ways, doors = walkways(site), facility_spots(site, layout, placed).doors
        trips = flows.one_way + (np.triu(flows.chart, 1) if flows.between else 0.0)
        for door, sent in zip(doors.tolist(), trips[np.ix_(placed, placed)], strict=True):
            if (sent > 0).any():
                load[ways.cells] += ways.traffic(door, doors[sent > 0], sent[sent > 0])
    return load
