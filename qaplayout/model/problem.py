"""A layout problem: the site, what must go on it, and what must hold."""

from dataclasses import dataclass
from functools import cached_property

from qaplayout.model.addresses import locations_label
from qaplayout.model.errors import MAX_FACILITIES, InputError
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.site import Grid, Site
from qaplayout.model.text import name_key, number, suggestion


@dataclass(frozen=True)
class Problem:
    site: Site
    facilities: tuple[Facility, ...]
    flows: Flows
    rules: tuple[Rule, ...] = ()
    distances_first: bool = False
    """Its QAPLIB file has the distances first, so that a .sln lists facilities by location."""

    def __post_init__(self) -> None:
        if self.size > MAX_FACILITIES:
            raise InputError(
                f"There are {self.size:,} facilities; the limit is {MAX_FACILITIES:,} facilities."
            )
        if self.flows.size != self.size:
            raise InputError(f"There are {self.size} facilities, but flows for {self.flows.size}.")
        for index, name in enumerate(self.names):
            if self._by_key[name_key(name)] != index:
                raise InputError(f"Two facilities are named “{name}”.")

    @property
    def size(self) -> int:
        return len(self.facilities)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(facility.name for facility in self.facilities)

    @cached_property
    def _by_key(self) -> dict[str, int]:
        return {name_key(name): index for index, name in enumerate(self.names)}

    def find(self, name: str) -> int | None:
        return self._by_key.get(name_key(name))

    def index(self, name: str) -> int:
        if (index := self.find(name)) is None:
            raise InputError(f"There is no facility “{name.strip()}”.{suggestion(name, self.names)}")
        return index

    @cached_property
    def cell_counts(self) -> tuple[int, ...]:
        """How many locations each facility needs."""
        if not isinstance(self.site, Grid):
            return (1,) * self.size
        counts = [facility.cell_count(self.site.cell_size) for facility in self.facilities]
        for rule in self.rules:
            if rule.exact:
                counts[rule.facility] = len(rule.cells)
        return tuple(counts)

    @cached_property
    def pinned(self) -> frozenset[int]:
        return frozenset(rule.facility for rule in self.rules if rule.kind == RuleKind.PIN)

    def length(self, distance: float) -> str:
        return f"{number(distance)} {self.site.unit}".strip()

    def describe(self, rule: Rule) -> str:
        """A rule in words, such as "Paint at least 20 m apart from Welding"."""
        name = self.names[rule.facility]
        if rule.other is None:
            verb = "pinned at" if rule.kind == RuleKind.PIN else "within the zone"
            return f"{name} {verb} {locations_label(self.site, rule.cells)}"
        if rule.kind == RuleKind.APART:
            return f"{name} at least {self.length(rule.distance)} apart from {self.names[rule.other]}"
        return f"{name} near {self.names[rule.other]}, at most {self.length(rule.distance)} away"
