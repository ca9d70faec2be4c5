"""What `solve` and `evaluate` return."""

import math
from dataclasses import dataclass, field
from typing import Any

from qaplayout.model.addresses import location_number
from qaplayout.model.layout import Cells, Layout
from qaplayout.model.project import Project
from qaplayout.model.run import Outcome, Stage
from qaplayout.reports.findings import Findings


@dataclass(frozen=True)
class Result:
    cost: float
    """Flow × distance, without move costs. Infinite when some flow has no way."""
    baseline_cost: float | None
    """The cost of today's layout, where there is a complete one."""
    lower_bound: float | None
    optimal: bool
    """True only when proved."""
    seconds: float
    """Solving time, without start-up and compiling."""
    stages: tuple[Stage, ...]
    """The `phase` and `cost` of each phase that ran."""
    placements: dict[str, list[int]]
    """The locations of each facility, numbered from 1."""
    violations: tuple[str, ...]
    warnings: tuple[str, ...]
    project: Project = field(repr=False)
    """The problem with this layout, to solve further or to export."""

    def summary(self, width: int = 160, encoding: str = "utf-8") -> str:
        """The plan as a text grid, the moves, the cost and the saving."""
        from qaplayout.reports.text import text_report

        return text_report(Findings(self.project), width, encoding)

    def __str__(self) -> str:
        return self.summary()

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: whole numbers are ints, and an infinite one is None."""
        findings = Findings(self.project)
        return {
            "cost": _plain(self.cost),
            "baseline_cost": _plain(self.baseline_cost),
            "lower_bound": _plain(self.lower_bound),
            "optimal": self.optimal,
            "seconds": round(self.seconds, 4),
            "stages": [{"phase": stage.phase, "cost": _plain(stage.cost)} for stage in self.stages],
            "placements": self.placements,
            "violations": list(self.violations),
            "warnings": list(self.warnings),
            "moves": [
                {
                    "facility": findings.problem.names[move.facility],
                    "from": _numbers(self.project, move.source),
                    "to": _numbers(self.project, move.target),
                }
                for move in (findings.moves.moves if findings.moves else ())
            ],
            "move_cost": _plain(findings.move_cost),
            "payback": _plain(findings.payback),
            "move_curve": [
                {
                    "moves": each.moves,
                    "cost": _plain(each.cost),
                    "placements": _placements(self.project, each.layout),
                }
                for each in self.project.current_move_curve
            ],
        }


def result_of(project: Project, outcome: Outcome | None = None, warnings: tuple[str, ...] = ()) -> Result:
    """The cost and the violations are worked out afresh from the layout, whoever found it."""
    findings, run = Findings(project), outcome.run if outcome else None
    return Result(
        cost=findings.cost,
        baseline_cost=findings.baseline,
        lower_bound=run.lower_bound if run else None,
        optimal=bool(run and run.optimal),
        seconds=run.seconds if run else 0.0,
        stages=run.stages if run else (),
        placements=_placements(project, project.layout),
        violations=(*(outcome.unmet if outcome else ()), *(each.message for each in findings.violations)),
        warnings=warnings,
        project=project,
    )


def _placements(project: Project, layout: Layout) -> dict[str, list[int]]:
    pairs = zip(project.problem.names, layout.cells, strict=True)
    return {name: _numbers(project, cells) for name, cells in pairs}


def _numbers(project: Project, cells: Cells) -> list[int]:
    return sorted(location_number(project.problem.site, cell) for cell in cells)


def _plain(value: float | None) -> float | None:
    if value is None or not math.isfinite(value):
        return None
    return int(value) if float(value).is_integer() and abs(value) < 1e18 else float(value)
