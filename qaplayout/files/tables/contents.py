"""What each kind of table says, in its own names, before it is joined with the others."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from qaplayout.files.sheet import CellArray
from qaplayout.model.arrays import Floats
from qaplayout.model.flows import Flows
from qaplayout.model.rules import RuleKind
from qaplayout.model.site import Points

Position = tuple[int, int]
"""A row and a column of the sheet."""


@dataclass(frozen=True)
class Entry:
    """The text of a cell whose meaning depends on other tables, and where it stands."""

    text: str
    position: Position


@dataclass(frozen=True)
class Content:
    names: tuple[Entry, ...]
    """The facilities that the table speaks of, each at its first mention."""


@dataclass(frozen=True)
class FlowContent(Content):
    flows: Flows
    labelled: bool = True
    """Else the names are just the numbers of the rows."""


@dataclass(frozen=True)
class UnitCostContent(Content):
    unit_costs: Floats
    """NaN where none is given."""


@dataclass(frozen=True)
class FacilityContent(Content):
    properties: tuple[Mapping[str, Any], ...]
    """For each name, the fields of `Facility` that the table has columns for."""
    unit: str = ""
    """Of length, if the table states one."""


@dataclass(frozen=True)
class PointsContent(Content):
    points: Points


@dataclass(frozen=True)
class PlanContent(Content):
    floors: tuple[CellArray, ...]
    """Marks and names as text, with the blank margins that the sheet has around them."""
    titled: bool = False
    """Headings were taken off, so a blank margin is no part of the site."""


@dataclass(frozen=True)
class Placement:
    facility: Entry
    locations: tuple[Entry, ...]
    door: Entry | None


@dataclass(frozen=True)
class LayoutContent(Content):
    placements: tuple[Placement, ...]


@dataclass(frozen=True)
class RuleEntry:
    kind: RuleKind
    facility: Entry
    other: Entry | None = None
    locations: tuple[Entry, ...] = ()
    distance: float = 0.0
    exact: bool = False


@dataclass(frozen=True)
class RulesContent(Content):
    rules: tuple[RuleEntry, ...]
    unit: str = ""


@dataclass(frozen=True)
class SettingsContent(Content):
    values: Mapping[str, Any] = field(default_factory=dict)
