"""A pyqtgraph chart that follows the window's theme. Import it late: pyqtgraph is slow to load."""

import pyqtgraph
from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import QWidget

from qaplayout.app.theme import current_ink
from qaplayout.model.text import number

pyqtgraph.setConfigOptions(antialias=True)


class _NumberAxis(pyqtgraph.AxisItem):
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [number(value) for value in values]


class Plot(pyqtgraph.PlotWidget):
    """Fixed to its data: no zoom, pan or menu. Numbers are written out, as elsewhere in the window."""

    theme_changed = Signal()

    def __init__(self, x_label: str = "", y_label: str = "", parent: QWidget | None = None) -> None:
        super().__init__(
            parent, axisItems={side: _NumberAxis(side) for side in ("bottom", "left")}, enableMenu=False
        )
        self._labels = {"bottom": x_label, "left": y_label}
        self.setAntialiasing(True)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self._restyle()

    def _restyle(self) -> None:
        ink = current_ink()
        self.setBackground(ink.floor)
        for side, label in self._labels.items():
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(ink.muted)
            axis.setTextPen(ink.muted)
            axis.setStyle(maxTickLevel=1, maxTextLevel=0)
            if label:
                axis.setLabel(label, color=ink.muted)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and "_labels" in vars(self):
            self._restyle()
            self.theme_changed.emit()
