"""Writes a project's layout in the format that a file's suffix names."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from qaplayout.files.atomic import write_atomically
from qaplayout.model.errors import InputError
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.text import listed
from qaplayout.reports.findings import Findings

PAPERS = ("A4", "Letter")

# Each format imports its library when it is asked for: most are slow to load, and some load Qt.


def _pdf(project: Project, paper: str) -> bytes:
    from qaplayout.reports.pdf import pdf_bytes

    return pdf_bytes(Findings(project), paper)


def _xlsx(project: Project, paper: str) -> bytes:
    from qaplayout.reports.workbook import workbook_bytes

    return workbook_bytes(Findings(project), paper)


def _dxf(project: Project, paper: str) -> bytes:
    from qaplayout.reports.dxf import dxf_bytes

    return dxf_bytes(Findings(project))


def _svg(project: Project, paper: str) -> bytes:
    from qaplayout.reports.pictures import svg_bytes

    return svg_bytes(Findings(project))


def _png(project: Project, paper: str) -> bytes:
    from qaplayout.reports.pictures import png_bytes

    return png_bytes(Findings(project))


def _csv(project: Project, paper: str) -> bytes:
    from qaplayout.files.delimited import csv_bytes
    from qaplayout.files.problem_sheets import layout_rows

    return csv_bytes(layout_rows(project.problem, project.layout))


def _sln(project: Project, paper: str) -> bytes:
    from qaplayout.files.qaplib import sln_text

    return sln_text(project.problem, project.layout).encode("ascii")


def _qapl(project: Project, paper: str) -> bytes:
    from qaplayout.files.project_file import encode

    return encode(project)


@dataclass(frozen=True)
class _Format:
    title: str
    content: Callable[[Project, str], bytes]
    uses_qt: bool = False
    uses_fonts: bool = False
    """Its letters are drawn here, and not by the program that opens it."""


_FORMATS = {
    ".pdf": _Format("PDF report", _pdf, uses_qt=True, uses_fonts=True),
    ".xlsx": _Format("Excel workbook", _xlsx),
    ".dxf": _Format("DXF drawing", _dxf, uses_qt=True),
    ".svg": _Format("SVG picture", _svg, uses_qt=True),
    ".png": _Format("PNG picture", _png, uses_qt=True, uses_fonts=True),
    ".csv": _Format("CSV layout", _csv),
    ".sln": _Format("QAPLIB solution", _sln),
    ".qapl": _Format("qaplayout project", _qapl),
}
FORMATS = {suffix: form.title for suffix, form in _FORMATS.items()}


def export(project: Project, path: Path | str, *, paper: str = "A4") -> list[str]:
    """Returns warnings. The file is made in memory first, so a failure leaves no half file."""
    path = Path(path)
    check_target(path, project.problem)
    write_atomically(path, _format(path).content(project, paper_name(paper)))
    return _font_warnings(project, path) if _format(path).uses_fonts else []


def _font_warnings(project: Project, path: Path) -> list[str]:
    from qaplayout.reports.lettering import unwritable

    if not (texts := unwritable(Findings(project).users_texts)):
        return []
    return [f"{path.name} shows boxes for letters of {listed(texts)}. Install a font that has them."]


def check_target(path: Path, problem: Problem) -> None:
    """Raises for whatever can be known to fail before there is a layout to write."""
    _format(path)
    if cause := _obstacle(path):
        raise InputError(f"{path} cannot be written: {cause}.")
    if path.suffix.lower() == ".sln" and max(problem.cell_counts, default=1) > 1:
        raise InputError(
            f"{path} cannot be written: a .sln file gives each facility just one cell. Use .csv."
        )


def uses_qt(path: Path) -> bool:
    return _format(path).uses_qt


def paper_name(paper: str) -> str:
    if paper.capitalize() not in PAPERS:
        raise InputError(f"The paper is A4 or Letter, not “{paper}”.")
    return paper.capitalize()


def _format(path: Path) -> _Format:
    if path.suffix.lower() not in _FORMATS:
        known = listed(list(_FORMATS), most=len(_FORMATS))
        raise InputError(f"{path} cannot be written: the suffixes to choose from are {known}.")
    return _FORMATS[path.suffix.lower()]


def _obstacle(path: Path) -> str:
    try:
        if path.is_dir():
            return "it is a folder"
        if not path.parent.is_dir():
            return f"the folder {path.parent} does not exist"
        needed = [path.resolve().parent, path] if path.exists() else [path.parent]
    except OSError as error:
        return (error.strerror or str(error)).lower()
    return "" if all(os.access(each, os.W_OK) for each in needed) else "it is write-protected"
