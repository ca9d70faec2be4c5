"""A damaged file gives a result, or an error that names it."""

import random
import re
from pathlib import Path

import pytest

from qaplayout.model.errors import InputError
from tests.files.saving import FORMATS, file_bytes, read, rows_of, saved, unzipped, zipped

ROUNDS = 40
OPTIONS = {
    "facilities": "facilities",
    "distances": "distances",
    "plans": "plan",
    "layouts": "layout",
    "rules": "rules",
}
KINDS = ["charts", "flow-lists", "routings", "relationships", *OPTIONS]
SHOP = "from|to|flow\nDock|Saw|1\nMill|Paint|2"
CELLS = [
    "",
    "",
    "0",
    "-1",
    "1e400",
    "1,250",
    "x",
    "A",
    "-",
    "#",
    "---",
    '"',
    "Total",
    "Dock",
    "To",
    "#N/A",
    "a>b",
    "²",
    "1:0",
]
BYTES = [b"\0", b"\xff", b'"', b"\n", b",", b"\t", b"  ", b"<", b"/>", b"999999999", b"-"]


def tables(kind):
    text = (Path(__file__).parent / "cases" / f"{kind}.txt").read_text("utf-8")
    blocks = re.split(r"(?m)^== .*\n(?:(?:\?\?|!!|>>|--) .*\n)*", text)[1:]
    return [block.rstrip("\n") for block in blocks]


def damaged_rows(chance, rows):
    for _ in range(chance.randint(1, 5)):
        row = chance.choice(rows)
        at = chance.randrange(len(row))
        match chance.randrange(7):
            case 0:
                rows = [other for other in rows if other is not row] or rows
            case 1:
                rows.insert(chance.randrange(len(rows) + 1), chance.choice([[""], list(row)]))
            case 2:
                row.insert(at, chance.choice(CELLS))
            case 3:
                rows = [other[:at] + other[at + 1 :] or [""] for other in rows]
            case 4:
                rows = rows[: chance.randint(1, len(rows))]
            case _:
                row[at] = chance.choice(CELLS)
    return rows


def damaged_bytes(chance, data):
    start = chance.randrange(len(data) + 1)
    end = chance.choice([start, start + 1, start + 9, len(data)])
    return data[:start] + chance.choice([b"", chance.randbytes(2), *BYTES]) + data[end:]


def damaged_file(chance, texts, suffix):
    rows = rows_of("\n\n".join(chance.sample(texts, chance.choice([1, 1, 1, 2]))))
    if chance.random() < 0.7:
        return file_bytes(damaged_rows(chance, rows), suffix)
    data = file_bytes(rows, suffix)
    if suffix not in ("xlsx", "ods") or chance.random() < 0.3:
        return damaged_bytes(chance, data)
    members = unzipped(data)
    name = "content.xml" if suffix == "ods" else chance.choice([name for name in members if "xl/" in name])
    return zipped(members | {name: damaged_bytes(chance, members[name])})


def result_or_error(path, source, options):
    try:
        assert read(source, **options).project.problem.size
    except InputError as error:
        assert path.name in str(error)


@pytest.mark.parametrize("kind", KINDS)
def test_damaged_tables(kind, tmp_path):
    texts, shop = tables(kind), saved(tmp_path / "shop.csv", SHOP)
    for seed in range(ROUNDS):
        chance = random.Random(f"{kind} {seed}")
        suffix = chance.choice([*FORMATS, "csv", "txt"])
        path = saved(tmp_path / f"seed-{seed}.{suffix}", damaged_file(chance, texts, suffix))
        source, options = (shop, {OPTIONS[kind]: path}) if kind in OPTIONS and seed % 5 else (path, {})
        result_or_error(path, source, options)


def test_damaged_qaplib_files(tmp_path):
    problem, solution = b"3\n0 1 2\n1 0 1\n2 1 0\n0 5 0\n0 0 7\n1 0 0\n", b"3 18\n2 3 1\n"
    whole = saved(tmp_path / "whole.dat", problem)
    for seed in range(ROUNDS):
        chance = random.Random(seed)
        path = saved(tmp_path / f"seed-{seed}.dat", damaged_bytes(chance, problem))
        result_or_error(path, path, {"grid": None})
        path = saved(tmp_path / f"seed-{seed}.sln", damaged_bytes(chance, solution))
        result_or_error(path, whole, {"grid": None, "layout": path})
