"""The flows as the rows of a list: which are shown, in what order, and what editing a row does."""

from collections.abc import Collection, Sequence

import numpy as np

from qaplayout.app.panels.flows import edits
from qaplayout.app.panels.sheets.records import Entries
from qaplayout.app.panels.typed import facility_named, natural_key, number_or
from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.model.cost import Ledger
from qaplayout.model.errors import InputError
from qaplayout.model.flows import Flows
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.text import name_key


class Listing:
    """A row stands for one entry of the ledger."""

    def __init__(self, problem: Problem, ledger: Ledger) -> None:
        self.problem, self.ledger = problem, ledger
        self.entries: Ints = np.arange(len(ledger))
        flows = problem.flows
        letters = np.count_nonzero(flows.closeness) if flows.relationships else 0
        self.is_letter: Bools = self.entries >= len(ledger) - letters
        self.is_typed: Bools = ~self.is_letter & (flows.chart[ledger.sources, ledger.targets] != 0)
        """The entry has an amount in the chart, and not only from routings."""
        if flows.between:
            self.is_typed &= ledger.mutual | (ledger.sources == ledger.targets)
        self._keys = (
            (ledger.sources * problem.size + ledger.targets) * 2 + ledger.mutual
        ) * 2 + self.is_letter

    def __len__(self) -> int:
        return len(self.entries)

    def keep_named(self, text: str) -> None:
        if text := name_key(text):
            named = np.array([text in name_key(name) for name in self.problem.names], dtype=bool)
            self.entries = self.entries[
                (named[self.ledger.sources] | named[self.ledger.targets])[self.entries]
            ]

    def sort(self, column: int, descending: bool) -> None:
        """By source, target, amount, unit cost, distance, cost, or where the flow comes from."""
        ledger, names = self.ledger, self.problem.names
        ranks = np.argsort(sorted(range(len(names)), key=lambda index: natural_key(names[index])))
        values = (
            ledger.sources,
            ledger.targets,
            ledger.amounts,
            ledger.unit_costs,
            ledger.distances,
            ledger.costs,
            2.0 * self.is_letter - self.is_typed,
        )
        keys = values[column][self.entries]
        keys = ranks[keys.astype(int)] if column < 2 else keys
        self.entries = self.entries[np.argsort(-keys if descending else keys, kind="stable")]

    def order_like(self, before: "Listing") -> None:
        """Keeps each flow in its row while the user types down a column. A new one fills a vacated row."""
        rows = np.full(4 * self.problem.size**2, -1, dtype=np.int32)
        rows[before._keys[before.entries]] = np.arange(len(before))
        places = rows[self._keys[self.entries]]
        vacant = np.ones(len(before) + len(self), dtype=bool)
        vacant[places[places >= 0]] = False
        places[places < 0] = np.flatnonzero(vacant)[: np.count_nonzero(places < 0)]
        self.entries = self.entries[np.argsort(places)]

    def ends(self, rows: Collection[int]) -> tuple[Ints, Ints]:
        entries = self.entries[list(rows)]
        return self.ledger.sources[entries], self.ledger.targets[entries]

    def rows_of(self, pairs: Sequence[tuple[int, int]]) -> list[int]:
        if not pairs:
            return []
        wanted, ledger = np.zeros((self.problem.size,) * 2, dtype=bool), self.ledger
        wanted[tuple(zip(*pairs, strict=True))] = True
        found = wanted[ledger.sources, ledger.targets] | (
            ledger.mutual & wanted[ledger.targets, ledger.sources]
        )
        return np.flatnonzero(found[self.entries]).tolist()

    def typed(self, row: int) -> bool:
        return bool(self.is_typed[self.entries[row]])

    def priced(self, row: int) -> bool:
        return not self.is_letter[self.entries[row]]

    def with_amounts(self, project: Project, entries: Entries) -> Project:
        ends, amounts, problem = self.ends(entries), _numbers(entries, 0.0), project.problem
        if problem.flows.between:
            return edits.with_flows(project, edits.with_amounts(problem.flows, *ends, amounts))
        return edits.with_flows(project, edits.with_totals(problem, *ends, amounts))

    def with_unit_costs(self, project: Project, entries: Entries) -> Project:
        flows = edits.with_unit_costs(project.problem.flows, *self.ends(entries), _numbers(entries, 1.0))
        return edits.with_flows(project, flows)

    def with_ends(self, end: int, project: Project, entries: Entries) -> Project:
        """Gives flows another source (end 0) or target (end 1)."""
        problem, old = project.problem, self.ends(entries)
        if problem is not self.problem:
            raise InputError("Paste names into one column at a time.")
        new = list(old)
        new[end] = np.array([facility_named(problem, text) for text in entries.values()])
        flows = edits.with_amounts(problem.flows, *old, 0.0)
        for source, target, amount, cost in zip(
            *new, problem.flows.chart[old], self.ledger.unit_costs[self.entries[list(entries)]], strict=True
        ):
            flows = with_flow_added(flows, source, target, amount, cost)
        return edits.with_flows(project, flows)

    def without(self, project: Project, rows: Sequence[int]) -> Project:
        ledger, entries = self.ledger, self.entries[list(rows)]
        typed, letters = entries[self.is_typed[entries]], entries[self.is_letter[entries]]
        if not len(typed) + len(letters):
            raise InputError("This flow comes from routings. Change it under Routings.")
        flows = edits.with_amounts(project.problem.flows, ledger.sources[typed], ledger.targets[typed], 0.0)
        pairs = zip(ledger.sources[letters].tolist(), ledger.targets[letters].tolist(), strict=True)
        return edits.with_flows(project, edits.with_letters(flows, dict.fromkeys(pairs, "")))


def with_flow_added(
    flows: Flows, source: int, target: int, amount: float, unit_cost: float | None = None
) -> Flows:
    """A pair that already has a flow gets the sum, and keeps its unit cost."""
    if source == target:
        raise InputError("A flow runs between two different facilities.")
    ends, present = (np.array([source]), np.array([target])), flows.chart[source, target]
    if unit_cost is not None and not present:
        flows = edits.with_unit_costs(flows, *ends, unit_cost)
    return edits.with_amounts(flows, *ends, present + amount)


def _numbers(entries: Entries, default: float) -> Floats:
    return np.array([number_or(text, default) for text in entries.values()])
