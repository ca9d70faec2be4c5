"""A table of findings, which the text, the PDF and the workbook each show in their own way."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from qaplayout.reports.wording import one_line


class Share(float):
    """A fraction that is shown in percent."""


Value = str | float | None
NO_WAY = "no way"
"""Stands for the distance and cost of a flow that cannot reach its target."""


@dataclass(frozen=True)
class Table:
    title: str
    columns: dict[str, Sequence[Value]]
    """The values under each heading."""
    totals: dict[str, Value] = field(default_factory=dict)
    note: str = ""
    facilities: Sequence[int] = ()
    """The facility that each row is about, if rows are."""
    alerts: Collection[int] = ()
    """The rows that tell of something wrong."""

    ends_with_rest: bool = False
    """The last row sums up all that are not listed."""

    def __len__(self) -> int:
        """The number of rows, the totals aside."""
        return max(map(len, self.columns.values()))

    @property
    def headings(self) -> list[str]:
        """Those of the columns that hold something."""
        return [
            heading
            for heading, values in self.columns.items()
            if any(value is not None and value != "" for value in values)
        ]

    def values(self, heading: str) -> list[Value]:
        return [*self.columns[heading], *([self.totals.get(heading)] if self.totals else [])]

    def texts(self, heading: str) -> list[str]:
        places = decimals(values := self.values(heading))
        return [_text(value, places) for value in values]

    def is_numeric(self, heading: str) -> bool:
        return any(isinstance(value, int | float) for value in self.columns[heading])


def decimals(column: Sequence[Value]) -> int:
    """As many as the column needs for its points to line up: at most two, unless every number is small."""
    values = {abs(value) for value in column if isinstance(value, float) and math.isfinite(value)}
    largest = max(values, default=0.0)
    most = 2 - math.floor(math.log10(largest)) if 1e-9 < largest < 1 else 2
    return max((len(f"{value:.{most}f}".rstrip("0").partition(".")[2]) for value in values), default=0)


def _text(value: Value, places: int) -> str:
    if value is None or isinstance(value, str):
        return one_line(value or "")
    if not math.isfinite(value):
        return NO_WAY
    return f"{value + 0.0:,.1%}" if isinstance(value, Share) else f"{value + 0.0:,.{places}f}"
