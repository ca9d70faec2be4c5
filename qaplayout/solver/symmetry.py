"""The mirror images and turns of a site."""

from itertools import product

import numpy as np

from qaplayout.model.arrays import Ints
from qaplayout.solver.qap import Qap


def site_mirrors(qap: Qap) -> Ints:
    """A row for each map of locations onto locations that keeps all distances, the identity first."""
    positions = qap.positions
    mirrors = [np.arange(qap.location_count)]
    if positions is None or not qap.location_count:
        return np.array(mirrors)
    positions = positions - positions.min(axis=0)
    index = {position: at for at, position in enumerate(map(tuple, positions.tolist()))}
    seen = {mirrors[0].tobytes()}
    for axes, flips in product(([0, 1, 2], [0, 2, 1]), product((False, True), repeat=3)):
        image = np.where(flips, positions.max(axis=0) - positions, positions)[:, axes]
        mirror = np.array([index.get(position, -1) for position in map(tuple, image.tolist())])
        if mirror.tobytes() not in seen and np.array_equal(np.sort(mirror), mirrors[0]):
            seen.add(mirror.tobytes())
            if np.array_equal(qap.distance[mirror].take(mirror, axis=1), qap.distance):
                mirrors.append(mirror)
    return np.array(mirrors)


def invariant_mirrors(qap: Qap) -> Ints:
    """The mirrors that change neither the objective nor the rules, whatever the assignment."""
    homes = (
        np.zeros(0, dtype=np.int64) if qap.home is None or qap.max_moves is None else qap.home[qap.home >= 0]
    )
    return np.array(
        [
            mirror
            for mirror in site_mirrors(qap)
            if np.array_equal(qap.linear[:, mirror], qap.linear)
            and (qap.allowed is None or np.array_equal(qap.allowed[:, mirror], qap.allowed))
            and np.array_equal(mirror[homes], homes)
        ]
    )


def nearest_image(qap: Qap, mirrors: Ints, assignment: Ints, reference: Ints) -> Ints:
    """Of the valid images that are no worse, that with the fewest and shortest moves from `reference`."""
    known = reference >= 0

    def remoteness(image: Ints) -> tuple[int, float]:
        return int((image != reference)[known].sum()), qap.distance[reference[known], image[known]].sum()

    for image in sorted(mirrors[:, assignment], key=remoteness):
        if np.array_equal(image, assignment):
            break
        if qap.keeps_rules(image) and qap.objective(image) <= qap.objective(assignment) + qap.noise:
            return image
    return assignment
