"""A recognised table, and what the user can correct about it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from qaplayout.files.kinds import ROLES, Role, TableKind
from qaplayout.files.sheet import CellRange, Sheet, cell_address
from qaplayout.files.tables import contents
from qaplayout.files.tables.contents import Content, Position
from qaplayout.model.errors import InputError
from qaplayout.model.text import counted

__all__ = ["ROLES", "CellError", "Corrections", "Role", "Table", "TableKind", "blaming"]


class CellError(InputError):
    def __init__(self, sheet: Sheet, position: Position, problem: str, subject: str = "") -> None:
        about = f" ({subject})" if subject else ""
        super().__init__(f"{sheet.title}, cell {cell_address(*position)}{about}: {problem}")
        self.position = position


@contextmanager
def blaming(sheet: Sheet, position: Position) -> Iterator[None]:
    """Adds the file and the cell to what the model finds wrong with a value."""
    try:
        yield
    except CellError:
        raise
    except InputError as error:
        raise CellError(sheet, position, str(error)) from None


@dataclass(frozen=True)
class Corrections:
    """None leaves a matter to be recognised."""

    kind: TableKind | None = None
    area: CellRange | None = None
    roles: Mapping[int, Role] | None = None
    """By the sheet's column. Columns that it leaves out are not read."""
    decimal: str | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """With an `error`, it holds as much as was recognised until then, and no content."""

    sheet: Sheet
    kind: TableKind | None = None
    area: CellRange | None = None
    roles: Mapping[int, Role] = field(default_factory=dict)
    decimal: str = "."
    content: Content | None = None
    warnings: tuple[str, ...] = ()
    error: str = ""
    error_cell: Position | None = None

    @property
    def names(self) -> list[str]:
        return [entry.text for entry in self.content.names] if self.content else []

    @property
    def facility_count(self) -> int:
        return len(self.names)

    @property
    def flow_count(self) -> int:
        if not isinstance(self.content, contents.FlowContent):
            return 0
        return int(np.count_nonzero(self.content.flows.one_way)) + len(self.content.flows.relationships)

    @property
    def summary(self) -> str:
        facilities = counted(self.facility_count, "facility", "facilities")
        match self.content:
            case contents.FlowContent(flows=flows) if self.kind == TableKind.RELATIONSHIPS:
                return f"{facilities}, {counted(len(flows.relationships), 'relationship')}"
            case contents.FlowContent(flows=flows):
                routings = f"{counted(len(flows.routings), 'routing')}, " if flows.routings else ""
                return f"{facilities}, {routings}{counted(self.flow_count, 'flow')}"
            case contents.PointsContent(points=points):
                return counted(points.size, "location")
            case contents.PlanContent(floors=floors):
                return f"{counted(len(floors), 'floor')}, {facilities} placed"
            case contents.RulesContent(rules=rules):
                return counted(len(rules), "rule")
            case contents.SettingsContent(values=values):
                return counted(len(values), "setting")
        return facilities if self.content else ""
