"""The stated baseline: robust tabu search after Taillard, in plain numba.

It keeps a table of every swap's change of cost. After a swap, an entry is updated in constant time, or in
O(n) if it shares a facility with that swap. The tenure is drawn from 0.9 n to 1.1 n, and a swap is forced
when it puts both facilities where they have not been for 5 n² iterations. It is compiled like the product's
own kernels.
"""

import numpy as np

from qaplayout.solver.kernels.jit import bare_kernel, inner


@inner
def _change(a, b, p, r, s):
    pr, ps = p[r], p[s]
    total = (a[r, r] - a[s, s]) * (b[ps, ps] - b[pr, pr]) + (a[r, s] - a[s, r]) * (b[ps, pr] - b[pr, ps])
    for k in range(len(p)):
        if k != r and k != s:
            pk = p[k]
            total += (a[k, r] - a[k, s]) * (b[pk, ps] - b[pk, pr])
            total += (a[r, k] - a[s, k]) * (b[ps, pk] - b[pr, pk])
    return total


@bare_kernel
def _fill_row(a, b, p, delta, i):
    for j in range(i + 1, len(p)):
        delta[i, j] = _change(a, b, p, i, j)


@bare_kernel
def _iterate(a, b, p, delta, tabu, tenures, first, cost, best):
    """One iteration for each row of `tenures`. Returns the present cost and the best."""
    n = len(p)
    for step in range(len(tenures)):
        now = first + step
        r, s, least, forced = -1, -1, 2**62, False
        for i in range(n):
            for j in range(i + 1, n):
                there, back = tabu[i, p[j]], tabu[j, p[i]]
                aspired = max(there, back) < now - 5 * n * n or cost + delta[i, j] < best
                if (aspired and not forced) or (
                    aspired == forced and delta[i, j] < least and (aspired or min(there, back) < now)
                ):
                    r, s, least, forced = i, j, delta[i, j], aspired
        if r < 0:
            continue
        tabu[r, p[r]], tabu[s, p[s]] = now + tenures[step, 0], now + tenures[step, 1]
        p[r], p[s] = p[s], p[r]
        cost += least
        best = min(best, cost)
        pr, ps = p[r], p[s]
        for i in range(n):
            for j in range(i + 1, n):
                if (i == r) | (i == s) | (j == r) | (j == s):
                    delta[i, j] = _change(a, b, p, i, j)
                else:
                    pi, pj = p[i], p[j]
                    delta[i, j] += (a[r, i] - a[r, j] + a[s, j] - a[s, i]) * (
                        b[ps, pi] - b[ps, pj] + b[pr, pj] - b[pr, pi]
                    ) + (a[i, r] - a[j, r] + a[j, s] - a[i, s]) * (
                        b[pi, ps] - b[pj, ps] + b[pj, pr] - b[pi, pr]
                    )
    return cost, best


class RobustTabu:
    """A search from a random permutation. `a` and `b` are whole numbers."""

    def __init__(self, a, b, random):
        size = len(a)
        self.a, self.b, self.random = a.astype(np.int64), b.astype(np.int64), random
        self.p = random.permutation(size).astype(np.uint64)
        self.delta = np.zeros((size, size), dtype=np.int64)
        self.tabu = np.zeros((size, size), dtype=np.int64)
        self.cost = self.best = int((self.a * self.b[np.ix_(self.p, self.p)]).sum())
        self.iterations = 0
        for row in range(size):
            _fill_row(self.a, self.b, self.p, self.delta, row)

    def run(self, iterations):
        size = len(self.p)
        tenures = self.random.integers(int(0.9 * size), int(1.1 * size) + 1, (iterations, 2))
        self.cost, self.best = _iterate(
            self.a, self.b, self.p, self.delta, self.tabu, tenures, self.iterations + 1, self.cost, self.best
        )
        self.iterations += iterations
