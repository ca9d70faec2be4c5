"""The entries of a list: its rows without totals, notes and repeated headers."""

from collections.abc import Sequence

import numpy as np

from qaplayout.files.kinds import Role
from qaplayout.files.numbers import is_nothing, is_number
from qaplayout.files.sheet import Cell, cell_text
from qaplayout.files.tables.contents import Entry
from qaplayout.files.tables.headers import Header, numeric, sample
from qaplayout.files.tables.scan import Scan
from qaplayout.model.addresses import column_letters
from qaplayout.model.arrays import Floats
from qaplayout.model.text import counted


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
        self._cover()

    def _is_filler(self, row: int, first: Cell) -> bool:
        """A ruled line, or the header once more at the top of a page."""
        if first == self.titles[self.columns[0]] != "":
            return all(self.scan.cells[row, column] == self.titles[column] for column in self.columns)
        if not isinstance(first, str) or first[:2] not in ("--", "==", "__") or self.scan.is_known(first):
            return False
        return not any(cell_text(cell).strip("-=_+ ") for cell in self.scan.cells[row, self.columns])

    def _cover(self) -> None:
        scan = self.scan
        titled = [column for column, title in enumerate(self.titles) if title != ""]
        top = self.header.row if titled or not self.rows else self.rows[0]
        scan.cover([max(top, 0), *self.rows[-1:]], [*self.columns, *titled, *self._run_on()])
        for column in titled if scan.corrections.roles is None else ():
            if column > self.columns[0] and column not in self.columns and numeric(sample(scan, top, column)):
                scan.warn(
                    f"Column {column_letters(column)}, “{cell_text(self.titles[column])}”, was not used."
                )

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

    def drop(self, rows: Sequence[int], as_notes: bool = False) -> None:
        dropped = set(rows)
        self.rows = [row for row in self.rows if row not in dropped]
        if as_notes and rows:
            text = next(cell_text(cell) for cell in self.scan.cells[rows[0], self.columns] if cell != "")
            more = f", and so were {counted(len(rows) - 1, 'more row')}" if len(rows) > 1 else ""
            self.scan.warn(f"Row {rows[0] + 1}, “{text[:60]}”, was taken for a note and skipped{more}.")

    def lone_rows(self) -> list[int]:
        """The rows with words in the first column, and nothing in the others."""
        filled = self.scan.filled[np.ix_(np.array(self.rows, dtype=int), self.columns)]
        lone = np.flatnonzero(filled[:, 0] & (filled.sum(axis=1) == 1)).tolist()
        return [self.rows[index] for index in lone]

    def drop_notes(self) -> None:
        """For lists whose every entry takes more than one cell."""
        self.drop(self.lone_rows(), as_notes=True)
