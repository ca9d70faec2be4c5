"""A population of layouts that breeds, each child improved by a short tabu search."""

from collections.abc import Sequence

import numpy as np

from qaplayout.model.arrays import Bools, Ints
from qaplayout.solver.kernels.breeding import Patterns, choose_survivors, cross
from qaplayout.solver.kernels.swaps import Slots
from qaplayout.solver.kernels.tabu import Batch
from qaplayout.solver.search.breeds import Breed
from qaplayout.solver.search.crew import Crew
from qaplayout.solver.search.records import Records

FOUNDING_ITERATIONS = 2
"""Per facility."""


class Population:
    def __init__(
        self, crew: Crew, records: Records, breed: Breed, founders: Slots, given: Sequence[Slots]
    ) -> None:
        """It has as many members as founders. The `given` layouts compete for their places."""
        self.crew, self.records, self.breed = crew, records, breed
        self.encoding, self.random, self.size = crew.encoding, crew.random, len(founders)
        self._select(self._improved(np.vstack([founders, *given]), FOUNDING_ITERATIONS), breed.spacing)

    def advance(self, progress: float, left: float) -> None:
        """One generation, at this share of the population's life, of which so many iterations are left."""
        affordable = max(left / self.size / self.encoding.size, 1.0)
        children = self._improved(
            self._children(), min(self.breed.child_iterations(self.encoding.size), affordable)
        )
        # Children go first, so that they win ties and the population can drift across a plateau.
        self._select(_joined(children, self.members), self.breed.spacing * (1 - progress))

    def _improved(self, layouts: Slots, iterations: float) -> Batch:
        size = self.encoding.size
        shortest, longest = self.breed.tenures
        tenures = size * shortest * (longest / shortest) ** self.random.random(len(layouts))
        batch = self.crew.improve(
            layouts, int(iterations * size), self.breed.least_tenure + tenures.astype(np.int64)
        )
        self.records.note(batch)
        return batch

    def _select(self, pool: Batch, spacing: float) -> None:
        ranking = np.lexsort((pool.costs, pool.excess))
        patterns = self._patterns(pool.layouts[ranking])
        survivors = np.empty(self.size, dtype=np.int64)
        choose_survivors(patterns, max(spacing * self.encoding.size, 1.0), np.empty_like(ranking), survivors)
        self.members = Batch._make(part[ranking[survivors]] for part in pool)
        self.patterns = patterns[survivors]

    def _patterns(self, layouts: Slots) -> Patterns:
        kinds = np.empty(layouts.shape, dtype=np.uint16)
        kinds[np.arange(len(layouts))[:, None], layouts] = self.encoding.tables.kind[: layouts.shape[1]]
        return kinds.take(self.encoding.mirrors, axis=1)

    def _children(self) -> Slots:
        random, breed, tables = self.random, self.breed, self.encoding.tables
        count = len(self.patterns)
        # Members are in order of merit, so the lower of two numbers is the winner of a tournament.
        parents: Ints = random.integers(count, size=(count, 2, 2)).min(axis=2)
        alone = random.random(count) >= breed.crossing
        parents[alone, 1] = parents[alone, 0]
        most_shakes = 3 + int(breed.shake * self.encoding.size)
        shakes = random.integers(most_shakes // 2, most_shakes + 1, size=count) * (
            parents[:, 0] == parents[:, 1]
        )
        children = self.members.layouts[parents[:, 0]]
        scratch, seed = np.empty(children.shape[1], dtype=np.int64), int(random.integers(2**62))
        cross(
            children,
            self.patterns,
            parents,
            self._regions(children),
            shakes,
            tables.kind,
            tables.barred,
            scratch,
            seed,
        )
        return children

    def _regions(self, layouts: Slots) -> Bools:
        """For each layout, the locations around one of its facilities that hold about half of them."""
        count, size = len(layouts), self.encoding.size
        each = np.arange(count)
        away = self.encoding.qap.distance[layouts[each, self.random.integers(size, size=count)]]
        away = away + self.random.random(away.shape) * 1e-6 * np.abs(away).max()
        inside = (size * self.random.uniform(0.3, 0.6, count)).astype(np.int64)
        return away <= np.sort(away[each[:, None], layouts[:, :size]], axis=1)[each, inside, None]


def _joined(first: Batch, second: Batch) -> Batch:
    return Batch._make(
        np.concatenate([getattr(first, name), getattr(second, name)]) for name in Batch._fields
    )
