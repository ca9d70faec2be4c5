"""What a layout must respect."""

import math
from dataclasses import dataclass
from enum import StrEnum

from qaplayout.model.errors import InputError
from qaplayout.model.layout import Cells

DISTANCE_TOLERANCE = 1e-9
"""A distance this close to a rule's limit meets it."""


class RuleKind(StrEnum):
    PIN = "pin"
    """The facility covers all of `cells`."""
    ZONE = "zone"
    """The facility lies within `cells`."""
    APART = "apart"
    """It is at least `distance` from the facility to `other`, and back."""
    NEAR = "near"
    """It is at most `distance` from the facility to `other`, and back."""


@dataclass(frozen=True)
class Rule:
    kind: RuleKind
    facility: int
    other: int | None = None
    cells: Cells = ()
    distance: float = 0.0
    exact: bool = False
    """A pin that holds the facility on just these cells, whatever its area and shape."""

    def __post_init__(self) -> None:
        if self.kind in (RuleKind.PIN, RuleKind.ZONE):
            if not self.cells:
                raise InputError(f"A {self.kind} rule needs a cell or a range, such as A1:C4.")
        elif self.other is None or self.other == self.facility:
            raise InputError(f"The rule “{self.kind}” needs two different facilities.")
        elif not 0 <= self.distance < math.inf:
            raise InputError(f"A rule's distance must be 0 or more, not {self.distance:g}.")

    @property
    def facilities(self) -> tuple[int, ...]:
        return (self.facility,) if self.other is None else (self.facility, self.other)
