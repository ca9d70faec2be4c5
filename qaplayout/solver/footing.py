"""What a run stands on: a complete assignment that keeps the rules, near to the user's layout."""

from dataclasses import dataclass

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.solver.control import Control
from qaplayout.solver.heuristic.ranking import Ranking
from qaplayout.solver.search import find_feasible
from qaplayout.solver.translation import Translation


@dataclass(frozen=True, eq=False)
class Footing:
    translation: Translation
    ranking: Ranking
    assignment: Ints
    feasible: bool
    proved: bool = False
    """That no assignment is feasible."""


def find_footing(translation: Translation, control: Control) -> Footing:
    """Where the rules cannot be met, its assignment is the least bad that was found."""
    qap, ranking = translation.qap, Ranking.of(translation.qap)
    given = translation.assignment(translation.project.layout)
    if qap.home is not None and qap.max_moves is not None:
        given = np.where((given < 0) & ~np.isin(qap.home, given), qap.home, given)
    assignment, feasible, proved = ranking.filled(given), True, False
    if not qap.keeps_rules(assignment):
        found = find_feasible(qap, assignment, translation.project.settings, control)
        assignment, feasible, proved = (
            found.assignment,
            found.feasible,
            found.proved and translation.whole_site,
        )
    if translation.contradictory:
        feasible, proved = False, True
    return Footing(translation, ranking, assignment, feasible, proved)


def quick_footing(translation: Translation, control: Control) -> Footing:
    """Makes only the first few trials, as when time is up. They settle most small problems."""
    return find_footing(translation, control.share(0.0, 0.0))
