"""Finds, adds, colours, pins, places and deletes facilities."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QColorDialog, QLineEdit

from qaplayout.app.controls import icon_button, label
from qaplayout.app.document import Document, Selection
from qaplayout.app.panels.facilities.details import Details
from qaplayout.app.panels.facilities.edits import changed, new_facilities, taken_off
from qaplayout.app.panels.facilities.roster import Roster, RosterModel
from qaplayout.app.panels.fields import text_box
from qaplayout.app.panels.panel import OrHint, Panel, column, named, row, shrinking
from qaplayout.app.panels.refusal import attempt
from qaplayout.app.panels.sheets.clipboard import clipboard_block
from qaplayout.app.panels.sheets.model import Block
from qaplayout.app.theme import icon
from qaplayout.drawing.colours import PALETTE, facility_colours
from qaplayout.model.checks import shortage
from qaplayout.model.errors import InputError
from qaplayout.model.facility_edits import add_facilities, set_pinned
from qaplayout.model.text import counted

_NO_FACILITIES = "Type the names of your departments, machines or rooms below, or paste a column of them."


class _NewNames(QLineEdit):
    """Takes one name after another, or many at once from the clipboard."""

    entered = Signal(object)

    def __init__(self) -> None:
        super().__init__(placeholderText="Add a facility")
        named(self, "New facility", "Type a name and press Enter, or paste a column of names")
        self.addAction(icon("add"), QLineEdit.ActionPosition.TrailingPosition).triggered.connect(self._submit)
        self.returnPressed.connect(self._submit)

    def _submit(self) -> None:
        self.setFocus()
        if self.text().strip():
            self.entered.emit([[line] for line in self.text().splitlines()])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        pasted = (
            QGuiApplication.clipboard().text().strip()
            if event.matches(QKeySequence.StandardKey.Paste)
            else ""
        )
        if "\n" in pasted or "\t" in pasted:
            attempt(lambda: self.entered.emit(clipboard_block()), self)
        else:
            super().keyPressEvent(event)


class FacilitiesPanel(Panel):
    place_requested = Signal(int)
    """The user wants this facility at the plan's cursor."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, "Facilities")
        self._model = RosterModel(document)
        self.table = Roster(self._model)
        self.body = OrHint(self.table)
        self.search, self.new_name = text_box("Search facilities", placeholder="Search"), _NewNames()
        self.search.setClearButtonEnabled(True)
        self.details = Details(document)
        self.count, self.shortage = shrinking(label(role="muted")), label(role="heading", wrap=True)
        self.pin = icon_button("pin", "Pin or unpin: no solver moves a pinned facility", self._toggle_pin)
        self.pin.setCheckable(True)
        self._buttons = [
            icon_button("move", "Place at the plan's cursor (Enter)", self._place),
            self.pin,
            icon_button("colour", "Choose a colour", self._choose_colour),
            icon_button("delete", "Delete (Del)", self.table.delete),
        ]
        parts = self.search, (self.body, 1), self.new_name, self.shortage
        column(*parts, row((self.count, 1), *self._buttons), self.details, parent=self, margin=4)
        self._connect()

    def _connect(self) -> None:
        table = self.table
        table.act_as_list(self._place)
        table.add_command("Place at the plan's cursor", self._place)
        table.add_command("Take off the plan", lambda: self._take_off(*self._selected()), "Shift+Del")
        table.add_command("Pin or unpin", self._toggle_pin, "Ctrl+Space")
        table.add_command("Choose a colour…", self._choose_colour)
        table.add_command("Use the automatic colour", lambda: self._set_colour(""))
        table.picked.connect(self._pass_on)
        table.dropped.connect(self._take_off)
        for source in (self.new_name.entered, self._model.names_pasted):
            source.connect(self._add)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._go_to_matches)
        self.document.opened.connect(self.search.clear)

    def refresh(self) -> None:
        project, before = self.document.project, self._model.facilities
        size = project.problem.size
        self._model.load(self.search.text())
        self.table.fit_places()
        nothing = f"No name or group has “{self.search.text().strip()}”." if size else _NO_FACILITIES
        self.body.set_hint("" if self._model.facilities else nothing)
        placed = len(project.layout.placed)
        self.count.setText(
            counted(size, "facility", "facilities") if placed == size else f"{size - placed:,} to place"
        )
        self.shortage.setText(shortage(project.problem))
        self.shortage.setVisible(bool(self.shortage.text()))
        if before != self._model.facilities:
            self.follow_selection()
        self._show_actions()

    def follow_selection(self) -> None:
        chosen = set(self._selected())
        self.table.select_rows(
            row for row, facility in enumerate(self._model.facilities) if facility in chosen
        )
        self._show_actions()

    def _selected(self) -> tuple[int, ...]:
        return self.document.selection.facilities

    def _show_actions(self) -> None:
        chosen = self._selected()
        for each in self._buttons:
            each.setEnabled(bool(chosen))
        self.pin.setChecked(bool(chosen) and self.document.project.problem.pinned.issuperset(chosen))
        self.details.setVisible(bool(chosen))

    def _pass_on(self) -> None:
        listed = self._model.facilities
        self.select(
            Selection(
                facilities=tuple(listed[row] for row in self.table.selected_rows() if row < len(listed))
            )
        )
        self._show_actions()

    def _filter(self) -> None:
        with self.following():
            self.refresh()

    def _go_to_matches(self) -> None:
        if self._model.facilities:
            self.table.select_rows([0])
            self.table.setFocus()

    def _add(self, block: Block) -> None:
        if attempt(lambda: self._add_names(block), self.new_name):
            self.new_name.clear()
            self.search.clear()
            self.table.scrollToBottom()

    def _add_names(self, block: Block) -> None:
        project = self.document.project
        if not (added := new_facilities(project.problem, block)):
            single = len(block) == len(block[0]) == 1
            raise InputError(
                f"There is already a facility named “{block[0][0].strip()}”."
                if single
                else "None of these names is new."
            )
        what = added[0].name if len(added) == 1 else f"{len(added):,} facilities"
        self.document.commit(f"Add {what}", add_facilities(project, added))

    def _place(self) -> None:
        if chosen := self._selected():
            self.place_requested.emit(chosen[0])

    def _take_off(self, *facilities: int) -> None:
        if all(facility < self.document.project.problem.size for facility in facilities):
            self.document.edit("Take off the plan", lambda project: taken_off(project, facilities))

    def _toggle_pin(self) -> None:
        project, chosen = self.document.project, self._selected()
        pinning = not project.problem.pinned.issuperset(chosen)
        if pinning and not any(project.layout.cells[facility] for facility in chosen):
            self.document.message.emit("Put the facility on the plan first: a pin holds it where it stands.")
        elif chosen:
            changing = set(chosen) - project.problem.pinned if pinning else chosen
            self.document.commit("Pin" if pinning else "Unpin", set_pinned(project, changing, pinning))
        self._show_actions()

    def _choose_colour(self) -> None:
        if not (chosen := self._selected()):
            return
        for slot, colour in enumerate(PALETTE):
            QColorDialog.setCustomColor(slot, QColor(colour))
        present = facility_colours(self.document.project.problem.facilities)[chosen[0]]
        dialog = QColorDialog(QColor(present), self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.colorSelected.connect(lambda colour: self._set_colour(colour.name()))
        dialog.open()

    def _set_colour(self, colour: str) -> None:
        self.document.edit("Change colour", lambda project: changed(project, self._selected(), colour=colour))
