"""Phase I: builds a layout from the centre outwards. Steps 1 and 2, the lists, are in `ranking`."""

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.run import StepKind
from qaplayout.solver.arrangement import LARGEST_SUBPROBLEM
from qaplayout.solver.heuristic.attempt import Attempt
from qaplayout.solver.heuristic.ranking import Ranking

_NEW_AT_ONCE = 3
_CANDIDATES = 20


def construct(attempt: Attempt, m1: str) -> None:
    """Places all that is not yet placed. When the run ends early, the rest is simply filled in."""
    if (attempt.assignment < 0).all():
        _place_core(attempt)
    if m1 == "8-10":
        forks = attempt.fork(), attempt.fork()
        _grow(forks[0], 8, exchange=True)
        _grow(forks[1], 10, exchange=False)
        attempt.follow(min(forks, key=lambda fork: fork.objective))
    else:
        _grow(attempt, int(m1), exchange=True)


def core_size(ranking: Ranking) -> int:
    """The largest of 3…6 that does not part equally central locations, else 6."""
    remoteness = ranking.remoteness[ranking.locations]
    return next((n for n in (6, 5, 4, 3) if n < len(remoteness) and remoteness[n] > remoteness[n - 1]), 6)


def _place_core(attempt: Attempt) -> None:
    """Step 3."""
    size = core_size(attempt.ranking)
    attempt.solve(attempt.ranking.facilities[:size], attempt.ranking.locations[:size])


def _grow(attempt: Attempt, m1: int, exchange: bool) -> None:
    """Steps 4 and 5, until no facility remains."""
    order = attempt.ranking.facilities
    while len(remaining := order[attempt.assignment[order] < 0]):
        attempt.on_progress(attempt.phase, 1 - len(remaining) / len(order))
        newcomers = remaining if len(remaining) <= LARGEST_SUBPROBLEM else remaining[:_NEW_AT_ONCE]
        if attempt.over() or not attempt.solve(newcomers, sites := _best_sites(attempt, newcomers)):
            attempt.jump(attempt.ranking.filled(attempt.assignment), StepKind.PLACE)
            return
        if exchange:
            attempt.exchange(within=sites)
        latest = attempt.arrangement.placed(order)[-m1:]
        attempt.resolve(attempt.assignment[latest])


def _best_sites(attempt: Attempt, newcomers: Ints) -> Ints:
    """Of the first 20 free locations of Ld, the 10 where the flows with the placed facilities cost least."""
    candidates = attempt.arrangement.vacant(attempt.ranking.locations)[:_CANDIDATES]
    costs = attempt.arrangement.standing[newcomers][:, candidates].sum(axis=0)
    return candidates[np.sort(np.argsort(costs, kind="stable")[:LARGEST_SUBPROBLEM])]
