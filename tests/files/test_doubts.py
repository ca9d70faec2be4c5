"""What cannot be read with certainty is told."""

import pytest

import qaplayout


def warnings_of(tmp_path, option, text, **options):
    (tmp_path / "flows.csv").write_text("from,to,flow\nSaw,Mill,5\n")
    (tmp_path / "other.csv").write_text(text, encoding="utf-8")
    told = []
    site = {} if option == "plan" else {"grid": (3, 3)}
    qaplayout.read(
        tmp_path / "flows.csv", on_warning=told.append, **{option: tmp_path / "other.csv"}, **site, **options
    )
    return told


@pytest.mark.parametrize(
    ("option", "text"),
    [
        ("facilities", "name,area (sq ft)\nSaw,2\nMill,1\n"),
        ("facilities", "name,area\nSaw,2 ft²\nMill,1 ft²\n"),
        ("rules", "rule,facility,other,value\napart,Saw,Mill,3 ft\n"),
    ],
)
def test_another_unit_than_the_sites(tmp_path, option, text):
    (warning,) = warnings_of(tmp_path, option, text)
    assert "measures in ft, and the site in m" in warning
    assert warnings_of(tmp_path, option, text, unit="ft") == []


def test_an_empty_line_within_a_plan_unless_it_is_double_spaced(tmp_path):
    (warning,) = warnings_of(tmp_path, "plan", "Saw,.\n\nMill,.\n.,#\n")
    assert "Line 2 is empty" in warning
    assert warnings_of(tmp_path, "plan", "Saw,.\n\nMill,.\n\n.,#\n") == []
