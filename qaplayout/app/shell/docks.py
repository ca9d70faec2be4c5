"""The panels around the plan, and their places."""

from collections.abc import ItemsView, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabBar, QTabWidget, QWidget

from qaplayout.app.controls import configured

Area = Qt.DockWidgetArea


class Docks:
    """Panels that share a side are tabs. Each panel's title is also its name."""

    def __init__(self, window: QMainWindow, panels: Mapping[Area, Mapping[str, QWidget]]) -> None:
        self._window = window
        self._homes = {
            area: [_dock(window, title, panel) for title, panel in side.items()]
            for area, side in panels.items()
        }
        self._docks = {dock.objectName(): dock for side in self._homes.values() for dock in side}
        window.setDockOptions(QMainWindow.DockOption.AllowTabbedDocks)
        window.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.arrange()

    def items(self) -> ItemsView[str, QDockWidget]:
        return self._docks.items()

    def arrange(self) -> None:
        window = self._window
        for area, side in self._homes.items():
            for dock in side:
                dock.setFloating(False)
                window.addDockWidget(area, dock)
                if dock is not side[0]:
                    window.tabifyDockWidget(side[0], dock)
                dock.show()
            side[0].raise_()
        self.share_room()
        self.set_locked(self.locked())

    def share_room(self) -> None:
        window, letter = self._window, self._window.fontMetrics().averageCharWidth()
        left, right, bottom = (
            self._homes[area][0]
            for area in (Area.LeftDockWidgetArea, Area.RightDockWidgetArea, Area.BottomDockWidgetArea)
        )
        width = max(36 * letter, window.width() // 7)
        window.resizeDocks([left, right], [width, width], Qt.Orientation.Horizontal)
        window.resizeDocks([bottom], [round(window.height() * 0.29)], Qt.Orientation.Vertical)

    def hide_spare_tab_bars(self) -> None:
        """Qt leaves one behind when docks are first tabbed. It shows those in use again as it lays out."""
        for bar in self._window.findChildren(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
            bar.hide()
        if layout := self._window.layout():
            layout.invalidate()

    def reveal(self, name: str) -> None:
        dock = self._docks[name]
        if dock in self._homes[Area.BottomDockWidgetArea] and not self.bottom_shown():
            self.toggle_bottom()
        dock.show()
        dock.raise_()
        if panel := dock.widget():
            panel.setFocus()
            if panel.hasFocus():
                panel.focusNextChild()

    def bottom_shown(self) -> bool:
        return not all(dock.isHidden() for dock in self._homes[Area.BottomDockWidgetArea])

    def toggle_bottom(self) -> None:
        side, shown = self._homes[Area.BottomDockWidgetArea], not self.bottom_shown()
        for dock in side:
            dock.setVisible(shown)
        side[0].raise_()

    def set_locked(self, locked: bool) -> None:
        """Locked panels have no title bars, which leaves more room for the plan."""
        for dock in self._docks.values():
            if old := dock.titleBarWidget():
                old.deleteLater()
            dock.setTitleBarWidget(QWidget() if locked and not dock.isFloating() else None)  # type: ignore[arg-type]

    def locked(self) -> bool:
        return any(dock.titleBarWidget() for dock in self._docks.values())


def _dock(window: QMainWindow, title: str, panel: QWidget) -> QDockWidget:
    dock = configured(QDockWidget(title, window), objectName=title)
    dock.setTitleBarWidget(QWidget())
    dock.setWidget(panel)
    return dock
