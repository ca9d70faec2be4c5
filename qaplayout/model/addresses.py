"""Locations as people write them: 7, B3, 2!B3, A1:C4, or a point's name."""

import re
from collections.abc import Sequence

from qaplayout.model.errors import InputError
from qaplayout.model.site import Grid, Points, Site
from qaplayout.model.text import name_key, suggestion

_CELL = re.compile(r"(?:([0-9]{1,6})\s*!\s*)?\$?([A-Za-z]{1,4})\$?([0-9]{1,6})")
_NUMBER = re.compile(r"[0-9]{1,9}")


def column_letters(column: int) -> str:
    """A for column 0, AA for column 26."""
    head, last = divmod(column, 26)
    return (column_letters(head - 1) if head else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def location_number(site: Site, location: int) -> int:
    """The number, from 1, that files and JSON give a location."""
    if isinstance(site, Grid) and site.numbering:
        return site.numbering.index(location) + 1
    return location + 1


def location_label(site: Site, location: int) -> str:
    if isinstance(site, Points):
        return site.names[location]
    floor, row, column = site.position(location)
    return f"{f'{floor + 1}!' if site.floors > 1 else ''}{column_letters(column)}{row + 1}"


def locations_label(site: Site, locations: Sequence[int]) -> str:
    """Cells as a few ranges, such as "A1:B3, C1", which `parse_locations` reads back."""
    if isinstance(site, Points):
        return ", ".join(site.names[location] for location in locations)
    left, parts = set(locations), []
    for first in sorted(left):
        if first not in left:
            continue
        _, row, column = site.position(first)
        width = height = 1
        while column + width < site.columns and first + width in left:
            width += 1
        while row + height < site.rows and left.issuperset(
            range(first + height * site.columns, first + height * site.columns + width)
        ):
            height += 1
        last = first + (height - 1) * site.columns + width - 1
        left.difference_update(site.rectangle(first, last))
        end = "" if last == first else ":" + location_label(site, last).split("!")[-1]
        parts.append(location_label(site, first) + end)
    return ", ".join(parts)


def parse_locations(site: Site, text: str) -> tuple[int, ...]:
    """The sorted locations of a list of numbers, cells, ranges or names."""
    if isinstance(site, Points):
        by_key = {name_key(name): index for index, name in enumerate(site.names)}
        parts = [text] if name_key(text) in by_key else re.split(r"[,;]", text)
        return tuple(sorted({_point(site, by_key, part.strip()) for part in parts if part.strip()}))
    found: set[int] = set()
    for part in filter(None, re.split(r"[,;\s]+", re.sub(r"\s*([:!])\s*", r"\1", text))):
        start, colon, end = part.partition(":")
        first = _cell(site, start, 0)
        floor = site.position(first)[0]
        last = _cell(site, end, floor) if colon else first
        for level in range(min(floor, site.position(last)[0]), max(floor, site.position(last)[0]) + 1):
            found.update(site.rectangle(site.location(level, *site.position(first)[1:]), last))
    return tuple(sorted(found))


def _point(site: Points, by_key: dict[str, int], text: str) -> int:
    if name_key(text) in by_key:
        return by_key[name_key(text)]
    if _NUMBER.fullmatch(text) and 1 <= int(text) <= site.size:
        return int(text) - 1
    raise InputError(f"There is no location “{text}”.{suggestion(text, site.names)}")


def _cell(grid: Grid, text: str, default_floor: int) -> int:
    if _NUMBER.fullmatch(text):
        count = len(grid.numbering) or grid.size
        if not 1 <= int(text) <= count:
            raise InputError(f"There is no location {text}: the site's are numbered 1 to {count}.")
        return grid.numbering[int(text) - 1] if grid.numbering else int(text) - 1
    if not (match := _CELL.fullmatch(text)):
        raise InputError(f"“{text}” is not a location. Write a number, a cell such as B3 or 2!B3, or A1:C4.")
    floor = int(match[1]) - 1 if match[1] else default_floor
    row, column = int(match[3]) - 1, column_index(match[2])
    if not (0 <= floor < grid.floors and 0 <= row < grid.rows and column < grid.columns):
        raise InputError(f"{text} is outside the site, which ends at {location_label(grid, grid.size - 1)}.")
    return grid.location(floor, row, column)
