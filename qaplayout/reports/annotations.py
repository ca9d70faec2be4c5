"""What a printed plan must show because it cannot be pointed at: areas, location names, ways to the lifts."""

from collections import defaultdict

import numpy as np

from qaplayout.drawing.arrows import arrow_width, heaviest_arrows, paint_arrow
from qaplayout.drawing.colours import facility_colours, mixed, text_colour_on
from qaplayout.drawing.departments import name_box
from qaplayout.drawing.plan import footprints_of
from qaplayout.drawing.surface import Surface, around, translucent
from qaplayout.model.distance import distances, facility_spots, location_spots
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.site import Grid, Kind
from qaplayout.reports import wording
from qaplayout.reports.findings import Findings
from qaplayout.reports.lettering import BODY, Lettering

_CAPTION_PIXELS = 8


def paint_captions(surface: Surface, findings: Findings) -> None:
    """In a corner of each facility that has room beside its name."""
    problem, colours = findings.problem, facility_colours(findings.problem.facilities)
    surface.painter.setFont(BODY.font)
    for facility, footprint in footprints_of(surface.geometry, findings.layout).items():
        if not (text := wording.caption(findings, facility)):
            continue
        fill = colours[facility]
        lettering = Lettering(_CAPTION_PIXELS, mixed(text_colour_on(fill), fill, 0.25))
        room = surface.transform.mapRect(footprint.label_box).adjusted(3, 3, -5, -4)
        box = room.adjusted(room.width() - lettering.width(text), room.height() - lettering.leading, 0, 0)
        fits = box.width() <= room.width() and box.height() <= room.height()
        if fits and not box.intersects(name_box(surface, footprint, problem.names[facility])):
            lettering.write(surface.painter, box.left(), box.top(), text)


def paint_ways_to_lifts(surface: Surface, findings: Findings, most_arrows: int) -> None:
    """On the plan of one floor, the arrows that leave it end at a lift."""
    problem, geometry, layout = findings.problem, surface.geometry, findings.layout
    footprints, side = footprints_of(geometry, layout), 0.7 * surface.cell_pixels
    surface.painter.setFont(BODY.font)
    for (facility, lift), share in lift_traffic(problem, layout, most_arrows).items():
        if facility in footprints:
            paint_arrow(
                surface,
                name_box(surface, footprints[facility], problem.names[facility]),
                around(surface.centre(lift), side, side),
                arrow_width(surface, min(share, 1.0)),
                0,
                translucent(surface.ink.arrow, 0.5),
            )


def lift_traffic(problem: Problem, layout: Layout, most_arrows: int) -> dict[tuple[int, int], float]:
    """The heaviest flows between each facility and its best lift, in multiples of the heaviest of all."""
    site, shares = problem.site, defaultdict[tuple[int, int], float](float)
    if not isinstance(site, Grid) or Kind.LIFT not in site.cells:
        return shares
    lifts = location_spots(site, np.flatnonzero(site.kinds == Kind.LIFT))
    for arrow in heaviest_arrows(problem.flows, most_arrows):
        pair = arrow.source, arrow.target
        if arrow.amount < 0 or not all(layout.cells[end] for end in pair):
            continue
        ends = facility_spots(site, layout, pair)
        if ends.floors[0] != ends.floors[1]:
            trips = distances(site, ends, lifts).sum(axis=0)
            for facility, floor in zip(pair, ends.floors, strict=True):
                from_here = np.where(lifts.floors == floor, trips, np.inf)
                if np.isfinite(from_here.min()):
                    shares[facility, int(lifts.doors[from_here.argmin()])] += arrow.share
    return shares
