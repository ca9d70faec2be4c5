"""Builds the desktop bundle for this system in dist/. Run it as `python packaging/run.py bundle`."""

import shutil
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

from notices import add_system_licences, dependencies, write_licences

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
ICON = ROOT / "resources" / "app-icon.svg"
ICON_FILES = {"win32": ("qaplayout.ico", 256), "darwin": ("qaplayout.icns", 1024)}


def write_icon(path: Path, size: int) -> None:
    """Draws the app's icon in the format that the suffix names."""
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    if not image.save(str(path)):
        sys.exit(f"Qt could not write {path}.")


def freeze() -> None:
    options = ["--noconfirm", "--log-level=WARN", f"--workpath={BUILD}", f"--distpath={DIST}"]
    if subprocess.run(
        [sys.executable, "-m", "PyInstaller", *options, PACKAGING / "qaplayout.spec"]
    ).returncode:
        sys.exit("PyInstaller failed, for the reason above.")


def furnish(bundle: Path) -> None:
    """Puts beside the program what users look for: the licences, and the way into their desktop's menu."""
    shutil.copytree(BUILD / "licences", bundle / "licences")
    if sys.platform == "win32":
        shutil.copytree(PACKAGING / "windows", bundle, dirs_exist_ok=True)
    else:
        shutil.copytree(PACKAGING / "linux", bundle, dirs_exist_ok=True)
        shutil.copy(ICON, bundle / "qaplayout.svg")
        add_system_licences(bundle / "licences", bundle / "_internal")


def try_out(program: Path) -> None:
    """PyInstaller cannot tell that it has missed a library which is imported late."""
    example = ROOT / "instances" / "clinic.qapl"
    outputs = [f"--output={BUILD / 'trial'}{suffix}" for suffix in (".pdf", ".xlsx", ".dxf")]
    for arguments in (["evaluate", str(example), *outputs], ["evaluate", str(BUILD / "trial.xlsx")]):
        if subprocess.run([program, *arguments], stdout=subprocess.DEVNULL).returncode:
            sys.exit("The bundle was built, but does not work.")


def main() -> None:
    print("Building the bundle. This takes a few minutes.", flush=True)
    shutil.rmtree(BUILD / "licences", ignore_errors=True)
    # PyInstaller's own loader is the bundle's program file.
    write_licences(BUILD / "licences", [*dependencies(), distribution("pyinstaller")])
    if sys.platform in ICON_FILES:
        name, size = ICON_FILES[sys.platform]
        write_icon(BUILD / name, size)
    freeze()
    # An app is signed as it is built, so the recipe puts all into it.
    if sys.platform == "darwin":
        bundle = DIST / "qaplayout.app"
        try_out(bundle / "Contents" / "MacOS" / "qaplayout")
    else:
        bundle = DIST / "qaplayout"
        furnish(bundle)
        try_out(bundle / "qaplayout")
    print(f"The bundle is {bundle}")


if __name__ == "__main__":
    main()
