"""Times the exports of an invented plant. Fails if the PDF of 100 facilities takes more than 3 s."""

import sys
import tempfile
import time
from pathlib import Path

from qaplayout.reports.export import FORMATS, export
from tests.reports.samples import plant

PDF_TARGET = 3.0


def main():
    seconds = {}
    print("facilities  format  seconds  kB")
    with tempfile.TemporaryDirectory() as folder:
        for rows, columns in ((10, 10), (10, 20), (25, 40)):
            project = plant(rows, columns, count=rows * columns)
            for suffix in FORMATS:
                path, start = Path(folder, "plant" + suffix), time.perf_counter()
                export(project, path)
                took = seconds[rows * columns, suffix] = time.perf_counter() - start
                print(f"{rows * columns:10}  {suffix:6}  {took:7.2f}  {path.stat().st_size // 1000}")
    print(
        f"PDF of 100 facilities, loading Qt included: {seconds[100, '.pdf']:.2f} s (target {PDF_TARGET:g} s)"
    )
    return seconds[100, ".pdf"] > PDF_TARGET


if __name__ == "__main__":
    sys.exit(main())
