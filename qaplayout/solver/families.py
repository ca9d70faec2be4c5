"""The block families as cells of the site, for the user to pick from. Needs no compiled code."""

from collections.abc import Iterable

import numpy as np

from qaplayout.model.distance import facility_distances
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Cells
from qaplayout.model.project import Project
from qaplayout.solver.heuristic.blocks import (
    BUSIEST,
    FAMILIES,
    NEIGHBOURHOODS,
    busiest_groups,
    nearest_groups,
)
from qaplayout.solver.pins import has_shapes
from qaplayout.solver.translation import translate

_DEPARTMENTS_IN_A_BLOCK = 5


def block_families(project: Project) -> dict[str, list[Cells]]:
    """By title. Blocks that hold no facility are left out, and so are families that have none left."""
    families = _of_departments(project) if has_shapes(project) else _of_locations(project)
    standing = project.layout.occupants.keys()
    useful = {
        title: [block for block in dict.fromkeys(blocks) if len(block) > 1 and not standing.isdisjoint(block)]
        for title, blocks in families.items()
    }
    return {title: blocks for title, blocks in useful.items() if blocks}


def _of_locations(project: Project) -> dict[str, list[Cells]]:
    try:
        translation = translate(project)
    except InputError:
        # A site that is still being drawn has no blocks yet.
        return {}
    assignment = translation.assignment(project.layout)
    if not (assignment >= 0).any():
        return {}
    places = {
        title: [block.locations(assignment) for block in family(translation.qap)]
        for title, family in FAMILIES.items()
    }
    return {
        title: [translation.cells(block[block >= 0]) for block in blocks] for title, blocks in places.items()
    }


def _of_departments(project: Project) -> dict[str, list[Cells]]:
    """Where departments have many cells, a block is the joint space of a few of them."""
    problem, layout = project.problem, project.layout
    movable = np.array(
        [facility for facility in layout.placed if facility not in problem.pinned], dtype=np.int64
    )
    if len(movable) < 2:
        return {}

    def space(group: Iterable[int]) -> Cells:
        return tuple(sorted(cell for member in group for cell in layout.cells[movable[member]]))

    among = np.ix_(movable, movable)
    groups = {
        NEIGHBOURHOODS: nearest_groups(
            facility_distances(problem.site, layout)[among], _DEPARTMENTS_IN_A_BLOCK
        ),
        BUSIEST: busiest_groups(problem.flows.weights[among], _DEPARTMENTS_IN_A_BLOCK),
    }
    return {title: [space(group) for group in members] for title, members in groups.items()}
