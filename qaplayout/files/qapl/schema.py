"""What a .qapl file may hold. docs/project-file.md explains each field.

Every file ever saved must open whole, so these records share nothing with the model's classes, and no
name, meaning or default here may change. A new field needs a default and a higher `VERSION`.
"""

from typing import Annotated, Literal

from msgspec import Meta, Struct, field

FORMAT = "qaplayout project"
VERSION = 1

Places = str | list[int]
"""Cells of a grid, such as "A1:B3, 2!C1", or the numbers of a list's locations, from 1."""
Table = dict[str, dict[str, float] | list[float]]
"""A row for each facility that has one: its entries by name, or all of them in the facilities' order."""
Cost = float | Literal["inf", "-inf", "nan"]
"""JSON has no infinity, and that is the cost of a flow that has no way."""
Metric = Literal["rectilinear", "euclidean", "aisle"]
Unit = Literal["m", "ft", ""]


class Header(Struct):
    """The part that all versions share."""

    format: str = ""
    version: int = 0


class Record(Struct, omit_defaults=True, forbid_unknown_fields=True):
    """An unknown field is refused, as a mistyped one would else be lost in silence."""


class Grid(Record, tag_field="kind", tag="grid"):
    plan: list[list[str]]
    cell_size: float
    unit: Unit
    metric: Metric
    floor_distance: float = 10.0
    numbering: list[int] = []


class Point(Record):
    name: str
    x: float
    y: float


class Points(Record, tag_field="kind", tag="points"):
    locations: list[Point]
    unit: Unit
    metric: Metric
    distances: list[list[float]] | None = None


class Facility(Record):
    name: str
    area: float | None = None
    max_aspect: float = 4.0
    move_cost: float = 0.0
    group: str = ""
    colour: str = ""


class Routing(Record):
    product: str
    quantity: float
    route: list[str]
    unit_load: float = 1.0


class Flows(Record):
    between: bool = False
    chart: Table = {}
    unit_costs: Table | None = None
    routings: list[Routing] = []
    relationships: list[tuple[str, str, Literal["A", "E", "I", "O", "U", "X"]]] = []
    letter_weights: tuple[float, float, float, float, float, float] | None = None
    blend: float = 1.0


LETTER_WEIGHTS = (4.0, 3.0, 2.0, 1.0, 0.0, -1.0)
"""Of A, E, I, O, U and X, where a file gives none."""


class Pin(Record, tag_field="rule", tag="pin"):
    facility: str
    cells: Places
    exact: bool = False


class Zone(Record, tag_field="rule", tag="zone"):
    facility: str
    cells: Places


class Apart(Record, tag_field="rule", tag="apart"):
    facility: str
    other: str
    distance: float


class Near(Record, tag_field="rule", tag="near"):
    facility: str
    other: str
    distance: float


Rule = Pin | Zone | Apart | Near


class Layout(Record):
    places: dict[str, Places] = {}
    doors: Places = ""


class Scenario(Record):
    name: str
    layout: Layout


class Block(Record):
    name: str
    cells: Places


class Picture(Record, kw_only=True):
    floor: Annotated[int, Meta(ge=1)] = 1
    scale: Annotated[float, Meta(gt=0)]
    x: float = 0.0
    y: float = 0.0
    opacity: Annotated[float, Meta(ge=0, le=1)] = 0.5
    image: bytes


class Economics(Record):
    speed: float | None = None
    rate: float | None = None
    currency: str = ""
    period: str = "year"
    horizon: float = 1.0


class Settings(Record):
    method: Literal["auto", "heuristic", "exact"] = "auto"
    m1: str = "8"
    m2: int = 10
    phases: list[str] | None = None
    starts: int = 1
    improve_all: bool = True
    location_stride: int = 2
    facility_stride: int = 4
    max_moves: int | None = None
    time_limit: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None


class Stage(Record):
    phase: str
    cost: Cost


class Run(Record):
    layout: Layout
    cost: Cost
    settings: Settings
    stages: list[Stage] = []
    seconds: Annotated[float, Meta(ge=0)] = 0.0
    lower_bound: Cost | None = None
    optimal: bool = False
    stopped: bool = False


class MoveOption(Record):
    moves: Annotated[int, Meta(ge=0)]
    layout: Layout
    cost: Cost


class MoveCurve(Record):
    today: Layout
    options: list[MoveOption]


class Project(Record, kw_only=True):
    format: str
    version: int
    title: str = ""
    notes: str = ""
    site: Grid | Points
    facilities: list[Facility]
    flows: Flows = field(default_factory=Flows)
    rules: list[Rule] = []
    distances_first: bool = False
    layout: Layout = field(default_factory=Layout)
    today: Layout | None = None
    scenarios: list[Scenario] = []
    blocks: list[Block] = []
    economics: Economics = field(default_factory=Economics)
    settings: Settings = field(default_factory=Settings)
    run: Run | None = None
    move_curve: MoveCurve | None = None
    pictures: list[Picture] = []
