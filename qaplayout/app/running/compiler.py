"""Gets the solver's kernels ready without holding up the window."""

import importlib
import logging
import threading
from multiprocessing.process import BaseProcess

from PySide6.QtCore import QObject, Signal

from qaplayout import solver

# In the order in which the model imports them: two threads that enter SciPy by different doors can deadlock.
_SLOW_IMPORTS = ("scipy.sparse.csgraph", "scipy.spatial")


class Compiler(QObject):
    """Compiles in child processes, as numba holds the GIL while it works, and then loads the cache."""

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.ready = threading.Event()
        """A run waits for this."""
        self.ready.set()
        self.busy = False
        """Child processes are compiling."""
        self._processes: list[BaseProcess] = []
        self._closed = False

    def start(self) -> None:
        self.ready.clear()
        if not solver.is_compiled():
            self._processes = solver.start_compiling()
            self._set_busy(True)
        threading.Thread(target=self._load, name="load kernels", daemon=True).start()

    def close(self) -> None:
        self._closed = True
        for process in self._processes:
            process.terminate()

    def _set_busy(self, busy: bool) -> None:
        self.busy = busy
        self.changed.emit()

    def _load(self) -> None:
        try:
            for name in _SLOW_IMPORTS:
                importlib.import_module(name)
            for process in self._processes:
                process.join()
            if not self._closed:
                solver.warm_up()
        except Exception:
            # The first run meets the same fault, and reports it.
            logging.getLogger(__name__).exception("The solver could not be loaded")
        finally:
            self._set_busy(False)
            self.ready.set()
