"""The name, group, area, shape and move cost of the selected facilities."""

from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout

from qaplayout.app.controls import form, label
from qaplayout.app.document import Document
from qaplayout.app.panels.facilities.edits import changed, renamed
from qaplayout.app.panels.fields import Field, offer_names
from qaplayout.app.panels.panel import Panel
from qaplayout.app.panels.typed import exact, number_or, optional_number, tidy_name
from qaplayout.model.facility import DEFAULT_MAX_ASPECT
from qaplayout.model.site import Grid
from qaplayout.model.text import counted, number


class Details(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Facility details")
        self._facilities: tuple[int, ...] = ()
        self.name = Field("Name", self._rename)
        self.group = self._field("Group", tidy_name, "Facilities of one group share a colour")
        self.area = self._field("Area", optional_number, "Left empty, the facility takes one cell")
        self.max_aspect = self._field(
            "Max aspect",
            lambda text: number_or(text, DEFAULT_MAX_ASPECT),
            "At most this many times as long as wide",
        )
        self.move_cost = self._field(
            "Move cost", lambda text: number_or(text, 0.0), "What it costs to move it once"
        )
        self.space = label(role="muted", wrap=True)
        self._area_caption = label()
        self._form = form(self)
        self._form.setVerticalSpacing(3)
        self._form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.DontWrapRows)
        for field in (self.name, self.group, self.area, self.max_aspect, self.move_cost):
            self._form.addRow(
                self._area_caption if field is self.area else label(field.accessibleName()), field
            )
        self._form.addRow(self.space)

    def _field(self, title: str, read: Callable[[str], object], tip: str) -> Field:
        def enter(text: str) -> None:
            values = {title.lower().replace(" ", "_"): read(text)}
            self.document.commit(
                f"Change {title.lower()}", changed(self.document.project, self._facilities, **values)
            )

        return Field(title, enter, tip)

    def _rename(self, text: str) -> None:
        if len(self._facilities) == 1:
            self.document.commit("Rename facility", renamed(self.document.project, self._facilities[0], text))

    def follow_selection(self) -> None:
        self.refresh()

    def refresh(self) -> None:
        problem = self.document.project.problem
        self._facilities = self.document.selection.facilities
        chosen = [problem.facilities[index] for index in self._facilities]
        for field, texts, usual in (
            (self.name, {each.name for each in chosen}, ""),
            (self.group, {each.group for each in chosen}, "none"),
            (self.area, {exact(each.area) for each in chosen}, "one cell"),
            (self.max_aspect, {exact(each.max_aspect) for each in chosen}, ""),
            (self.move_cost, {exact(each.move_cost) for each in chosen}, ""),
        ):
            field.setPlaceholderText("various" if len(texts) > 1 else usual)
            field.show_value(texts.pop() if len(texts) == 1 else "")
        self.name.setEnabled(len(chosen) == 1)
        self.name.setPlaceholderText(
            counted(len(chosen), "facility", "facilities") if len(chosen) > 1 else ""
        )
        offer_names(self.group, {each.group for each in problem.facilities if each.group})
        site = problem.site
        for widget in (self.area, self.max_aspect, self.space):
            self._form.setRowVisible(widget, isinstance(site, Grid))
        self._area_caption.setText(f"Area, {site.unit}²" if site.unit else "Area")
        if isinstance(site, Grid):
            self.space.setText(self._space_text(site))

    def _space_text(self, grid: Grid) -> str:
        def space(cells: int) -> str:
            area = f" ({number(cells * grid.cell_size**2)} {grid.unit}²)" if grid.unit else ""
            return counted(cells, "cell") + area

        project = self.document.project
        required = sum(project.problem.cell_counts[index] for index in self._facilities)
        placed = sum(len(project.layout.cells[index]) for index in self._facilities)
        return f"Required: {space(required)}\nPlaced: {space(placed) if placed else 'nothing yet'}"
