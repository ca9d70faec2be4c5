"""The editor: the plan with its strip and timeline, and the panels around it, wired together."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from qaplayout.app.canvas.keyboard import Keyboard
from qaplayout.app.canvas.mouse import Mouse
from qaplayout.app.canvas.plan_edits import PlanEdits
from qaplayout.app.canvas.view import Canvas
from qaplayout.app.controls import Scrolling, configured, label, show_problem
from qaplayout.app.document import Document
from qaplayout.app.panels.charts import ChartsPanel
from qaplayout.app.panels.facilities import FacilitiesPanel
from qaplayout.app.panels.flows import FlowsPanel
from qaplayout.app.panels.relayout import RelayoutPanel
from qaplayout.app.panels.rules import RulesPanel
from qaplayout.app.panels.scenarios import ScenariosPanel
from qaplayout.app.running.optimise_panel import OptimisePanel
from qaplayout.app.running.runner import Runner
from qaplayout.app.running.timeline import Timeline
from qaplayout.app.shell.docks import Area, Docks
from qaplayout.app.shell.notice import Notice
from qaplayout.app.site_panel import SitePanel
from qaplayout.app.strip import Strip


class Editor(QMainWindow):
    """A main window for the sake of its docks. It is one page of the real window."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.runner = Runner(document, self)
        self.canvas = Canvas(document, self.runner.playback)
        self.edits = PlanEdits(self.canvas)
        self.notice = Notice(self.canvas)
        self.strip, self.timeline = Strip(document, self.runner.playback), Timeline(self.runner)
        self.facilities, self.site = FacilitiesPanel(document), SitePanel(self.canvas)
        self.optimiser = OptimisePanel(self.runner)
        self.flows, self.rules, self.relayout = (
            FlowsPanel(document),
            RulesPanel(document),
            RelayoutPanel(document),
        )
        self.setCentralWidget(self._centre())
        below = {
            "Flows": self.flows,
            "Rules": self.rules,
            "Charts": ChartsPanel(document),
            "Scenarios": ScenariosPanel(document),
            "Moves": self.relayout,
        }
        self.docks = Docks(
            self,
            {
                Area.LeftDockWidgetArea: {"Facilities": self.facilities, "Site": Scrolling(self.site)},
                Area.RightDockWidgetArea: {"Optimise": Scrolling(self.optimiser)},
                Area.BottomDockWidgetArea: below,
            },
        )
        self._wire(document)

    def add_facility(self) -> None:
        self.docks.reveal("Facilities")
        self.facilities.new_name.setFocus()

    def find_facility(self) -> None:
        self.docks.reveal("Facilities")
        self.facilities.search.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _centre(self) -> QWidget:
        centre = QWidget()
        layout = configured(QVBoxLayout(centre), spacing=4)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.strip)
        layout.addWidget(self.canvas, 1)
        layout.addWidget(self.timeline)
        return centre

    def _wire(self, document: Document) -> None:
        hint = label(role="muted")
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addWidget(hint, 1)
        hint.setIndent(6)
        hint.setMinimumWidth(1)
        self.canvas.tool_changed.connect(lambda: hint.setText(self.canvas.tool.hint))
        Mouse(self.canvas).double_clicked.connect(self.edits.name_facility)
        self.facilities.place_requested.connect(Keyboard(self.canvas).carry)
        self.relayout.curve_requested.connect(self.runner.find_move_curve)
        self.runner.changed.connect(lambda: self.relayout.set_busy(self.runner.running))
        self.runner.failed.connect(partial(show_problem, self, "No layout as asked"))
        self.optimiser.alternatives_kept.connect(partial(self.docks.reveal, "Scenarios"))
        self.optimiser.optimise.clicked.connect(lambda: self.canvas.setFocus())
        document.opened.connect(self.timeline.hide)
        document.opened.connect(self.notice.hide)
        document.message.connect(self.notice.tell)
