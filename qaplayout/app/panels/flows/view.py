"""One of the ways to look at the flows."""

from PySide6.QtWidgets import QWidget

from qaplayout.app.document import Document
from qaplayout.app.panels.panel import OrHint, Panel, column
from qaplayout.app.panels.sheets.table import Table

MOST_SELECTED = 1_000
"""More arrows than this say nothing on a plan."""

NO_FACILITIES = (
    "Paste a from-to chart, a list of flows or routings from your spreadsheet,\n"
    "or add two facilities and type their flows here."
)


class FlowView(Panel):
    def __init__(self, document: Document, name: str, table: Table) -> None:
        super().__init__(document, name)
        self.table = table
        self.body = OrHint(table)
        self.tools = QWidget()
        """Shown beside the buttons that switch between the views."""
        column(self.body, parent=self)
