"""The one way in: a file, bytes, pasted text or rows in memory become sheets of cells."""

import re
import unicodedata
from dataclasses import replace
from pathlib import Path

from qaplayout.files.decoding import decode_text
from qaplayout.files.delimited import split_text
from qaplayout.files.sheet import Sheet, cell_array
from qaplayout.files.vocabulary.titles import is_report_sheet, kind_of_sheet
from qaplayout.files.workbooks.reader import is_workbook, read_workbook
from qaplayout.model.errors import MAX_FILE_BYTES, InputError

_FORMULA_ERROR = re.compile(r"#(?:N/A|NV|DIV/0!|NAME\?|(?:REF|VALUE|NUM|NULL|SPILL|WERT|BEZUG)!)")
_MARKUP = re.compile(r"\s*(<\?xml|<!doctype|<html|<table|%PDF|\{\\rtf)", re.IGNORECASE)


def read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a file.")
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror or error}.") from None
    _check_size(len(data), path.name)
    return data


def _check_size(size: int, source: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{source} is too large; the limit is {MAX_FILE_BYTES // 1_000_000} MB a file.")


def open_sheets(path: Path, encoding: str | None = None) -> list[Sheet]:
    return sheets_of_bytes(read_bytes(path), path.name, encoding)


def sheets_of_bytes(data: bytes, source: str, encoding: str | None = None) -> list[Sheet]:
    """The content decides how it is read, since exports often have the wrong suffix."""
    _check_size(len(data), source)
    if is_workbook(data):
        sheets = read_workbook(data, source, _worth_loading)
    else:
        text, warnings = decode_text(data, source, encoding)
        sheets = [replace(sheet_of_text(text, source), warnings=tuple(warnings))]
    if not any(sheet.filled.any() for sheet in sheets):
        raise InputError(f"{source} is empty.")
    return sheets


def _worth_loading(visible: list[str], hidden: list[str]) -> list[str]:
    """A hidden sheet counts only if it is named for a table. Reports can be long, and say nothing new."""
    names = visible + [name for name in hidden if kind_of_sheet(name)]
    if any(map(kind_of_sheet, names)):
        return [name for name in names if not is_report_sheet(name)]
    return names or hidden


def sheet_of_text(text: str, source: str = "Clipboard", separator: str | None = None) -> Sheet:
    _check_size(len(text), source)
    if _MARKUP.match(text):
        raise InputError(f"{source} is a web page or a document, not a table. Save it as xlsx or CSV.")
    rows, separator = split_text(unicodedata.normalize("NFC", text.lstrip("\ufeff")), source, separator)
    faults = _formula_errors(rows) if _FORMULA_ERROR.search(text) else {}
    return Sheet(source, "", cell_array(rows, source, faults), separator, tuple(map(len, rows)))


def _formula_errors(rows: list[list[str]]) -> dict[tuple[int, int], str]:
    """Saved as text, an error cannot be told from a word."""
    return {
        (row, column): cell
        for row, cells in enumerate(rows)
        for column, cell in enumerate(cells)
        if _FORMULA_ERROR.fullmatch(cell)
    }
