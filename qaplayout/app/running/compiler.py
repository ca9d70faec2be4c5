"""Gets the solver's kernels ready without holding up the window."""

import multiprocessing
import threading
from multiprocessing.process import BaseProcess

from PySide6.QtCore import QObject, QTimer, Signal

from qaplayout import solver


class Compiler(QObject):
    """Compiles in a child process, as numba holds the GIL while it works, and then loads the cache."""

    compiling = Signal(bool)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.ready = threading.Event()
        """Set unless a child process is compiling."""
        self.ready.set()
        self._process: BaseProcess | None = None
        self._poll = QTimer(self, interval=100)
        self._poll.timeout.connect(self._check)

    def start(self) -> None:
        if solver.is_compiled():
            self._load()
            return
        self.ready.clear()
        self._process = multiprocessing.get_context("spawn").Process(target=solver.warm_up, daemon=True)
        self._process.start()
        self._poll.start()
        self.compiling.emit(True)

    def close(self) -> None:
        self._poll.stop()
        if self._process is not None:
            self._process.terminate()
            self._process.join()

    def _check(self) -> None:
        if self._process is not None and not self._process.is_alive():
            self._poll.stop()
            # If the child failed, the first run compiles on the worker and reports what is wrong.
            if self._process.exitcode == 0:
                self._load()
            self.ready.set()
            self.compiling.emit(False)

    def _load(self) -> None:
        threading.Thread(target=solver.warm_up, name="load kernels", daemon=True).start()
