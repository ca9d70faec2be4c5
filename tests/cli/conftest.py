import json
import shlex
import shutil
from dataclasses import dataclass

import pytest

from qaplayout.cli import run
from tests.data import INPUTS


@dataclass
class Reply:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line in a folder that holds the sample inputs."""
    shutil.copytree(INPUTS, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return lambda line: Reply(run(shlex.split(line)), *capsys.readouterr())
