"""The two ways in which a population can search. Iterations are per facility."""

from dataclasses import dataclass

import numpy as np

from qaplayout.model.arrays import Floats
from qaplayout.solver.qap import Qap

FEWEST_ITERATIONS = 120
"""A shorter tabu search would take less time than setting it up."""
FEWEST_TO_WANDER = 20
SAMPLED_ROWS = 64
LEAST_RANDOM_RANK = 0.3
"""Per row. A random table has 0.5, and the distances on any real site have less than 0.2."""


@dataclass(frozen=True)
class Breed:
    largest: int
    """The most members."""
    iterations: float
    """Of the tabu search on each child."""
    least_tenure: int
    tenures: tuple[float, float]
    """Each child's longest tenure is the least one, plus so much per facility as is drawn from this range."""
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


ANNEALED = Breed(
    48,
    iterations=2,
    least_tenure=3,
    tenures=(0.2, 1.5),
    spacing=0.75,
    crossing=0.9,
    shake=0.25,
    annealing=0.28,
)
"""For problems with structure, like all real ones: good layouts share regions, which crossover combines."""
WANDERING = Breed(
    8, iterations=300, least_tenure=14, tenures=(0.01, 0.09), spacing=0.0, crossing=0.0, shake=0.3
)
"""For the others: good layouts have nothing in common, and long tabu searches find the deepest."""


def breed_for(qap: Qap) -> Breed:
    is_large = qap.facility_count >= FEWEST_TO_WANDER
    return WANDERING if is_large and _is_noise(qap.distance) and _is_noise(qap.flow) else ANNEALED


def _is_noise(table: Floats) -> bool:
    """Whether neither a few entries nor a few eigenvectors stand out."""
    step = 1 + len(table) // SAMPLED_ROWS
    sample = table[::step, ::step] + table[::step, ::step].T
    entries = sample[~np.eye(len(sample), dtype=bool)]
    if not entries.any():
        return False
    scale = np.abs(entries).max()
    sample, entries = sample / scale, entries / scale
    np.fill_diagonal(sample, entries.mean())
    centred = sample - sample.mean(axis=0) - sample.mean(axis=1)[:, None] + sample.mean()
    # (Σλ²)² / Σλ⁴ counts the eigenvalues that matter.
    squares, fourths = (centred**2).sum(), (np.einsum("ij,jk", centred, centred) ** 2).sum()
    return bool(entries.std() < entries.mean() and squares**2 > LEAST_RANDOM_RANK * len(sample) * fourths)
