"""Names the rules that cannot be met together, and leaves out those that have no part in it."""

from collections.abc import Iterable
from dataclasses import replace

from qaplayout.model.errors import InputError
from qaplayout.model.project import Project
from qaplayout.model.rules import Rule, RuleKind
from qaplayout.model.text import counted
from qaplayout.solver.control import Control
from qaplayout.solver.easing import eased, with_rules
from qaplayout.solver.footing import Footing, find_footing, quick_footing
from qaplayout.solver.translation import translate

_MOST_CLASHES = 3
_MOST_NAMED = 12
_SECONDS_TO_EXPLAIN = 10.0
_SECONDS_TO_EASE = 3.0

Demand = Rule | int
"""A rule, or the limit on the number of moves."""


def settle_rules(
    project: Project, control: Control, including: Iterable[int] = ()
) -> tuple[Footing, tuple[str, ...]]:
    """A feasible footing, and a sentence for each clash of rules that had to be eased to get one."""
    footing = find_footing(translate(project, including), control.with_grace())
    if footing.feasible:
        return footing, ()
    unmet = _Inquiry(project, control.share(0.5, _SECONDS_TO_EXPLAIN)).clashes(footing.proved)
    return eased(footing, control.share(0.2, _SECONDS_TO_EASE)), unmet


class _Inquiry:
    def __init__(self, project: Project, control: Control) -> None:
        self.project, self.control = project, control
        # Without its pin, a facility of several cells would be another kind of problem.
        self.fixtures = [rule for rule in project.problem.rules if self._is_fixture(rule)]

    def clashes(self, proved: bool) -> tuple[str, ...]:
        project = self.project
        demands: list[Demand] = [
            rule for rule in dict.fromkeys(project.problem.rules) if rule not in self.fixtures
        ]
        if project.today is not None and project.settings.max_moves is not None:
            demands.append(project.settings.max_moves)
        sentences: list[str] = []
        while True:
            clash, proved = self._narrowed(demands, proved)
            sentences.append(self._sentence(clash, proved))
            demands = [demand for demand in demands if demand not in clash]
            if not demands or len(sentences) == _MOST_CLASHES or (verdict := self._fails(demands)) is None:
                return tuple(sentences)
            proved = verdict

    def _narrowed(self, demands: list[Demand], proved: bool) -> tuple[list[Demand], bool]:
        """A deletion filter: drops ever smaller batches for as long as the rest still clash."""
        batch = len(demands)
        while batch > 1:
            batch, first = (batch + 1) // 2, 0
            while first < len(demands):
                rest = demands[:first] + demands[first + batch :]
                verdict = self._fails(rest) if rest else None
                if verdict is None or (proved and not verdict):
                    first += batch
                else:
                    demands, proved = rest, verdict
        return demands, proved

    def _fails(self, demands: list[Demand]) -> bool | None:
        """Whether it is proved that they clash. None if they can be met, or time is up."""
        if self.control.over:
            return None
        rules = [*self.fixtures, *(demand for demand in demands if isinstance(demand, Rule))]
        limit = next((demand for demand in demands if isinstance(demand, int)), None)
        project = replace(
            with_rules(self.project, rules), settings=replace(self.project.settings, max_moves=limit)
        )
        try:
            translation = translate(project)
        except InputError:
            # A facility that is no longer pinned finds no room beside the aisles.
            return None
        footing = quick_footing(translation, self.control)
        if not (footing.feasible or footing.proved):
            footing = find_footing(translation, self.control)
        return None if footing.feasible or (self.control.over and not footing.proved) else footing.proved

    def _is_fixture(self, rule: Rule) -> bool:
        problem = self.project.problem
        unpinned = replace(problem, rules=()) if rule.exact else problem
        sizes = problem.cell_counts[rule.facility], unpinned.cell_counts[rule.facility]
        return rule.kind == RuleKind.PIN and max(sizes) > 1

    def _sentence(self, clash: list[Demand], proved: bool) -> str:
        involved = [rule for rule in self.fixtures if any(self._meets(rule, demand) for demand in clash)]
        parts = [self._describe(demand) for demand in (*involved, *clash)]
        if len(parts) > _MOST_NAMED:
            parts[_MOST_NAMED:] = [f"and {len(parts) - _MOST_NAMED} more"]
        named, several = "; ".join(parts), len(parts) > 1
        if proved:
            subject = "These rules cannot all" if several else "This rule cannot"
            return f"{subject} be met, and that is proved: {named}."
        subject = "all of these rules" if several else "this rule"
        return f"No layout was found that meets {subject}, but it is not proved that there is none: {named}."

    def _meets(self, pin: Rule, demand: Demand) -> bool:
        if isinstance(demand, Rule):
            return pin.facility in demand.facilities or not set(pin.cells).isdisjoint(demand.cells)
        return self.project.today is not None and not set(pin.cells) <= set(
            self.project.today.cells[pin.facility]
        )

    def _describe(self, demand: Demand) -> str:
        if isinstance(demand, Rule):
            return self.project.problem.describe(demand)
        return f"at most {counted(demand, 'facility', 'facilities')} moved"
