"""The site's size, scale and way of measuring distance."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QComboBox, QVBoxLayout, QWidget

from qaplayout.app.canvas.view import Canvas
from qaplayout.app.controls import NumberBox, button, form, label
from qaplayout.app.picture_panel import PicturePanel
from qaplayout.model import site_edits
from qaplayout.model.errors import MAX_CELLS
from qaplayout.model.project import Project
from qaplayout.model.site import Grid, Metric
from qaplayout.model.site_edits import Axis
from qaplayout.model.text import counted, listed, number

_METRICS = {
    "Rectilinear": Metric.RECTILINEAR,
    "Straight line": Metric.EUCLIDEAN,
    "Along the aisles": Metric.AISLE,
}
_UNITS = {"m": "m", "ft": "ft", "none": ""}


class SitePanel(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._document = canvas.document
        self.sizes = {
            axis: NumberBox(1, MAX_CELLS, partial(self._resize, axis))
            for axis in (Axis.ROW, Axis.COLUMN, Axis.FLOOR)
        }
        self.cell_size = NumberBox(0.001, 1e6, partial(self._set, "cell_size"), decimals=3)
        self.floor_distance = NumberBox(0, 1e6, partial(self._set, "floor_distance"), decimals=2)
        self.floor_distance.setToolTip("What going one floor up or down counts as")
        self.unit, self.distance = self._choice("unit", _UNITS), self._choice("metric", _METRICS)
        self.unit.setToolTip("Names the unit. It does not convert the numbers.")
        self._summary = label(role="muted", wrap=True)
        self._to_grid = button(
            "Use a grid instead", lambda: self._document.edit("Use a grid", site_edits.on_empty_grid)
        )
        fields = QWidget()
        self._form = form(fields)
        for axis, box in self.sizes.items():
            self._form.addRow(f"{axis.name.title()}s", box)
        self._form.addRow("Cell size", self.cell_size)
        self._form.addRow("Unit", self.unit)
        self._form.addRow("Distance", self.distance)
        self._form.addRow("One floor", self.floor_distance)
        self.picture = PicturePanel(canvas)
        layout = QVBoxLayout(self)
        for widget in (
            fields,
            self._summary,
            self._to_grid,
            label("Picture of the floor plan", "heading"),
            self.picture,
        ):
            layout.addWidget(widget)
        layout.addStretch()
        self._document.changed.connect(self._refresh)
        self._refresh()

    def _choice(self, name: str, values: dict[str, Any]) -> QComboBox:
        box = QComboBox()
        box.addItems(list(values))
        box.textActivated.connect(lambda text: self._set(name, values[text]))
        return box

    def _set(self, name: str, value: Any) -> None:
        def change(project: Project) -> Project:
            return site_edits.with_site(project, replace(project.problem.site, **{name: value}))

        before = self._document.project
        self._document.edit(f"Change the {name.replace('_', ' ')}", change)
        if name == "unit" and before.problem.site.unit and value != before.problem.site.unit:
            self._document.message.emit("Only the unit's name changed. Check the cell size, areas and speed.")
        self._refresh()

    def _resize(self, axis: Axis, size: float) -> None:
        before = self._document.project
        self._document.edit("Resize the site", lambda project: site_edits.resized(project, axis, int(size)))
        sizes = zip(
            before.problem.names, before.layout.cells, self._document.project.layout.cells, strict=True
        )
        if cut := [name for name, old, new in sizes if len(new) < len(old)]:
            self._document.message.emit(f"That took cells from {listed(cut)}. Undo brings them back.")
        self._refresh()

    def _refresh(self) -> None:
        site = self._document.project.problem.site
        self.unit.setCurrentText(site.unit or "none")
        self.distance.setCurrentIndex(list(_METRICS.values()).index(site.metric))
        for box in (*self.sizes.values(), self.cell_size):
            self._form.setRowVisible(box, isinstance(site, Grid))
        self._form.setRowVisible(self.floor_distance, isinstance(site, Grid) and site.floors > 1)
        self._form.setRowVisible(self.distance, isinstance(site, Grid) or site.table is None)
        self._to_grid.setVisible(not isinstance(site, Grid))
        if not isinstance(site, Grid):
            source = "their coordinates" if site.table is None else "a table"
            self._summary.setText(
                f"A list of {counted(site.size, 'location')}, with distances from {source}."
            )
            return
        for axis, box in self.sizes.items():
            box.show_value(site.shape[axis])
        for box, value in ((self.cell_size, site.cell_size), (self.floor_distance, site.floor_distance)):
            box.show_value(value)
            box.setSuffix(f" {site.unit}".rstrip())
        width, depth = (number(count * site.cell_size) for count in (site.columns, site.rows))
        extent = f"{width} × {depth} {site.unit}".strip()
        self._summary.setText(
            f"{extent}, with {counted(len(site.free), 'usable cell')}. "
            "Paint aisles, walls and lifts with the tools above the plan."
        )
