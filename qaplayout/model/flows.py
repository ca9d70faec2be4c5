"""Who sends how much to whom: a chart, routings and relationship letters, which add up."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise

import numpy as np

from qaplayout.model.arrays import ArrayValue, Floats, frozen
from qaplayout.model.errors import InputError
from qaplayout.model.text import number

LETTERS = "AEIOUX"
DEFAULT_LETTER_WEIGHTS = (4.0, 3.0, 2.0, 1.0, 0.0, -1.0)


@dataclass(frozen=True)
class Routing:
    """The facilities that one product or kind of patient visits, in order."""

    product: str
    quantity: float
    route: tuple[int, ...]
    unit_load: float = 1.0

    def __post_init__(self) -> None:
        if not math.isfinite(self.quantity):
            raise InputError(f"The quantity of {self.product} must be a number.")
        if not 0 < self.unit_load < math.inf:
            raise InputError(f"The unit load of {self.product} must be more than 0, not {self.unit_load:g}.")

    @property
    def trips(self) -> float:
        return self.quantity / self.unit_load

    @property
    def legs(self) -> list[tuple[int, int]]:
        return [(source, target) for source, target in pairwise(self.route) if source != target]


@dataclass(frozen=True)
class Relationship:
    """How much two facilities want to be close, as one of `LETTERS`. Each pair stands once."""

    first: int
    second: int
    letter: str


@dataclass(frozen=True, eq=False)
class Flows(ArrayValue):
    chart: Floats
    """From row to column. Symmetric when `between`."""
    unit_costs: Floats | None = None
    """Multiplies the chart and the routings, pair by pair. None means 1 throughout."""
    between: bool = False
    """The chart is mirrored, and each pair counts once."""
    routings: tuple[Routing, ...] = ()
    relationships: tuple[Relationship, ...] = ()
    letter_weights: tuple[float, ...] = DEFAULT_LETTER_WEIGHTS
    blend: float = 1.0
    """How much flow one point of a letter's weight is worth."""

    def __post_init__(self) -> None:
        super().__post_init__()
        for table in (self.chart, self.unit_costs):
            if table is not None and (table.shape != (self.size,) * 2 or not np.isfinite(table).all()):
                raise InputError("Flows and unit costs must be square tables of numbers.")

    @classmethod
    def none(cls, size: int) -> Flows:
        return cls(np.zeros((size, size)))

    @property
    def size(self) -> int:
        return len(self.chart)

    @cached_property
    def one_way(self) -> Floats:
        """The amounts that have a direction: routings, and the chart unless it is mirrored."""
        if not self.routings and not self.between:
            return self.chart
        amounts = np.diag(np.diag(self.chart)) if self.between else self.chart.copy()
        # All routes end to end: a leg is two different stops in a row that belong to one routing.
        stops = np.fromiter(chain.from_iterable(routing.route for routing in self.routings), np.int64)
        owner = np.repeat(np.arange(len(self.routings)), [len(routing.route) for routing in self.routings])
        legs = np.flatnonzero((owner[:-1] == owner[1:]) & (stops[:-1] != stops[1:]))
        trips = np.array([routing.trips for routing in self.routings])
        np.add.at(amounts, (stops[legs], stops[legs + 1]), trips[owner[legs]])
        return frozen(amounts)

    @cached_property
    def closeness(self) -> Floats:
        """The blended weight of each pair's letter, above the diagonal."""
        weights = np.zeros_like(self.chart)
        for pair in self.relationships:
            weight = self.letter_weights[LETTERS.index(pair.letter)] * self.blend
            weights[min(pair.first, pair.second), max(pair.first, pair.second)] = weight
        return frozen(weights)

    @cached_property
    def weights(self) -> Floats:
        """What one unit of distance from row to column costs. The cost is Σ weights × distances.

        A pair that counts once has half its weight in each direction.
        """
        unit_costs = 1.0 if self.unit_costs is None else self.unit_costs
        weights = self.one_way * unit_costs
        if self.between or self.relationships:
            mutual = self.closeness + (np.triu(self.chart, 1) * unit_costs if self.between else 0.0)
            weights += (mutual + mutual.T) / 2
        return frozen(weights)

    def counted_once(self, names: Sequence[str]) -> Flows:
        """Reads the chart as "between": a pair that stands in both directions is one flow."""
        if self.between:
            return self
        chart, back = self.chart, self.chart.T
        for row, column in np.argwhere((chart != back) & (chart != 0) & (back != 0))[:1]:
            raise InputError(
                f"Counting each pair once needs a symmetric chart, but {names[row]} to {names[column]} is "
                f"{number(chart[row, column])} and the way back is {number(back[row, column])}."
            )
        return replace(self, chart=np.where(np.tril(back, -1) != 0, 0.0, chart)).mirrored(True)

    def mirrored(self, between: bool) -> Flows:
        """The same traffic as a "between" or a from-to chart."""
        if between == self.between:
            return self
        if not between:
            return replace(self, chart=np.triu(self.chart), between=False)
        chart = self.chart + self.chart.T - np.diag(np.diag(self.chart))
        unit_costs = self.unit_costs
        if unit_costs is not None:
            priced = self.chart * unit_costs
            priced = priced + priced.T - np.diag(np.diag(priced))
            unit_costs = np.divide(priced, chart, out=unit_costs.copy(), where=chart != 0)
        return replace(self, chart=chart, unit_costs=unit_costs, between=True)

    def reindexed(self, sources: Sequence[int | None]) -> Flows:
        """Flows for a new list of facilities. `sources` gives each one's old index, or None if new."""
        new_index = {old: new for new, old in enumerate(sources) if old is not None}
        old, new = list(new_index), list(new_index.values())

        def carried(table: Floats, blank: float) -> Floats:
            result = np.full((len(sources),) * 2, blank)
            result[np.ix_(new, new)] = table[np.ix_(old, old)]
            return result

        return replace(
            self,
            chart=carried(self.chart, 0.0),
            unit_costs=None if self.unit_costs is None else carried(self.unit_costs, 1.0),
            routings=tuple(
                replace(routing, route=tuple(new_index[step] for step in routing.route if step in new_index))
                for routing in self.routings
            ),
            relationships=tuple(
                Relationship(new_index[pair.first], new_index[pair.second], pair.letter)
                for pair in self.relationships
                if pair.first in new_index and pair.second in new_index
            ),
        )
