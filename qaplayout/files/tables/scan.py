"""One sheet while it is being read: its cells, and what has been made of them so far."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import repeat

import numpy as np

from qaplayout.files.kinds import Role, TableKind
from qaplayout.files.numbers import BLANKS, LARGEST, Notation, counts_up, is_nothing, is_number, parse_number
from qaplayout.files.sheet import Cell, CellArray, CellRange, Sheet, cell_address, cell_text, formula_fault
from qaplayout.files.tables.contents import Entry, Position
from qaplayout.files.tables.table import CellError, Corrections
from qaplayout.model.arrays import Floats
from qaplayout.model.errors import MAX_FACILITIES, InputError
from qaplayout.model.text import counted, name_key

Subject = Callable[[int, int], str]
"""Says what the cell at a row and column of a block is about, such as "Saw to Mill"."""


class Scan:
    def __init__(self, sheet: Sheet, corrections: Corrections, known: Iterable[str] = ()) -> None:
        self.sheet, self.corrections, self.cells = sheet, corrections, sheet.cells
        self.known = frozenset(map(name_key, known))
        """The keys of names that other tables, or the open project, already have."""
        self.filled = sheet.filled
        self.bounds = corrections.area or sheet.window
        """The cells to look in, if not all."""
        if self.bounds:
            self.filled = np.zeros_like(sheet.filled)
            self.filled[self.bounds.slices] = sheet.filled[self.bounds.slices]
            self.cells = np.where(self.filled, sheet.cells, "")
        self.rows: list[int] = np.flatnonzero(self.filled.any(axis=1)).tolist()
        self.columns: list[int] = np.flatnonzero(self.filled.any(axis=0)).tolist()
        """The rows and columns that are not empty."""
        self.kind: TableKind | None = corrections.kind
        self.area = corrections.area
        self.roles: dict[int, Role] = {}
        self.decimal = corrections.decimal or "."
        self.warnings = list(sheet.warnings)

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.sheet.title}: {message}")

    def refusal(self, message: str) -> InputError:
        return InputError(f"{self.sheet.title}: {message}")

    def error(self, row: int, column: int, problem: str, subject: str = "") -> CellError:
        return CellError(self.sheet, (row, column), problem, subject)

    def is_known(self, cell: Cell) -> bool:
        return name_key(cell_text(cell)) in self.known

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> CellArray:
        return self.cells[np.ix_(np.array(rows, dtype=int), np.array(columns, dtype=int))]

    def blank_out(self, positions: Sequence[Position]) -> None:
        """For cells that have been read in a way of their own. The sheet itself stays as it is."""
        self.cells = self.cells.copy() if positions else self.cells
        for position in positions:
            self.cells[position] = ""

    def entry(self, row: int, column: int) -> Entry:
        cell = self.cells[row, column]
        if (complaint := formula_fault(cell)) and not self.is_known(cell):
            raise self.error(row, column, complaint)
        return Entry(" ".join(cell_text(cell).split()), (row, column))

    def cover(self, rows: Collection[int], columns: Collection[int]) -> None:
        """Marks these as the table's cells, and warns of numbers that are left out around them."""
        self.area = CellRange(min(rows), min(columns), max(rows), max(columns))
        outside = self.filled.copy()
        outside[self.area.slices] = False
        positions = np.argwhere(outside)[:2000].tolist()
        numbers = [(row, column) for row, column in positions if is_number(self.cells[row, column])]
        # Above a table, a row with one number is one of its particulars, such as the year.
        counts = Counter(row for row, _ in numbers)
        numbers = [(row, column) for row, column in numbers if row >= self.area.top or counts[row] > 1]
        if len(numbers) > 2 and not counts_up([self.cells[position] for position in numbers]):
            self.warn(
                f"Only {self.area} was read. There are more numbers outside it, "
                f"from {cell_address(*numbers[0])} on."
            )

    def numbers(
        self, rows: Sequence[int], columns: Sequence[int], subject: Subject, block: CellArray | None = None
    ) -> Floats:
        """The values of a block, with NaN for a blank or a dash. One decimal mark holds for them all."""
        block = self.block(rows, columns) if block is None else block
        flat = block.ravel()

        def blame(cell: Cell, problem: str) -> CellError:
            row, column = divmod(flat.tolist().index(cell), len(columns))
            return self.error(rows[row], columns[column], problem, subject(row, column))

        table = np.full(len(flat), np.nan)
        is_text = np.fromiter(map(isinstance, flat, repeat(str)), bool, len(flat))
        table[~is_text] = flat[~is_text]
        written = np.flatnonzero(is_text)
        written = written[~np.fromiter(map(BLANKS.__contains__, flat[written]), bool, len(written))]
        texts = flat[written].tolist()
        notation = Notation(texts)
        self._choose_decimal(notation, blame)
        plain = notation.values(self.decimal)
        table[written] = self._parsed(texts, blame) if plain is None else plain
        # The columns of a list measure different things; those of a chart do not.
        for part in [] if len(notation.units) < 2 else block.T if self.roles else [flat]:
            units = list(Notation([cell for cell in part if isinstance(cell, str)]).units.values())
            if len(units) > 1:
                raise blame(units[1], f"“{units[1]}” and “{units[0]}” are in different units. Use one.")
        for cell in flat[(np.abs(table) >= LARGEST) | (np.isnan(table) & ~is_text)][:1]:
            raise blame(cell, f"“{cell_text(cell)[:40]}” is too large a number.")
        return table.reshape(block.shape)

    def _parsed(self, texts: list[str], blame: Callable[[Cell, str], CellError]) -> list[float]:
        values = {}
        for text in dict.fromkeys(texts):
            try:
                values[text] = np.nan if is_nothing(text) else parse_number(text, self.decimal)
            except InputError as error:
                raise blame(text, str(error)) from None
        return list(map(values.__getitem__, texts))

    def _choose_decimal(self, notation: Notation, blame: Callable[[Cell, str], CellError]) -> None:
        shown, two_ways = notation.shown, notation.two_ways
        if chosen := self.corrections.decimal:
            for mark, text in shown.items():
                if mark != chosen:
                    raise blame(text, f"“{text}” is not a number when the decimal mark is “{chosen}”.")
        elif len(shown) == 2:
            mixed = f"“{shown['.']}” has a decimal point and “{shown[',']}” a decimal comma"
            if two_ways:
                raise blame(two_ways, f"“{two_ways}” can be read in two ways, as {mixed}. Use one mark.")
            self.warn(f"{mixed}. Each was read as it is written.")
        elif shown:
            (self.decimal,) = shown
        elif two_ways:
            self.decimal = "," if self.sheet.separator == ";" else "."
            value, other = (parse_number(two_ways, mark) for mark in sorted(".,", key=self.decimal.__ne__))
            self.warn(
                f"“{two_ways}” was read as {value:g}, with “{self.decimal}” as the decimal mark. "
                f"If it means {other:g}, choose the other decimal mark."
            )


class Names:
    """The facilities of one table, numbered as they are first met."""

    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._by_key: dict[str, int] = {}
        self._by_cell: dict[Cell, int] = {}
        self.entries: list[Entry] = []

    def indices(self, cells: Sequence[Cell], position: Position) -> tuple[int, ...]:
        """For the parts of one cell, of which blank ones do not count."""
        try:
            return tuple(map(self._by_cell.__getitem__, cells))
        except KeyError:
            return tuple(self.index(cell, position) for cell in cells if cell_text(cell).strip())

    def index(self, cell: Cell, position: Position) -> int:
        """`cell` is what stands at the position, or a part of it."""
        if (index := self._by_cell.get(cell)) is None:
            if (complaint := formula_fault(cell)) and not self._scan.is_known(cell):
                raise self._scan.error(*position, complaint)
            text = " ".join(cell_text(cell).split())
            index = self._by_cell[cell] = self._by_key.setdefault(name_key(text), len(self.entries))
            if index == MAX_FACILITIES:
                raise self._scan.error(
                    *position,
                    f"“{text[:40]}” is one name too many; the limit is "
                    f"{counted(MAX_FACILITIES, 'facility', 'facilities')}.",
                )
            if index == len(self.entries):
                self.entries.append(Entry(text, position))
        return index
