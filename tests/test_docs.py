"""The manual's commands and code run, and its links lead somewhere.

Each page runs from top to bottom in a folder of its own, which holds `instances/`. A block that opens with
a file name, as in ```csv flows.csv, is saved there first.
"""

import re
import shlex
import shutil
from inspect import signature
from pathlib import Path
from urllib.parse import unquote

import pytest
from typer.main import get_command

import qaplayout
from qaplayout import cli
from qaplayout.cli.commands import app
from tests.data import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^( *)```(\w*) *(\S*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(
    r"^(?:\S*qaplayout|python3? -m qaplayout|python3? packaging/run\.py) +((?:solve|evaluate) .*)"
)
LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)|(?:src|href)=\"([^\"]+)\"")


def examples(page):
    """Each thing to do, in order: its kind, a file name, and its text."""
    for indent, language, name, block in BLOCK.findall(page.read_text("utf-8")):
        text = re.sub(f"^{indent}", "", block, flags=re.MULTILINE)
        if name:
            yield "file", name, text
        elif language == "python":
            yield "python", page.name, text
        elif language == "sh":
            matches = map(COMMAND.match, text.replace("\\\n", " ").splitlines())
            yield from (("command", "", match[1]) for match in matches if match)


def page_name(page):
    return page.name


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=page_name)
def test_commands_and_code_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for kind, name, text in examples(page):
        if kind == "file":
            Path(name).write_text(text, "utf-8")
        elif kind == "python":
            exec(compile(text, name, "exec"), namespace)
        else:
            assert cli.run(shlex.split(text, comments=True)) == 0, text


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ +(.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_relative_links_lead_somewhere(page):
    links = ("".join(found) for found in LINK.findall(re.sub(r"`[^`\n]*`", "", prose(page))))
    broken = []
    for link in (link for link in links if ":" not in link):
        file, _, anchor = unquote(link).partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and target.suffix == ".md" and anchor not in anchors(target)):
            broken.append(link)
    assert not broken


def test_every_option_and_argument_is_documented():
    commands, api = ((ROOT / "docs" / name).read_text("utf-8") for name in ("command-line.md", "api.md"))
    parameters = get_command(app).commands["solve"].params
    flags = [flag for each in parameters for flag in (*each.opts, *each.secondary_opts) if flag[0] == "-"]
    assert len(flags) > 30
    assert [flag for flag in flags if not re.search(f"`{flag}[ `]", commands)] == []
    functions = qaplayout.read, qaplayout.from_matrix, qaplayout.solve, qaplayout.evaluate
    names = [name for function in functions for name in signature(function).parameters]
    assert [name for name in names if not re.search(f"[`( ]{name}[`,=]", api)] == []
