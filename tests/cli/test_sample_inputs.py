"""Each cost is the optimum, found by trying every layout."""

import pytest

AISLES = "shop-chart.csv --plan shop-plan.csv --cell-size 5"


@pytest.mark.parametrize(
    ("arguments", "cost"),
    [
        ("shop-chart.csv --grid 2x4", 10741),
        ("shop-chart-german-excel.csv --grid 2x4", 10741),
        ("shop-list-unicode.txt --grid 2x4", 10741),
        ("shop-triangle.txt --grid 2x4", 10741),
        ("shop-chart.csv --grid 2x4 --rules shop-rules.csv", 12321),
        (AISLES, 197262.5),
        (f"{AISLES} --max-moves 2", 232148.75),
        (f"{AISLES} --max-moves 3", 210440),
        (f"{AISLES} --max-moves 4", 202938.75),
        ("clinic-routings.csv --grid 2x3", 8000),
        ("clinic-relationships.csv --grid 2x3", 30),
    ],
)
def test_reaches_the_optimum(cli, arguments, cost):
    reply = cli(f"solve {arguments} --json")
    assert (reply.status, reply.err) == (0, "")
    assert repr(reply.json["cost"]) == repr(cost)
    assert reply.json["baseline_cost"] == (418648.75 if "--plan" in arguments else None)
    assert reply.json["violations"] == []


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("shop-chart-typo.csv --grid 2x4", 2, ["76O", "Fräsen", "Montage"]),
        ("shop-chart.csv --grid 2x3", 2, ["8 facilities", "6 locations"]),
        (
            "shop-chart.csv --grid 2x4 --rules shop-rules-impossible.csv",
            3,
            ["Schweißen", "Lackieren", "pinned", "apart"],
        ),
    ],
)
def test_names_what_is_wrong(cli, arguments, status, words):
    reply = cli(f"solve {arguments}")
    assert reply.status == status
    assert all(word in reply.err for word in words)
