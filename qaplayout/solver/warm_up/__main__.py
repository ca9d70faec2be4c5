"""`python -m qaplayout.solver.warm_up` fills the cache, so that no later run waits for the compiler."""

from qaplayout.solver.warm_up import warm_up

warm_up()
