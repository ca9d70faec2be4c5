"""The key to a plan on which some facilities have room for just their number."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from qaplayout.drawing.colours import facility_colours
from qaplayout.model.problem import Problem
from qaplayout.reports.legend import paint_swatch
from qaplayout.reports.lettering import SMALL, Lettering

_NAME = Lettering(10)
_INDENT = 41


@dataclass(frozen=True)
class _Entry:
    number: int
    colour: str
    lines: list[str]


@dataclass(frozen=True)
class Key:
    """Numbers and names, down each of several columns in turn."""

    entries: Sequence[_Entry]
    columns: int

    @classmethod
    def of(cls, problem: Problem, facilities: Sequence[int], width: float) -> "Key":
        names, colours = problem.names, facility_colours(problem.facilities)
        lengths = sorted(_NAME.width(names[facility]) for facility in facilities) or [0.0]
        # The longest tenth of the names may wrap.
        columns = max(2, int(width // (lengths[len(lengths) * 9 // 10] + _INDENT + 12)))
        room = width / columns - _INDENT - 10
        return cls(
            [
                _Entry(each + 1, colours[each], _NAME.wrapped(names[each], room, most=4))
                for each in facilities
            ],
            columns,
        )

    @property
    def height(self) -> float:
        return max((line + len(entry.lines) for _, line, entry in self._placed()), default=0) * _NAME.leading

    def split(self, height: float) -> tuple["Key", "Key"]:
        """As much as fits into `height`, and the rest."""
        count = min(len(self.entries), int(height / _NAME.leading) * self.columns)
        while count and replace(self, entries=self.entries[:count]).height > height:
            count -= 1
        return replace(self, entries=self.entries[:count]), replace(self, entries=self.entries[count:])

    def paint(self, painter: QPainter, box: QRectF) -> None:
        for column, line, entry in self._placed():
            x, y = box.left() + column * box.width() / self.columns, box.top() + line * _NAME.leading
            SMALL.write(painter, x + 22, y, str(entry.number), anchor=1)
            paint_swatch(painter, QRectF(x + 27, y + 3, 9, 9), entry.colour)
            _NAME.write_lines(painter, x + _INDENT, y, entry.lines)

    def _placed(self) -> Iterator[tuple[int, int, _Entry]]:
        """Each entry's column and first line."""
        per_column = -(-sum(len(entry.lines) for entry in self.entries) // self.columns)
        column = line = 0
        for entry in self.entries:
            if line >= per_column:
                column, line = column + 1, 0
            yield column, line, entry
            line += len(entry.lines)
