from dataclasses import replace

import pytest
from rich.cells import cell_len

from qaplayout.model.economics import Economics
from qaplayout.reports import wording
from qaplayout.reports.findings import Findings
from qaplayout.reports.text import text_report
from tests.reports import samples


def lines_of(project, width=120, encoding="utf-8"):
    return text_report(Findings(project), width, encoding).splitlines()


@pytest.mark.parametrize("encoding", ["utf-8", "ascii", "cp1252"])
def test_columns_line_up_behind_wide_letters(encoding):
    head, first, second = lines_of(samples.awkward(), encoding=encoding)[:3]
    starts = [
        cell_len(line[: line.rindex(word)]) for line, word in ((head, "D"), (first, "50%%d"), (second, "Fr"))
    ]
    assert starts[0] == starts[1] == starts[2]
    assert (first + second).encode(encoding)


def test_names_too_wide_give_way_to_numbers_with_a_key():
    lines = lines_of(samples.hospital(), width=80)
    assert lines[0] == "Floor 1"
    assert "".join(lines[4].split()) == "3~~~~^~~~~~"
    assert lines[lines.index("Floor 2") + 2].split() == ["1", *"8888999..."]
    assert any(line.split() == ["3", "Laboratory", "1!F1:G2", "130", "144"] for line in lines)


def test_a_large_site_shows_the_part_in_use_or_else_just_the_list():
    assert lines_of(samples.on_a_large_site())[0].split() == ["CL", "CM", "CN", "CO", "CP", "CQ"]
    lines = lines_of(samples.plant(2, 50, count=100, today=False), width=80)
    assert "too wide" in lines[0]
    assert any(line.split() == ["100", "Lathe", "100", "AX2"] for line in lines)


def test_a_site_of_points_is_a_list():
    assert lines_of(samples.on_points())[1].split() == ["1", "Press", "1", "Bay", "A"]


def test_control_codes_in_a_name_do_not_reach_the_terminal():
    assert lines_of(samples.plant(1, 2, names=["A\x1b[2Jb", "Two\nlines"]))[1] == "1  A [2Jb  Two lines"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cost": 100.01, "lower_bound": 100}, "at most 0.1% above the optimum"),
        ({"cost": 578, "lower_bound": 493}, "at most 17.3% above the optimum"),
        ({"cost": 5, "lower_bound": -3}, "not proved optimal"),
        ({"optimal": True}, "is proved optimal."),
    ],
)
def test_the_gap_is_rounded_up_and_claimed_only_above_a_positive_bound(changes, words):
    project = samples.awkward()
    assert words in wording.bound_sentence(Findings(replace(project, run=replace(project.run, **changes))))


def test_a_proof_names_the_limits_it_holds_under():
    project = samples.hospital()
    run = replace(project.run, optimal=True, settings=replace(project.run.settings, max_moves=5))
    assert wording.bound_sentence(Findings(replace(project, run=run))) == (
        "The layout is proved optimal among layouts that keep the rules and move at most 5 facilities, "
        "the cost of moving included."
    )


@pytest.mark.parametrize(
    ("period", "count", "words"),
    [
        ("year", 2.44, "2.4 years"),
        ("year", 1, "1 year"),
        ("year", 0.5, "6 months"),
        ("year", 0.05, "18 days"),
        ("months", 3, "3 months"),
        ("week", 0.5, "3.5 days"),
        ("shift", 0.02, "0.02 shifts"),
    ],
)
def test_payback_times(period, count, words):
    assert wording.periods(Economics(period=period), count) == words
