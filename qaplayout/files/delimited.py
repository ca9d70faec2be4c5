"""Splits CSV, TSV and pasted text into rows, and writes CSV that a spreadsheet leaves as text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice

from qaplayout.files.aligned import split_aligned
from qaplayout.files.numbers import is_number
from qaplayout.files.sheet import MAX_SHEET_CELLS
from qaplayout.model.errors import InputError

_SEPARATORS = "\t;|,"
_SAMPLE_LINES = 60
_FORMULA_LIKE = re.compile(r"'*[=+\-@]")
_QUOTED = re.compile(r'"[^"\n]*"')


def split_text(text: str, source: str, separator: str | None = None) -> tuple[list[list[str]], str]:
    """The rows, and the separator: a space for text in columns."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "```" in text:
        text = re.sub(r"(?m)^```\w*$", "", text)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        text, separator = "\n" + text[declared.end() :], declared[1]
    else:
        separator = separator or _separator(text)
    if text.count(separator if separator != " " else "\n") + text.count("\n") > MAX_SHEET_CELLS:
        raise InputError(f"{source} is too large; the limit is {MAX_SHEET_CELLS:,} cells a sheet.")
    if separator == " ":
        return split_aligned(text.split("\n"), source), separator
    if separator == "|":
        text = re.sub(r"(?m)^(?=.*[-=]{3})(?=.*[+|])[ :+|=-]*$|^ *\||\| *$", "", text)
    rows = _csv_rows(text, separator, source)
    if separator == "\t" and "\t\t" in text and "\t\n" not in text:
        rows = _without_padding(rows)
    if "'" in text or '="' in text:
        rows = [[_unguarded(cell) for cell in row] for row in rows]
    return rows, separator


def _csv_rows(text: str, separator: str, source: str) -> list[list[str]]:
    def rows(strict: bool) -> list[list[str]]:
        return list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict))

    with suppress(csv.Error, ValueError):
        return rows(strict=True)
    try:
        lenient = rows(strict=False)
    except (csv.Error, ValueError):
        raise InputError(
            f'{source} cannot be split into cells: one never ends. Look for a stray ".'
        ) from None
    # A quotation mark that is never closed swallows the rows after it.
    for index, row in enumerate(lenient):
        if any("\n" in cell.strip() and separator in cell for cell in row):
            raise InputError(f"{source}, row {index + 1}: a quotation mark is opened and not closed.")
    return lenient


def _without_padding(rows: list[list[str]]) -> list[list[str]]:
    """People line up columns with as many tabs as it takes, which a spreadsheet never does."""
    table = [row for row in rows if len(row) > 1]
    counts = {len(row) - row.count("") for row in table}
    if len(counts) > 1 or not all(row[0] for row in table) or sum(map(is_number, table[0])) > 1:
        return rows
    return [[cell for cell in row if cell] for row in rows] if len(set(map(len, table))) > 1 else rows


def _separator(text: str) -> str:
    """The one that parts the most lines, and parts them most evenly."""
    written = (match[0] for match in re.finditer(r"[^\n]+", text) if not match[0].isspace())
    lines = [_QUOTED.sub("q", line[:2000]) for line in islice(written, _SAMPLE_LINES)]

    # After a header such as "name,area", the comma in "Dept 1,42" parts cells too.
    has_header = any(re.search(r"[^\s\d;],[^\s\d;]", line) for line in lines[:5])

    def score(separator: str) -> int:
        parted = [
            line
            for line in lines
            if separator in line and (separator != "," or has_header or _commas_part(line))
        ]
        counts = Counter(line.count(separator) for line in parted)
        return len(parted) + max(counts.values(), default=0)

    best = max(_SEPARATORS, key=score)
    # In text in columns, a name or a route may hold a comma or a semicolon.
    gap = re.compile(rf"[^\s{best}]  +[^\s{best}]")
    if best != "\t" and sum(bool(gap.search(line)) for line in lines) > sum(best in line for line in lines):
        return " "
    spaced = sum(bool(re.search(r"\S  +\S|\d \d", line)) and not _commas_part(line) for line in lines)
    return best if score(best) > max(spaced if best == "," else 0, min(len(lines) // 3, 3)) else " "


def _commas_part(line: str) -> bool:
    """Whether the line has a comma that is not within a number."""
    words = re.split(r"[\s;|]+", line.strip())
    return any("," in word and (len(words) == 1 or word[-1] == "," or not is_number(word)) for word in words)


def guarded(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which reading takes off again."""
    return f"'{text}" if _FORMULA_LIKE.match(text) else text


def _unguarded(cell: str) -> str:
    """Exports also write ="007", to keep a spreadsheet from changing the text."""
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return cell[1:] if cell.startswith("'") and _FORMULA_LIKE.match(cell) else cell


def csv_bytes(rows: Iterable[Sequence[str | float | None]]) -> bytes:
    """With a byte-order mark, without which Excel does not take CSV for UTF-8."""
    output = io.StringIO()
    csv.writer(output).writerows(
        [guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return output.getvalue().encode("utf-8-sig")
