"""Reads a whole problem from the files that the user names."""

from dataclasses import replace
from pathlib import Path

from qaplayout.files.options import Reading, ReadOptions
from qaplayout.files.qaplib import parse_dat, parse_sln
from qaplayout.model.project import Project

__all__ = ["ReadOptions", "Reading", "read_project"]


def read_project(path: Path, options: ReadOptions = ReadOptions()) -> Reading:
    path = Path(path)
    problem = parse_dat(path.read_text(), path.name)
    if options.between:
        problem = replace(problem, flows=problem.flows.counted_once(problem.names))
    project = Project.of(problem, path.stem)
    if options.layout is None:
        return Reading(project)
    layout, warnings = parse_sln(options.layout.read_text(), options.layout.name, problem)
    return Reading(replace(project, layout=layout, today=layout), tuple(warnings))
