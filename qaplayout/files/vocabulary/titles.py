"""What the name of a sheet, or the caption of a table, says about its kind."""

import re

from qaplayout.files.kinds import TableKind
from qaplayout.files.vocabulary.words import mentions, phrases, plain_words

_TITLES = {
    kind: phrases(listing)
    for kind, listing in {
        TableKind.CHART: """flows, flow, from to, from to chart, flow list, flow matrix, trips, flüsse,
            materialfluss, transportmatrix, flux, flujos, fluxos, flussi, потоки, 流量""",
        TableKind.ROUTINGS: "routings, routing, routes, pathways, arbeitspläne, gammes, rutas, маршруты",
        TableKind.RELATIONSHIPS: "relationships, relationship, relationship chart, rel chart, beziehungen",
        TableKind.UNIT_COSTS: "unit costs, unit cost",
        TableKind.DISTANCES: """distances, distance, dist, distance matrix, entfernungen, entfernung,
            entfernungsmatrix, distanzen, distanzmatrix, distancias, distanze, расстояния, 距离""",
        TableKind.LOCATIONS: "locations, coordinates, standorte, koordinaten",
        TableKind.FACILITIES: """facilities, departments, rooms, machines, areas, abteilungen, bereiche,
            flächen, departamentos""",
        TableKind.PLAN: "plan, floor plan, floorplan, floor, grundriss, plano",
        TableKind.LAYOUT: "layout",
        TableKind.TODAY: "today, today's layout",
        TableKind.DOORS: "doors",
        TableKind.RULES: "rules, constraints, regeln, règles, reglas",
        TableKind.SETTINGS: "settings",
    }.items()
}
_FLOOR = re.compile(
    r"(plan|floor|floor plan|plan floor|level|storey|grundriss|plano|etage|ebene|og) \d\d?|basement|eg"
    r"|(ground|first|second|third|fourth|fifth|lower|upper|top|\d\d? (st|nd|rd|th)) floor|\d (og|etage)"
)
_REPORTS = phrases(
    """summary, proposed plan, today's plan, flow costs, moves, facility costs, rule check, scenarios,
    read me, readme, instructions, notes"""
)
_TELLING = (
    TableKind.UNIT_COSTS,
    TableKind.DISTANCES,
    TableKind.ROUTINGS,
    TableKind.RELATIONSHIPS,
    TableKind.CHART,
    TableKind.PLAN,
    TableKind.LAYOUT,
)
"""The kinds that a word in a longer title hints at. The first one counts."""


def kind_of_sheet(name: str) -> TableKind | None:
    """What a sheet of just this name is for. `CHART` stands for flows in any form."""
    # What is in brackets is kept, so that a copy such as "Flows (2)" is not taken for the sheet itself.
    words = plain_words(re.sub(r"[()\[\]]", " ", name))
    if _FLOOR.fullmatch(words):
        return TableKind.PLAN
    return next((kind for kind, titles in _TITLES.items() if words in titles), None)


def kind_of_caption(caption: str) -> TableKind | None:
    """What a longer title, such as "Table 2: distances between bays (m)", hints at."""
    text = re.sub(r"[()\[\]]", " ", caption)
    kinds = [kind for kind in _TELLING if mentions(text, _TITLES[kind])]
    if TableKind.DISTANCES in kinds and mentions(text, phrases("flow, flows, trips, load")):
        return None
    return kinds[0] if kinds else None


def is_report_sheet(name: str) -> bool:
    return re.sub(r" \d+$", "", plain_words(name)) in _REPORTS
