"""Today's layout and the alternatives that the user keeps, with what each costs and saves."""

from dataclasses import replace

from qaplayout.app.controls import button, icon_button
from qaplayout.app.document import Document
from qaplayout.app.panels.comparison import Comparison
from qaplayout.app.panels.panel import Panel, column, row
from qaplayout.app.panels.scenario_edits import (
    Candidate,
    candidates,
    keep_scenario,
    mark_as_today,
    rename_scenario,
    saving_text,
)
from qaplayout.app.panels.sheets.model import RIGHT, Cell
from qaplayout.app.panels.sheets.records import Column, Records, RecordTable, figure, row_by_row
from qaplayout.app.plan_picture import PlanPicture
from qaplayout.app.theme import current_ink
from qaplayout.drawing.plan import PlanStyle
from qaplayout.model.project import Project
from qaplayout.model.text import counted, listed


class ScenariosPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Scenarios")
        self._candidates: list[Candidate] = []
        self._today: Candidate | None = None
        self._records = Records(document, "the scenario's name", self._columns(), self._remove)
        self.table = RecordTable(self._records, "Scenarios")
        self.table.act_as_list(self._open)
        self.table.setEditTriggers(RecordTable.EditTrigger.NoEditTriggers)
        self.picture = PlanPicture()
        self.mark = button("Mark as today's", self._mark, "Savings and moves are counted from today's layout")
        self.keep = button("Keep as scenario", self._keep, "Keep the layout on the plan under a name")
        self.open = button("Open", self._open, "Put the selected layout on the plan (Enter)")
        self.compare = button("Compare…", self._compare, "See two layouts side by side")
        self.rename = button("Rename", self._rename, "Rename the selected scenario (F2)")
        self.delete = icon_button(
            "delete", "Delete the scenario, or forget today's layout (Del)", self.table.delete
        )
        top = row(self.mark, self.keep, None, self.open, self.compare, self.rename, self.delete)
        row((column(top, (self.table, 1)), 5), (self.picture, 2), parent=self, margin=3)
        self.table.add_command("Open", self._open)
        self.table.add_command("Compare…", self._compare)
        self.table.doubleClicked.connect(self._open)
        self.table.picked.connect(self._show_choice)

    def _columns(self) -> list[Column]:
        def rename(project: Project, row: int, text: str) -> Project:
            return rename_scenario(project, self._candidates[row].scenario or 0, text)

        return [
            Column(
                "Layout",
                self._name,
                row_by_row(rename),
                applies=lambda row: self._candidates[row].scenario is not None,
                width=22,
            ),
            Column("Cost", lambda row: figure(self._candidates[row].cost), width=12, numeric=True),
            Column("Saving on today", self._saving, width=19, numeric=True),
            Column("Moved", self._moved, width=7, numeric=True),
            Column("", self._note),
        ]

    def _name(self, row: int) -> Cell:
        each = self._candidates[row]
        return Cell(each.name, bold=each.scenario is None, tip=each.name)

    def _saving(self, row: int) -> Cell:
        each, today, ink = self._candidates[row], self._today, current_ink()
        if today is None:
            return Cell("" if row else "mark today's first", "", RIGHT, ink.muted)
        if each is today or (saving := each.saving_on(today)) is None:
            return Cell()
        colour = ink.good if saving > 0 else ink.bad if saving < 0 else ""
        return Cell(saving_text(today.cost, saving), align=RIGHT, colour=colour)

    def _moved(self, row: int) -> Cell:
        each, today = self._candidates[row], self._today
        if today is None or each is today:
            return Cell()
        moved = each.layout.moved_from(today.layout)
        return figure(len(moved))._replace(
            tip=listed([each.problem.names[facility] for facility in moved], 12)
        )

    def _note(self, row: int) -> Cell:
        each, ink = self._candidates[row], current_ink()
        if missing := each.problem.size - len(each.layout.placed):
            return Cell(f"{missing:,} not placed", colour=ink.muted)
        if each.faults:
            return Cell(
                counted(len(each.faults), "fault"),
                colour=ink.bad,
                icons=("warning",),
                tip="\n".join(each.faults[:8]),
            )
        return Cell(
            "on the plan" if row and each.layout == self._candidates[0].layout else "", colour=ink.muted
        )

    def refresh(self) -> None:
        project = self.document.project
        self._candidates = candidates(project)
        self._today = None if project.today is None else self._candidates[1]
        self._records.show_rows(len(self._candidates))
        self.mark.setEnabled(bool(project.layout.placed) and project.layout != project.today)
        self.keep.setEnabled(bool(project.layout.placed))
        self.compare.setEnabled(len(self._candidates) > 1)
        self._show_choice()

    def _chosen(self) -> list[int]:
        return [row for row in self.table.selected_rows() if row < len(self._candidates)]

    def _first_chosen(self) -> Candidate:
        return self._candidates[min(self._chosen(), default=0)]

    def _show_choice(self) -> None:
        project, first = self.document.project, self._first_chosen()
        self.open.setText("Back to today's" if first is self._today else "Open")
        self.open.setEnabled(first.layout != project.layout)
        self.rename.setEnabled(first.scenario is not None)
        self.delete.setEnabled(any(self._chosen()))
        moved = () if project.today is None else first.layout.moved_from(project.today)
        style = PlanStyle(arrows=0, headers=False, rules=False, backdrop=False, marked=moved)
        self.picture.show_plan(project, first.layout, style)

    def _mark(self) -> None:
        mark_as_today(self.document)
        self.table.select_rows([1])

    def _keep(self) -> None:
        if self.document.edit("Keep scenario", lambda project: keep_scenario(project, project.layout)):
            self.table.select_rows([len(self._candidates) - 1])
            self._rename()

    def _rename(self) -> None:
        self.table.setFocus()
        self.table.edit_current()

    def _open(self) -> None:
        chosen = self._first_chosen()
        action = "Go back to today's layout" if chosen is self._today else f"Open {chosen.name}"
        self.document.commit(action, replace(self.document.project, layout=chosen.layout))

    def _remove(self, rows: list[int]) -> None:
        project, gone = self.document.project, [self._candidates[row] for row in rows if row]
        indices = {each.scenario for each in gone}
        kept = tuple(each for index, each in enumerate(project.scenarios) if index not in indices)
        today = None if None in indices else project.today
        self.document.commit(
            f"Delete {listed([each.name for each in gone], 3)}", replace(project, scenarios=kept, today=today)
        )

    def _compare(self) -> None:
        """The two that are selected. A missing one is the plan's, or else the first that differs."""
        if len(self._candidates) < 2:
            return
        first, second = [0, 0, *self._chosen()[:2]][-2:]
        layouts = [each.layout for each in self._candidates]
        if layouts[first] == layouts[second]:
            other = next(
                (row for row, layout in enumerate(layouts) if layout != layouts[first]), 1 - bool(first)
            )
            first, second = other, first
        # The plan's layout is the newest, so it stands on the right.
        Comparison(self.document, *((first, second) if first else (second, first)), self).open()
