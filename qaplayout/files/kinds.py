"""The kinds of table, and what their columns can mean. The values are titles for users."""

from enum import StrEnum


class TableKind(StrEnum):
    CHART = "From-to chart"
    FLOW_LIST = "Flow list"
    ROUTINGS = "Routings"
    RELATIONSHIPS = "Relationship chart"
    UNIT_COSTS = "Unit costs"
    DISTANCES = "Distances"
    LOCATIONS = "Locations"
    FACILITIES = "Facilities"
    PLAN = "Plan"
    LAYOUT = "Layout"
    TODAY = "Today’s layout"
    DOORS = "Doors"
    RULES = "Rules"
    SETTINGS = "Settings"


FLOW_KINDS = (TableKind.CHART, TableKind.FLOW_LIST, TableKind.ROUTINGS, TableKind.RELATIONSHIPS)


class Role(StrEnum):
    FROM = "From"
    TO = "To"
    FLOW = "Flow"
    UNIT_COST = "Unit cost"
    PRODUCT = "Product"
    QUANTITY = "Quantity"
    UNIT_LOAD = "Unit load"
    ROUTE = "Route"
    """A whole route, or one of its steps. The only role that several columns can have."""
    SEQUENCE = "Step number"
    LETTER = "Letter"
    DISTANCE = "Distance"
    LOCATION = "Location"
    X = "x"
    Y = "y"
    FACILITY = "Facility"
    AREA = "Area"
    LENGTH = "Length"
    WIDTH = "Width"
    MAX_ASPECT = "Max aspect"
    MOVE_COST = "Move cost"
    GROUP = "Group"
    COLOUR = "Colour"
    DOOR = "Door"
    RULE = "Rule"
    OTHER = "Other"
    VALUE = "Value"
    SETTING = "Setting"


_PLACEMENT = (Role.FACILITY, Role.LOCATION, Role.DOOR)
ROLES: dict[TableKind, tuple[Role, ...]] = {
    TableKind.CHART: (),
    TableKind.FLOW_LIST: (Role.FROM, Role.TO, Role.FLOW, Role.UNIT_COST, Role.UNIT_LOAD),
    TableKind.ROUTINGS: (Role.PRODUCT, Role.QUANTITY, Role.UNIT_LOAD, Role.ROUTE, Role.SEQUENCE),
    TableKind.RELATIONSHIPS: (Role.FROM, Role.TO, Role.LETTER),
    TableKind.UNIT_COSTS: (),
    TableKind.DISTANCES: (Role.FROM, Role.TO, Role.DISTANCE),
    TableKind.LOCATIONS: (Role.LOCATION, Role.X, Role.Y),
    TableKind.FACILITIES: (
        Role.FACILITY,
        Role.AREA,
        Role.MAX_ASPECT,
        Role.MOVE_COST,
        Role.GROUP,
        Role.COLOUR,
        Role.LENGTH,
        Role.WIDTH,
    ),
    TableKind.PLAN: (),
    TableKind.LAYOUT: _PLACEMENT,
    TableKind.TODAY: _PLACEMENT,
    TableKind.DOORS: (Role.FACILITY, Role.DOOR),
    TableKind.RULES: (Role.RULE, Role.FACILITY, Role.OTHER, Role.VALUE, Role.DISTANCE),
    TableKind.SETTINGS: (Role.SETTING, Role.VALUE),
}
"""The columns of each kind when it is a list, in their usual order."""

REQUIRED_ROLES: dict[TableKind, tuple[Role, ...]] = {
    TableKind.RULES: (Role.RULE, Role.FACILITY),
    TableKind.RELATIONSHIPS: (Role.FROM, Role.TO, Role.LETTER),
    TableKind.FLOW_LIST: (Role.FROM, Role.TO, Role.FLOW),
    TableKind.ROUTINGS: (Role.QUANTITY, Role.ROUTE),
    TableKind.DISTANCES: (Role.FROM, Role.TO, Role.DISTANCE),
    TableKind.LOCATIONS: (Role.X, Role.Y),
    TableKind.LAYOUT: (Role.FACILITY, Role.LOCATION),
    TableKind.FACILITIES: (Role.FACILITY,),
    TableKind.SETTINGS: (Role.SETTING, Role.VALUE),
    TableKind.TODAY: (Role.FACILITY, Role.LOCATION),
    TableKind.DOORS: (Role.FACILITY, Role.DOOR),
}
"""The columns that a list cannot do without. Where a header fits several kinds, the first is taken."""
