"""Pages that fill from top to bottom. They are painted last, once their number is known."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import QBuffer, QIODevice, QLineF, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter

from qaplayout.drawing.colours import LIGHT
from qaplayout.drawing.surface import pen
from qaplayout.reports.lettering import BODY, HEADING, NOTE, SMALL, Lettering
from qaplayout.reports.wording import one_line
from qaplayout.version import __version__

Paint = Callable[[QPainter, QRectF], object]
DOTS_PER_INCH = 96
HAIRLINE = "#d5dae2"
_MARGINS = QMarginsF(60, 56, 60, 70)
_SECTION_GAP = 30


@dataclass
class _Page:
    landscape: bool
    parts: list[tuple[Paint, QRectF]] = field(default_factory=list)


class Pages:
    def __init__(self, title: str, paper: str) -> None:
        self.title = title
        self.paper = paper
        self._size = QPageSize(QPageSize.PageSizeId[paper])
        self._pages: list[_Page] = []
        self.new_page()

    def new_page(self, landscape: bool = False) -> None:
        if self._pages and not self._pages[-1].parts:
            self._pages.pop()
        self._pages.append(_Page(landscape))
        self._top = _MARGINS.top()

    def body(self, landscape: bool) -> QSizeF:
        """The room on an empty page."""
        sheet = self._size.size(QPageSize.Unit.Inch) * DOTS_PER_INCH
        return (sheet.transposed() if landscape else sheet).shrunkBy(_MARGINS)

    @property
    def landscape(self) -> bool:
        return self._pages[-1].landscape

    @property
    def width(self) -> float:
        return self.body(self.landscape).width()

    @property
    def room(self) -> float:
        """The height that is left on this page."""
        return _MARGINS.top() + self.body(self.landscape).height() - self._top

    def add(self, height: float, paint: Paint) -> None:
        """Gives `paint` a box across the page, on a new one if this one is too full."""
        if height > self.room + 0.5:
            self.new_page(self.landscape)
        self._pages[-1].parts.append((paint, QRectF(_MARGINS.left(), self._top, self.width, height)))
        self._top += height

    def skip(self, height: float) -> None:
        if self._pages[-1].parts:
            self._top += height

    def paragraph(self, text: str, lettering: Lettering = BODY, most_lines: int | None = None) -> None:
        for line in lettering.wrapped(text, self.width, most_lines):
            self._line(line, lettering)

    def _line(self, text: str, lettering: Lettering) -> None:
        self.add(
            lettering.leading, lambda painter, box: lettering.write(painter, box.left(), box.top(), text)
        )

    def heading_height(self, note: str) -> float:
        gap = _SECTION_GAP if self._pages[-1].parts else 0
        return gap + HEADING.leading + (len(NOTE.wrapped(note, self.width)) if note else 0) * NOTE.leading + 8

    def start_section(self, note: str, keep: float) -> None:
        """Turns to an upright page unless a heading and `keep` more fit on this one."""
        if self.landscape or self.room < self.heading_height(note) + keep:
            self.new_page()

    def heading(self, title: str, note: str = "") -> None:
        self.skip(_SECTION_GAP)
        self.paragraph(title, HEADING)
        if note:
            self.paragraph(note, NOTE)
        self.skip(8)

    def printed(self) -> bytes:
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setTitle(one_line(self.title))
        writer.setCreator(f"qaplayout {__version__}")
        writer.setResolution(DOTS_PER_INCH)
        writer.setPageLayout(self._page_layout(self._pages[0]))
        with QPainter(writer) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for number, page in enumerate(self._pages, start=1):
                if number > 1:
                    writer.setPageLayout(self._page_layout(page))
                    writer.newPage()
                for paint, box in page.parts:
                    paint(painter, box)
                self._paint_footer(painter, page, number)
        return bytes(buffer.data().data())

    def _page_layout(self, page: _Page) -> QPageLayout:
        ways = QPageLayout.Orientation
        return QPageLayout(self._size, ways.Landscape if page.landscape else ways.Portrait, QMarginsF())

    def _paint_footer(self, painter: QPainter, page: _Page, number: int) -> None:
        body = self.body(page.landscape)
        left, top = _MARGINS.left(), _MARGINS.top() + body.height() + 20
        rule(painter, left, left + body.width(), top)
        SMALL.write(painter, left, top + 5, SMALL.wrapped(self.title, body.width() - 110, most=1)[0])
        SMALL.write(painter, left + body.width(), top + 5, f"Page {number} of {len(self._pages)}", anchor=1)


def rule(painter: QPainter, left: float, right: float, y: float, strong: bool = False) -> None:
    painter.setPen(pen(LIGHT.wall, 0.9) if strong else pen(HAIRLINE, 0.6))
    painter.drawLine(QLineF(left, y, right, y))
