"""Holds the four views of the flows, under one row of switches and tools."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QButtonGroup, QStackedWidget, QToolButton

from qaplayout.app.document import Document
from qaplayout.app.panels.flows.chart import ChartView
from qaplayout.app.panels.flows.flow_list import FlowListView
from qaplayout.app.panels.flows.relationships import RelationshipsView
from qaplayout.app.panels.flows.routings import RoutingsView
from qaplayout.app.panels.panel import Panel, column, named, row, shrinking


class FlowsPanel(Panel):
    import_requested = Signal()
    """A whole table was pasted, which the import dialog should read."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, "Flows")
        self.matrix, self.list = ChartView(document), FlowListView(document)
        self.routings, self.relationships = RoutingsView(document), RelationshipsView(document)
        self._views = {
            "Matrix": self.matrix,
            "List": self.list,
            "Routings": self.routings,
            "Relationships": self.relationships,
        }
        self._pages, self._tools = QStackedWidget(), QStackedWidget()
        self.switches = QButtonGroup(self)
        for index, (title, view) in enumerate(self._views.items()):
            switch = named(QToolButton(), title)
            switch.setCheckable(True)
            self.switches.addButton(switch, index)
            self._pages.addWidget(view)
            self._tools.addWidget(view.tools)
            view.table.sheet.import_requested.connect(self.import_requested)
        top = row(*self.switches.buttons(), " ", (shrinking(self._tools), 1))
        column(top, (self._pages, 1), parent=self, margin=3)
        self.switches.idToggled.connect(self._show_view)
        document.opened.connect(self._start_afresh)
        self._start_afresh()

    def _show_view(self) -> None:
        self._pages.setCurrentIndex(self.switches.checkedId())
        self._tools.setCurrentIndex(self.switches.checkedId())

    def focusInEvent(self, event: QFocusEvent) -> None:
        index = self.switches.checkedId()
        table = list(self._views.values())[index].table
        (table if table.isVisible() else self.switches.buttons()[index]).setFocus()

    def _start_afresh(self) -> None:
        """Opens on the view in which the project's flows were given."""
        flows = self.document.project.problem.flows
        only_letters = flows.relationships and not flows.chart.any()
        given = self.routings if flows.routings else self.relationships if only_letters else self.matrix
        self.switches.button(self._pages.indexOf(given)).setChecked(True)
        self.list.search.clear()
        for view in self._views.values():
            view.table.scrollToTop()
            view.table.horizontalScrollBar().setValue(0)

    def refresh(self) -> None:
        flows = self.document.project.problem.flows
        counts = 0, 0, len(flows.routings), len(flows.relationships)
        for switch, title, count in zip(self.switches.buttons(), self._views, counts, strict=True):
            switch.setText(f"{title} ({count:,})" if count else title)
