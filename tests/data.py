"""Where the tests' files are."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
INPUTS = ROOT / "tests" / "inputs"
PUBLIC = Path(os.environ.get("QAPLAYOUT_DATA") or ROOT.parent / "shared")


def public(relative):
    """A file or folder of the public data, such as "qaplib/nug30.dat". Skips the test without it."""
    path = PUBLIC / relative
    if not path.exists():
        pytest.skip(
            f"{relative} is public data that is not in the repository: set QAPLAYOUT_DATA to its folder"
        )
    return path
