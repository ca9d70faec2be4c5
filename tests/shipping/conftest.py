import importlib

import pytest

from tests.data import ROOT


@pytest.fixture
def script(monkeypatch):
    """Imports a script of packaging/, which is no package."""
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return importlib.import_module
