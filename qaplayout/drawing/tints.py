"""Washes of colour over locations: traffic on the aisles, and how good a place would be."""

import numpy as np
from PySide6.QtGui import QColor, QImage

from qaplayout.drawing.surface import Surface, translucent
from qaplayout.model.arrays import Floats
from qaplayout.model.site import Points


def paint_tint(surface: Surface, strengths: Floats, colour: str) -> None:
    """`strengths` has an opacity from 0 to 1 for every location."""
    site, painter = surface.geometry.site, surface.painter
    tinted = np.flatnonzero(strengths > 0).tolist()
    # Rectangles stay vectors in a report; thousands of them are quicker as one image.
    if isinstance(site, Points) or len(tinted) <= 2000:
        for location in filter(surface.geometry.shows, tinted):
            box = surface.transform.mapRect(surface.geometry.box(location))
            painter.fillRect(box, translucent(colour, strengths[location]))
        return
    pixels = ((strengths * 255).astype(np.uint32) << 24 | QColor(colour).rgb() & 0xFFFFFF).reshape(site.shape)
    for floor, box in surface.geometry.floor_boxes.items():
        data = pixels[floor].tobytes()
        image = QImage(data, site.columns, site.rows, QImage.Format.Format_ARGB32)
        painter.drawImage(surface.transform.mapRect(box), image.copy())
