"""The parts of the desktop bundle that need no PyInstaller run."""

import os
import shlex
import shutil
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage

from tests.data import ROOT


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_the_icon_is_drawn_for_each_platform(script, qapp, tmp_path, platform):
    bundle = script("bundle")
    name, size = bundle.ICON_FILES[platform]
    bundle.write_icon(tmp_path / name, size)
    icon = QImage(str(tmp_path / name))
    assert icon.pixelColor(0, 0).alpha() == 0
    assert icon.pixelColor(icon.width() // 2, icon.height() // 2).alpha() == 255


def test_every_dependency_brings_its_licence(script, tmp_path):
    notices = script("notices")
    notices.write_licences(folder := tmp_path / "licences", notices.dependencies())
    assert "LESSER GENERAL PUBLIC LICENSE" in (folder / "LGPL-3.0.txt").read_text()
    assert "Redistribution" in (folder / "llvmlite" / "LICENSE").read_text()
    assert "PySide6_Essentials" in (folder / "README.txt").read_text()
    assert all(any(library.iterdir()) for library in folder.iterdir() if library.is_dir())
    assert not (folder / "pytest").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are Linux's")
def test_registering_points_the_menu_and_the_file_type_at_the_bundle(tmp_path):
    bundle, data = shutil.copytree(ROOT / "packaging" / "linux", tmp_path / "R&D tools"), tmp_path / "data"
    shutil.copy(ROOT / "resources" / "app-icon.svg", bundle / "qaplayout.svg")
    variables = {**os.environ, "XDG_DATA_HOME": str(data)}
    subprocess.run([bundle / "register.sh"], env=variables, check=True)
    lines = (data / "applications" / "qaplayout.desktop").read_text().splitlines()
    entry = dict(line.split("=", 1) for line in lines[1:])
    assert shlex.split(entry["Exec"]) == [str(bundle / "qaplayout"), "%f"]
    assert entry["MimeType"].strip(";") in (data / "mime" / "packages" / "qaplayout.xml").read_text()
    subprocess.run([bundle / "register.sh", "--remove"], env=variables, check=True)
    assert list(data.rglob("qaplayout.*")) == []
