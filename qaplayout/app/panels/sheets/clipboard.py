"""Cells on the clipboard, as spreadsheets put them there: tabs between cells, a line for each row."""

import csv
import io
from functools import cache

from PySide6.QtGui import QGuiApplication

from qaplayout.app.panels.sheets.model import Block
from qaplayout.files.delimited import guarded
from qaplayout.files.numbers import is_number
from qaplayout.model.errors import InputError


def put_block(block: Block) -> None:
    """A name that a spreadsheet would run as a formula is guarded against that."""
    safe, text = cache(lambda text: text if is_number(text) else guarded(text)), io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(map(safe, row) for row in block)
    QGuiApplication.clipboard().setText(text.getvalue())


def clipboard_block() -> Block:
    text = QGuiApplication.clipboard().text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    except csv.Error as error:
        raise InputError("The clipboard does not hold the cells of a table.") from error
    if not rows:
        raise InputError("There is no text on the clipboard.")
    width = max(1, *map(len, rows))
    if "'" in text:
        rows = [list(map(_unguarded, row)) for row in rows]
    return [row + [""] * (width - len(row)) for row in rows]


def _unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and guarded(text[1:]) == text else text
