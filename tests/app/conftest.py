import pytest

from qaplayout.app.window import MainWindow
from tests.app.driver import Driver


@pytest.fixture
def launch(qtbot, tmp_path):
    """Opens windows that share one home folder, as launches on one computer do."""
    windows = []

    def launch():
        windows.append(window := MainWindow(tmp_path / "home"))
        window.add_editor()
        window.showNormal()
        window.resize(1366, 768)
        driver = Driver(window, qtbot)
        driver.refocus()
        return driver

    yield launch
    for window in windows:
        window.document.undo_stack.setClean()
        window.close()
        window.deleteLater()


@pytest.fixture
def user(launch):
    return launch()
