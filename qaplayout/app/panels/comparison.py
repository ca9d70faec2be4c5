"""Two layouts side by side, with their costs and what moved."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QHeaderView, QPushButton, QWidget

from qaplayout.app.controls import label
from qaplayout.app.document import Document
from qaplayout.app.panels.economics import worth_text
from qaplayout.app.panels.move_table import MoveTable
from qaplayout.app.panels.panel import column, named, row
from qaplayout.app.panels.scenario_edits import Candidate, candidates, saving_text
from qaplayout.app.plan_picture import PlanPicture
from qaplayout.drawing.plan import PlanStyle
from qaplayout.model.economics import Economics
from qaplayout.model.moves import Move
from qaplayout.model.text import counted, number


class _Side(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.choice = named(QComboBox(), name)
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.cost, self.picture = label(role="figure"), PlanPicture()
        self.picture.setMinimumSize(280, 200)
        self.open = named(QPushButton("Open"), f"Open the {name.lower()}", "Put this layout on the plan")
        self.open.setAutoDefault(False)
        column(row((self.choice, 1), self.open), row("Cost", self.cost, None), (self.picture, 1), parent=self)


class Comparison(QDialog):
    def __init__(self, document: Document, first: int, second: int, parent: QWidget) -> None:
        """`first` and `second` are places in the project's `candidates`."""
        super().__init__(parent)
        named(self, "Comparison").setWindowTitle("Compare layouts")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._project = document, document.project
        self._candidates = candidates(self._project)
        self.sides = _Side("Left layout"), _Side("Right layout")
        self.verdict, self.table = label(role="heading", wrap=True), MoveTable(document)
        self.table.setColumnHidden(0, True)
        self.table.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Interactive)
        for place in (1, 2, 3):
            self.table.setColumnWidth(place, 220)
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        plans = row((self.sides[0], 1), "  ", (self.sides[1], 1))
        column((plans, 7), self.verdict, (self.table, 2), close, parent=self, margin=12).setSpacing(8)
        for side, index in zip(self.sides, (first, second), strict=True):
            side.choice.addItems([each.name for each in self._candidates])
            side.choice.setCurrentIndex(index)
            side.choice.currentIndexChanged.connect(self._show)
            side.open.clicked.connect(lambda checked=False, side=side: self._open(side))
        document.changed.connect(self.reject)
        self.resize((parent.window().size() * 0.88).expandedTo(self.minimumSizeHint()))
        self._show()

    def _shown(self, side: _Side) -> Candidate:
        return self._candidates[side.choice.currentIndex()]

    def _show(self) -> None:
        left, right = map(self._shown, self.sides)
        places = enumerate(zip(left.layout.cells, right.layout.cells, strict=True))
        moves = [Move(facility, old, new) for facility, (old, new) in places if old != new]
        style = PlanStyle(arrows=12, marked=[move.facility for move in moves])
        for side, each in zip(self.sides, (left, right), strict=True):
            side.picture.show_plan(self._project, each.layout, style)
            side.cost.setText(number(each.cost))
            side.open.setEnabled(each.layout != self._project.layout)
        self.table.show_moves(self._project.problem, moves)
        self.verdict.setText(_verdict(left, right, len(moves), self._project.economics))

    def _open(self, side: _Side) -> None:
        chosen = self._shown(side)
        self._document.commit(f"Open {chosen.name}", replace(self._document.project, layout=chosen.layout))


def _verdict(left: Candidate, right: Candidate, moved: int, economics: Economics) -> str:
    if not moved:
        return "Every facility has the same place in both."
    differing = f"{counted(moved, 'facility has', 'facilities have')} another place, outlined above."
    if (saving := right.saving_on(left)) is None:
        return f"The costs cannot be compared, as some facilities are not placed in both. {differing}"
    if not saving:
        return f"Both cost the same. {differing}"
    better, worse = (right, left) if saving > 0 else (left, right)
    worth = worth_text(economics, abs(saving))
    saves = saving_text(worse.cost, abs(saving)) + (f", or {worth}," if worth else "")
    return f"“{better.name}” saves {saves} against “{worse.name}”. {differing}"
