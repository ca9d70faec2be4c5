"""The common unit of a table's numbers, which lets costs be counted in whole steps."""

from fractions import Fraction
from math import lcm

import numpy as np

from qaplayout.model.arrays import Floats

LARGEST_DENOMINATOR = 10_000
_SAMPLE = 2_000


def common_unit(table: Floats) -> Fraction | None:
    """The largest fraction of which every entry is a multiple. 0 for a table of zeros."""
    if (scale := common_denominator(table)) is None:
        return None
    # Most tables show in their first entries that they have no common divisor.
    for entries in (table.ravel()[:_SAMPLE], table.ravel()):
        divisor = int(np.gcd.reduce(np.rint(entries * scale).astype(np.int64))) if table.any() else 0
        if divisor == 1:
            break
    return Fraction(divisor, scale)


def common_denominator(table: Floats) -> int | None:
    """The least factor that makes every entry whole, but for rounding errors, if there is a small one."""
    denominator, largest = 1, max(table.max(initial=0.0), -table.min(initial=0.0))
    if largest < 2**52 and np.array_equal(table, np.rint(table)):
        return 1
    while denominator <= LARGEST_DENOMINATOR and largest * denominator < 2**52:
        scaled = table * denominator
        broken = np.abs(scaled - np.rint(scaled)) > 1e-15 * np.abs(scaled)
        if not broken.any():
            return denominator
        value = Fraction(table.flat[broken.argmax()]).limit_denominator(LARGEST_DENOMINATOR)
        if denominator % value.denominator == 0:
            break
        denominator = lcm(denominator, value.denominator)
    return None
