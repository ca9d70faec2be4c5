"""Random tables, dressed up in a random mix of the ways people have, read as the plain table would."""

import random
from itertools import combinations, pairwise

import pytest

from qaplayout.model.flows import DEFAULT_LETTER_WEIGHTS, LETTERS
from tests.files.saving import delimited, flows_of, in_columns, read, saved, workbook

ROUNDS = 25
NAMES = [
    "Receiving,Saw,Lathe 1,Lathe 2,Paint shop,Assembly,QC,Store,Shipping,Office",
    "A,B,C,D,E,F,G,H,I,J",
    "1,2,3,4,5,6,7,8,9,10",
    "101,102,110,205,210,300,310,420,430,999",
    "Dept 1,Dept 2,Dept 3,Dept 4,Dept 5,Dept 6,Dept 7,Dept 8,Dept 9,Dept 10",
    "急诊,药房,X-ray,Prüfung,Склад,R&D,Ward B,OP-Saal,Réception,Lab",
]
TITLES = [
    "Plant 2",
    "Material flow from hall A to hall B, 2024",
    "Table 3: weekly figures (draft)",
    "Stand: 01.03.2024",
]
NOTES = ["Source: ERP", "* estimated", "All figures are per week.", "Checked by Ann"]


class Dresser:
    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.names = chance.choice(NAMES).split(",")[: chance.randint(3, 10)]
        self.suffix = chance.choice(["csv", "csv", "tsv", "txt", "ods", "xls"])
        self.marks = chance.choice([("", "."), ("", "."), (",", "."), (".", ","), ("", ",")])
        self.whole = chance.random() < 0.5 and not self.marks[0]

    def maybe(self, odds=0.3):
        return self.chance.random() < odds

    def amount(self):
        return self.chance.randint(1, self.chance.choice([5, 50, 3000])) + (0 if self.whole else 0.5)

    def text(self, value):
        digits = f"{value:,.{0 if self.whole else 2}f}"
        return digits.translate({ord(","): self.marks[0], ord("."): self.marks[1]})

    def chart(self, cells, total=True):
        """`cells` has a value or a letter for pairs of names."""
        columns = self.chance.sample(self.names, len(self.names)) if self.maybe() else self.names
        blank, own = self.chance.choice([("", ""), ("", "-"), ("-", "-"), *[("0", "0")] * total])
        table = [[cells.get((row, column), 0) for column in columns] for row in self.names]
        labels, heads = list(self.names), list(columns)
        if total and self.maybe():
            table = [[*row, sum(row)] for row in table]
            table.append([sum(column) for column in zip(*table, strict=True)])
            labels, heads = [*labels, "Total"], [*heads, "Total"]
        corner = self.chance.choice(["", "", "From/To", "Department"])

        def shown(value, on_diagonal):
            return (
                value
                if isinstance(value, str)
                else self.text(value)
                if value
                else own
                if on_diagonal
                else blank
            )

        return [[corner, *heads]] + [
            [label, *(shown(value, label == head) for head, value in zip(heads, row, strict=True))]
            for label, row in zip(labels, table, strict=True)
        ]

    def listing(self, headers, rows, summed=None, ordered=False):
        header = [self.chance.choice(words.split("/")) for words in headers]
        if summed and self.maybe():
            rows = [*rows, ["Total", *[""] * (summed - 1), sum(row[summed] for row in rows)]]
        table = [
            [cell if isinstance(cell, str) else self.text(cell) for cell in row] for row in [header, *rows]
        ]
        table = [row + [""] * (len(header) - len(row)) for row in table]
        if self.maybe():
            table = [[*row, "Remarks" if row is table[0] else "check" * self.maybe()] for row in table]
        order = list(range(len(table[0])))
        if not ordered and self.maybe():
            self.chance.shuffle(order)
        return [[row[column] for column in order] for row in table]

    def saved(self, rows, folder):
        chance, free = self.chance, self.suffix != "txt"
        if self.maybe():
            rows.insert(chance.randint(1, len(rows) - 1), [""])
        if free and self.maybe(0.2):
            rows[0] = [*rows[0], "", chance.choice(NOTES)]
        rows = [[chance.choice(TITLES)]] * self.maybe(0.5) + [[""]] * self.maybe() + rows
        rows += ([[""]] * self.maybe(0.7) + [[chance.choice(NOTES)]]) * self.maybe()
        if free and self.maybe():
            rows = [[""]] * 4 + [["", "", *row] for row in rows]
        if self.suffix in ("ods", "xls"):
            return saved(folder / f"table.{self.suffix}", workbook({"Sheet1": rows}, self.suffix))
        separator = "\t" if self.suffix == "tsv" else ";" if self.marks[1] == "," else ","
        text = delimited(rows, separator, padded=self.maybe(0.7)) if free else in_columns(rows)
        return saved(folder / f"table.{self.suffix}", text.encode())

    def flows(self, pairs):
        return {pair: self.amount() for pair in pairs if self.maybe(0.6) or pair in pairwise(self.names)}


def chart(dresser):
    flows = dresser.flows([(a, b) for a in dresser.names for b in dresser.names if a != b])
    return dresser.chart(flows), flows


def symmetric_chart(dresser):
    flows = dresser.flows(combinations(dresser.names, 2))
    flows |= {pair[::-1]: flow for pair, flow in flows.items()}
    return dresser.chart(flows), flows


def triangle(dresser):
    flows = dresser.flows(combinations(dresser.names, 2))
    flows = {pair[::-1]: flow for pair, flow in flows.items()} if dresser.maybe(0.5) else flows
    return dresser.chart(flows), flows


def flow_list(dresser):
    flows = dresser.flows([(a, b) for a in dresser.names for b in dresser.names if a != b])
    headers = [
        "From/Source/Origin/Von/From dept",
        "To/Target/Destination/Nach",
        "Flow/Trips/Qty/Menge/Volume",
    ]
    return dresser.listing(headers, [[*pair, flow] for pair, flow in flows.items()], summed=2), flows


def routings(dresser):
    chance, flows = dresser.chance, {}
    products = [
        (
            chance.choice(["P{}", "47{}", "Frame {}"]).format(index),
            dresser.amount(),
            chance.sample(dresser.names, chance.randint(2, 3)),
        )
        for index in range(chance.randint(1, 6))
    ]
    for _, quantity, route in products:
        for leg in pairwise(route):
            flows[leg] = flows.get(leg, 0) + quantity
    headers = ["Product/Part/Item/Patient type", "Quantity/Demand/Annual volume"]
    form = chance.randrange(3)
    if form == 0:
        rows = [[name, quantity, " > ".join(route)] for name, quantity, route in products]
        return dresser.listing([*headers, "Route/Routing/Sequence/Path"], rows, summed=1), flows
    if form == 1:
        rows = [[name, quantity, *route] for name, quantity, route in products]
        return dresser.listing([*headers, "Step 1", "Step 2", "Step 3"], rows, summed=1, ordered=True), flows
    rows = [
        [name, amount, str(step), at] for name, amount, route in products for step, at in enumerate(route, 1)
    ]
    return dresser.listing([*headers, "Step/Seq/Operation", "Facility/Machine/Work centre"], rows), flows


def relationships(dresser):
    letters = {pair: dresser.chance.choice(LETTERS) for pair in combinations(dresser.names, 2)}
    weights = dict(zip(LETTERS, DEFAULT_LETTER_WEIGHTS, strict=True))
    flows = {
        way: weights[each] / 2
        for pair, each in letters.items()
        for way in (pair, pair[::-1])
        if weights[each]
    }
    if dresser.maybe(0.6):
        return dresser.chart(letters, total=False), flows
    rows = [[*pair, letter] for pair, letter in letters.items()]
    return dresser.listing(["From", "To", "Rating/Relationship/Closeness"], rows), flows


@pytest.mark.parametrize("kind", [chart, symmetric_chart, triangle, flow_list, routings, relationships])
def test_flows(kind, tmp_path):
    for seed in range(ROUNDS):
        check_flows(kind, seed, tmp_path)


def check_flows(kind, seed, folder):
    dresser = Dresser(f"{kind.__name__} {seed}")
    rows, flows = kind(dresser)
    reading = read(dresser.saved(rows, folder))
    assert flows_of(reading.project) == flows, seed
    assert set(reading.project.problem.names) <= set(dresser.names), seed
    return reading


def facilities(dresser):
    areas = {name: dresser.amount() for name in dresser.names}
    rows = dresser.listing(
        ["Name/Department/Room", "Area/Area (m²)/Size"], list(map(list, areas.items())), summed=1
    )
    return rows, "facilities", lambda problem: {each.name: each.area for each in problem.facilities} == areas


def distances(dresser):
    apart = {pair: dresser.amount() for pair in combinations(dresser.names, 2)}
    both = apart | {pair[::-1]: distance for pair, distance in apart.items()}
    table = [[both.get((row, column), 0) for column in dresser.names] for row in dresser.names]
    rows = dresser.chart(both if dresser.maybe(0.5) else apart)
    return rows, "distances", lambda problem: problem.site.table.tolist() == table


@pytest.mark.parametrize("kind", [facilities, distances])
def test_tables_beside_the_flows(kind, tmp_path):
    for seed in range(ROUNDS):
        check_beside(kind, seed, tmp_path)


def check_beside(kind, seed, folder):
    dresser = Dresser(f"{kind.__name__} {seed}")
    rows, option, is_right = kind(dresser)
    flows = saved(
        folder / "flows.csv",
        "\n".join(["from|to|flow", *map("{0[0]}|{0[1]}|1".format, pairwise(dresser.names))]),
    )
    reading = read(flows, **{option: dresser.saved(rows, folder)})
    assert is_right(reading.project.problem), seed
    return reading
