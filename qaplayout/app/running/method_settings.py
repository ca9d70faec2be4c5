"""The solver's settings, which are part of the project."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QWidget

from qaplayout.app.controls import Fold, NumberBox, configured, form
from qaplayout.app.document import Document
from qaplayout.model.settings import M1_CHOICES, M2_CHOICES, PHASES, Method

_CHOICES: dict[str, tuple[str, str, dict[str, Any]]] = {
    "method": (
        "Method",
        "Best: the heuristic, then a search. Exact proves the optimum, up to about 17 facilities.",
        {"Best": Method.AUTO, "Heuristic only": Method.HEURISTIC, "Exact": Method.EXACT},
    ),
    "m1": ("M1", "How many facilities Phase I re-solves at a time", {each: each for each in M1_CHOICES}),
    "m2": (
        "M2",
        "How many facilities Phase II re-solves at a time",
        {str(each): each for each in M2_CHOICES},
    ),
    "improve_all": (
        "Improve",
        "Which of several starts go on to Phase II",
        {"Every start": True, "Best start": False},
    ),
}
# The label, the tooltip, the least value, and the word for the step below it, which stands for None.
_NUMBERS = {
    "max_moves": (
        "Most moves",
        "The most facilities that may leave their place in today's layout",
        0,
        "any",
    ),
    "time_limit": (
        "Time limit, s",
        "Without a limit, the search stops when more time is unlikely to help",
        1,
        "automatic",
    ),
    "starts": ("Starts", "How many times the heuristic starts afresh", 1, ""),
    "location_stride": ("II(a) stride", "How many locations Phase II(a) moves on by", 1, ""),
    "facility_stride": ("II(b) stride", "How many facilities Phase II(b) moves on by", 1, ""),
    "seed": ("Seed", "Another seed makes other random choices", 0, ""),
}
_PHASES = {
    "1": "I: rebuild even a full plan",
    "2a": "II(a): blocks by location",
    "2b": "II(b): blocks by facility",
    "3": "III: blocks by site shape",
}
_EVERYDAY = ("method", "time_limit", "max_moves", "seed")
_OF_THE_HEURISTIC = ("m1", "m2", "starts", "improve_all", "location_stride", "facility_stride")


class MethodSettings(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.choices = {name: self._choice(name) for name in _CHOICES}
        self.numbers = {name: self._number(name) for name in _NUMBERS}
        self.phases = {phase: QCheckBox(f"Phase {text}") for phase, text in _PHASES.items()}
        details = QWidget()
        everyday, detailed = self._form(self, _EVERYDAY), self._form(details, _OF_THE_HEURISTIC)
        for box in self.phases.values():
            box.clicked.connect(self._set_phases)
            detailed.addRow(box)
        everyday.addRow(Fold("The heuristic H(M1, M2)", details))
        document.changed.connect(self._refresh)
        self._refresh()

    def _form(self, parent: QWidget, names: tuple[str, ...]) -> QFormLayout:
        layout = form(parent)
        for name in names:
            title = (_CHOICES.get(name) or _NUMBERS[name])[0]
            layout.addRow(title, self.choices.get(name) or self.numbers[name])
        return layout

    def _choice(self, name: str) -> QComboBox:
        _, tip, values = _CHOICES[name]
        box = configured(QComboBox(), toolTip=tip)
        box.addItems(list(values))
        box.textActivated.connect(lambda text: self._set(name, values[text]))
        return box

    def _number(self, name: str) -> NumberBox:
        _, tip, least, word_for_none = _NUMBERS[name]
        box = NumberBox(least - bool(word_for_none), 999_999, partial(self._set_number, name, least))
        box.setSpecialValueText(word_for_none)
        box.setToolTip(tip)
        return box

    def _set_number(self, name: str, least: int, value: float) -> None:
        self._set(name, int(value) if value >= least else None)

    def _set_phases(self) -> None:
        phases = tuple(phase for phase, box in self.phases.items() if box.isChecked())
        self._set("phases", None if phases == PHASES[1:] else phases or PHASES[:1])

    def _set(self, name: str, value: Any) -> None:
        self._document.edit(
            "Change settings",
            lambda project: replace(project, settings=replace(project.settings, **{name: value})),
        )
        self._refresh()

    def _refresh(self) -> None:
        settings = self._document.project.settings
        for name, combo in self.choices.items():
            combo.setCurrentIndex(list(_CHOICES[name][2].values()).index(getattr(settings, name)))
        for name, box in self.numbers.items():
            value = getattr(settings, name)
            box.show_value(box.minimum() if value is None else max(value, _NUMBERS[name][2]))
        for phase, check in self.phases.items():
            check.setChecked(phase in (settings.phases or PHASES[1:]))
