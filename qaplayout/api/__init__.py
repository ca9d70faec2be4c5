"""The Python API, which `qaplayout` itself hands out: read, solve, evaluate, export."""

import warnings
from pathlib import Path

from qaplayout.api.reading import from_matrix, read
from qaplayout.api.result import Result
from qaplayout.api.solving import evaluate, solve
from qaplayout.model.errors import InputError
from qaplayout.model.project import Project
from qaplayout.reports.export import export as export_project

__all__ = ["InputError", "Project", "Result", "evaluate", "export", "from_matrix", "read", "solve"]


def export(source: Result | Project, path: Path | str, *, paper: str = "A4") -> None:
    """Writes a .pdf, .xlsx, .dxf, .svg, .png, .csv, .sln or .qapl file, whole or not at all."""
    project = source.project if isinstance(source, Result) else source
    for warning in export_project(project, path, paper=paper):
        warnings.warn(warning, stacklevel=2)
