"""The Settings sheet: what a workbook says about its problem that no other table has room for."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from qaplayout.files.kinds import Role
from qaplayout.files.numbers import parse_number
from qaplayout.files.sheet import Cell, cell_text
from qaplayout.files.tables.contents import SettingsContent
from qaplayout.files.tables.listing import Listing
from qaplayout.files.tables.table import blaming
from qaplayout.files.vocabulary.words import plain_words
from qaplayout.model.errors import InputError
from qaplayout.model.flows import LETTERS
from qaplayout.model.site import Metric
from qaplayout.model.text import suggestion

UNITS = {"m": "m", "ft": "ft", "none": ""}


def _one_of(choices: dict[str, Any]) -> Callable[[Cell], Any]:
    def parse(cell: Cell) -> Any:
        if (word := cell_text(cell).casefold()) not in choices:
            raise InputError(f"“{cell_text(cell)}” is not one of {', '.join(choices)}.")
        return choices[word]

    return parse


def _whole_numbers(cell: Cell) -> tuple[int, ...]:
    words = cell_text(cell).split()
    if not all(word.isdecimal() and len(word) < 7 for word in words):
        raise InputError("this must be whole numbers with spaces between them.")
    return tuple(map(int, words))


_yes_or_no = _one_of({"yes": True, "no": False, "true": True, "false": False})


@dataclass(frozen=True)
class Setting:
    label: str
    parse: Callable[[Cell], Any] = parse_number


SETTINGS = {
    "title": Setting("Title", cell_text),
    "unit": Setting("Unit", _one_of(UNITS)),
    "cell_size": Setting("Cell size"),
    "metric": Setting("Metric", _one_of({metric.value: metric for metric in Metric})),
    "floor_distance": Setting("Floor distance"),
    "between": Setting("Count each pair once", _yes_or_no),
    **{letter: Setting(f"Weight of {letter}") for letter in LETTERS},
    "blend": Setting("Flow per letter point"),
    "speed": Setting("Speed per minute"),
    "rate": Setting("Hourly rate"),
    "currency": Setting("Currency", cell_text),
    "period": Setting("Period", cell_text),
    "horizon": Setting("Horizon in periods"),
    "numbering": Setting("QAPLIB numbering", _whole_numbers),
    "distances_first": Setting("QAPLIB distances first", _yes_or_no),
}
_BY_WORDS = {plain_words(word): key for key, setting in SETTINGS.items() for word in (key, setting.label)}


def read_settings(listing: Listing) -> SettingsContent:
    scan, values = listing.scan, {}
    column = listing.column_of[Role.VALUE]
    for row in listing.rows:
        label = listing.required(row, Role.SETTING).text
        if (key := _BY_WORDS.get(plain_words(label))) is None:
            nearest = suggestion(label, [setting.label for setting in SETTINGS.values()])
            scan.warn(f"“{label[:60]}” in row {row + 1} is not a setting, and was skipped.{nearest}")
        elif scan.filled[row, column] and SETTINGS[key].parse is parse_number:
            (value,) = scan.numbers([row], [column], lambda *_: "").ravel().tolist()
            values.update({key: value} if value == value else {})
        elif scan.filled[row, column]:
            with blaming(scan.sheet, (row, column)):
                values[key] = SETTINGS[key].parse(scan.entry(row, column).text)
    return SettingsContent((), values)
