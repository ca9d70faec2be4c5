"""Puts a picture of the real floor plan under the grid, and lines it up."""

import math
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QPointF, QSize, Qt
from PySide6.QtGui import QImageReader
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QVBoxLayout, QWidget

from qaplayout.app.canvas.view import Canvas
from qaplayout.app.controls import NumberBox, button, form, icon_button
from qaplayout.drawing.site import backdrop_box, backdrop_image
from qaplayout.model.errors import InputError
from qaplayout.model.project import Backdrop, Project
from qaplayout.model.site import Grid
from qaplayout.model.site_edits import Axis, resized, with_backdrop

_SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".gif", ".tif", ".tiff", ".webp", ".svg")
_MOST_PIXELS = 3600
_MOST_PNG_BYTES = 3_000_000


def read_picture(path: Path) -> bytes:
    """As a PNG or JPEG that is small enough to travel in the project file."""
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    reader.setDecideFormatFromContent(True)
    size = reader.size()
    if max(size.width(), size.height()) > _MOST_PIXELS or path.suffix.lower() == ".svg":
        reader.setScaledSize(
            size.scaled(QSize(_MOST_PIXELS, _MOST_PIXELS), Qt.AspectRatioMode.KeepAspectRatio)
        )
    if (image := reader.read()).isNull():
        raise InputError(f"{path.name} cannot be read as a picture: {reader.errorString()}.")
    for kind in ("PNG", "JPEG"):
        buffer = QBuffer()
        image.save(buffer, kind)  # type: ignore[call-overload]
        if buffer.size() <= _MOST_PNG_BYTES:
            break
    return bytes(buffer.data().data())


class PicturePanel(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas, self._document = canvas, canvas.document
        self._floor = NumberBox(1, 1, lambda _: self._refresh())
        self._floor.setPrefix("Floor ")
        self._floor.setAccessibleName("The floor whose picture this is")
        self._remove = icon_button(
            "delete", "Remove the picture", lambda: self._commit("Remove picture", None)
        )
        self._width = NumberBox(0.01, 1e7, self._set_width, decimals=2)
        self._x, self._y = (NumberBox(-1e7, 1e7, partial(self._set, name), decimals=2) for name in "xy")
        self._opacity = NumberBox(5, 100, lambda percent: self._set("opacity", percent / 100))
        self._opacity.setSuffix(" %")
        self._details = QWidget()
        details = form(self._details)
        details.addRow(button("Scale by a known length", lambda: canvas.choose_tool("scale picture")))
        details.addRow(button("Drag it into place", lambda: canvas.choose_tool("move picture")))
        self._cover = button("Make the grid cover it", self._cover_picture)
        details.addRow(self._cover)
        for name, box in (
            ("Width", self._width),
            ("Left", self._x),
            ("Top", self._y),
            ("Opacity", self._opacity),
        ):
            details.addRow(name, box)
        row = QHBoxLayout()
        for widget in (self._floor, button("Choose…", self._choose), self._remove):
            row.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(row)
        layout.addWidget(self._details)
        self._document.changed.connect(self._refresh)
        self._refresh()

    def takes(self, path: Path) -> bool:
        return path.suffix.lower() in _SUFFIXES

    def load(self, path: Path) -> None:
        """At first the picture is as wide as its floor."""
        floor, geometry = self._chosen_floor(), self._canvas.viewport.geometry
        box = geometry.floor_boxes[floor].translated(-geometry.origin(floor))

        def change(project: Project) -> Project:
            image = read_picture(path)
            scale = box.width() / backdrop_image(image).width()
            return with_backdrop(project, floor, Backdrop(image, scale, floor, box.x(), box.y()))

        self._document.edit("Add picture", change)

    def _choose(self) -> None:
        kinds = " ".join(f"*{suffix}" for suffix in _SUFFIXES)
        if chosen := QFileDialog.getOpenFileName(
            self, "Choose a picture of the floor plan", "", f"Pictures ({kinds})"
        )[0]:
            self.load(Path(chosen))

    def _chosen_floor(self) -> int:
        return int(self._floor.value()) - 1

    def _backdrop(self) -> Backdrop | None:
        return next(
            (each for each in self._document.project.backdrops if each.floor == self._chosen_floor()), None
        )

    def _commit(self, action: str, backdrop: Backdrop | None) -> None:
        self._document.commit(action, with_backdrop(self._document.project, self._chosen_floor(), backdrop))

    def _set(self, name: str, value: float) -> None:
        if backdrop := self._backdrop():
            self._commit("Adjust picture", replace(backdrop, **{name: value}))  # type: ignore[arg-type]

    def _set_width(self, width: float) -> None:
        if backdrop := self._backdrop():
            self._set("scale", width / max(backdrop_image(backdrop.image).width(), 1))

    def _cover_picture(self) -> None:
        """Adds rows and columns, and never takes any away."""
        backdrop, grid = self._backdrop(), self._document.project.problem.site
        if backdrop is None or not isinstance(grid, Grid):
            return
        box = backdrop_box(QPointF(), backdrop)

        def change(project: Project) -> Project:
            for axis, edge in ((Axis.ROW, box.bottom()), (Axis.COLUMN, box.right())):
                project = resized(
                    project, axis, max(grid.shape[axis], math.ceil(edge / grid.cell_size - 0.05))
                )
            return project

        self._document.edit("Cover the picture", change)
        self._canvas.choose_tool("select")

    def _refresh(self) -> None:
        site = self._document.project.problem.site
        self._floor.setMaximum(site.floors if isinstance(site, Grid) else 1)
        self._floor.setVisible(self._floor.maximum() > 1)
        backdrop = self._backdrop()
        self._details.setVisible(backdrop is not None)
        self._cover.setVisible(isinstance(site, Grid))
        self._remove.setVisible(backdrop is not None)
        if backdrop is not None:
            self._width.show_value(backdrop.scale * backdrop_image(backdrop.image).width())
            self._x.show_value(backdrop.x)
            self._y.show_value(backdrop.y)
            self._opacity.show_value(100 * backdrop.opacity)
            for box in (self._width, self._x, self._y):
                box.setSuffix(f" {site.unit}".rstrip())
