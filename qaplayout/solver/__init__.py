"""Finds layouts: a project in, a layout and the steps that led to it out.

The modules that need numba are imported on first use, so that the window and the command line start quickly.
"""

from collections.abc import Sequence

from qaplayout.model.layout import Cells
from qaplayout.model.project import Project
from qaplayout.model.run import MoveOption, Observer, Outcome
from qaplayout.solver.control import Control
from qaplayout.solver.families import block_families
from qaplayout.solver.kernels.cache import is_compiled
from qaplayout.solver.pins import has_shapes
from qaplayout.solver.warm_up import load_for, start_compiling, warm_up

__all__ = [
    "block_families",
    "is_compiled",
    "move_curve",
    "resolve_blocks",
    "solve",
    "start_compiling",
    "suggest_block",
    "warm_up",
]


def solve(project: Project, observer: Observer | None = None, *, keep_searching: bool = False) -> Outcome:
    """Finds a layout by the project's settings, never worse than its present one if that is valid.

    `keep_searching` skips the heuristic and searches on from the present layout, for longer.
    """
    control = _started(project, observer)
    if has_shapes(project):
        from qaplayout.solver.shapes import solve_shapes

        return solve_shapes(project, control, keep_searching=keep_searching)
    from qaplayout.solver.driver import optimise

    return optimise(project, control, keep_searching)


def resolve_blocks(project: Project, blocks: Sequence[Cells], observer: Observer | None = None) -> Outcome:
    """Re-solves these blocks of the layout in order, each followed by pairwise exchange."""
    from qaplayout.solver.manual import resolve

    control = _started(project, observer)
    if has_shapes(project):
        from qaplayout.solver.shapes import resolve_shape_blocks

        return resolve_shape_blocks(project, blocks, control)
    return resolve(project, blocks, control)


def suggest_block(project: Project, observer: Observer | None = None) -> Cells | None:
    """A block whose re-solve improves the layout, or None if the block families hold none."""
    control = _started(project, observer)
    if has_shapes(project):
        from qaplayout.solver.shapes import suggest_shape_block

        return suggest_shape_block(project, control)
    from qaplayout.solver.manual import suggest

    return suggest(project, control)


def move_curve(
    project: Project, observer: Observer | None = None, most: int | None = None
) -> list[MoveOption]:
    """The best layouts with at most 0, 1, 2… facilities moved from today's, where the rules allow one."""
    control = _started(project, observer)
    if has_shapes(project):
        from qaplayout.solver.shapes import shape_move_curve

        return shape_move_curve(project, control, most)
    from qaplayout.solver.relayout import best_moves

    return best_moves(project, control, most)


def _started(project: Project, observer: Observer | None) -> Control:
    """The clock starts once the code is loaded: neither a run's seconds nor its time limit count that."""
    load_for(project)
    return Control(project.settings, observer or Observer())
