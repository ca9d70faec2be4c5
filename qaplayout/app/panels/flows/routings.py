"""Routings: the way that each product or kind of patient takes."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from qaplayout.app.document import Document, Selection
from qaplayout.app.panels.fields import AddBar, offer_names, text_box
from qaplayout.app.panels.flows.edits import with_flows
from qaplayout.app.panels.flows.view import NO_FACILITIES, FlowView
from qaplayout.app.panels.panel import row
from qaplayout.app.panels.sheets.model import Cell
from qaplayout.app.panels.sheets.records import Column, Entries, Records, RecordTable, figure
from qaplayout.app.panels.typed import number_or, parse_route, required_number, route_text, tidy_name
from qaplayout.model.arrays import Floats
from qaplayout.model.distance import facility_distances
from qaplayout.model.errors import InputError
from qaplayout.model.flows import Routing
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.text import counted, unused_name

_NO_ROUTINGS = (
    "A routing is the way that one product or kind of patient takes, such as Dock > Saw > Paint.\n"
    "Add one above, or paste a table of them. Each leg adds quantity ÷ unit load to the flows."
)


def _with_routings(project: Project, routings: Sequence[Routing]) -> Project:
    return with_flows(project, replace(project.problem.flows, routings=tuple(routings)))


def _entering(field: str, read: Callable[[Problem, str], object]) -> Callable[[Project, Entries], Project]:
    def enter(project: Project, entries: Entries) -> Project:
        routings = list(project.problem.flows.routings)
        for index, text in entries.items():
            routings[index] = replace(routings[index], **{field: read(project.problem, text)})  # type: ignore[arg-type]
        return _with_routings(project, routings)

    return enter


def _product(problem: Problem, text: str) -> str:
    if not text.strip():
        raise InputError("A routing needs a name.")
    return tidy_name(text)


def _quantity(problem: Problem, text: str) -> float:
    if (quantity := required_number(text, "quantity")) < 0:
        raise InputError(f"The quantity must be 0 or more, not {text.strip()}.")
    return quantity


class RoutingsView(FlowView):
    def __init__(self, document: Document) -> None:
        self._records = Records(document, "routing", self._columns(), self._remove)
        super().__init__(document, "Routings", RecordTable(self._records, "Routings"))
        self._project = document.project
        self._distances: Floats | None = None
        self.product, self.quantity = text_box("Product", 130), text_box("Quantity", 70)
        self.route = text_box("Route", placeholder="Route: A > B > C")
        fields = (self.product, 2), (self.quantity, 2), (self.route, 5)
        row(AddBar("Add routing", self._add, self.product, *fields), parent=self.tools)
        self.table.picked.connect(self._pass_on)

    def _columns(self) -> list[Column]:
        routing = self._routing
        return [
            Column("Product", lambda row: Cell(routing(row).product), _entering("product", _product), 18),
            Column(
                "Quantity",
                lambda row: figure(routing(row).quantity),
                _entering("quantity", _quantity),
                9,
                True,
            ),
            Column(
                "Unit load",
                lambda row: figure(routing(row).unit_load),
                _entering("unit_load", lambda problem, text: number_or(text, 1.0)),
                width=9,
                numeric=True,
            ),
            Column(
                "Route",
                self._route,
                _entering("route", parse_route),
                choices=lambda: self._project.problem.names,
            ),
            Column("Trips", lambda row: figure(routing(row).trips), width=8, numeric=True),
            Column("Length", self._length, width=8, numeric=True),
        ]

    def _routing(self, row: int) -> Routing:
        return self._project.problem.flows.routings[row]

    def _route(self, row: int) -> Cell:
        text = route_text(self._project.problem, self._routing(row).route)
        return Cell(text, tip=text)

    def _length(self, row: int) -> Cell:
        routing, layout = self._routing(row), self._project.layout
        if not all(layout.cells[step] for step in routing.route):
            return figure(None)
        if self._distances is None:
            self._distances = facility_distances(self._project.problem.site, layout)
        return figure(sum(self._distances[leg] for leg in routing.legs))

    def refresh(self) -> None:
        self._project, self._distances = self.document.project, None
        problem = self._project.problem
        self._records.show_rows(len(problem.flows.routings))
        offer_names(self.route, problem.names)
        self.body.set_hint(
            "" if problem.flows.routings else _NO_ROUTINGS if problem.size > 1 else NO_FACILITIES
        )

    def follow_selection(self) -> None:
        chosen = self.document.selection.routing
        self.table.select_rows([] if chosen is None else [chosen])

    def _pass_on(self) -> None:
        areas = self.table.areas()
        self.select(Selection(routing=areas[-1].rows[0] if areas else None))

    def _remove(self, rows: list[int]) -> None:
        project, gone = self.document.project, set(rows)
        kept = [each for index, each in enumerate(project.problem.flows.routings) if index not in gone]
        self.document.commit(f"Delete {counted(len(rows), 'routing')}", _with_routings(project, kept))
        self.table.select_rows([min(rows[0], len(kept) - 1)] if kept else [])

    def _add(self) -> None:
        project = self.document.project
        problem, routings = project.problem, project.problem.flows.routings
        name = tidy_name(self.product.text()) or unused_name("Product", (each.product for each in routings))
        routing = Routing(
            name, _quantity(problem, self.quantity.text()), parse_route(problem, self.route.text())
        )
        self.document.commit("Add routing", _with_routings(project, [*routings, routing]))
        for field in (self.product, self.quantity, self.route):
            field.clear()
        self.document.select(Selection(routing=len(routings)))
