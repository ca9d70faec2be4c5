"""How the solver is asked to work."""

import math
from dataclasses import dataclass
from enum import StrEnum

from qaplayout.model.errors import InputError

PHASES = ("1", "2a", "2b", "3")
M1_CHOICES = ("8", "9", "10", "8-10")
M2_CHOICES = (8, 9, 10)


class Method(StrEnum):
    AUTO = "auto"
    HEURISTIC = "heuristic"
    EXACT = "exact"


@dataclass(frozen=True)
class Settings:
    method: Method = Method.AUTO
    m1: str = "8"
    m2: int = 10
    phases: tuple[str, ...] | None = None
    """None means all, or all but Phase I when there is a layout to start from."""
    starts: int = 1
    improve_all: bool = True
    """Improve every start, or only the best one after Phase I."""
    location_stride: int = 2
    """How many locations Phase II(a) drops between subproblems."""
    facility_stride: int = 4
    """How many facilities Phase II(b) drops between subproblems."""
    max_moves: int | None = None
    time_limit: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None
    """None means every core."""

    def __post_init__(self) -> None:
        if self.m1 not in M1_CHOICES:
            raise InputError(f"M1 must be 8, 9, 10 or 8-10, not {self.m1}.")
        if self.m2 not in M2_CHOICES:
            raise InputError(f"M2 must be 8, 9 or 10, not {self.m2}.")
        if self.phases is not None and not (self.phases and set(self.phases) <= set(PHASES)):
            raise InputError(f"The phases are any of 1, 2a, 2b and 3, not “{','.join(self.phases)}”.")
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise InputError(f"The time limit must be more than 0 seconds, not {self.time_limit:g}.")
        for label, value, least in (
            ("number of starts", self.starts, 1),
            ("location stride", self.location_stride, 1),
            ("facility stride", self.facility_stride, 1),
            ("most moves", self.max_moves, 0),
            ("number of iterations", self.iterations, 0),
            ("seed", self.seed, 0),
            ("number of threads", self.threads, 1),
        ):
            if value is not None and value < least:
                raise InputError(f"The {label} must be {least} or more, not {value}.")
