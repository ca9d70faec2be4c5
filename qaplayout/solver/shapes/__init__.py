"""Layouts of departments that take several cells each."""

from qaplayout.solver.shapes.blocks import resolve_shape_blocks, suggest_shape_block
from qaplayout.solver.shapes.curve import shape_move_curve
from qaplayout.solver.shapes.solve import compile_kernels, solve_shapes

__all__ = [
    "compile_kernels",
    "resolve_shape_blocks",
    "shape_move_curve",
    "solve_shapes",
    "suggest_shape_block",
]
