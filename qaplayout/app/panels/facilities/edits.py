"""What the list and the details do to facilities."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from qaplayout.app.panels.typed import optional_number, tidy_name
from qaplayout.model.errors import InputError
from qaplayout.model.facility import Facility
from qaplayout.model.facility_edits import change_facility, set_pinned
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.text import name_key


def changed(project: Project, facilities: Collection[int], **values: Any) -> Project:
    for index in facilities:
        old = project.problem.facilities[index]
        if (new := replace(old, **values)) != old:
            project = change_facility(project, index, new)
    return project


def renamed(project: Project, facility: int, text: str) -> Project:
    if project.problem.find(text) not in (None, facility):
        raise InputError(f"There is already a facility named “{tidy_name(text)}”.")
    return changed(project, [facility], name=tidy_name(text))


def taken_off(project: Project, facilities: Collection[int]) -> Project:
    """Off the plan, and so no longer pinned to it."""
    if pinned := project.problem.pinned.intersection(facilities):
        project = set_pinned(project, pinned, False)
    return replace(project, layout=project.layout.with_moves(dict.fromkeys(facilities, ())))


def new_facilities(problem: Problem, block: Sequence[Sequence[str]]) -> list[Facility]:
    """The names of a row or a column that are not yet in use. A second column may hold the areas."""
    if len(block) == 1 and not (len(block[0]) == 2 and block[0][1].strip()[:1].isdigit()):
        block = [[text] for text in block[0]]
    found: dict[str, Facility] = {}
    for name, *rest in block:
        if name.strip() and problem.find(name) is None:
            try:
                area = optional_number(rest[0]) if rest else None
            except InputError as error:
                raise InputError(f"Nothing was added. The area of {tidy_name(name)}: {error}") from error
            found.setdefault(name_key(name), Facility(tidy_name(name), area))
    return list(found.values())
