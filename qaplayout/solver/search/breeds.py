"""The two ways in which a population can search. Iterations and tenures are per facility."""

from dataclasses import dataclass

import numpy as np

FEWEST_ITERATIONS = 120
"""A shorter tabu search would take less time than setting it up."""


@dataclass(frozen=True)
class Breed:
    largest: int
    """The most members."""
    iterations: float
    """Of the tabu search on each child."""
    tenures: tuple[float, float]
    """Each child's longest tenure is drawn from this range."""
    spacing: float
    """How far apart the survivors must be at first. It shrinks to nothing, so the population converges."""
    crossing: float
    """The share of children that have two parents."""
    shake: float
    """The most random swaps in a child of one parent."""
    annealing: float = 0.0
    """The share of a long life in which the founders are annealed, for every hundred facilities."""

    def child_iterations(self, facilities: int) -> float:
        return max(self.iterations, FEWEST_ITERATIONS / facilities)

    def size(self, life: float) -> int:
        """The members for a life of so many iterations: an even number, which leaves some generations."""
        return 2 * int(np.clip(round((life / self.iterations) ** 0.5 / 6), 1, self.largest // 2))

    def annealing_share(self, life: float, facilities: int) -> float:
        """A life that is too short for breeding is better spent on the founders."""
        usual = min(self.annealing * facilities / 100, 0.5)
        return float(np.interp(np.log10(1 + life / self.iterations), [2, 3], [0.9, usual]))


ANNEALED = Breed(48, iterations=2, tenures=(0.2, 1.5), spacing=0.75, crossing=0.9, shake=0.25, annealing=0.28)
"""For flows with structure, as in real plants: good layouts share whole regions, which crossover combines."""
WANDERING = Breed(8, iterations=300, tenures=(0.1, 0.22), spacing=0.0, crossing=0.0, shake=0.15)
"""For flows without: good layouts have nothing in common, and long tabu searches find the deepest."""
