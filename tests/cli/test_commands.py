from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

import qaplayout
from qaplayout import solver
from qaplayout.reports.findings import Findings
from qaplayout.reports.method import method_facts
from tests.data import public

SHOP = "shop-chart.csv --grid 2x4"
AISLES = "shop-chart.csv --plan shop-plan.csv --cell-size 5"


def test_json_has_the_promised_keys_and_moves_that_can_be_carried_out(cli):
    today, answer = cli(f"evaluate {AISLES} --json").json, cli(f"solve {AISLES} --max-moves 3 --json").json
    promised = "cost baseline_cost lower_bound optimal seconds stages placements violations warnings"
    assert list(answer)[:9] == promised.split()
    assert (today["cost"], today["stages"], today["optimal"]) == (418648.75, [], False)
    assert today["placements"]["Versand"] == [1]
    assert answer["stages"][-1]["cost"] == answer["cost"] >= answer["lower_bound"]
    standing = today["placements"]
    for move in answer["moves"]:
        assert standing[move["facility"]] == move["from"]
        assert not move["to"] or move["to"] not in standing.values()
        standing[move["facility"]] = move["to"]
    assert standing == answer["placements"]


def test_text_has_the_plan_the_saving_and_the_payback(cli):
    names = qaplayout.read("shop-chart.csv", grid="2x4").problem.names
    Path("costs.csv").write_text("name,move cost\n" + "".join(f"{name},100\n" for name in names), "utf-8")
    reply = cli(f"solve {AISLES} --facilities costs.csv --max-moves 2 --speed 50 --rate 60 --currency $")
    assert reply.out.splitlines()[2].split() == ["2", *"~~~~~"]
    for words in (
        "418,648.75 today to 232,148.75",
        "44.5%",
        "$3,730",
        "cost of $200",
        "20 days",
        "holding area",
    ):
        assert words in reply.out


def test_without_a_site_a_line_says_which_grid_was_taken(cli):
    reply = cli("solve shop-chart.csv")
    assert "proved optimal" in reply.out
    assert "3" in cli("solve shop-chart.csv --json").json["warnings"][0]
    assert "grid" in reply.out.splitlines()[-1]


def test_every_format_is_written_and_those_that_hold_a_layout_give_its_cost(cli):
    suffixes = ["qapl", "pdf", "xlsx", "svg", "png", "dxf", "csv", "sln"]
    reply = cli(f"solve {SHOP} --json --paper letter " + " ".join(f"-o out.{each}" for each in suffixes))
    assert (reply.status, reply.json["cost"]) == (0, 10741)
    assert all(Path(f"out.{suffix}").stat().st_size for suffix in suffixes)
    for source in ("out.qapl", "out.xlsx", f"{SHOP} --layout out.csv", f"{SHOP} --layout out.sln"):
        again = cli(f"evaluate {source} --json").json
        assert (again["cost"], again["placements"]) == (10741, reply.json["placements"])


def test_options_override_a_project_and_leave_the_rest(cli):
    cli(f"solve {SHOP} --seed 7 --starts 3 --m1 8-10 --improve-best --location-stride 3 -o a.qapl")
    cli("solve a.qapl --starts 5 --phases 3,2A --title Hall -o a.qapl")
    project = qaplayout.read("a.qapl")
    settings = project.settings
    assert (settings.seed, settings.starts, settings.m1, settings.phases) == (7, 5, "8-10", ("2a", "3"))
    assert (settings.improve_all, settings.location_stride, project.title) == (False, 3, "Hall")


def test_phases_and_blocks_on_nugents_12(cli):
    problem = f"{public('qaplib/nug12.dat').as_posix()} --between --json"
    stages = cli(f"solve {problem} --method heuristic --m2 8 --phases 1,2a").json["stages"]
    assert stages == [{"phase": "1", "cost": 291}, {"phase": "2a", "cost": 289}]
    start = 2, 1, 8, 3, 10, 7, 11, 9, 5, 6, 4, 12
    rows = (f"{facility},{location}\n" for location, facility in enumerate(start, start=1))
    Path("start.csv").write_text("facility,location\n" + "".join(rows))
    for block in ("2,3,4,5,6,7,8,9,10,11", "B1:D1,A2:D2,A3:C3"):
        answer = cli(f"solve {problem} --layout start.csv --block {block}").json
        assert (answer["baseline_cost"], answer["cost"]) == (293, 289)


def test_evaluate_reports_broken_rules_and_still_exports(cli):
    Path("rules.csv").write_text("rule,facility,other,value\npin,Montage,,A1\n")
    reply = cli(f"evaluate {AISLES} --rules rules.csv --json -o today.csv")
    assert reply.status == 3
    assert "Montage pinned at A1" in reply.json["violations"][0]
    assert Path("today.csv").exists()


def test_an_infinite_cost_is_null(cli):
    Path("flows.csv").write_text("from,to,flow\nSaw,Mill,3\n")
    Path("plan.csv").write_text("Saw,#,Mill\n~,#,~\n")
    reply = cli("evaluate flows.csv --plan plan.csv --json")
    assert (reply.status, reply.json["cost"], reply.json["baseline_cost"]) == (3, None, None)


def test_users_text_is_not_markup(cli):
    Path("flows.csv").write_text("from,to,flow\n[red]Saw[/],[/bold]:smile:,3\n")
    assert "[/bold]:smile:" in cli("solve flows.csv --grid 1x2").out
    assert "[/b]" in cli("solve [/b].csv").err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve missing.csv", "missing.csv"),
        ("solve shop-chart.csv --grid 2by4", "2by4"),
        ("solve shop-chart.csv --grid 0x4", "at least one"),
        ("solve shop-chart.csv --grid 999x999", "40,000"),
        (f"solve {SHOP} --plan shop-plan.csv", "one way only"),
        (f"solve {SHOP} --metric bird", "rectilinear, euclidean, aisle"),
        (f"solve {SHOP} --method magic", "auto, heuristic, exact"),
        (f"solve {SHOP} --m1 7", "M1"),
        (f"solve {SHOP} --phases 4", "phases"),
        (f"solve {SHOP} --time-limit nan", "time limit"),
        (f"solve {SHOP} --cell-size -1", "cell size"),
        (f"solve {SHOP} --speed 0", "speed"),
        (f"solve {SHOP} --max-moves 2", "today’s layout"),
        (f"solve {SHOP} --move-curve", "today’s layout"),
        (f"solve {SHOP} --block 1,2", "no layout"),
        (f"solve {AISLES} --block A1:Z9", "outside the site"),
        (f"solve {SHOP} --paper A3", "A4 or Letter"),
        (f"solve {SHOP} -o plan.doc", ".pdf"),
        (f"solve {SHOP} -o nowhere/plan.pdf", "does not exist"),
        (f"solve {SHOP} -o shop-chart.csv", "is an input"),
        (f"evaluate {SHOP}", "no layout to evaluate"),
        ("shop-chart.csv --grid 2x4", "qaplayout solve shop-chart.csv --grid 2x4"),
    ],
)
def test_bad_input_gets_one_line_before_any_solving(cli, monkeypatch, line, words):
    monkeypatch.setattr(solver, "solve", lambda *arguments: pytest.fail("It began to solve."))
    reply = cli(f"{line} --json")
    assert (reply.status, reply.out, reply.err.count("\n")) == (2, "", 1)
    assert words in reply.err


@pytest.mark.parametrize("line", ["solve", "solv", f"solve {SHOP} --starts many", f"solve {SHOP} --gird 2x4"])
def test_bad_usage(cli, line):
    reply = cli(line)
    assert (reply.status, reply.out) == (2, "")
    assert "Usage" in reply.err


def test_version_and_help(cli):
    assert cli("--version").out == f"qaplayout {qaplayout.__version__}\n"
    assert "evaluate" in cli("--help").out


def test_a_fault_is_one_line_and_loses_no_other_file(cli, monkeypatch):
    monkeypatch.setattr("qaplayout.reports.dxf.dxf_bytes", lambda findings: 1 / 0)
    reply = cli(f"evaluate {AISLES} --json -o a.dxf -o a.csv")
    assert (reply.status, reply.json["cost"], reply.err.count("\n")) == (1, 418648.75, 1)
    assert "a.dxf was not written" in reply.err
    assert Path("a.csv").exists()
    monkeypatch.setattr(solver, "solve", lambda *arguments: 1 / 0)
    reply = cli(f"solve {SHOP}")
    assert (reply.status, reply.out, reply.err.count("\n")) == (1, "", 1)


def test_moves_count_from_a_projects_layout_and_a_saved_limit_is_mentioned(cli):
    cli(f"solve {SHOP} -o a.qapl")
    answer = cli("solve a.qapl --metric euclidean --max-moves 2 --json -o b.qapl").json
    assert len({move["facility"] for move in answer["moves"]}) <= 2
    assert "present one" in answer["warnings"][0]
    assert "at most 2 moves" in cli("solve b.qapl").out


def test_a_new_baseline_ends_the_claims_of_the_last_run(cli):
    cli(f"solve {AISLES} --max-moves 2 -o a.qapl -o a.csv")
    assert "proved optimal" in cli("evaluate a.qapl").out
    assert "proved optimal" not in cli("evaluate a.qapl --layout a.csv").out


def test_a_budget_replaces_the_projects(cli):
    cli(f"solve {SHOP} --time-limit 5 -o a.qapl")
    cli("solve a.qapl --iterations 100 -o a.qapl")
    settings = qaplayout.read("a.qapl").settings
    assert (settings.time_limit, settings.iterations) == (None, 100)


def test_a_rate_without_a_speed_is_not_ignored_in_silence(cli):
    assert "without a speed" in cli(f"evaluate {AISLES} --rate 40").out


def test_the_move_curve_is_in_the_json_the_text_and_the_reports(cli):
    answer = cli(f"solve {AISLES} --max-moves 4 --move-curve --json -o a.qapl -o a.pdf -o a.xlsx").json
    costs = [418648.75, 418648.75, 232148.75, 210440, 202938.75]
    assert [(each["moves"], each["cost"]) for each in answer["move_curve"]] == list(enumerate(costs))
    two_moves = answer["move_curve"][2]["placements"]
    chosen = qaplayout.evaluate(qaplayout.read("a.qapl"), two_moves)
    assert chosen.cost == 232148.75
    assert method_facts(Findings(chosen.project))["Method"].endswith("at most 2 moves")
    assert "2 232,148.75 44.5%" in " ".join(cli("evaluate a.qapl").out.split())
    assert any("2 232,148.75 44.5%" in page.extract_text() for page in PdfReader("a.pdf").pages)
    assert dict(load_workbook("a.xlsx")["Summary"].values)["Cost with at most 3 moves"] == 210440
