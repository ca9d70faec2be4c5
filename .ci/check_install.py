"""Checks the qaplayout that this Python has installed: its files, a PDF, and its cache of kernels."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from qaplayout.assets import asset_folder
from qaplayout.solver.kernels.cache import cache_folder


def files_in(folder: Path) -> set[Path]:
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def solve_to_pdf() -> None:
    with tempfile.TemporaryDirectory() as folder:
        report, example = Path(folder, "report.pdf"), asset_folder("instances") / "nugent12.qapl"
        command = [Path(sys.executable).with_name("qaplayout"), "solve", example, "-o", report]
        printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        assert "289" in printed, printed
        assert report.read_bytes().startswith(b"%PDF"), "The report is no PDF."


def compiled_kernels() -> dict[Path, float]:
    return {path: path.stat().st_mtime for path in cache_folder().rglob("*.nbc")}


def main(checkout: Path) -> None:
    os.environ.pop("DISPLAY", None)
    for name in ("resources", "instances", "docs"):
        assert not asset_folder(name).is_relative_to(checkout), "This is the checkout, not an installation."
        missing = files_in(checkout / name) - files_in(asset_folder(name))
        assert not missing, f"Not installed: {missing}"
    solve_to_pdf()
    kernels = compiled_kernels()
    assert kernels, f"No kernel was cached in {cache_folder()}."
    solve_to_pdf()
    assert compiled_kernels() == kernels, "The second run compiled again."
    print("The installation has its files, writes a PDF, and compiles only once.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
