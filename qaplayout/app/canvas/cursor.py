"""The keyboard's place on the plan."""

import numpy as np

from qaplayout.model.site import Grid, Site


def stepped(site: Site, location: int, right: int, down: int) -> int:
    """The next location in a direction. Going past a floor's side leads to the floor beside it."""
    if isinstance(site, Grid):
        floor, row, column = site.position(location)
        floor, column = divmod(
            min(max(floor * site.columns + column + right, 0), site.floors * site.columns - 1), site.columns
        )
        return site.location(floor, min(max(row + down, 0), site.rows - 1), column)
    offsets = site.coordinates - site.coordinates[location]
    ahead, aside = offsets @ (right, down), np.abs(offsets @ (down, right))
    effort = np.where(ahead > 0, ahead + 2 * aside, np.inf)
    return int(effort.argmin()) if np.isfinite(effort).any() else location


def on_next_floor(site: Site, location: int, way: int) -> int:
    if not isinstance(site, Grid):
        return location
    return (location + way * site.rows * site.columns) % site.size
