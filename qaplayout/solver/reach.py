"""The locations that a solver may use: free, and with a way from each to every other."""

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.model.checks import shortage
from qaplayout.model.distance import location_distances
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.site import Grid, Metric, Site
from qaplayout.model.text import counted
from qaplayout.model.walkways import walkways


def usable_locations(problem: Problem, pins: Layout) -> Ints:
    """Those that the pinned facilities leave. Raises an InputError if they are too few for the rest."""
    if message := shortage(problem):
        raise InputError(message)
    site, pinned = problem.site, np.array(list(pins.occupants), dtype=np.int64)
    usable = np.setdiff1d(_connected(site, pinned), pinned)
    if (needed := problem.size - len(pins.placed)) > len(usable):
        along_aisles = isinstance(site, Grid) and site.metric == Metric.AISLE
        where = "beside one connected aisle" if along_aisles else "on floors that lifts connect"
        raise InputError(
            f"There {'is' if needed == 1 else 'are'} {counted(needed, 'facility', 'facilities')} to place "
            f"and only {counted(len(usable), 'free location')} {where}. "
            + ("Extend or join the aisles." if along_aisles else "Put a lift at the same cell of each floor.")
        )
    return usable


def _connected(site: Site, pinned: Ints) -> Ints:
    if isinstance(site, Grid) and site.metric == Metric.AISLE:
        return walkways(site).served()
    if not isinstance(site, Grid) or site.floors == 1 or not len(site.free):
        return site.free
    floors = site.positions(site.free)[0]
    _, firsts, floor_of = np.unique(floors, return_index=True, return_inverse=True)
    joined = np.isfinite(location_distances(site, site.free[firsts], site.free[firsts]))
    # The floors that hold the most pins, and of those the ones with the most room.
    worth = np.bincount(floor_of, 1.0 + site.size * np.isin(site.free, pinned))
    return site.free[joined[(joined @ worth).argmax()][floor_of]]
