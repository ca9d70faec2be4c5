"""The open project, its undo history and what is selected in it. Every panel follows this one object."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from qaplayout.model.arrays import Floats
from qaplayout.model.checks import Violation, violations
from qaplayout.model.cost import Ledger, aisle_traffic, layout_cost, ledger
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Cells
from qaplayout.model.project import Project

_UNDO_STEPS = 500
_UNDO_BYTES = 800_000_000


@dataclass(frozen=True)
class Selection:
    facilities: tuple[int, ...] = ()
    cells: Cells = ()
    """A block of locations."""
    flows: tuple[tuple[int, int], ...] = ()
    """Pairs of source and target."""
    routing: int | None = None


class Figures:
    """What is worked out from one state of the project, once, when first asked for."""

    def __init__(self, project: Project) -> None:
        self._project = project

    @cached_property
    def cost(self) -> float:
        return layout_cost(self._project.problem, self._project.layout)

    @cached_property
    def today_cost(self) -> float | None:
        today = self._project.today
        return None if today is None else layout_cost(self._project.problem, today)

    @cached_property
    def ledger(self) -> Ledger:
        return ledger(self._project.problem, self._project.layout)

    @cached_property
    def traffic(self) -> Floats:
        return aisle_traffic(self._project.problem, self._project.layout)

    @cached_property
    def violations(self) -> list[Violation]:
        return violations(self._project.problem, self._project.layout)


class Document(QObject):
    changed = Signal(object)
    """The project changed. Carries the one before, whose unchanged parts are the very same objects."""
    opened = Signal()
    """Another project took this one's place. Follows `changed`."""
    saved = Signal()
    selection_changed = Signal()
    message = Signal(str)
    """Something to tell the user, such as why an edit was refused."""

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        self.figures = Figures(project)
        self.selection = Selection()
        self.path: Path | None = None
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(_UNDO_STEPS)

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    def open(self, project: Project, path: Path | None = None) -> None:
        self.undo_stack.clear()
        # An edit of the flows keeps a few copies of the chart alive, which adds up in a large one.
        affordable = _UNDO_BYTES // (3 * project.problem.flows.chart.nbytes + 1)
        self.undo_stack.setUndoLimit(min(_UNDO_STEPS, affordable))
        self.path = path
        self.select(Selection())
        self.show(project)
        self.opened.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.undo_stack.setClean()
        self.saved.emit()

    def commit(self, label: str, project: Project) -> None:
        """Makes `project` the present one, as one step that can be undone."""
        if project != self.project:
            self.undo_stack.push(_Change(self, label, project))

    def edit(self, label: str, change: Callable[[Project], Project]) -> bool:
        """Commits a change, or tells the user why it is refused."""
        try:
            changed = change(self.project)
        except InputError as error:
            self.message.emit(str(error))
            return False
        self.commit(label, changed)
        return True

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def show(self, project: Project) -> None:
        """Changes the project without a step in the history: for undo and redo themselves."""
        before, self.project = self.project, project
        self.figures = Figures(project)
        selected, self.selection = self.selection, _still_valid(self.selection, before, project)
        self.changed.emit(before)
        if selected != self.selection:
            self.selection_changed.emit()


def _still_valid(selection: Selection, before: Project, after: Project) -> Selection:
    old, new = before.problem, after.problem
    if old.size != new.size:
        selection = Selection(cells=selection.cells)
    if old.site.size != new.site.size:
        selection = replace(selection, cells=())
    if len(old.flows.routings) != len(new.flows.routings):
        selection = replace(selection, routing=None)
    return selection


class _Change(QUndoCommand):
    def __init__(self, document: Document, label: str, after: Project) -> None:
        super().__init__(label.replace("&", "&&").replace("\n", " "))
        self._document, self._before, self._after = document, document.project, after

    def redo(self) -> None:
        self._document.show(self._after)

    def undo(self) -> None:
        self._document.show(self._before)
