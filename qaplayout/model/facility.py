"""A department, machine or room that needs a place."""

import math
import re
from dataclasses import dataclass

from qaplayout.model.errors import InputError

DEFAULT_MAX_ASPECT = 4.0


@dataclass(frozen=True)
class Facility:
    name: str
    area: float | None = None
    """In the site's units squared. None means one cell."""
    max_aspect: float = DEFAULT_MAX_ASPECT
    move_cost: float = 0.0
    group: str = ""
    colour: str = ""
    """#rrggbb, or empty to take a colour from the group or the palette."""

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("A facility needs a name.")
        if self.area is not None and not 0 < self.area < math.inf:
            raise InputError(f"The area of {self.name} must be more than 0, not {self.area:g}.")
        if not 1 <= self.max_aspect < math.inf:
            raise InputError(f"The max aspect of {self.name} must be 1 or more, not {self.max_aspect:g}.")
        if not 0 <= self.move_cost < math.inf:
            raise InputError(f"The move cost of {self.name} must be 0 or more, not {self.move_cost:g}.")
        if self.colour and not re.fullmatch(r"#[0-9a-fA-F]{6}", self.colour):
            raise InputError(f"The colour of {self.name} must look like #3a7bd5, not “{self.colour}”.")

    def cell_count(self, cell_size: float) -> int:
        if self.area is None:
            return 1
        # The allowance keeps 0.09 ÷ 0.3² from rounding up to two cells.
        return max(1, math.ceil(min(self.area / cell_size / cell_size, 1e15) * (1 - 1e-12)))
