"""Makes a project of recognised tables, or brings them into an open one."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from pathlib import PurePath
from typing import Any, TypeVar

from qaplayout.files.joining import facilities, floors, placements, sites
from qaplayout.files.kinds import TableKind
from qaplayout.files.options import Reading, ReadOptions
from qaplayout.files.sheet import CellArray
from qaplayout.files.tables import contents
from qaplayout.files.tables.table import Table
from qaplayout.model.economics import Economics
from qaplayout.model.errors import InputError
from qaplayout.model.flows import LETTERS, Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.site import Grid, Site
from qaplayout.model.text import listed

_Content = TypeVar("_Content", bound=contents.Content)


def new_project(tables: Sequence[Table], options: ReadOptions | None = None) -> Reading:
    """The options that name files are not followed here: those files' tables belong in `tables`."""
    title = PurePath(tables[0].sheet.source).stem if tables else ""
    blank = Project.of(Problem(Grid(1, 1), (), Flows.none(0)), title)
    return _Assembly(blank, tables, options or ReadOptions(), has_site=False).reading()


def merged(project: Project, tables: Sequence[Table], options: ReadOptions | None = None) -> Reading:
    """Whatever the tables and options do not speak of stays as it is."""
    return _Assembly(project, tables, options or ReadOptions(), has_site=True).reading()


class _Assembly:
    def __init__(
        self, project: Project, tables: Sequence[Table], options: ReadOptions, has_site: bool
    ) -> None:
        for table in tables:
            if table.error:
                raise InputError(table.error)
        self.project, self.tables, self.options, self.has_site = project, tables, options, has_site
        self.warnings = [warning for table in tables for warning in table.warnings]
        self.settings: dict[str, Any] = {}
        for _, content in self._with(contents.SettingsContent):
            self.settings.update(content.values)

    def _with(self, content_type: type[_Content]) -> Iterator[tuple[Table, _Content]]:
        return ((table, table.content) for table in self.tables if isinstance(table.content, content_type))

    def reading(self) -> Reading:
        self._add_facilities_and_flows()
        self._apply_settings()
        plans = [table for table, _ in self._with(contents.PlanContent)]
        plan = floors.stacked(plans, self.warnings) if plans else None
        self._set_site(plan)
        if plan is not None:
            names = {
                name.text: name for _, content in self._with(contents.PlanContent) for name in content.names
            }
            self.project = facilities.with_names(self.project, plans[0], list(names.values()), self.warnings)
        self._place(plan)
        for table, content in self._with(contents.RulesContent):
            self.project = placements.with_listed_rules(self.project, table, content)
        problem = self.project.problem
        if not isinstance(problem.site, Grid) and any(facility.area for facility in problem.facilities):
            self.warnings.append(
                "On a list of locations each facility takes one, so the areas have no effect."
            )
        self._compare_units()
        return Reading(self.project, tuple(dict.fromkeys(self.warnings)))

    def _compare_units(self) -> None:
        """Converting could be wrong too, as the cell size may be meant in the table's unit."""
        own = self.project.problem.site.unit
        for table in self.tables:
            content = table.content
            measures = isinstance(content, contents.FacilityContent | contents.RulesContent) and content.unit
            if own and measures and measures != own:
                self.warnings.append(
                    f"{table.sheet.title} measures in {measures}, and the site in {own}. Nothing was "
                    "converted, so its figures must be in the unit of the cell size."
                )

    def _add_facilities_and_flows(self) -> None:
        listed_names = [name for table, _ in self._with(contents.FacilityContent) for name in table.names]
        roster = listed_names or self.project.problem.names
        self.project = facilities.with_flows(self.project, self.tables, roster, self.warnings)
        for table, content in self._with(contents.FacilityContent):
            self.project = facilities.with_properties(self.project, table, content, self.warnings)
        problem = self.project.problem
        if (self.options.between or self.settings.get("between")) and not problem.flows.between:
            self.project = self.project.with_problem(
                replace(problem, flows=problem.flows.counted_once(problem.names))
            )
        for table, unit_costs in self._with(contents.UnitCostContent):
            self.project = facilities.with_unit_costs(self.project, table, unit_costs)

    def _apply_settings(self) -> None:
        if not (settings := self.settings):
            return
        project, problem = self.project, self.project.problem
        weights = tuple(map(settings.get, LETTERS, problem.flows.letter_weights))
        flows = replace(
            problem.flows, letter_weights=weights, blend=settings.get("blend", problem.flows.blend)
        )
        economics = {
            field.name: settings[field.name] for field in fields(Economics) if field.name in settings
        }
        first = settings.get("distances_first", problem.distances_first)
        self.project = replace(
            project.with_problem(replace(problem, flows=flows, distances_first=first)),
            title=settings.get("title", project.title),
            economics=replace(project.economics, **economics),
        )

    def _set_site(self, plan: CellArray | None) -> None:
        old = self.project.problem.site
        given = {
            field: value for field in sites.MEASURES if (value := getattr(self.options, field)) is not None
        }
        stated = {field: self.settings[field] for field in sites.MEASURES if field in self.settings} | given
        site = self._new_site(plan, stated.get("cell_size", 1.0))
        if site is None:
            if (site := sites.measured(old, stated, self.warnings)) != old:
                self.project = self.project.with_problem(replace(self.project.problem, site=site))
            return
        if isinstance(site, Grid) and isinstance(old, Grid):
            site = replace(
                site,
                cell_size=old.cell_size,
                floor_distance=old.floor_distance,
                numbering=self._numbering(site),
            )
        site = sites.measured(replace(site, unit=old.unit), stated, self.warnings)
        self.project = sites.with_new_site(self.project, site, self.warnings)

    def _new_site(self, plan: CellArray | None, cell_size: float) -> Site | None:
        points = sites.points_of(self.tables)
        if self.options.grid:
            return Grid(*self.options.grid)
        if plan is not None and points is not None:
            self.warnings.append("There are both a plan and distances. The plan was used.")
        if plan is not None:
            return floors.plan_grid(plan)
        if points is not None or self.has_site:
            return points
        return sites.smallest_grid(self.project.problem, cell_size, self.warnings)

    def _numbering(self, grid: Grid) -> tuple[int, ...]:
        """A QAPLIB numbering holds only while the plan's free cells are still just those."""
        numbering = tuple(number - 1 for number in self.settings.get("numbering", ()))
        return numbering if sorted(numbering) == grid.free.tolist() else ()

    def _place(self, plan: CellArray | None) -> None:
        problem = self.project.problem
        layout: Layout | None = None
        if plan is not None:
            layout = floors.plan_layout(problem, plan, self.tables[0].sheet.source)
        today = None
        for table, content in self._with(contents.LayoutContent):
            if table.kind == TableKind.TODAY:
                today = placements.listed_layout(problem, table, content)
            elif table.kind == TableKind.LAYOUT:
                layout = placements.listed_layout(problem, table, content)
        layout = layout if layout and layout.placed else None
        for table, content in self._with(contents.LayoutContent):
            if table.kind == TableKind.DOORS and layout:
                layout = placements.with_doors(problem, layout, table, content)
        if layout or today:
            exact = [
                rule.facility.text
                for _, each in self._with(contents.RulesContent)
                for rule in each.rules
                if rule.exact
            ]
            self.project = replace(self.project, layout=layout or self.project.layout, today=today or layout)
            self.project = placements.with_covered_areas(
                self.project, {index for index in map(problem.find, exact) if index is not None}
            )
        if layout and not layout.complete:
            missing = [name for name, cells in zip(problem.names, layout.cells, strict=True) if not cells]
            self.warnings.append(f"The layout has no place for {listed(missing)}.")
