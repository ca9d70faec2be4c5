"""Random problems for the search's tests, and brute force to check it against."""

from dataclasses import replace
from itertools import permutations

import numpy as np

from qaplayout.model.run import Observer
from qaplayout.model.settings import Settings
from qaplayout.solver.control import Control
from qaplayout.solver.qap import Qap, Spacing
from qaplayout.solver.search import search

NUMBERS = {
    "whole": lambda random, shape: random.integers(0, 9, shape).astype(float),
    "negative": lambda random, shape: random.integers(-9, 9, shape).astype(float),
    "decimal": lambda random, shape: random.integers(0, 90, shape) / 20,
    "huge": lambda random, shape: random.integers(0, 10**6, shape).astype(float),
    "real": lambda random, shape: random.normal(1, 1, shape),
}


def random_qap(seed, facilities, locations, numbers="whole", symmetric=(False, False)):
    random, draw = np.random.default_rng(seed), NUMBERS[numbers]
    tables = []
    for size, mirrored in zip((facilities, locations), symmetric, strict=True):
        table = draw(random, (size, size))
        np.fill_diagonal(table, 0)
        tables.append(table + table.T if mirrored else table)
    flow = tables[0]
    return Qap(flow, tables[1], draw(random, (facilities, locations)), constant=7.0)


def grid_qap(seed, facilities, rows, columns, density=0.4):
    random = np.random.default_rng(seed)
    positions = np.array(list(np.ndindex(1, rows, columns)))
    flow = random.integers(1, 10, (facilities,) * 2) * (random.random((facilities,) * 2) < density)
    np.fill_diagonal(flow, 0)
    distance = np.abs(positions[:, None] - positions).sum(axis=2).astype(float)
    return Qap(flow.astype(float), distance, np.zeros((facilities, rows * columns)), positions=positions)


def with_rules(qap, seed, spacings=2):
    """Zones, spacings, today's layout and, half of the time, a move limit. They may well clash."""
    random = np.random.default_rng(seed)
    count, locations = qap.linear.shape
    allowed = (random.random((count, locations)) < 0.5) | (random.random((count, 1)) < 0.6)
    rules = []
    for _ in range(spacings):
        first, second = random.choice(count, 2, replace=False).tolist()
        limit = {random.choice(["least", "most"]): float(random.choice(qap.distance[0, 1:]))}
        rules.append(Spacing(first, second, **limit))
    home = random.permutation(locations)[:count]
    if random.random() < 0.3:
        home[0] = -1
    max_moves = int(random.integers(count)) if random.random() < 0.5 else None
    return replace(qap, allowed=allowed, spacings=tuple(rules), home=home, max_moves=max_moves)


def valid_assignments(qap):
    """Every assignment that keeps the rules, with its objective and its number of moves."""
    every = np.array(list(permutations(range(qap.location_count), qap.facility_count)))
    each = np.arange(qap.facility_count)
    moved = np.zeros(len(every)) if qap.home is None else ((every != qap.home) & (qap.home >= 0)).sum(axis=1)
    valid = moved <= (np.inf if qap.max_moves is None else qap.max_moves)
    if qap.allowed is not None:
        valid &= qap.allowed[each, every].all(axis=1)
    for rule in qap.spacings:
        for one, other in ((rule.first, rule.second), (rule.second, rule.first)):
            apart = qap.distance[every[:, one], every[:, other]]
            valid &= (rule.least <= apart) & (apart <= rule.most)
    every = every[valid]
    pairs = (qap.flow * qap.distance[every[:, :, None], every[:, None, :]]).sum(axis=(1, 2))
    return every, qap.constant + pairs + qap.linear[each, every].sum(axis=1), moved[valid]


def arguments(observer=None, **options):
    settings = Settings(**{"threads": 1, **options})
    return settings, Control(settings, observer or Observer())


def searched(qap, start=None, **options):
    start = np.arange(qap.facility_count) if start is None else start
    return search(qap, [start], *arguments(**options), lambda *_: None)
