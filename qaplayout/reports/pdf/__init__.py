"""The PDF report. To add a section, write a function like the others and list it in `SECTIONS`."""

from collections.abc import Callable

from qaplayout.reports.findings import Findings
from qaplayout.reports.lettering import start_qt
from qaplayout.reports.pdf import sections
from qaplayout.reports.pdf.chart import distance_against_flow, saving_against_moves
from qaplayout.reports.pdf.floors import floor_plans
from qaplayout.reports.pdf.front_page import front_page
from qaplayout.reports.pdf.pages import Pages
from qaplayout.reports.pdf.searchable import searchable

SECTIONS: tuple[Callable[[Pages, Findings], None], ...] = (
    front_page,
    floor_plans,
    sections.moves,
    saving_against_moves,
    sections.rules,
    sections.costliest_flows,
    distance_against_flow,
    sections.cost_per_facility,
    sections.scenarios,
    sections.closing,
)


def pdf_bytes(findings: Findings, paper: str) -> bytes:
    start_qt()
    pages = Pages(findings.title, paper)
    for section in SECTIONS:
        section(pages, findings)
    return searchable(pages.printed(), "".join(findings.users_texts))
