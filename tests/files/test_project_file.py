import json
from dataclasses import replace
from functools import reduce
from operator import getitem

import msgspec
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qaplayout.files import project_file
from qaplayout.files.project_file import decode, encode, load_project, save_project
from qaplayout.files.qapl import schema
from qaplayout.model.checks import violations
from qaplayout.model.errors import InputError
from qaplayout.model.facility import Facility
from qaplayout.model.flows import Flows
from qaplayout.model.layout import Layout
from qaplayout.model.problem import Problem
from qaplayout.model.project import Project
from qaplayout.model.site import Grid
from tests.data import INPUTS, ROOT
from tests.files import version_1
from tests.strategies import projects

SAVED = {kind: (INPUTS / f"version-1-{kind}.qapl").read_bytes() for kind in ("grid", "points")}


def edited(path, value, kind="grid"):
    content = json.loads(SAVED[kind])
    reduce(getitem, path[:-1], content)[path[-1]] = value
    return json.dumps(content).encode()


def paths(value, path=()):
    """The way to everything in parsed JSON."""
    entries = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    for key, entry in entries:
        yield (*path, key)
        yield from paths(entry, (*path, key))


@given(projects())
def test_any_project_survives_save_and_open(tmp_path, project):
    save_project(project, tmp_path / "any.qapl")
    assert load_project(tmp_path / "any.qapl") == project


def test_files_of_version_1_open_whole():
    assert decode(SAVED["grid"], "old.qapl") == version_1.GRID
    assert decode(SAVED["points"], "old.qapl") == version_1.POINTS


def test_the_kept_files_and_the_manual_have_every_field():
    used = {path[-1] for data in SAVED.values() for path in paths(json.loads(data))}
    records = schema.Record.__subclasses__()
    fields = {field.name for record in records for field in msgspec.structs.fields(record)}
    manual = (ROOT / "docs" / "project-file.md").read_text(encoding="utf-8")
    assert fields <= used
    assert {field for field in fields if f"`{field}`" not in manual} == set()


def test_the_manuals_example_opens():
    manual = (ROOT / "docs" / "project-file.md").read_text(encoding="utf-8")
    project = decode(manual.split("```json")[1].split("```")[0].encode(), "example.qapl")
    assert project.layout.complete
    assert not violations(project.problem, project.layout)


def test_it_reads_as_a_person_would_write_it():
    lines = [line.strip(" ,") for line in encode(version_1.GRID).decode().splitlines()]
    assert {'"~~^"', '"Dock": "1!A1:B1"', '["急诊", "Fräsen", "X"]'} <= set(lines)


def test_the_largest_chart_is_compact_and_exact():
    facilities = tuple(Facility(f"A department with a long name, number {n}") for n in range(1000))
    chart = np.random.default_rng(0).integers(0, 10, (1000, 1000)).astype(float)
    chart[0] = np.geomspace(5e-324, 1e300, 1000)
    project = Project.of(Problem(Grid(200, 200), facilities, Flows(chart)))
    data = encode(project)
    assert len(data) < 2_300_000
    assert decode(data, "large.qapl") == project


def test_numpy_numbers_and_half_characters_do_not_stop_a_save():
    problem = Problem(Grid(1, 1, cell_size=np.float64(2)), (Facility("A", np.int64(3)),), Flows.none(1))
    opened = decode(encode(Project.of(problem, title="Fr\udce4sen")), "odd.qapl")
    assert opened == Project.of(problem, title="Fr?sen")


def test_a_file_that_an_editor_gave_a_byte_order_mark_opens():
    assert decode(b"\xef\xbb\xbf" + SAVED["grid"].replace(b"\n", b"\r\n"), "a.qapl") == version_1.GRID


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["version"], 2, "newer qaplayout, in file version 2"),
        (["version"], 0, "which version"),
        (["format"], "other", "not a qaplayout project"),
        (["tilte"], "A", "unknown field tilte"),
        (["site", "plan"], [], "at least one floor"),
        (["site", "plan"], [["." * 201] * 200], "limit is 40,000 cells"),
        (["site", "plan", 1, 0], "##", "3 rows of 3 cells"),
        (["site", "plan", 1, 0], "#?#", "holds “[?]”"),
        (["site", "cell_size"], 0, "in site: The cell size"),
        (["site", "numbering", 0], 1, "each free cell once"),
        (["site", "metric"], "crow", "'crow', in site.metric"),
        (["facilities"], [{"name": str(n)} for n in range(1001)], "limit is 1,000 facilities"),
        (["facilities", 1, "name"], "DOCK", "Two facilities are named"),
        (["facilities", 1, "area"], "large", r"in facilities\[1\].area"),
        (["flows", "chart", "Dock"], [1, 2], "2 numbers for 3 facilities"),
        (["flows", "chart", "Dok"], {}, "in flows: There is no facility “Dok”. Did you mean “Dock”"),
        (["flows", "chart", "Fräsen"], {"Dock": 5}, "symmetric"),
        (["flows", "blend"], float("nan"), "malformed"),
        (["flows", "routings", 0, "route", 1], "Nowhere", "no facility “Nowhere”"),
        (["flows", "relationships", 0, 2], "Z", "'Z'"),
        (["flows", "relationships", 0, 0], "Fräsen", "with itself"),
        (["flows", "relationships"], [["Dock", "急诊", "A"], ["急诊", "Dock", "E"]], "more than one"),
        (["flows", "letter_weights"], [1, 2], "length 6"),
        (["rules", 0, "cells"], "", "in rules: A pin rule needs a cell"),
        (["rules", 2, "other"], "Fräsen", "two different facilities"),
        (["layout", "places", "Fräsen"], "B1", "in layout: Fräsen stands on 1!B1, which is not free"),
        (["today", "places", "Fräsen"], "A2", "in today: Fräsen stands on 1!A2, which is not free"),
        (["scenarios", 0, "layout", "places", "dock"], "A1", r"in scenarios\[0\]: dock is placed twice"),
        (["run", "layout", "places", "Dock"], "D1", "in run.layout: D1 is outside the site"),
        (["layout", "doors"], "C3", "belongs to no facility"),
        (["layout", "doors"], "A1:B1", "more than one door"),
        (["blocks", 0, "cells"], [0], "no location 0"),
        (["pictures", 0, "image"], "PHN2Zz4=", "neither a PNG nor a JPEG"),
        (["pictures", 0, "floor"], 3, "no floor 3"),
        (["pictures", 0, "scale"], 0, r"in pictures\[0\].scale"),
        (["economics", "speed"], -1, "in economics: The speed"),
        (["settings", "m2"], 11, "in settings: M2"),
        (["run", "stages", 0, "phase"], "4", "no phase “4”"),
    ],
    ids=lambda value: "/".join(map(str, value))[:30] if isinstance(value, list) else None,
)
def test_a_fault_is_named_with_its_place(path, value, message):
    with pytest.raises(InputError, match=rf"^plant\.qapl .*{message}"):
        decode(edited(path, value), "plant.qapl")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04\xff", "not a qaplayout project"),
        (b"[1, 2]", "not a qaplayout project"),
        (SAVED["grid"][:400], "ends too early"),
        (SAVED["grid"].replace("ä".encode(), b"\xe4"), "not UTF-8"),
        (SAVED["grid"].replace(b"12.5", b"1e999"), "out of range"),
        (b'{"format": "qaplayout project", "a": ' + b"[" * 200_000, "nested too deeply"),
        (b'{"format": "qaplayout project", "version": 9, "site": "anything"}', "newer qaplayout"),
        (edited(["site", "distances", 1], [1], "points"), "must have 2 numbers"),
        (edited(["layout", "places", "C"], [1, 2], "points"), "more than one location"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_whole_project_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        decode(data, "plant.qapl")


@settings(max_examples=400)
@given(st.data())
def test_any_damage_gives_a_clear_error_or_a_sound_project(data):
    kind = data.draw(st.sampled_from(list(SAVED)))
    path = data.draw(st.sampled_from(list(paths(json.loads(SAVED[kind])))))
    junk = [None, True, -1, 0, 2, 10**30, 0.5, "", "x", "B1", "Dock", [], [[]], [0], [""], [[""]], {}]
    try:
        project = decode(edited(path, data.draw(st.sampled_from(junk)), kind), "plant.qapl")
    except InputError as error:
        assert str(error).startswith("plant.qapl ")
    else:
        violations(project.problem, project.layout)
        assert decode(encode(project), "again.qapl") == project


def test_a_project_that_would_not_open_again_does_not_replace_the_old_file(tmp_path):
    save_project(version_1.GRID, path := tmp_path / "plant.qapl")
    with pytest.raises(InputError, match=r"left as it is.*not free"):
        save_project(replace(version_1.GRID, layout=Layout(((0,), (0,), ()))), path)
    assert load_project(path) == version_1.GRID


def test_the_size_limit_holds_for_saving_and_for_opening(tmp_path, monkeypatch):
    monkeypatch.setattr(project_file, "MAX_PROJECT_BYTES", 1000)
    with pytest.raises(InputError, match="larger than the limit"):
        save_project(version_1.GRID, tmp_path / "plant.qapl")
    with pytest.raises(InputError, match="larger than the limit"):
        load_project(INPUTS / "version-1-grid.qapl")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.qapl could not be opened"):
        load_project(tmp_path / "gone.qapl")
