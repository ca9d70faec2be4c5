"""A block of numbers from the clipboard, to be put into the flow table."""

from dataclasses import dataclass

import numpy as np

from qaplayout.files.numbers import is_nothing, is_number
from qaplayout.files.opening import sheet_of_text
from qaplayout.files.sheet import CellArray, cell_text
from qaplayout.files.tables.scan import Scan
from qaplayout.files.tables.table import Corrections
from qaplayout.model.arrays import Floats
from qaplayout.model.errors import InputError


@dataclass(frozen=True, eq=False)
class PastedBlock:
    values: Floats
    """Blanks are 0."""
    row_names: tuple[str, ...] = ()
    column_names: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def pasted_block(text: str, decimal: str | None = None) -> PastedBlock:
    """A first row or column of words holds names. `decimal` is the mark to assume where the numbers do not tell."""
    text = text.removesuffix("\n").removesuffix("\r")
    # A spreadsheet parts cells by tabs, so a single column of "1,5" is not two.
    one_column = "\t" not in text and all(
        is_nothing(line.strip()) or is_number(line) for line in text.splitlines()
    )
    sheet = sheet_of_text(text, separator="\t" if one_column or "\t" in text else None)
    cells = sheet.cells
    if not cells.size:
        raise InputError("The clipboard holds no cells.")
    top = int(len(cells) > 1 and _are_names(cells[0, 1:] if cells.shape[1] > 1 else cells[0]))
    left = int(cells.shape[1] > 1 and _are_names(cells[top:, 0]))
    scan = Scan(sheet, Corrections())
    scan.usual_decimal = decimal or scan.usual_decimal
    values = scan.numbers(range(top, cells.shape[0]), range(left, cells.shape[1]), lambda *_: "")
    return PastedBlock(
        np.nan_to_num(values),
        tuple(map(cell_text, cells[top:, 0])) if left else (),
        tuple(map(cell_text, cells[0, left:])) if top else (),
        tuple(scan.warnings),
    )


def _are_names(cells: CellArray) -> bool:
    words = sum(not is_nothing(cell) and not is_number(cell) and not cell[0].isdigit() for cell in cells)
    return 2 * words > len(cells)
