"""The bar under the plan that replays a run."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QSizePolicy, QSlider, QVBoxLayout, QWidget

from qaplayout.app.controls import configured, icon_button, label
from qaplayout.app.running.captions import step_caption
from qaplayout.app.running.runner import Runner
from qaplayout.app.theme import icon

_SPEEDS = {"Auto": None, "½×": 0.5, "1×": 1.0, "2×": 2.0, "4×": 4.0, "16×": 16.0, "Instant": 1e9}


class Timeline(QFrame):
    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self.setObjectName("timeline")
        self._document, self._playback = runner.document, runner.playback
        self._curve: QWidget | None = None
        self.caption = label(wrap=True)
        self.caption.setFixedHeight(2 * self.fontMetrics().lineSpacing())
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.slider = configured(QSlider(Qt.Orientation.Horizontal), accessibleName="Step of the run")
        self.slider.valueChanged.connect(self._playback.seek)
        self.speed = configured(
            QComboBox(), toolTip="Speed of the replay", accessibleName="Speed of the replay"
        )
        self.speed.addItems(list(_SPEEDS))
        self.speed.currentTextChanged.connect(self._set_speed)
        self._count = label(role="muted")
        self._play = icon_button("play", "Play or pause", self._playback.toggle)

        left = configured(QVBoxLayout(), spacing=0)
        left.addWidget(self.caption)
        left.addLayout(self._transport())
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(8, 3, 4, 3)
        self._row.addLayout(left, 2)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._playback.recorded.connect(self._follow_steps)
        self._playback.moved.connect(self._follow_position)
        self.hide()

    def _transport(self) -> QHBoxLayout:
        playback, row = self._playback, configured(QHBoxLayout(), spacing=2)
        row.addWidget(icon_button("start", "Back to the start", lambda: playback.seek(0)))
        row.addWidget(icon_button("back", "Step back", playback.step_back))
        row.addWidget(self._play)
        row.addWidget(icon_button("forward", "Step forward", playback.step_forward))
        row.addWidget(icon_button("end", "Skip to the end", playback.skip_to_end))
        row.addWidget(self.slider, 1)
        row.addSpacing(6)
        row.addWidget(self._count)
        row.addSpacing(6)
        row.addWidget(self.speed)
        return row

    def _set_speed(self, text: str) -> None:
        self._playback.speed = _SPEEDS[text]

    def _follow_steps(self) -> None:
        steps = self._playback.steps
        if steps and self._curve is None:
            from qaplayout.app.running.cost_curve import CostCurve

            self._curve = CostCurve(self._playback)
            self._curve.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            self._row.addWidget(self._curve, 1)
        # Once shown it stays, so that the plan does not jump under the mouse with the next edit.
        if steps:
            self.show()
        self.setEnabled(bool(steps))
        self._follow_position()

    def _follow_position(self) -> None:
        playback, shown = self._playback, self._playback.shown
        self.slider.blockSignals(True)
        self.slider.setRange(0, len(playback.steps))
        self.slider.setValue(shown)
        self.slider.blockSignals(False)
        self._play.setIcon(icon("pause" if playback.playing else "play"))
        self._count.setText(f"{shown} / {len(playback.steps)}")
        if shown:
            before = playback.layouts[shown - 1], playback.cost(shown - 1)
            self.caption.setText(
                step_caption(self._document.project.problem, playback.steps[shown - 1], *before)
            )
        else:
            self.caption.setText("Before the run." if playback.steps else "The next run is replayed here.")
