"""What the user says about a problem, beside or against what its file holds."""

from dataclasses import dataclass
from pathlib import Path

from qaplayout.model.project import Project
from qaplayout.model.site import Metric

NO_SITE = "No site was given"
"""How the one warning begins that leaves no doubt about what a table says."""


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a matter to the file, or to the default."""

    grid: tuple[int, int] | None = None
    """Rows and columns."""
    plan: Path | None = None
    distances: Path | None = None
    cell_size: float | None = None
    metric: Metric | None = None
    floor_distance: float | None = None
    unit: str | None = None
    facilities: Path | None = None
    rules: Path | None = None
    between: bool | None = None
    layout: Path | None = None
    sheet: str | None = None
    """The sheet of the workbook that holds the flows."""
    decimal: str | None = None
    """The decimal mark, "." or ","."""
    encoding: str | None = None
    """The code page of text files that do not mark their own."""


@dataclass(frozen=True)
class Reading:
    project: Project
    warnings: tuple[str, ...] = ()
    """What was assumed, or left out."""
