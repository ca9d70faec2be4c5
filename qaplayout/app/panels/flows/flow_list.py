"""The flows as a sortable list, with the unit cost, distance and cost of each."""

from PySide6.QtCore import Qt

from qaplayout.app.document import Document, Selection
from qaplayout.app.panels.fields import AddBar, FacilityBox, text_box
from qaplayout.app.panels.flows.edits import with_flows
from qaplayout.app.panels.flows.listing import Listing, with_flow_added
from qaplayout.app.panels.flows.view import MOST_SELECTED, NO_FACILITIES, FlowView
from qaplayout.app.panels.panel import row
from qaplayout.app.panels.sheets.model import Cell
from qaplayout.app.panels.sheets.records import Column, Records, RecordTable, figure, name_cells
from qaplayout.app.panels.typed import facility_named, required_number
from qaplayout.app.theme import current_ink
from qaplayout.model.arrays import Floats
from qaplayout.model.cost import ledger
from qaplayout.model.errors import InputError
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.text import counted, number

_COST_COLUMN = 5


class FlowListView(FlowView):
    def __init__(self, document: Document) -> None:
        self._records = Records(document, "flows", self._columns(), self._remove)
        super().__init__(document, "Flow list", RecordTable(self._records, "Flow list"))
        nothing = Problem(document.project.problem.site, (), Flows.none(0))
        self._listing, self._name = Listing(nothing, ledger(nothing, Layout(()))), name_cells(nothing)
        self.search = text_box("Find flows", 130, "Find a facility")
        self.search.setClearButtonEnabled(True)
        self.source, self.target, self.amount = FacilityBox("From"), FacilityBox("To"), text_box("Flow", 70)
        adding = AddBar(
            "Add flow", self._add, self.source, (self.source, 2), (self.target, 2), (self.amount, 1)
        )
        row((self.search, 1), "  ", (adding, 4), parent=self.tools)
        header = self.table.horizontalHeader()
        header.setSectionsClickable(True)
        header.setSortIndicator(_COST_COLUMN, Qt.SortOrder.DescendingOrder)
        header.sortIndicatorChanged.connect(self._rearrange)
        self.search.textChanged.connect(self._rearrange)
        self.table.add_command("Sort by this column", self._sort_by_current, "Alt+Down")
        self.table.picked.connect(self._pass_on)

    def _columns(self) -> list[Column]:
        def typed(row: int) -> bool:
            return self._listing.typed(row)

        def end(title: str, side: int) -> Column:
            return Column(
                title,
                lambda row: self._name(self._listing.ends([row])[side].item()),
                lambda project, entries: self._listing.with_ends(side, project, entries),
                width=22,
                applies=typed,
                choices=lambda: self._listing.problem.names,
            )

        return [
            end("From", 0),
            end("To", 1),
            Column(
                "Flow",
                lambda row: figure(self._listing.ledger.amounts[self._listing.entries[row]], not typed(row)),
                lambda project, entries: self._listing.with_amounts(project, entries),
                width=11,
                numeric=True,
                applies=typed,
            ),
            Column(
                "Unit cost",
                lambda row: figure(self._listing.ledger.unit_costs[self._listing.entries[row]]),
                lambda project, entries: self._listing.with_unit_costs(project, entries),
                width=11,
                numeric=True,
                applies=lambda row: self._listing.priced(row),
            ),
            Column(
                "Distance", lambda row: self._measured(self._listing.ledger.distances, row), None, 11, True
            ),
            Column("Cost", lambda row: self._measured(self._listing.ledger.costs, row), None, 13, True),
            Column("Note", self._note),
        ]

    def _measured(self, values: Floats, row: int) -> Cell:
        entry = self._listing.entries[row]
        return figure(values[entry] if self._listing.ledger.placed[entry] else None)

    def _note(self, row: int) -> Cell:
        listing = self._listing
        entry, flows = listing.entries[row], listing.problem.flows
        pair = listing.ledger.sources[entry], listing.ledger.targets[entry]
        if not listing.priced(row):
            note = "relationship"
        elif not listing.typed(row):
            note = "from routings"
        elif listing.ledger.amounts[entry] != flows.chart[pair]:
            note = "partly routings"
        else:
            note = "both ways" if listing.ledger.mutual[entry] else ""
        return Cell(note if listing.ledger.placed[entry] else "not placed", colour=current_ink().muted)

    def refresh(self) -> None:
        problem, before = self.document.project.problem, self._listing
        listing = Listing(problem, self.document.figures.ledger)
        listing.keep_named(self.search.text())
        if self._records.editing:
            listing.order_like(before)
        else:
            column, descending = self._order()
            listing.sort(column, descending)
            self._records.marks = {column: " ↓" if descending else " ↑"}
        self._listing, self._name = listing, name_cells(problem)
        self._records.show_rows(len(listing))
        self.source.set_names(problem.names)
        self.target.set_names(problem.names)
        self.body.set_hint("" if len(listing) else self._why_empty())
        if not self._records.editing:
            self.follow_selection()

    def _why_empty(self) -> str:
        if len(self._listing.ledger):
            return f"No flow starts or ends at “{self.search.text().strip()}”."
        if self._listing.problem.size < 2:
            return NO_FACILITIES
        return "No flows yet. Choose two facilities above and type the trips between them, or paste a list."

    def _rearrange(self) -> None:
        with self.following():
            self.refresh()
        self.table.scrollToTop()

    def _order(self) -> tuple[int, bool]:
        """The column that sorts, and whether its largest come first."""
        header = self.table.horizontalHeader()
        return header.sortIndicatorSection(), header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder

    def _sort_by_current(self) -> None:
        column = max(0, self.table.currentIndex().column())
        order = (
            Qt.SortOrder.DescendingOrder if self._order() == (column, False) else Qt.SortOrder.AscendingOrder
        )
        self.table.horizontalHeader().setSortIndicator(column, order)

    def follow_selection(self) -> None:
        self.table.select_rows(self._listing.rows_of(self.document.selection.flows))

    def _pass_on(self) -> None:
        rows = [row for area in self.table.areas() for row in area.rows[:MOST_SELECTED]][:MOST_SELECTED]
        sources, targets = self._listing.ends([row for row in rows if row < len(self._listing)])
        self.select(Selection(flows=tuple(zip(sources.tolist(), targets.tolist(), strict=True))))

    def _remove(self, rows: list[int]) -> None:
        project = self._listing.without(self.document.project, rows)
        self.document.commit(f"Delete {counted(len(rows), 'flow')}", project)
        self.table.select_rows([min(rows[0], len(self._listing) - 1)] if len(self._listing) else [])

    def _add(self) -> None:
        project = self.document.project
        problem = project.problem
        source, target = (facility_named(problem, box.currentText()) for box in (self.source, self.target))
        if not (amount := required_number(self.amount.text(), "flow")):
            raise InputError("A flow of 0 adds nothing.")
        self.document.commit(
            "Add flow", with_flows(project, with_flow_added(problem.flows, source, target, amount))
        )
        if present := problem.flows.chart[source, target]:
            self.document.message.emit(
                f"The pair had a flow of {number(present)}, and now has {number(present + amount)}."
            )
        self.amount.clear()
        self.document.select(Selection(flows=((source, target),)))
