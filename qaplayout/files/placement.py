"""Where to draw locations that are known only by their distances."""

import math

import numpy as np

from qaplayout.model.arrays import Floats

_PIVOTS = 40
_MOST_TO_REFINE = 300
_SLOTS_PER_LOCATION = 2.5


def place_points(table: Floats) -> Floats:
    """x and y that roughly keep the distances. They lie on a lattice, so that no two boxes overlap."""
    apart = np.abs(table) / 2 + np.abs(table.T) / 2
    np.fill_diagonal(apart, 0.0)
    longest = float(apart.max()) or 1.0
    apart /= longest
    points = _projected(apart)
    if len(apart) <= _MOST_TO_REFINE:
        points = _refined(points, apart)
    return _on_lattice(points) * longest


def _projected(apart: Floats) -> Floats:
    """Pivot multidimensional scaling, which needs only the distances to a few far-flung locations."""
    pivots = [0]
    while len(pivots) < min(_PIVOTS, len(apart)):
        pivots.append(int(apart[pivots].min(axis=0).argmax()))
    squares = apart[:, pivots] ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    axes, strengths, _ = np.linalg.svd(np.pad(centred, (0, 1)), full_matrices=False)
    points = axes[:-1, :2] * np.sqrt(strengths[:2])
    drawn = np.linalg.norm(points[:, None] - points[pivots], axis=2).sum()
    return points * (apart[:, pivots].sum() / drawn) if drawn else points


def _refined(points: Floats, apart: Floats) -> Floats:
    """Stress majorisation: each round moves every point to where the others would have it."""
    for _ in range(30):
        drawn = np.hypot(points[:, :1] - points[:, 0], points[:, 1:] - points[:, 1])
        pull = np.divide(apart, drawn, out=np.zeros_like(apart), where=drawn > 1e-9)
        points = (pull.sum(axis=1, keepdims=True) * points - pull @ points) / len(points)
    return points


def _on_lattice(points: Floats) -> Floats:
    """From the middle outwards, each point takes the nearest slot that is still free."""
    points = points - points.min(axis=0)
    width, height = points.max(axis=0).tolist()
    slot_count = _SLOTS_PER_LOCATION * len(points)
    pitch = max(math.sqrt(width * height / slot_count), max(width, height) / slot_count) or 1.0
    margin = math.isqrt(len(points)) // 2 + 1
    across, down = (np.arange(-margin, side / pitch + margin + 1) for side in (width, height))
    taken = np.zeros((len(across), len(down)))
    slots = np.zeros_like(points)
    for index in np.argsort(np.linalg.norm(points - np.median(points, axis=0), axis=1), kind="stable"):
        x, y = points[index] / pitch
        column, row = divmod(int(((across[:, None] - x) ** 2 + (down - y) ** 2 + taken).argmin()), len(down))
        taken[column, row] = np.inf
        slots[index] = across[column], down[row]
    # Which way an axis points is arbitrary: have the numbers start at the top left.
    slots *= np.where(slots[0] > slots.mean(axis=0), -1, 1)
    return (slots - slots.min(axis=0)) * pitch
