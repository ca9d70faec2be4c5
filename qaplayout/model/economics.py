"""Turns travel into hours and money."""

import math
from dataclasses import dataclass

from qaplayout.model.errors import InputError


@dataclass(frozen=True)
class Economics:
    speed: float | None = None
    """In the site's units per minute."""
    rate: float | None = None
    """Money per hour of travel."""
    currency: str = ""
    period: str = "year"
    """The time that the flows are counted over."""
    horizon: float = 1.0
    """The number of periods whose saving is weighed against the cost of moving."""

    def __post_init__(self) -> None:
        for label, value in (("speed", self.speed), ("hourly rate", self.rate), ("horizon", self.horizon)):
            if value is not None and not 0 < value < math.inf:
                raise InputError(f"The {label} must be more than 0, not {value:g}.")

    def hours(self, cost: float) -> float | None:
        return None if self.speed is None else cost / self.speed / 60

    def money(self, cost: float) -> float | None:
        hours = self.hours(cost)
        return None if hours is None or self.rate is None else hours * self.rate

    @property
    def money_per_cost(self) -> float:
        """Without a speed and a rate, move costs are taken to be in the cost's own units."""
        return self.money(1.0) or 1.0

    def move_penalty(self, move_cost: float) -> float:
        """The cost that a move must save in each period to pay within the horizon."""
        return move_cost / self.money_per_cost / self.horizon

    def payback(self, move_cost: float, saving: float) -> float | None:
        """The periods until a saving has paid for the moves, or None if it never does."""
        return move_cost / (saving * self.money_per_cost) if saving > 0 else None
