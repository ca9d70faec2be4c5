"""The entries of a list: its rows without totals, notes and repeated headers."""

import re
from collections.abc import Sequence

import numpy as np

from qaplayout.files.kinds import Role
from qaplayout.files.numbers import is_nothing, is_number
from qaplayout.files.sheet import Cell, cell_text
from qaplayout.files.tables.columns import Column, columns_under
from qaplayout.files.tables.contents import Entry
from qaplayout.files.tables.headers import Header
from qaplayout.files.tables.scan import Scan
from qaplayout.files.vocabulary.labels import is_prose
from qaplayout.model.addresses import column_letters
from qaplayout.model.arrays import Floats
from qaplayout.model.text import counted, listed

_IDENTIFIER = re.compile(r"\b(no|nr|number|id|code)$")
_LENGTH_UNITS = {
    unit: re.compile(rf"(?<![^\W\d_])(?:{words})(?![^\W\d_²])", re.IGNORECASE)
    for unit, words in {"ft": "ft|feet|sqft", "mm": "mm", "cm": "cm", "m": "m|sqm|qm|met(?:re|er)s?"}.items()
}
_NAMING_ROLES = (Role.FROM, Role.TO, Role.PRODUCT, Role.FACILITY, Role.LOCATION, Role.RULE)


class Listing:
    def __init__(self, scan: Scan, header: Header) -> None:
        scan.kind, scan.roles = header.kind, header.roles
        self.scan, self.header = scan, header
        self.columns = sorted(header.roles)
        self.column_of = {header.roles[column]: column for column in reversed(self.columns)}
        self.titles: list[Cell] = [""] * scan.cells.shape[1]
        if header.row >= 0 and scan.filled[header.row, self.columns].sum() >= min(2, len(self.columns)):
            self.titles = scan.cells[header.row].tolist()
        below = np.flatnonzero(scan.filled[header.row + 1 :, self.columns].any(axis=1)) + header.row + 1
        self.rows: list[int] = [
            row
            for row, first in zip(below.tolist(), scan.cells[below, self.columns[0]].tolist(), strict=True)
            if not self._is_filler(row, first)
        ]
        if self.rows and self._is_subheader(self.rows[0]):
            del self.rows[0]
        self._cover()

    def _is_subheader(self, row: int) -> bool:
        """Units or step numbers on a second row of the header."""
        cells = {role: self.scan.cells[row, column] for role, column in self.column_of.items()}
        names = [cell for role, cell in cells.items() if role in _NAMING_ROLES]
        return (
            bool(names)
            and row == self.header.row + 1
            and all(re.fullmatch(r"|-|\[.*\]|\(.*\)", cell_text(cell)) for cell in names)
            and not any(map(self.scan.is_known, names))
            and not any(is_number(cell) for role, cell in cells.items() if role != Role.ROUTE)
        )

    def _is_filler(self, row: int, first: Cell) -> bool:
        """A ruled line, or the header once more at the top of a page."""
        if first == self.titles[self.columns[0]] != "":
            return all(self.scan.cells[row, column] == self.titles[column] for column in self.columns)
        if not isinstance(first, str) or first[:2] not in ("--", "==", "__") or self.scan.is_known(first):
            return False
        return not any(cell_text(cell).strip("-=_+ ") for cell in self.scan.cells[row, self.columns])

    def _cover(self) -> None:
        scan, roles = self.scan, self.header.roles
        end = self.columns[-1] + 1
        while end in scan.columns:
            end += 1
        titled = [column for column, title in enumerate(self.titles[:end]) if title != ""]
        top = self.header.row if titled or not self.rows else self.rows[0]
        scan.cover([max(top, 0), *self.rows[-1:]], [*self.columns, *titled, *self._run_on()])
        if guessed := [
            f"{self._named(column)} as “{roles[column]}”" for column in sorted(self.header.guessed)
        ]:
            scan.warn(f"The meaning of some columns was guessed: {listed(guessed, 6)}.")
        unused = [
            f"“{column.title}”"
            for column in columns_under(scan, top)
            if column.index in titled
            and column.index > self.columns[0]
            and column.index not in roles
            and self._could_matter(column)
        ]
        if unused and scan.corrections.roles is None:
            scan.warn(f"What stands under {listed(unused)} was not used.")

    def _could_matter(self, column: Column) -> bool:
        """Other numbers, or a second layout."""
        if column.numeric:
            return "%" not in column.title and not _IDENTIFIER.search(column.words)
        return self.has(Role.FACILITY) and self.has(Role.LOCATION) and bool(column.match(Role.LOCATION))

    def _named(self, column: int) -> str:
        title = cell_text(self.titles[column])
        return f"{column_letters(column)} (“{title[:40]}”)" if title else column_letters(column)

    def _run_on(self) -> list[int]:
        """The untitled columns straight after the last one."""
        end = self.columns[-1] + 1
        while end < len(self.titles) and self.titles[end] == "" and self.scan.filled[self.rows, end].any():
            end += 1
        return list(range(self.columns[-1] + 1, end))

    def check_run_on(self) -> None:
        """An unquoted 1,250 in a comma-separated file would be read as 1."""
        scan = self.scan
        for column in (
            self._run_on()[:1] if scan.sheet.separator == "," and scan.corrections.roles is None else ()
        ):
            for row in self.rows:
                before, after = scan.cells[row, column - 1], scan.cells[row, column]
                if is_number(before) and is_number(after):
                    raise scan.error(
                        row,
                        column,
                        f"“{after}” has no column. If “{before},{after}” is one number, put it in quotes.",
                    )

    def has(self, role: Role) -> bool:
        return role in self.column_of

    def cells(self, role: Role) -> list[Cell]:
        return (
            self.scan.cells[self.rows, self.column_of[role]].tolist()
            if self.has(role)
            else [""] * len(self.rows)
        )

    def entry(self, row: int, role: Role) -> Entry | None:
        if not self.has(role):
            return None
        cell = self.scan.cells[row, self.column_of[role]]
        return (
            None
            if is_nothing(cell) and not self.scan.is_known(cell)
            else self.scan.entry(row, self.column_of[role])
        )

    def required(self, row: int, role: Role) -> Entry:
        if not self.has(role):
            raise self.scan.error(row, self.columns[0], f"this row needs a column “{role}”.")
        if not self.scan.filled[row, self.column_of[role]]:
            raise self.scan.error(row, self.column_of[role], f"“{role}” is missing.")
        return self.scan.entry(row, self.column_of[role])

    def entries(self, row: int, role: Role) -> tuple[Entry, ...]:
        """The role's cell, and those that an unquoted list of locations ran on into."""
        if not self.has(role) or not self.scan.filled[row, (end := self.column_of[role])]:
            return ()
        while self.column_of[role] == self.columns[-1] and end + 1 < len(self.titles):
            if self.titles[end + 1] != "" or not self.scan.filled[row, end + 1]:
                break
            end += 1
        return tuple(self.scan.entry(row, column) for column in range(self.column_of[role], end + 1))

    def numbers(self, roles: Sequence[Role], about: Sequence[Role]) -> list[Floats]:
        """A column for each role, with NaN for blanks. `about` says which cells name an entry in an error."""

        def subject(index: int, _: int) -> str:
            cells = [
                self.scan.cells[self.rows[index], self.column_of[role]] for role in about if self.has(role)
            ]
            return " to ".join(cell_text(cell) for cell in cells if cell != "")

        present = [role for role in roles if self.has(role)]
        table = self.scan.numbers(self.rows, [self.column_of[role] for role in present], subject)
        return [
            table[:, present.index(role)] if role in present else np.full(len(self.rows), np.nan)
            for role in roles
        ]

    def length_unit(self, roles: Sequence[Role]) -> str:
        """The unit of length that these columns' titles or first cells state, if they do."""
        columns = [self.column_of[role] for role in roles if self.has(role)]
        cells = [*(self.titles[column] for column in columns), *self.scan.block(self.rows[:50], columns).flat]
        text = " ".join(cell for cell in cells if isinstance(cell, str))
        return next((unit for unit, pattern in _LENGTH_UNITS.items() if pattern.search(text)), "")

    def drop(self, rows: Sequence[int]) -> None:
        dropped = set(rows)
        self.rows = [row for row in self.rows if row not in dropped]

    def drop_notes(self, rows: Sequence[int]) -> None:
        """Tells of those that could also be entries, or headings that part the list."""
        self.drop(rows)
        texts = {
            row: next(cell_text(cell) for cell in self.scan.cells[row, self.columns] if cell != "")
            for row in rows
        }
        last = self.rows[-1] if self.rows else -1
        doubtful = [
            row
            for row, text in texts.items()
            if not (is_prose(text) and (row > last or not text.endswith(":")))
        ]
        if doubtful:
            more = f", and so were {counted(len(doubtful) - 1, 'more row')}" if len(doubtful) > 1 else ""
            row = doubtful[0]
            self.scan.warn(f"Row {row + 1}, “{texts[row][:60]}”, was taken for a note and skipped{more}.")

    def lone_rows(self) -> list[int]:
        """The rows with words in the first column, and nothing in the others."""
        filled = self.scan.filled[self.rows][:, self.columns]
        lone = np.flatnonzero(filled[:, 0] & (filled.sum(axis=1) == 1)).tolist()
        return [self.rows[index] for index in lone]

    def drop_footer(self, role: Role) -> None:
        """Drops what follows an empty row, once no entry has a value in this role's column any more."""
        cells, column = self.scan.cells, self.column_of[role]
        start = len(self.rows)
        while start and (
            cells[self.rows[start - 1], column] == ""
            or cell_text(cells[self.rows[start - 1], self.columns[0]]).endswith(":")
        ):
            start -= 1
        for index in range(max(start, 1), len(self.rows) if start else 0):
            if self.rows[index] > self.rows[index - 1] + 1:
                del self.rows[index:]
                return
