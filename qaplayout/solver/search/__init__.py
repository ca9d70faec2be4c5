"""The search for facilities of one cell: the best layout, one that keeps the rules, the best few moves."""

from qaplayout.solver.search.compiling import compile_kernels
from qaplayout.solver.search.feasibility import Feasibility, find_feasible
from qaplayout.solver.search.move_curve import best_by_moves
from qaplayout.solver.search.schedule import SearchResult, search

__all__ = ["Feasibility", "SearchResult", "best_by_moves", "compile_kernels", "find_feasible", "search"]
