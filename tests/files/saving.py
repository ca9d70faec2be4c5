"""Saves rows of text as each kind of file that users have, with writers other than the product's."""

import csv
import io
import re
import zipfile
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt

from qaplayout.files.problem import ReadOptions, read_project
from qaplayout.files.sheet import CellRange

WORKBOOKS = ("xlsx", "xls", "ods")
FORMATS = ("csv", "tsv", "txt", *WORKBOOKS)


def rows_of(text):
    return [line.split("|") for line in text.split("\n")]


def typed(cell):
    """What a spreadsheet makes of typed text."""
    return float(cell) if isinstance(cell, str) and re.fullmatch(r"-?(0|[1-9]\d*)(\.\d\d?)?", cell) else cell


def delimited(rows, separator, padded=True):
    output, width = io.StringIO(), max(map(len, rows)) * padded
    csv.writer(output, delimiter=separator).writerows(row + [""] * (width - len(row)) for row in rows)
    return output.getvalue()


def in_columns(rows):
    table = [row for row in rows if len(row) > 1]
    widths = [
        max(len(row[at]) for row in table if at < len(row)) for at in range(max(map(len, table or [[]])))
    ]
    lines = ("  ".join(map(str.ljust, row, widths)) if len(row) > 1 else row[0] for row in rows)
    return "".join(line.rstrip() + "\n" for line in lines)


def _cells(rows):
    return ((r, c, typed(cell)) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell != "")


def xlsx(sheets, merges=()):
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row, column, cell in _cells(rows):
            sheet.cell(row + 1, column + 1, cell)
        for merge in merges:
            sheet.merge_cells(merge)
    book.save(output)
    return output.getvalue()


def xls(sheets, merges=()):
    book, output = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for merge in map(CellRange.parse, merges):
            sheet.merge(merge.top, merge.bottom, merge.left, merge.right)
        for row, column, cell in _cells(rows):
            sheet.write(row, column, cell)
    book.save(output)
    return output.getvalue()


def ods_cell(cell, attributes=""):
    if cell == "":
        return f"<table:table-cell{attributes}/>"
    value = f'"float" office:value="{cell}"' if isinstance(cell, float) else '"string"'
    text = f"<text:p>{escape(str(cell))}</text:p>"
    return f"<table:table-cell{attributes} office:value-type={value}>{text}</table:table-cell>"


def ods(sheets, merges=()):
    spans = {
        (merge.top, merge.left): f' table:number-rows-spanned="{merge.bottom - merge.top + 1}"'
        f' table:number-columns-spanned="{merge.right - merge.left + 1}"'
        for merge in map(CellRange.parse, merges)
    }
    tables = {}
    for name, rows in sheets.items():
        lines = (
            "".join(ods_cell(typed(cell), spans.get((r, c), "")) for c, cell in enumerate(row))
            for r, row in enumerate(rows)
        )
        tables[name] = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    return ods_of_xml(tables)


def ods_of_xml(tables):
    spaces = " ".join(
        f'xmlns:{space}="urn:oasis:names:tc:opendocument:xmlns:{space}:1.0"'
        for space in ("office", "table", "text", "manifest")
    )
    body = "".join(
        f"<table:table table:name={quoteattr(name)}>{xml}</table:table>" for name, xml in tables.items()
    )
    content = f"<office:body><office:spreadsheet>{body}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest {spaces}></manifest:manifest>",
            "content.xml": f"<office:document-content {spaces}>{content}</office:document-content>",
        }
    )


def zipped(members):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def workbook(sheets, suffix, merges=()):
    return {"xlsx": xlsx, "xls": xls, "ods": ods}[suffix](sheets, merges)


def file_bytes(rows, suffix):
    if suffix in WORKBOOKS:
        return workbook({"Sheet1": rows}, suffix)
    text = in_columns(rows) if suffix == "txt" else delimited(rows, {"csv": ",", "tsv": "\t"}[suffix])
    return text.encode()


def saved(path, content):
    """`content` is bytes, or text whose cells are parted by "|", to be saved as the suffix says."""
    path.write_bytes(content if isinstance(content, bytes) else file_bytes(rows_of(content), path.suffix[1:]))
    return path


def read(path, **options):
    """On a site that is given, so that there is no warning about its lack."""
    site = {} if options.keys() & {"grid", "plan", "distances"} else {"grid": (3, 4)}
    return read_project(path, ReadOptions(**site, **options))


def flows_of(project):
    problem = project.problem
    table, names = problem.flows.weights, problem.names
    return {
        (names[row], names[column]): table[row, column] for row, column in zip(*table.nonzero(), strict=True)
    }
