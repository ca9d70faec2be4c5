import csv
import errno
import os
from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import pytest
from hypothesis import given, settings
from openpyxl import load_workbook
from pypdf import PdfReader

import qaplayout
from qaplayout.model.errors import InputError
from qaplayout.reports.export import FORMATS, export
from tests.reports import samples
from tests.strategies import projects


@pytest.mark.parametrize("name", samples.UNFINISHED)
def test_an_unfinished_project_exports_in_every_format_that_can_hold_it(name, tmp_path):
    for suffix in FORMATS.keys() - {".sln"}:
        export(samples.UNFINISHED[name](), tmp_path / f"plan{suffix}")
        assert (tmp_path / f"plan{suffix}").stat().st_size


@pytest.mark.parametrize(
    ("name", "suffix"), [("awkward", ".csv"), ("hospital", ".CSV"), ("points", ".csv"), ("awkward", ".sln")]
)
def test_a_layout_file_is_read_back_as_that_layout(name, suffix, tmp_path):
    project = samples.SAMPLES[name]()
    export(project, tmp_path / "project.qapl")
    export(project, tmp_path / f"layout{suffix}")
    assert (
        qaplayout.read(tmp_path / "project.qapl", layout=tmp_path / f"layout{suffix}").today == project.layout
    )


def test_no_cell_of_the_csv_is_a_formula(tmp_path):
    export(samples.awkward(), tmp_path / "layout.csv")
    rows = list(csv.reader((tmp_path / "layout.csv").read_text("utf-8-sig").splitlines()))
    assert [row[0] for row in rows[1:4]] == ["'=SUM(A1)", "<b>R&D</b>", "急诊"]


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_full_disk_leaves_the_old_file_and_nothing_else(suffix, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    (path := tmp_path / f"plan{suffix}").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="the disk is full"):
        export(samples.plant(1, 2, count=2), path)
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"old"


def test_a_layout_that_the_format_cannot_hold_leaves_the_old_file(tmp_path):
    (path := tmp_path / "plan.sln").write_bytes(b"old")
    for project in (samples.hospital(), samples.nothing_placed()):
        with pytest.raises(InputError, match=r"Use \.csv"):
            export(project, path)
    assert path.read_bytes() == b"old"


def test_a_letter_that_no_font_has_is_a_warning(tmp_path):
    # Unicode has not given this code to any letter.
    project = samples.plant(1, 2, names=["Fräsen", "Mill \u0378"])
    with pytest.warns(UserWarning, match="plan.png shows boxes for letters of Mill \u0378\\. Install"):
        qaplayout.export(project, tmp_path / "plan.png")
    assert export(project, tmp_path / "plan.svg") == []


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_title_from_a_file_name_in_another_code_page(suffix, tmp_path):
    export(replace(samples.plant(1, 2, count=2), title="Fr\udce4sen"), tmp_path / f"plan{suffix}")
    assert (tmp_path / f"plan{suffix}").stat().st_size


@settings(max_examples=5)
@given(projects())
def test_any_project_gives_files_that_other_programs_open(tmp_path_factory, project):
    folder = tmp_path_factory.mktemp("any")
    for suffix in (".pdf", ".xlsx", ".dxf", ".svg"):
        export(project, folder / f"plan{suffix}")
    assert PdfReader(folder / "plan.pdf", strict=True).pages
    assert load_workbook(folder / "plan.xlsx").sheetnames[0] == "Summary"
    assert not ezdxf.readfile(folder / "plan.dxf").audit().errors
    assert ElementTree.parse(folder / "plan.svg").getroot().tag.endswith("svg")
