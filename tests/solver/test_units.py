from fractions import Fraction

import numpy as np
import pytest

from qaplayout.solver.units import common_unit


@pytest.mark.parametrize(
    ("entries", "unit"),
    [
        ([], 0),
        ([0, 0], 0),
        ([6, -9, 0], 3),
        ([0.1 + 0.2, 1.25], Fraction(1, 20)),
        ([1 / 3, 0.5], Fraction(1, 6)),
        ([4] * 5_000 + [6], 2),
        ([2**0.5, 1], None),
        ([1e300, 1], None),
        ([1e-300, 1], None),
    ],
)
def test_common_unit(entries, unit):
    assert common_unit(np.array(entries, dtype=float)) == unit
