"""Phase III by hand: pick a block, see it, re-solve it, keep it, or run a list of them."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QListWidget, QVBoxLayout, QWidget

from qaplayout import solver
from qaplayout.app.controls import ask_name, button, configured, icon_button, label
from qaplayout.app.document import Selection
from qaplayout.app.running.runner import Runner
from qaplayout.model.addresses import locations_label
from qaplayout.model.errors import InputError
from qaplayout.model.project import Block, Project
from qaplayout.model.text import counted, unused_name

_SAVED = "Saved blocks"


class _FamilyBox(QComboBox):
    """Asks for the families only when it is used, as finding them takes a moment on a large site."""

    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self.setAccessibleName("Family of blocks")
        self.setToolTip("Your saved blocks, or one of the method's families")
        self._document = runner.document
        self.families: dict[str, list[tuple[int, ...]]] = {}
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.addItem(_SAVED)

    def showPopup(self) -> None:
        chosen = self.currentText()
        try:
            self.families = solver.block_families(self._document.project)
        except InputError as error:
            self.families = {}
            self._document.message.emit(str(error))
        self.clear()
        self.addItems([_SAVED, *self.families])
        self.setCurrentText(chosen)
        super().showPopup()

    def forget(self) -> None:
        self.families = {}
        self.clear()
        self.addItem(_SAVED)


class BlocksPanel(QWidget):
    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self._runner, self._document = runner, runner.document
        self._hint = label(role="muted", wrap=True)
        self.resolve = button("Re-solve block", lambda: runner.resolve_blocks([runner.block]))
        self.suggest = button("Suggest a block", runner.suggest_block, "Find a block that can be improved")
        self.family = _FamilyBox(runner)
        self.list = configured(QListWidget(), accessibleName="Blocks", maximumHeight=96)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.run_all = button("Run all", self._run_all, "Re-solve every block of the list, in order")
        self.save = icon_button("add", "Name and save the selected block", self._save)
        self._for_saved = [
            icon_button("up", "Earlier in the queue", lambda: self._shift(-1)),
            icon_button("down", "Later in the queue", lambda: self._shift(1)),
            icon_button("delete", "Delete the saved block", self._delete),
        ]
        self._arrange()
        self.family.currentTextChanged.connect(self._fill)
        self.list.currentRowChanged.connect(self._show_block)
        self.list.itemClicked.connect(lambda: self._show_block(self.list.currentRow()))
        self.list.itemActivated.connect(self._rename)
        self._document.changed.connect(self._follow_edit)
        self._document.selection_changed.connect(self._refresh)
        runner.changed.connect(self._refresh)
        self._fill()

    def _arrange(self) -> None:
        actions, queue = QHBoxLayout(), configured(QHBoxLayout(), spacing=2)
        actions.addWidget(self.resolve)
        actions.addWidget(self.suggest)
        for each in (self.save, *self._for_saved):
            queue.addWidget(each)
        queue.addStretch()
        queue.addWidget(self.run_all)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._hint)
        layout.addLayout(actions)
        layout.addWidget(self.family)
        layout.addWidget(self.list)
        layout.addLayout(queue)

    def _listed(self) -> Sequence[Block]:
        project = self._document.project
        if (family := self.family.families.get(self.family.currentText())) is None:
            return project.blocks
        return [Block(locations_label(project.problem.site, cells), cells) for cells in family]

    def _follow_edit(self, before: Project) -> None:
        project = self._document.project
        if before.problem.site is not project.problem.site:
            self.family.forget()
        elif before.blocks is not project.blocks:
            self._fill()
        self._refresh()

    def _fill(self) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        self.list.addItems([block.name for block in self._listed()])
        self.list.blockSignals(False)
        self.list.setVisible(self.list.count() > 0)
        self._refresh()

    def _refresh(self) -> None:
        block, project = self._runner.block, self._document.project
        ready = not self._runner.running and project.problem.size > 0 and project.layout.complete
        inside = {project.layout.occupants[cell] for cell in block if cell in project.layout.occupants}
        if len(block) < 2:
            self._hint.setText("Shift-drag on the plan, Ctrl-click cells, or click row and column headers.")
        else:
            text = f"{counted(len(block), 'location')} with {counted(len(inside), 'facility', 'facilities')}."
            self._hint.setText(text if project.layout.complete else f"{text} Place every facility first.")
        self.resolve.setEnabled(ready and len(block) > 1)
        self.suggest.setEnabled(ready)
        self.run_all.setEnabled(ready and self.list.count() > 0)
        self.save.setEnabled(len(block) > 1)
        for each in self._for_saved:
            each.setEnabled(self._saved_row() is not None)

    def _saved_row(self) -> int | None:
        row = self.list.currentRow()
        return row if row >= 0 and self.family.currentText() == _SAVED else None

    def _show_block(self, row: int) -> None:
        if row >= 0:
            self._document.select(Selection(cells=self._listed()[row].cells))
        self._refresh()

    def _run_all(self) -> None:
        self._runner.resolve_blocks([block.cells for block in self._listed()])

    def _commit(self, action: str, blocks: Sequence[Block], current: int) -> None:
        self.family.setCurrentText(_SAVED)
        self._document.commit(action, replace(self._document.project, blocks=tuple(blocks)))
        self.list.setCurrentRow(current)

    def _save(self) -> None:
        blocks, cells = self._document.project.blocks, self._runner.block
        if name := ask_name(self, "Save block", unused_name("Block", (block.name for block in blocks))):
            self._commit("Save block", [*blocks, Block(name, cells)], len(blocks))

    def _rename(self) -> None:
        blocks, row = list(self._document.project.blocks), self._saved_row()
        if row is not None and (name := ask_name(self, "Rename block", blocks[row].name)):
            blocks[row] = replace(blocks[row], name=name)
            self._commit("Rename block", blocks, row)

    def _shift(self, way: int) -> None:
        blocks, row = list(self._document.project.blocks), self.list.currentRow()
        if 0 <= row + way < len(blocks):
            blocks.insert(row + way, blocks.pop(row))
            self._commit("Reorder blocks", blocks, row + way)

    def _delete(self) -> None:
        blocks = list(self._document.project.blocks)
        del blocks[self.list.currentRow()]
        self._commit("Delete block", blocks, -1)
