"""Gathers the licences of all that the desktop bundle contains."""

import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

PYPROJECT = Path(__file__).resolve().parent.parent / "pyproject.toml"
QT_LICENCES = Path(__file__).resolve().parent / "licences"
"""The wheels of PySide6 do not bring the LGPL's text."""
LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)


def dependencies() -> list[Distribution]:
    """All that qaplayout needs at run time on this system, directly or not."""
    found: dict[str, Distribution] = {}
    waiting = [tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]["dependencies"]]
    while waiting:
        for requirement in map(Requirement, waiting.pop()):
            if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
                needed = distribution(requirement.name)
                if needed.name not in found:
                    found[needed.name] = needed
                    waiting.append(needed.requires or [])
    return sorted(found.values(), key=lambda each: each.name.lower())


def write_licences(folder: Path, libraries: list[Distribution]) -> None:
    shutil.copytree(QT_LICENCES, folder)
    for library in libraries:
        _copy_licence(library, folder / library.name)
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    for licence in filter(Path.exists, (place / "LICENSE.txt" for place in places)):
        (folder / "Python").mkdir(exist_ok=True)
        shutil.copy(licence, folder / "Python")
    lines = [f"Python {sys.version.split()[0]}", *(f"{each.name} {each.version}" for each in libraries)]
    with (folder / "README.txt").open("a", encoding="utf-8") as index:
        index.write("\n".join(lines) + "\n")


def _copy_licence(library: Distribution, folder: Path) -> None:
    """Its licence files, or where it has none the metadata that names the licence."""
    folder.mkdir()
    files = [file for file in library.files or [] if file.suffix not in (".py", ".pyc")]
    for file in files:
        if LICENCE_FILE.match(file.name) or "licenses" in file.parts:
            shutil.copy(str(file.locate()), folder / "-".join(file.parts[1:]).removeprefix("licenses-"))
    if not any(folder.iterdir()):
        (folder / "METADATA").write_text(library.read_text("METADATA") or "", encoding="utf-8")


def add_system_licences(folder: Path, libraries: Path) -> None:
    """For the libraries that PyInstaller took from this Linux, which only the package manager knows."""
    if not shutil.which("dpkg-query"):
        print(f"Add the licences of the system libraries in {libraries} before you pass the bundle on.")
        return
    patterns = [f"*/{file.name}" for file in libraries.glob("lib*.so*") if not file.is_symlink()]
    owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
    system = folder / "system"
    # Debian's copyright files refer to these for the full text.
    shutil.copytree("/usr/share/common-licenses", system / "common-licenses")
    for package in {line.split(":")[0] for line in owners.splitlines()}:
        if (licence := Path("/usr/share/doc", package, "copyright")).exists():
            shutil.copy(licence, system / f"{package}.txt")
