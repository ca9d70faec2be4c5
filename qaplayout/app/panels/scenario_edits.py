"""Today's layout and the named alternatives: what is done to them, and the figures that compare them."""

from dataclasses import dataclass, replace
from functools import cached_property

from qaplayout.app.document import Document
from qaplayout.app.panels.typed import tidy_name
from qaplayout.model.checks import violations
from qaplayout.model.cost import layout_cost, saving_percent
from qaplayout.model.errors import InputError
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project, Scenario
from qaplayout.model.text import name_key, number, unused_name

ON_THE_PLAN = "On the plan now"
TODAY = "Today"


def mark_as_today(document: Document) -> None:
    project = document.project
    if project.layout.placed:
        document.commit("Mark as today's layout", replace(project, today=project.layout))
    else:
        document.message.emit("Put the facilities where they stand today first.")


def keep_scenario(project: Project, layout: Layout, name: str = "") -> Project:
    if not layout.placed:
        raise InputError("There is nothing on the plan to keep yet.")
    name = name or unused_name("Scenario", (each.name for each in project.scenarios))
    return replace(project, scenarios=(*project.scenarios, Scenario(name, layout)))


def rename_scenario(project: Project, index: int, text: str) -> Project:
    scenarios, name = list(project.scenarios), tidy_name(text)
    if not name:
        raise InputError("A scenario needs a name.")
    if any(name_key(each.name) == name_key(name) for place, each in enumerate(scenarios) if place != index):
        raise InputError(f"There is already a scenario named “{name}”.")
    scenarios[index] = replace(scenarios[index], name=name)
    return replace(project, scenarios=tuple(scenarios))


@dataclass(frozen=True)
class Candidate:
    """A layout that can be compared. Its figures are worked out when first shown."""

    name: str
    layout: Layout
    problem: Problem
    scenario: int | None = None

    @cached_property
    def cost(self) -> float:
        return layout_cost(self.problem, self.layout)

    @cached_property
    def faults(self) -> list[str]:
        return [violation.message for violation in violations(self.problem, self.layout)]

    def saving_on(self, baseline: "Candidate") -> float | None:
        """None where the two have not placed the same facilities, as leaving one out saves nothing."""
        return baseline.cost - self.cost if self.layout.placed == baseline.layout.placed else None


def candidates(project: Project) -> list[Candidate]:
    """The layout on the plan, today's if there is one, and the scenarios."""
    problem = project.problem
    return [
        Candidate(ON_THE_PLAN, project.layout, problem),
        *([] if project.today is None else [Candidate(TODAY, project.today, problem)]),
        *(Candidate(each.name, each.layout, problem, index) for index, each in enumerate(project.scenarios)),
    ]


def saving_text(baseline: float, saving: float) -> str:
    """1,200 (8.5%)"""
    percent = saving_percent(baseline, baseline - saving)
    return number(saving) + ("" if percent is None else f" ({percent:.1f}%)")
