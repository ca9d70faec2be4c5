"""The report as a workbook, which also holds the whole problem and so can be read back."""

from collections.abc import Iterator, Sequence

from qaplayout.drawing.colours import LIGHT
from qaplayout.model.text import counted
from qaplayout.reports import listings, wording
from qaplayout.reports.findings import Findings
from qaplayout.reports.method import method_facts, phase_costs
from qaplayout.reports.sheets import Book, number_format
from qaplayout.reports.table import Share, Table, Value

_MOST_FLOWS = 50_000


def workbook_bytes(findings: Findings, paper: str) -> bytes:
    book = Book(paper)
    _add_summary(book, findings)
    book.add_problem(findings.project, plans=True)
    tables: dict[str, Table] = {
        "Moves": listings.moves_table(findings),
        "Flow costs": listings.flows_table(findings, _MOST_FLOWS),
        "Facility costs": listings.facilities_table(findings),
        "Rule check": listings.rules_table(findings),
        "Scenarios": listings.scenarios_table(findings),
    }
    for title, table in tables.items():
        book.add_table(title, table)
    book.add_problem(findings.project, plans=False)
    return book.finished()


def _add_summary(book: Book, findings: Findings) -> None:
    sheet = book.sheet("Summary")
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 34)
    sheet.set_column(1, 1, 80)
    book.write(sheet, 0, 0, wording.one_line(findings.title), bold=True, font_size=16)
    sentences = wording.verdict(findings)
    for row, sentence in enumerate(sentences, start=1):
        book.write(sheet, row, 0, sentence)
    groups: tuple[Sequence[tuple[str, Value]], ...] = (
        [(label, value) for label, value in _figures(findings) if value is not None],
        list(method_facts(findings).items()),
        [(f"Cost after: {phase}", cost) for phase, cost in phase_costs(findings)],
        [(f"Cost with at most {counted(each.moves, 'move')}", each.cost) for each in findings.move_curve],
    )
    row = len(sentences)
    for group in filter(None, groups):
        row += 1
        for label, value in group:
            row += 1
            book.write(sheet, row, 0, label, font_color=LIGHT.muted)
            book.write(sheet, row, 1, value, align="left", num_format=number_format([value]))


def _figures(findings: Findings) -> Iterator[tuple[str, Value]]:
    economics, run, saving = findings.project.economics, findings.project.current_run, findings.saving
    share, period = findings.saving_percent, wording.period_name(economics)
    yield "Cost", findings.cost
    yield "Today’s cost", findings.baseline
    yield "Saving", saving
    yield "Saving in percent", None if share is None else Share(share / 100)
    if saving is not None:
        yield f"Hours saved per {period}", economics.hours(saving)
        yield f"Money saved per {period}", economics.money(saving)
    yield "Facilities moved", len(findings.moved) or None
    yield "Cost of moving", findings.move_cost or None
    yield f"Payback in {period}s", findings.payback
    yield "Lower bound", run.lower_bound if run else None
