"""The cost after each step of a run, with a band for each phase."""

from itertools import groupby

import numpy as np
import pyqtgraph
from PySide6.QtGui import QMouseEvent

from qaplayout.app.plots import Plot
from qaplayout.app.running.playback import Playback
from qaplayout.app.theme import current_ink
from qaplayout.drawing.surface import translucent
from qaplayout.model.run import PHASE_TITLES
from qaplayout.model.text import number


class CostCurve(Plot):
    """Clicking or dragging on it scrubs the replay."""

    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        self._marker = pyqtgraph.InfiniteLine()
        self.setAccessibleName("Cost during the run")
        self.hideAxis("bottom")
        playback.recorded.connect(self._redraw)
        playback.moved.connect(self._move_marker)
        self.theme_changed.connect(self._redraw)
        self._redraw()

    def _redraw(self) -> None:
        playback, ink = self._playback, current_ink()
        self.clear()
        costs = np.array([playback.cost(index) for index in range(len(playback.layouts))])
        if not playback.steps or not np.isfinite(costs).any():
            return
        # The cost of a plan that is still filling up would dwarf what the later steps save.
        complete = np.array([layout.complete for layout in playback.layouts]) & np.isfinite(costs)
        drawn = complete if complete.sum() > 1 else np.isfinite(costs)
        low, span = costs[drawn].min(), np.ptp(costs[drawn]) or 1.0
        self.getAxis("left").setTicks([[(cost, number(cost)) for cost in {low, costs[drawn].max()}]])
        self._mark_phases(low + 1.55 * span)
        self.plot(np.where(drawn, costs, np.nan), pen=pyqtgraph.mkPen(ink.accent, width=2), connect="finite")
        self._marker.setPen(ink.text)
        self.addItem(self._marker)
        self.setRange(
            xRange=(0, len(playback.steps)), yRange=(low - 0.3 * span, low + 1.5 * span), padding=0.02
        )

    def _mark_phases(self, top: float) -> None:
        steps, ink, start = self._playback.steps, current_ink(), 0
        for index, (phase, group) in enumerate(groupby(steps, key=lambda step: step.phase)):
            end = start + len(list(group))
            shade = translucent(ink.muted, 0.2 if index % 2 else 0.08)
            self.addItem(pyqtgraph.LinearRegionItem((start, end), brush=shade, pen=shade, movable=False))
            title = PHASE_TITLES[phase]
            room = (end - start) / len(steps) * self.width()
            text = title if room > 7 * len(title) else title.removeprefix("Phase ")
            if room > 6 * len(text):
                caption = pyqtgraph.TextItem(text, color=ink.muted, anchor=(0.5, 0.1))
                caption.setPos((start + end) / 2, top)
                self.addItem(caption)
            start = end

    def _move_marker(self) -> None:
        self._marker.setPos(self._playback.position)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._playback.seek(round(self.getViewBox().mapSceneToView(event.position()).x()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons():
            self.mousePressEvent(event)
