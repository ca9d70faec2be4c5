"""`python -m qaplayout.solver.warm_up` fills the cache, so that no later run waits for the compiler."""

from qaplayout.solver.kernels.cache import is_compiled
from qaplayout.solver.warm_up import start_compiling, warm_up

if __name__ == "__main__":
    if not is_compiled():
        for process in start_compiling():
            process.join()
    warm_up()
