"""An import in the making: the sheets, what each is taken to be, and the project that they would give."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from qaplayout.files.assembly import merged, new_project
from qaplayout.files.kinds import Role
from qaplayout.files.options import Reading, ReadOptions
from qaplayout.files.sheet import CellRange, Sheet
from qaplayout.files.tables.recognise import recognise
from qaplayout.files.tables.sections import separated
from qaplayout.files.tables.table import Corrections, Table
from qaplayout.files.tables.workbook import recognise_all
from qaplayout.model.checks import shortage
from qaplayout.model.errors import InputError
from qaplayout.model.project import Project


@dataclass
class Page:
    """One sheet, with what the user has said about it."""

    sheet: Sheet
    known: Sequence[str]
    used: bool
    recognised: Table | None = None
    corrections: Corrections = field(default_factory=Corrections)

    @property
    def table(self) -> Table:
        if self.recognised is None:
            table, roles = recognise(self.sheet, self.corrections, self.known), self.corrections.roles
            # Roles that are not yet complete are refused, and must stay in sight all the same.
            self.recognised = table if roles is None else replace(table, roles=roles)
        return self.recognised

    def correct(self, **changes: Any) -> None:
        """A sheet that the user troubles to correct is one that they want."""
        self.corrections, self.recognised, self.used = replace(self.corrections, **changes), None, True

    def set_area(self, area: CellRange | None) -> None:
        """Columns that the user has named keep their roles, as long as they are all within it."""
        roles = self.corrections.roles
        within = area is not None and all(area.left <= column <= area.right for column in roles or ())
        self.correct(area=area, roles=roles if within else None)

    def set_role(self, column: int, role: Role | None) -> None:
        """Only a route can stand in several columns: another role is taken from the column that had it."""
        kept = {
            other: has
            for other, has in self.table.roles.items()
            if other != column and (has != role or role == Role.ROUTE)
        }
        self.correct(kind=self.table.kind, roles=kept if role is None else kept | {column: role})


class Draft:
    def __init__(self, sheets: Sequence[Sheet], project: Project | None) -> None:
        self.project = project
        known = [] if project is None else list(project.problem.names)
        sheets = separated(sheets)
        tables, self._skipped = recognise_all(sheets, known)
        pages = {}
        for table in tables:
            pages[table.sheet] = Page(table.sheet, tuple(known), True, table)
            known += table.names
        pages |= {sheet: Page(sheet, known, False) for sheet in sheets if sheet not in pages}
        self._in_reading_order = list(pages.values())
        self.pages = [pages[sheet] for sheet in sheets if sheet in pages]
        self._used_at_first = [page.used for page in self.pages]
        self.between = False

    def reading(self, updating: bool) -> Reading:
        """The open project updated, or a new one. Raises an InputError where the tables give none."""
        tables = [page.table for page in self._in_reading_order if page.used]
        if not tables:
            raise InputError("Tick the sheets to import.")
        options = ReadOptions(between=self.between or None)
        reading = (
            merged(self.project, tables, options)
            if updating and self.project
            else new_project(tables, options)
        )
        skipped = self._skipped if self._used_at_first == [page.used for page in self.pages] else ()
        notes = [*skipped, *reading.warnings, shortage(reading.project.problem)]
        return Reading(reading.project, tuple(filter(None, dict.fromkeys(notes))))

    def suits_project(self) -> bool:
        """Whether the tables look meant for the open project: they share its names, or hold no flows."""
        if self.project is None:
            return False
        try:
            alone = self.reading(updating=False).project.problem
        except InputError:
            return True
        present = self.project.problem
        shared = sum(present.find(name) is not None for name in alone.names)
        return not alone.flows.weights.any() or 2 * shared >= min(present.size, alone.size)
