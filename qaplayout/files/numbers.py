"""Numbers as people write them: 1,250.5 or 1.250,5 or 1 250,5 or (12) or 40 m²."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from qaplayout.files.sheet import Cell, cell_text, formula_fault
from qaplayout.model.arrays import Floats
from qaplayout.model.errors import InputError

BLANKS = frozenset(["", "-", "–", "—", "−", "--", "---", "－", "."])
"""What people write in a cell that holds nothing."""
LARGEST = 1e100
"""Past this, sums of products could overflow."""

_CURRENCY = r"[$€£¥₹]|R\$|usd|eur|gbp|chf|pln|zł|kr\.?"
_UNITS = (
    rf"(?:{_CURRENCY}|%|[kcm]?m2?|m\^2|ft2?|sq\.? ?(?:m|ft)\.?|qm|м2?|kg|lbs?|t|ton(?:ne)?s?|pcs\.?|stk\.?|"
    r"pal\.?|(?:trip|load|move|pallet|unit|piece|patient|visit|metre|meter)s?|feet|fahrten|paletten|stück)"
    r"(?:(?: ?/ ?| per )[^\W\d]{1,8})?"
)
_DRESSED = re.compile(
    rf"'?(-?)\s*({_CURRENCY})?\s*([-+(]?[\d.,].*?)\s*({_UNITS})?", re.IGNORECASE | re.DOTALL
)
_NO_MONEY = re.compile(rf"(?:{_CURRENCY})\s*-|-\s*(?:{_CURRENCY})", re.IGNORECASE)
"""How the accounting format shows 0."""
_DATE = re.compile(
    r"(?:\d{4}-\d\d-\d\d|\d\d?/\d\d?/(?:\d\d){1,2}|\d\d?([.-])\d\d?\1\d{4})(?:[ T]\d\d?:.*)?"
    r"|\d\d?:\d\d(?::\d\d)?(?: [AP]M)?"
    r"|\d\d?(?:-|\. )(?:Jan|Feb|M[aä][ryi]|Apr|Ju[nl]|Aug|Sep|O[ck]t|Nov|De[cz])"
)
_EXPONENT = r"(?:[eE][-+]?\d{1,3})?"


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    mark = f"[{grouping} '’]"
    grouped = rf"[1-9]\d{{0,2}}(?:{mark}\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}(?=\.|$)"
    return re.compile(rf"[-+]?(?:(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+){_EXPONENT}")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_MISPLACED = {
    grouping: re.compile(
        rf"[{grouping}](?:(?!\d{{3}}(?:[.,\n]|\Z))|(?<!\d.)|(?<=\d{{4}}.)"
        + "".join(rf"|(?<=(?<![\d{grouping}])0\d{{{n}}}.)|(?<=[{decimal}]\d{{{n + 1}}}.)" for n in range(3))
        + ")"
    )
    for decimal, grouping in (".,", ",.")
}
"""A thousands mark that is not between groups of three digits, or follows a leading 0 or the decimal mark."""
_TWO_WAYS = re.compile(r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$", re.MULTILINE)
_DIGIT = re.compile(r"\d")
_PLAIN = re.compile(r"[-+0-9.,\n]*")


def _undressed(text: str) -> tuple[str, str]:
    """The signed digits of a number, and its unit or currency."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-").strip()
    if len(text) > 60 or not (match := _DRESSED.fullmatch(text)):
        return text, ""
    digits = match[1] + match[3]
    if digits.startswith("(") and digits.endswith(")"):
        digits = "-" + digits[1:-1]
    elif digits.endswith("-") and digits[-2:-1].isdigit():
        digits = "-" + digits[:-1]
    return digits, (match[2] or match[4] or "").casefold()


def _value(digits: str, decimal: str) -> float | None:
    if not _PATTERNS[decimal].fullmatch(digits):
        return None
    if decimal == "," and digits.count(",") > 1:
        return None
    return float(re.sub(rf"(?![{decimal}])[., '’]", "", digits).replace(",", "."))


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str) or cell.isdecimal():
        return True
    if not _DIGIT.search(cell):
        return False
    digits, _ = _undressed(cell)
    return any(pattern.fullmatch(digits) for pattern in _PATTERNS.values())


def is_nothing(cell: Cell) -> bool:
    if cell in BLANKS:
        return True
    return isinstance(cell, str) and "-" in cell and bool(_NO_MONEY.fullmatch(cell))


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether these are 1, 2, 3 and so on."""
    return all(cell_text(cell).rstrip(".") == str(index) for index, cell in enumerate(cells, start=1))


def is_date(cell: Cell) -> bool:
    """Or a time of day."""
    return isinstance(cell, str) and bool(_DATE.fullmatch(cell))


def parse_number(text: Cell, decimal: str | None = None) -> float:
    """Blank and a dash are 0. `decimal` settles what 1,250 means; by default the mark is the point."""
    if complaint := formula_fault(text):
        raise InputError(complaint)
    if isinstance(text, str):
        if is_nothing(text.strip()):
            return 0.0
        if is_date(text):
            raise InputError(f"“{text}” is a date or a time, not a number. Did a spreadsheet change it?")
        digits, unit = _undressed(text)
        readings = (_value(digits, mark) for mark in (",." if decimal == "," else ".,"))
        scale = 100 if unit == "%" else 1
        value = next((reading / scale for reading in readings if reading is not None), None)
    else:
        value = text
    if value is None:
        raise InputError(f"“{str(text)[:40]}” is not a number.")
    if not (math.isfinite(value) and abs(value) < LARGEST):
        raise InputError(f"“{str(text)[:40]}” is too large a number.")
    return value


class Notation:
    """What a table's numbers, taken together, show about how they are written."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.shown: dict[str, str] = {}
        """For each decimal mark, a number that can only be read with it."""
        self.two_ways = ""
        """A number that can be read with either mark."""
        self.units: dict[str, str] = {}
        """For each unit or currency, a number that has it."""
        joined = "\n".join(texts)
        self._plain = _plain_values(joined, len(texts))
        # Where one mark fits all the numbers, the first that shows it says enough.
        for text in _marked_lines(joined) if self._plain else dict.fromkeys(texts):
            self._note(text)
            if self._plain and self.shown:
                break

    def values(self, decimal: str) -> Floats | None:
        """All at once, if they are plain digits and marks."""
        return self._plain.get(decimal)

    def _note(self, text: str) -> None:
        digits, unit = _undressed(text)
        marks = [mark for mark in _PATTERNS if _value(digits, mark) is not None]
        if marks and unit and unit != "%":
            self.units.setdefault(unit.rstrip("s."), text)
        if len(marks) == 1:
            self.shown.setdefault(marks[0], text)
        elif marks and not self.two_ways and _TWO_WAYS.match(digits):
            self.two_ways = text


def _marked_lines(joined: str) -> Iterator[str]:
    for mark in re.finditer(r"[.,].*", joined):
        yield joined[joined.rfind("\n", 0, mark.start()) + 1 : mark.end()]


def _plain_values(joined: str, count: int) -> dict[str, Floats]:
    """For each decimal mark that fits every line, their values. This reads a million in a moment."""
    values: dict[str, Floats] = {}
    if not _PLAIN.fullmatch(joined) or joined.count("\n") != count - 1:
        return values
    for decimal, grouping in (".,", ",."):
        if values and "." not in joined and "," not in joined:
            values[decimal] = values[grouping]
        elif not _MISPLACED[grouping].search(joined):
            with suppress(ValueError):
                lines = joined.replace(grouping, "").replace(decimal, ".").split("\n")
                values[decimal] = np.fromiter(map(float, lines), np.float64, count)
    return values
