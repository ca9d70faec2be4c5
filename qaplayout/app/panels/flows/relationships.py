"""The relationship chart: a letter for each pair, and what the letters weigh."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from qaplayout.app.controls import label
from qaplayout.app.document import Document
from qaplayout.app.panels.fields import Field
from qaplayout.app.panels.flows.chart import heat, shaded
from qaplayout.app.panels.flows.edits import parse_letter, with_flows, with_letters
from qaplayout.app.panels.flows.matrix import MatrixModel, MatrixView
from qaplayout.app.panels.panel import Item, row, shrinking
from qaplayout.app.panels.sheets.model import CENTRE, Cell
from qaplayout.app.panels.typed import exact, required_number
from qaplayout.model.arrays import Ints
from qaplayout.model.errors import InputError
from qaplayout.model.flows import LETTERS, Flows

MEANINGS = dict(
    zip(
        LETTERS,
        (
            "absolutely necessary",
            "especially important",
            "important",
            "ordinary",
            "unimportant",
            "undesirable",
        ),
        strict=True,
    )
)
_KEY = "How close should they be?\n" + "\n".join(
    f"{letter}: {meaning}" for letter, meaning in MEANINGS.items()
)


class LetterModel(MatrixModel[str]):
    noun = "relationships"
    corner = "Closeness"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._letters = np.full((0, 0), "")

    def load(self) -> None:
        self.problem = self.document.project.problem
        size = self.problem.size
        self._letters = np.full((size, size), "")
        for pair in self.problem.flows.relationships:
            self._letters[pair.first, pair.second] = self._letters[pair.second, pair.first] = pair.letter
        self.filled = self._letters != ""
        self.reshape(size, size)

    def cell(self, row: int, column: int) -> Cell:
        letter, names = self._letters.item(row, column), self.problem.names
        if not letter:
            return Cell(fill=shaded()) if row == column else Cell(align=CENTRE, tip=_KEY)
        weights = self.problem.flows.letter_weights
        weight = weights[LETTERS.index(letter)]
        return Cell(
            letter,
            align=CENTRE,
            fill=heat(weight / max(map(abs, weights))) if weight else "",
            bold=True,
            tip=f"{names[row]} near {names[column]}: {MEANINGS[letter]}",
        )

    def parse(self, text: str, decimal: str = "") -> str:
        return parse_letter(text)

    def changed(self, rows: Ints, columns: Ints, values: NDArray[np.generic]) -> Flows:
        matters = (rows != columns) & (self.filled[rows, columns] | (values != ""))
        letters: dict[tuple[int, int], str] = {}
        for first, second, letter in zip(
            *(part[matters].tolist() for part in (rows, columns, values)), strict=True
        ):
            pair = min(first, second), max(first, second)
            if letter and (other := letters.get(pair)) and other != letter:
                names = self.problem.names
                raise InputError(
                    f"{names[first]} and {names[second]} have two letters: {other} and {letter}."
                )
            letters[pair] = letter or letters.get(pair, "")
        return with_letters(self.problem.flows, letters)


class RelationshipsView(MatrixView):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Relationship chart", LetterModel(document))
        self.weights = {
            letter: Field(
                f"Weight of {letter}",
                partial(self._set_weight, letter),
                f"The weight of {letter}: {meaning}",
                32,
            )
            for letter, meaning in MEANINGS.items()
        }
        self.blend = Field(
            "Blend", self._set_blend, "How much flow one point of a letter's weight is worth", 52
        )
        weights: list[Item] = [item for pair in self.weights.items() for item in pair]
        advice = shrinking(label("A: closest, X: apart", "muted"))
        advice.setToolTip(_KEY)
        row((advice, 1), " Weights:", *weights, "  Blend", self.blend, parent=self.tools)

    def refresh(self) -> None:
        super().refresh()
        self.fit_columns("A")
        flows = self.document.project.problem.flows
        for field, weight in zip(self.weights.values(), flows.letter_weights, strict=True):
            field.show_value(exact(weight))
        self.blend.show_value(exact(flows.blend))

    def _set_weight(self, letter: str, text: str) -> None:
        project = self.document.project
        weights = list(project.problem.flows.letter_weights)
        weights[LETTERS.index(letter)] = required_number(text, f"weight of {letter}")
        flows = replace(project.problem.flows, letter_weights=tuple(weights))
        self.document.commit(f"Change the weight of {letter}", with_flows(project, flows))

    def _set_blend(self, text: str) -> None:
        project = self.document.project
        if (blend := required_number(text, "flow that one point is worth")) < 0:
            raise InputError(f"The blend must be 0 or more, not {text.strip()}.")
        self.document.commit(
            "Change the blend", with_flows(project, replace(project.problem.flows, blend=blend))
        )
