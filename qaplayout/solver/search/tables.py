"""Turns a Qap into the padded tables of the kernels, in the narrowest number type that is exact."""

import zlib
from dataclasses import replace
from functools import cached_property
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qaplayout.model.arrays import Bools, Floats, Ints
from qaplayout.solver.kernels.lanes import LANES
from qaplayout.solver.kernels.swaps import NEVER, Limits, Slots, Tables
from qaplayout.solver.qap import Qap
from qaplayout.solver.search.memory import aligned
from qaplayout.solver.symmetry import invariant_mirrors
from qaplayout.solver.units import common_denominator, common_unit

ROUNDING = 1e-12


class Encoding:
    """A Qap as the kernels see it. Its layouts order all locations, those of busy facilities first."""

    def __init__(self, qap: Qap) -> None:
        self.qap = qap
        self.max_moves = int(qap.facility_count if qap.max_moves is None else qap.max_moves)
        self.limits_moves = qap.home is not None and self.max_moves < int((qap.home >= 0).sum())
        busy = qap.ruled | qap.flow.any(axis=0) | qap.flow.any(axis=1) | qap.linear.any(axis=1)
        self.order = np.argsort(~busy, kind="stable")
        """The facility in each slot."""
        self.size = max(1, int(busy.sum()))
        self.width = -(-qap.location_count // LANES) * LANES
        self._busy = self.order[: self.size]
        self.tables, self.unit = self._tables()
        self.limits = self._limits()

    def layout(self, assignment: Ints) -> Slots:
        spare = np.ones(self.qap.location_count, dtype=bool)
        spare[assignment] = False
        return np.concatenate([assignment[self.order], np.flatnonzero(spare)]).astype(np.uint32)

    def assignment(self, layout: Slots) -> Ints:
        assignment = np.empty(len(self.order), dtype=np.int64)
        assignment[self.order] = layout[: len(self.order)]
        return assignment

    def objective(self, cost: float) -> float:
        """A kernel's cost in the problem's own terms."""
        return cost * self.unit + self.qap.constant

    @cached_property
    def mirrors(self) -> Ints:
        return invariant_mirrors(self.qap)

    @cached_property
    def iteration_seconds(self) -> float:
        """About what a tabu iteration takes on one core. It is never measured, so that plans repeat."""
        layers, locations, _ = self.tables.distance.shape
        entries = layers * self.size * self.width * self.tables.flow.itemsize / 4
        seconds = 5e-8 + 9e-9 * locations + 1.3e-10 * entries
        if self.limits.binding:
            spacings = len(self.qap.spacings)
            seconds += 3e-9 * self.size * (locations - self.size / 2) + 2e-8 * spacings * (
                2 + locations / self.size
            )
        return seconds

    @property
    def setup_iterations(self) -> int:
        """Filling the tables for a new layout takes as long as this many iterations."""
        return max(50, self.size * 2 // 3)

    def _tables(self) -> tuple[Tables, float]:
        qap, busy, size = self.qap, self._busy, self.size
        flows, distances = _layers(qap.flow[np.ix_(busy, busy)], qap.distance)
        linear = qap.linear[busy]
        allowed = np.ones(linear.shape, dtype=bool) if qap.allowed is None else qap.allowed[busy]
        kind = np.zeros(self.width, dtype=np.int32)
        kind[:size] = 1 + _first_twins(flows, np.hstack([linear, allowed]), self._singular()[busy])
        barred = np.zeros((size + 1, qap.location_count), dtype=np.int32)
        barred[1:][~allowed] = NEVER

        longest = float(np.abs(distances[0]).max())
        reach = float(
            (sum(np.abs(flow).sum(axis=1) for flow in flows) * longest + np.abs(linear).max(axis=1)).max()
        )
        # A swap changes the costs of two facilities, each by its reach, or twice that if signs are mixed.
        largest_change = reach * (2 if min(distances[0].min(), linear.min()) >= 0 else 4)
        scales = _whole_scales(flows[0], distances[0], linear)
        whole = scales is not None and max(largest_change * prod(scales), longest * scales[1]) < NEVER - 1
        flow_scale, distance_scale = scales if scales is not None and whole else (1.0, 1.0)

        def padded(layers: list[Floats], rows: int, scale: float) -> NDArray[Any]:
            table = aligned((len(layers), rows, self.width), np.int32 if whole else np.float64)
            for target, layer in zip(table, layers, strict=True):
                target[: len(layer), : layer.shape[1]] = np.rint(layer * scale) if whole else layer
            return table

        tables = Tables(
            flow=padded(flows, size + 1, flow_scale),
            distance=padded(distances, qap.location_count, distance_scale),
            linear=padded([linear], size + 1, flow_scale * distance_scale)[0],
            kind=kind,
            barred=barred,
            tolerance=0.25 if whole else ROUNDING * reach,
        )
        return tables, 1 / (flow_scale * distance_scale)

    def _singular(self) -> Bools:
        """The facilities that a spacing or the move limit tells apart from all others."""
        return replace(self.qap, allowed=None).ruled

    def _limits(self) -> Limits:
        qap = self.qap
        slot_of = np.argsort(self.order)
        entries = sorted(
            (slot_of[one], slot_of[other], spacing.least, spacing.most)
            for spacing in qap.spacings
            for one, other in ((spacing.first, spacing.second), (spacing.second, spacing.first))
        )
        rows = np.array(entries, dtype=np.float64).reshape(-1, 4)
        home = np.full(qap.location_count, -1, dtype=np.int64)
        if qap.home is not None and self.limits_moves:
            home[: len(self.order)] = qap.home[self.order]
        distance = qap.distance if entries else np.zeros((1, 1))
        return Limits(
            first=np.searchsorted(rows[:, 0], np.arange(qap.location_count + 1)).astype(np.int64),
            partner=rows[:, 1].astype(np.int64),
            span=rows[:, 2:].copy(),
            shorter=np.ascontiguousarray(np.minimum(distance, distance.T), dtype=np.float64),
            longer=np.ascontiguousarray(np.maximum(distance, distance.T), dtype=np.float64),
            home=home,
            binding=bool(entries) or self.limits_moves,
        )


def _layers(flow: Floats, distance: Floats) -> tuple[list[Floats], list[Floats]]:
    """If either matrix is symmetric, the other can be made so without changing any cost."""
    if np.array_equal(distance, distance.T):
        return [flow + flow.T], [distance]
    if np.array_equal(flow, flow.T):
        return [flow], [distance + distance.T]
    return [flow, flow.T], [distance, distance.T]


def _first_twins(flows: list[Floats], traits: Floats, ruled: Bools) -> Ints:
    """For each facility the first one with the same traits and the same flows with all others."""
    first = np.arange(len(traits))
    rising = [np.sort(flow, axis=1) for flow in flows]
    seen: dict[int, list[int]] = {}
    for facility in np.flatnonzero(~ruled).tolist():
        similar = seen.setdefault(
            zlib.crc32(b"".join(table[facility].tobytes() for table in (traits, *rising))), []
        )
        # Many facilities of a regular pattern look alike, and comparing all of them would take too long.
        for other in similar[-8:]:
            exchanged = np.arange(len(traits))
            exchanged[[facility, other]] = other, facility
            if np.array_equal(traits[facility], traits[other]) and all(
                np.array_equal(flow[facility], flow[other, exchanged]) for flow in flows
            ):
                first[facility] = other
                break
        else:
            similar.append(facility)
    return first


def _whole_scales(flow: Floats, distance: Floats, linear: Floats) -> tuple[float, float] | None:
    """Factors for the flows and the distances that make all three tables whole numbers, if there are any."""
    of_flow, of_distance = common_unit(flow), common_unit(distance)
    if of_flow is None or of_distance is None:
        return None
    flow_scale, distance_scale = (float(1 / unit) if unit else 1.0 for unit in (of_flow, of_distance))
    rest = common_denominator(linear * (flow_scale * distance_scale))
    return None if rest is None else (flow_scale * rest, distance_scale)
