"""The colours of a plan, as #rrggbb so that files without Qt can use them too."""

import colorsys
from collections.abc import Sequence
from dataclasses import dataclass

from qaplayout.model.facility import Facility
from qaplayout.model.text import name_key

# Neighbours in this list differ in lightness as well as hue, for colour-blind eyes.
PALETTE = (
    "#9cc3ea",
    "#f5b08f",
    "#f3e3a0",
    "#7fcfb6",
    "#f8c6d3",
    "#c3e7f8",
    "#c9d476",
    "#b9aee4",
    "#dcc3a3",
    "#cdd3da",
)


def facility_colours(facilities: Sequence[Facility]) -> list[str]:
    """A facility's own colour, else its group's, else the next of the palette."""
    slots: dict[str | int, int] = {}
    for facility in facilities:
        if facility.group:
            slots.setdefault(name_key(facility.group), len(slots))
    return [
        facility.colour
        or PALETTE[slots.setdefault(name_key(facility.group) or index, len(slots)) % len(PALETTE)]
        for index, facility in enumerate(facilities)
    ]


def _channels(colour: str) -> list[int]:
    return [int(colour[start : start + 2], 16) for start in (1, 3, 5)]


def mixed(colour: str, other: str, share: float) -> str:
    """`colour` with that share of `other`."""
    pairs = zip(_channels(colour), _channels(other), strict=True)
    return "#" + "".join(f"{round(first + (second - first) * share):02x}" for first, second in pairs)


def text_colour_on(fill: str) -> str:
    red, green, blue = _channels(fill)
    return "#17202b" if 0.299 * red + 0.587 * green + 0.114 * blue > 145 else "#ffffff"


@dataclass(frozen=True)
class Ink:
    """The colours of everything but the facilities."""

    paper: str
    floor: str
    grid: str
    wall: str
    blocked: str
    aisle: str
    lift: str
    text: str
    muted: str
    arrow: str
    accent: str
    good: str
    bad: str
    dark: bool = False

    def fill(self, colour: str) -> str:
        """A facility's colour on this paper: on a dark one it is deepened, so that arrows stand out."""
        if not self.dark:
            return colour
        hue, lightness, saturation = colorsys.rgb_to_hls(*(channel / 255 for channel in _channels(colour)))
        deep = colorsys.hls_to_rgb(hue, 0.08 + 0.33 * lightness, 0.62 * saturation)
        return "#" + "".join(f"{round(255 * channel):02x}" for channel in deep)


LIGHT = Ink(
    paper="#f3f5f8",
    floor="#ffffff",
    grid="#e3e7ed",
    wall="#4a5565",
    blocked="#b4bcc8",
    aisle="#ece7da",
    lift="#5f6f88",
    text="#17202b",
    muted="#667284",
    arrow="#24364f",
    accent="#1565d8",
    good="#0b7f6a",
    bad="#c8400a",
)
DARK = Ink(
    paper="#171b21",
    floor="#222831",
    grid="#303844",
    wall="#9aa6b6",
    blocked="#0d1014",
    aisle="#45443d",
    lift="#8597b3",
    text="#e8ecf2",
    muted="#98a3b3",
    arrow="#f0f4fa",
    accent="#5ea4ff",
    good="#3fcfae",
    bad="#ff8a55",
    dark=True,
)
