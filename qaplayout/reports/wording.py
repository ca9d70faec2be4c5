"""The findings in words, the same in every report."""

import math
import re

from qaplayout.model.economics import Economics
from qaplayout.model.problem import Problem
from qaplayout.model.run import Run
from qaplayout.model.site import Grid, Metric, Site
from qaplayout.model.text import counted, listed, number
from qaplayout.reports.findings import Findings

NOT_TO_SCALE = "Not to scale: the distances come from a table."
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")
_DAYS = {"year": 365.0, "quarter": 365 / 4, "month": 365 / 12, "week": 7.0, "day": 1.0}
_METRICS = {
    Metric.RECTILINEAR: "at right angles",
    Metric.EUCLIDEAN: "in a straight line",
    Metric.AISLE: "along the aisles",
}


def one_line(text: str) -> str:
    """Users' text without the line breaks and control codes that would upset a terminal or a file format."""
    return _UNPRINTABLE.sub(" ", text)


def those_that_apply(remarks: dict[str, bool]) -> str:
    return " ".join(remark for remark, applies in remarks.items() if applies)


def facilities(count: int) -> str:
    return counted(count, "facility", "facilities")


def rounded(value: float) -> str:
    """An estimate, without the decimals that would make it look exact."""
    return number(round(value) if 100 <= abs(value) < math.inf else value)


def percent(value: float) -> str:
    return f"{value:.2g}%" if 0 < abs(value) < 0.1 else f"{value:,.1f}%"


def money(economics: Economics, amount: float) -> str:
    return in_currency(economics, rounded(amount))


def in_currency(economics: Economics, digits: str) -> str:
    """A sign goes before the amount, and a word or a code after it."""
    currency = economics.currency.strip()
    return (
        currency + digits if currency.endswith(("$", "€", "£", "¥", "₹")) else f"{digits} {currency}".strip()
    )


def periods(economics: Economics, count: float) -> str:
    """Less than one period is told in a shorter one, where its length is known."""
    period = period_name(economics)
    if period in _DAYS and count < 1:
        days = count * _DAYS[period]
        period = "month" if days >= _DAYS["month"] else "day"
        count = max(days / _DAYS[period], 1)
    digits = number(round(count) if period == "day" and count >= 10 else round(count, 1) or count)
    return f"{digits} {period}{'' if digits == '1' else 's'}"


def period_name(economics: Economics) -> str:
    """In the singular, however the user wrote it."""
    return economics.period.strip().removesuffix("s") or "period"


def cost_sentence(findings: Findings) -> str:
    cost, saving = number(findings.cost), findings.saving
    if math.isinf(findings.cost):
        return "The cost cannot be worked out, because some flows have no way to their target."
    if not findings.layout.placed:
        return "Nothing is on the plan yet."
    if unplaced := findings.unplaced:
        verb = "is" if len(unplaced) == 1 else "are"
        return f"{listed(unplaced)} {verb} not on the plan. The flows among the others cost {cost}."
    if saving is None or findings.baseline is None:
        return f"{'Today’s' if findings.is_today else 'The'} travel cost, flow × distance, is {cost}."
    if saving == 0:
        return f"The travel cost is {cost}, the same as today’s."
    share = findings.saving_percent
    change = number(abs(saving)) + ("" if share is None else f" ({percent(abs(share))})")
    way, outcome = ("falls", f"a saving of {change}") if saving > 0 else ("rises", f"{change} more")
    return f"The travel cost {way} from {number(findings.baseline)} today to {cost}: {outcome}."


def travel_sentence(findings: Findings) -> str:
    """The saving, or else the cost, in hours and money."""
    economics, saving = findings.project.economics, findings.saving
    amount = abs(saving) if saving else findings.cost
    hours, worth = economics.hours(amount), economics.money(amount)
    if hours is None or not 0 < hours < math.inf:
        return ""
    verb = "takes" if not saving else "saves" if saving > 0 else "adds"
    priced = "" if worth is None else f", worth {money(economics, worth)}"
    return f"The layout {verb} {rounded(hours)} hours of travel per {period_name(economics)}{priced}."


def bound_sentence(findings: Findings) -> str:
    if (run := findings.project.current_run) is None:
        return ""
    limits = ["keep the rules"] if findings.problem.rules else []
    if run.settings.max_moves is not None:
        limits.append(f"move at most {facilities(run.settings.max_moves)}")
    among = f" among layouts that {listed(limits)}" if limits else ""
    if run.optimal:
        priced = findings.project.today and any(each.move_cost for each in findings.problem.facilities)
        return f"The layout is proved optimal{among}{', the cost of moving included' if priced else ''}."
    if run.lower_bound is None or not math.isfinite(run.lower_bound + run.cost):
        return ""
    gap = most_above_optimum(run)
    claim = f"at most {gap} above the optimum" if gap else "not proved optimal"
    return f"The layout is {claim}{among}: the lower bound is {number(run.lower_bound)}."


def most_above_optimum(run: Run) -> str:
    """In percent, rounded up so that it stays true. Nothing where the bound is not above 0."""
    if run.lower_bound is None or not 0 < run.lower_bound <= run.cost < math.inf:
        return ""
    return percent(max(math.ceil(1000 * (run.cost - run.lower_bound) / run.lower_bound), 1) / 10)


def moves_sentence(findings: Findings) -> str:
    if not (moved := len(findings.moved)):
        return ""
    economics = findings.project.economics
    sentence = f"{facilities(moved)} {'moves' if moved == 1 else 'move'}"
    if findings.move_cost:
        sentence += f", at a cost of {money(economics, findings.move_cost)}"
        if findings.payback is not None:
            sentence += f", which is paid back in {periods(economics, findings.payback)}"
        elif findings.saving is not None:
            sentence += ", which is never paid back"
    return sentence + "."


def rules_sentence(findings: Findings) -> str:
    rules = findings.problem.rules
    checked = [rule for rule in rules if all(findings.layout.cells[each] for each in rule.facilities)]
    if broken := sum(violation.rule is not None for violation in findings.violations):
        return f"{broken:,} of {counted(len(rules), 'rule')} {'is' if broken == 1 else 'are'} broken."
    if not rules or len(checked) < len(rules):
        return ""
    return "The rule holds." if len(rules) == 1 else f"All {len(rules):,} rules hold."


def verdict(findings: Findings) -> list[str]:
    """What a manager wants to know, most important first."""
    sentences = (
        cost_sentence(findings),
        travel_sentence(findings),
        moves_sentence(findings),
        rules_sentence(findings),
        bound_sentence(findings),
    )
    return [sentence for sentence in sentences if sentence]


def caption(findings: Findings, facility: int) -> str:
    """What a plan says beside a name: the area placed, or on a site of points the location."""
    site, cells = findings.problem.site, findings.layout.cells[facility]
    if not isinstance(site, Grid):
        return site.names[cells[0]] if not site.names[cells[0]].isdigit() else f"at {site.names[cells[0]]}"
    if not findings.has_areas:
        return ""
    return number(len(cells) * site.cell_size**2) + (f" {site.unit}²" if site.unit else "")


def site_words(problem: Problem) -> str:
    site = problem.site
    if not isinstance(site, Grid):
        return counted(site.size, "location")
    floors = f"{site.floors} floors of " if site.floors > 1 else ""
    side = f" of {problem.length(site.cell_size)}" if site.unit else ""
    return f"{floors}{site.rows} × {site.columns} cells{side}"


def metric_words(site: Site) -> str:
    return _METRICS[site.metric] if to_scale(site) else "from a table"


def to_scale(site: Site) -> bool:
    """Locations that come from a table of distances are drawn where those are only roughly kept."""
    return isinstance(site, Grid) or site.table is None
