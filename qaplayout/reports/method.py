"""How a layout came about: what it takes to check the figures and to repeat the run."""

from qaplayout.model.run import PHASE_TITLES, Run
from qaplayout.model.settings import PHASES
from qaplayout.model.site import Grid
from qaplayout.model.text import counted, number
from qaplayout.reports import wording
from qaplayout.reports.findings import Findings
from qaplayout.version import __version__

_METHODS = {
    **dict.fromkeys(PHASES, "the heuristic"),
    "search": "a search",
    "exact": "branch and bound",
}


def phase_costs(findings: Findings) -> list[tuple[str, float]]:
    stages = run.stages if (run := findings.project.current_run) else ()
    return [(PHASE_TITLES.get(stage.phase, stage.phase), stage.cost) for stage in stages]


def method_facts(findings: Findings) -> dict[str, str]:
    problem, economics, run = findings.problem, findings.project.economics, findings.project.current_run
    site = problem.site
    distance = wording.metric_words(site).capitalize()
    if isinstance(site, Grid) and site.floors > 1:
        distance += f"; a floor up or down counts as {problem.length(site.floor_distance)}"
    facts = {
        "Problem": f"{wording.facilities(problem.size)}, {counted(len(findings.ledger), 'flow')}",
        "Site": wording.site_words(problem),
        "Distance": distance,
        "Speed": f"{problem.length(economics.speed)} a minute" if economics.speed else "",
        "Rate": f"{wording.in_currency(economics, number(economics.rate))} an hour" if economics.rate else "",
        "Horizon": wording.periods(economics, economics.horizon) if findings.move_cost else "",
        **(_run_facts(run) if run else {"Method": _origin(findings)}),
        "Quality": wording.bound_sentence(findings),
        "Program": f"qaplayout {__version__}",
    }
    return {label: text for label, text in facts.items() if text}


def _origin(findings: Findings) -> str:
    """Of a layout that is not the last run's."""
    for option in findings.move_curve:
        if option.moves and option.layout == findings.layout:
            return f"The best layout found with at most {counted(option.moves, 'move')}"
    return "The layout was given, or last changed by hand"


def _run_facts(run: Run) -> dict[str, str]:
    settings = run.settings
    methods = dict.fromkeys(_METHODS[stage.phase] for stage in run.stages if stage.phase in _METHODS)
    details = [f"method {settings.method}"]
    if any(stage.phase in PHASES for stage in run.stages):
        details += [f"H({settings.m1}, {settings.m2})", counted(settings.starts, "start")]
        details += ["only the best improved"] if settings.starts > 1 and not settings.improve_all else []
        details.append(f"strides {settings.location_stride} and {settings.facility_stride}")
    if settings.max_moves is not None:
        details.append(f"at most {counted(settings.max_moves, 'move')}")
    if settings.time_limit is not None:
        details.append(f"time limit {number(settings.time_limit)} s")
    if settings.iterations is not None:
        details.append(counted(settings.iterations, "iteration"))
    return {
        "Method": ", then ".join(methods).capitalize(),
        "Settings": ", ".join(details),
        "Seed": str(settings.seed),
        "Solving time": f"{run.seconds:,.2f} s" + (", stopped early" if run.stopped else ""),
    }
