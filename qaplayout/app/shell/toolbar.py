"""The tool bar, and the menu that a right click on the plan opens."""

from dataclasses import replace

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from qaplayout.app.canvas.view import Canvas
from qaplayout.app.controls import NumberBox, label
from qaplayout.app.shell.commands import Actions
from qaplayout.app.theme import icon

_BAR = (
    ("open", "import", "save"),
    ("undo", "redo"),
    ("select", "block", "pan"),
    ("aisle", "blocked", "lift", "free", "location"),
    ("grow", "erase", "door", "pin"),
    ("zoom out", "zoom in", "fit", "traffic"),
)
_WITH_TEXT = {"select", "aisle", "blocked", "lift", "free", "export.pdf"}
_ON_PLAN = (
    ("re-solve", "name", "pin", "take off", "require area"),
    ("row above", "row below", "column left", "column right"),
    ("delete rows", "delete columns", "delete locations"),
)


def fill_toolbar(bar: QToolBar, actions: Actions, canvas: Canvas) -> None:
    bar.setIconSize(QSize(19, 19))
    for group in _BAR:
        bar.addActions([actions[name] for name in group])
        bar.addSeparator()
    arrows = NumberBox(0, 9999, lambda most: canvas.restyle(replace(canvas.plan_style, arrows=int(most))))
    arrows.show_value(canvas.plan_style.arrows)
    arrows.setSingleStep(5)
    arrows.setObjectName("arrows")
    arrows.setToolTip("How many of the heaviest flows are drawn as arrows")
    bar.addWidget(label(" Arrows ", "muted"))
    bar.addWidget(arrows)
    space = QWidget()
    space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    bar.addWidget(space)
    actions["export.pdf"].setIcon(icon("export"))
    actions["export.pdf"].setIconText("Export PDF report")
    bar.addAction(actions["export.pdf"])
    for name in _WITH_TEXT:
        if isinstance(tool := bar.widgetForAction(actions[name]), QToolButton):
            tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)


def add_context_menu(actions: Actions, canvas: Canvas) -> None:
    menu = QMenu(canvas)

    def show(at: QPoint) -> None:
        actions.refresh()
        menu.clear()
        for group in _ON_PLAN:
            menu.addActions([actions[name] for name in group if actions[name].isEnabled()])
            menu.addSeparator()
        menu.popup(canvas.mapToGlobal(at))

    canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
    canvas.customContextMenuRequested.connect(show)
