"""The rules: adding, changing and deleting them, and whether the layout meets them."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox

from qaplayout.app.controls import icon_button, label
from qaplayout.app.document import Document, Selection
from qaplayout.app.panels.fields import AddBar, FacilityBox, text_box
from qaplayout.app.panels.panel import OrHint, Panel, column, named, row
from qaplayout.app.panels.rule_edits import PAIRED, WORDING, typed_rule, with_rule
from qaplayout.app.panels.sheets.model import Cell
from qaplayout.app.panels.sheets.records import Column, Entries, Records, RecordTable, name_cells, row_by_row
from qaplayout.app.panels.typed import exact
from qaplayout.app.theme import current_ink
from qaplayout.model.addresses import locations_label
from qaplayout.model.checks import rule_distance
from qaplayout.model.errors import InputError
from qaplayout.model.facility_edits import with_rules
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.site import Metric
from qaplayout.model.text import counted

_NO_RULES = (
    "No rules yet. Pin a facility to a cell, keep it within a zone, or keep two apart or near each other.\n"
    "Type cells as A1:C4, or select them on the plan. Every optimisation keeps the rules."
)
_LIMITS = {RuleKind.APART: "at least", RuleKind.NEAR: "at most"}


class _Texts(NamedTuple):
    kind: str
    name: str
    where: str
    distance: str


def _texts(problem: Problem, rule: Rule) -> _Texts:
    where = locations_label(problem.site, rule.cells) if rule.other is None else problem.names[rule.other]
    return _Texts(rule.kind, problem.names[rule.facility], where, exact(rule.distance))


def _retyped(part: str, project: Project, index: int, text: str) -> Project:
    old = project.problem.rules[index]
    texts = _texts(project.problem, old)._replace(**{part: text})
    kinds = [kind for kind in RuleKind if (kind in PAIRED) == (old.kind in PAIRED)]
    kind = next((kind for kind in kinds if texts.kind.strip().lower() in (kind, WORDING[kind])), None)
    if kind is None:
        raise InputError(f"Type {' or '.join(kinds)}. For another kind, add a new rule.")
    return with_rule(project, typed_rule(project, kind, *texts[1:]), index)


def _entering(part: str) -> Callable[[Project, Entries], Project]:
    return row_by_row(partial(_retyped, part))


class RulesPanel(Panel):
    import_requested = Signal()
    """A whole table was pasted, which the import dialog should read."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, "Rules")
        self._project, self._name = document.project, name_cells(document.project.problem)
        self._broken: dict[Rule | None, str] = {}
        self._records = Records(document, "rule", self._columns(), self._remove)
        self.table = RecordTable(self._records, "Rules")
        self.body = OrHint(self.table)
        self.facility, self.other = FacilityBox("Facility"), FacilityBox("Other facility")
        self.kind = named(QComboBox(), "Kind of rule")
        self.kind.addItems(list(WORDING.values()))
        self.cells, self.distance = text_box("Cells", 260), text_box("Distance", 80)
        self._limit, self._unit = label(role="muted"), label(role="muted")
        fields = (
            (self.facility, 3),
            self.kind,
            (self.cells, 4),
            (self.other, 3),
            self._limit,
            self.distance,
            self._unit,
        )
        self.use_cells = icon_button(
            "select", "Give this rule the cells that are selected on the plan", self._use_cells
        )
        self.delete = icon_button("delete", "Delete the selected rules (Del)", self.table.delete)
        top = row(
            (AddBar("Add rule", self._add, self.facility, *fields), 8), None, self.use_cells, self.delete
        )
        column(top, (self.body, 1), parent=self, margin=3)
        self.kind.currentIndexChanged.connect(self._show_fields)
        self.table.add_command("Use the cells selected on the plan", self._use_cells)
        self.table.picked.connect(self._pass_on)
        self._records.import_requested.connect(self.import_requested)
        self._show_fields()

    def _columns(self) -> list[Column]:
        def names() -> tuple[str, ...]:
            return self._project.problem.names

        rule = self._rule
        return [
            Column(
                "Facility", lambda row: self._name(rule(row).facility), _entering("name"), 22, choices=names
            ),
            Column(
                "Rule", lambda row: Cell(WORDING[rule(row).kind], rule(row).kind.value), _entering("kind"), 16
            ),
            Column("Cells or facility", self._where, _entering("where"), 24),
            Column(
                "Distance",
                self._distance,
                _entering("distance"),
                15,
                applies=lambda row: rule(row).kind in PAIRED,
            ),
            Column("Status", self._status),
        ]

    def _rule(self, row: int) -> Rule:
        return self._project.problem.rules[row]

    def _where(self, row: int) -> Cell:
        rule = self._rule(row)
        if rule.other is not None:
            return self._name(rule.other)
        text = locations_label(self._project.problem.site, rule.cells)
        return Cell(text, tip=text)

    def _distance(self, row: int) -> Cell:
        rule = self._rule(row)
        if rule.kind not in PAIRED:
            return Cell()
        return Cell(
            f"{_LIMITS[rule.kind]} {self._project.problem.length(rule.distance)}", exact(rule.distance)
        )

    def _status(self, row: int) -> Cell:
        rule, ink = self._rule(row), current_ink()
        if message := self._broken.get(rule):
            fault = message.rpartition("(")[2].rstrip(").")
            return Cell(f"Broken: {fault}", colour=ink.bad, icons=("warning",), tip=message)
        if all(self._project.layout.cells[facility] for facility in rule.facilities):
            return Cell(f"Met{self._actual_distance(rule)}", colour=ink.good)
        return Cell("Not placed yet", colour=ink.muted)

    def _actual_distance(self, rule: Rule) -> str:
        if rule.kind not in PAIRED:
            return ""
        problem = self._project.problem
        way = "along the aisles" if problem.site.metric == Metric.AISLE else "between centres"
        return f": {problem.length(rule_distance(problem, self._project.layout, rule))} {way}"

    def refresh(self) -> None:
        self._project = self.document.project
        problem = self._project.problem
        self._name = name_cells(problem)
        self._broken = {each.rule: each.message for each in self.document.figures.violations}
        self._records.show_rows(len(problem.rules))
        self.facility.set_names(problem.names)
        self.other.set_names(problem.names)
        self._unit.setText(problem.site.unit)
        self.body.set_hint("" if problem.rules else _NO_RULES)
        self._show_actions()

    def follow_selection(self) -> None:
        """What is selected on the plan is filled in for a new rule."""
        selection = self.document.selection
        if selection.cells:
            self.cells.setText(locations_label(self._project.problem.site, selection.cells))
            self.cells.setCursorPosition(0)
        for box, facility in zip((self.facility, self.other), selection.facilities, strict=False):
            box.setCurrentIndex(facility)
        occupants = self._project.layout.occupants
        others = {occupants[cell] for cell in selection.cells if cell in occupants} - {
            self.facility.currentIndex()
        }
        if len(others) == 1:
            self.other.setCurrentIndex(others.pop())
        self._show_actions()

    def _chosen_kind(self) -> RuleKind:
        return list(WORDING)[self.kind.currentIndex()]

    def _show_fields(self) -> None:
        kind = self._chosen_kind()
        for widget in (self.other, self._limit, self.distance, self._unit):
            widget.setVisible(kind in PAIRED)
        self.cells.setVisible(kind not in PAIRED)
        self.cells.setPlaceholderText(
            "where it stands, or a cell: B3" if kind == RuleKind.PIN else "A1:C4, or select on the plan"
        )
        self._limit.setText(_LIMITS.get(kind, ""))

    def _rows_with_cells(self) -> list[int]:
        return [
            row
            for row in self.table.selected_rows()
            if row < len(self._project.problem.rules) and self._rule(row).cells
        ]

    def _show_actions(self) -> None:
        self.delete.setEnabled(bool(self.table.areas()))
        self.use_cells.setEnabled(bool(self.document.selection.cells and self._rows_with_cells()))

    def _pass_on(self) -> None:
        rules = self._project.problem.rules
        chosen = {
            each for row in self.table.selected_rows() if row < len(rules) for each in rules[row].facilities
        }
        self.select(Selection(facilities=tuple(sorted(chosen))))
        self._show_actions()

    def _add(self) -> None:
        project, kind = self.document.project, self._chosen_kind()
        where = self.other.currentText() if kind in PAIRED else self.cells.text()
        rule = typed_rule(project, kind, self.facility.currentText(), where, self.distance.text())
        self.document.commit("Add rule", with_rule(project, rule))
        self.cells.clear()
        self.table.select_rows([len(project.problem.rules)])

    def _use_cells(self) -> None:
        rows, cells = self._rows_with_cells(), self.document.selection.cells
        if not rows or not cells:
            self.document.message.emit("Select a pin or a zone here, and then cells on the plan.")
            return
        entries = dict.fromkeys(rows, locations_label(self._project.problem.site, cells))
        self.table.attempt(
            lambda: self.document.commit("Change rule", _entering("where")(self._project, entries))
        )

    def _remove(self, rows: list[int]) -> None:
        project, gone = self.document.project, set(rows)
        kept = [rule for index, rule in enumerate(project.problem.rules) if index not in gone]
        self.document.commit(f"Delete {counted(len(rows), 'rule')}", with_rules(project, kept))
        self._pass_on()
