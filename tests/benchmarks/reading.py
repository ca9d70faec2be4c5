"""Times the reading of large invented tables, at a quarter of the full size and in full.

Fails if one takes more than 3 s, or if four times the cells take more than six times as long.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import xlsxwriter

from qaplayout.files.problem import read_project
from tests.files.saving import delimited

TARGET, MOST_GROWTH = 3.0, 6.0
NAMES = [f"Machine {index}" for index in range(1000)]


def chart(share, density=1.0):
    chance, names = np.random.default_rng(1), NAMES[: round(1000 * share**0.5)]
    flows = np.round(chance.random((len(names),) * 2) * 2000, 2) * (
        chance.random((len(names),) * 2) < density
    )
    return [["", *names], *([name, *row] for name, row in zip(names, flows.tolist(), strict=True))]


def sparse_chart(share):
    return [[cell or "" for cell in row] for row in chart(share, 0.05)]


def bare_chart(share):
    return [row[1:] for row in chart(share)[1:]]


def german_chart(share):
    marks = str.maketrans(".,", ",.")
    return [
        [cell if isinstance(cell, str) else f"{cell:,.2f}".translate(marks) for cell in row]
        for row in chart(share)
    ]


def stops(count, width):
    return np.array(NAMES)[np.random.default_rng(2).integers(1000, size=(count, width))].tolist()


def routes(share):
    rows = enumerate(stops(round(100_000 * share), 6))
    header = ["Product", "Quantity", "Unit load", "Route"]
    return [header, *([f"P{index}", index % 900 + 1, 10, " > ".join(route)] for index, route in rows)]


def steps(share):
    rows = enumerate(stops(round(100_000 * share), 1))
    header = ["Product", "Quantity", "Step", "Machine"]
    return [header, *([f"P{index // 5}", 100, index % 5 + 1, *stop] for index, stop in rows)]


def flow_list(share):
    rows = enumerate(stops(round(100_000 * share), 2))
    return [["From", "To", "Flow"], *([*pair, index % 900 + 0.5] for index, pair in rows)]


TABLES = [
    ("1,000 × 1,000 chart", chart, "csv"),
    ("1,000 × 1,000 chart", chart, "xlsx"),
    ("the same, without names", bare_chart, "csv"),
    ("the same, as 1.250,50", german_chart, "csv"),
    ("the same, 5% filled", sparse_chart, "xlsx"),
    ("100,000 routes of 6 steps", routes, "csv"),
    ("100,000 routes of 6 steps", routes, "xlsx"),
    ("100,000 rows of steps", steps, "csv"),
    ("100,000 rows of steps", steps, "xlsx"),
    ("100,000 listed flows", flow_list, "csv"),
]


def save(path, rows, separator):
    if path.suffix == ".csv":
        path.write_text(delimited(rows, separator), "utf-8")
        return
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)


def seconds(folder, table, suffix, share):
    path = Path(folder, f"{table.__name__}-{share}.{suffix}")
    if not path.exists():
        save(path, table(share), ";" if table is german_chart else ",")
    start = time.perf_counter()
    assert read_project(path).project.problem.flows.weights.any()
    return time.perf_counter() - start


def main(folder):
    missed = False
    print(f"{'table':26} format  quarter    full  growth")
    for title, table, suffix in TABLES:
        quarter, full = (seconds(folder, table, suffix, share) for share in (0.25, 1))
        missed |= full > TARGET or full > MOST_GROWTH * quarter
        print(f"{title:26} {suffix:6} {quarter:6.2f} s {full:5.2f} s {full / quarter:6.1f}×", flush=True)
    print(
        f"Target: {TARGET:g} s each, and about 4× for four times the cells: {'missed' if missed else 'met'}"
    )
    return missed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(scratch))
