import threading
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QToolButton

from qaplayout import solver
from qaplayout.assets import asset_folder
from qaplayout.files.project_file import load_project
from qaplayout.model.layout import Layout
from qaplayout.model.run import StepKind
from qaplayout.model.settings import Method, Settings
from tests.app.driver import PATIENCE, SHIFT
from tests.app.panels.shop import click_cell
from tests.model.builders import drawn, picture

ENDLESS = Settings(method=Method.HEURISTIC, starts=10**6)


@pytest.fixture
def nugent():
    return load_project(asset_folder("instances") / "nugent12.qapl")


def press(user, name):
    user.click(user.editor.timeline.findChild(QToolButton, name))


def start_endless_run(user, project):
    user.open(replace(project, settings=ENDLESS))
    with user.qtbot.waitSignal(user.runner.progressed, timeout=PATIENCE):
        user.click(user.editor.optimiser.optimise)


def test_a_run_is_one_undo_step_and_its_replay_ends_on_its_layout(user, nugent):
    user.open(nugent)
    user.click(user.editor.optimiser.optimise)
    user.finish_run()
    playback = user.runner.playback
    assert user.document.figures.cost == 289
    assert (playback.layouts[0], playback.layouts[-1]) == (nugent.layout, user.project.layout)
    assert {step.kind for step in playback.steps} == {StepKind.PLACE, StepKind.SWAP, StepKind.RELOCATE}
    user.keys("Ctrl+Z")
    assert user.project == nugent


def test_the_timeline_steps_scrubs_and_explains(user, nugent):
    user.open(nugent)
    user.keys("F5")
    user.finish_run()
    timeline, playback = user.editor.timeline, user.runner.playback
    press(user, "start")
    press(user, "forward")
    user.qtbot.waitUntil(lambda: playback.shown == 1, timeout=PATIENCE)
    assert timeline.caption.text().endswith("The cost so far is 83.")
    assert user.editor.strip.cost.text() == "83"
    press(user, "end")
    assert "rearranged a block" in timeline.caption.text()
    assert "That saves 2 (0.7%)" in timeline.caption.text()
    press(user, "back")
    assert user.editor.strip.cost.text() == "291"
    timeline.slider.setFocus()
    user.keys("Home", "Right", "Right")
    assert playback.position == 2
    timeline.speed.setCurrentText("16×")
    press(user, "play")
    user.qtbot.waitUntil(lambda: not playback.showing, timeout=PATIENCE)
    assert user.editor.strip.cost.text() == "289"


def test_facilities_slide_during_a_step(user, nugent):
    user.open(nugent)
    user.keys("F5")
    user.finish_run()
    playback, frames = user.runner.playback, set()
    playback.skip_to_end()
    for before_the_end in (1, 0.85, 0.55, 0.4, 0):
        playback.position = len(playback.steps) - before_the_end
        image = user.canvas.grab().toImage()
        frames.add(bytes(image.constBits()))
    assert len(frames) == 5


def test_a_drag_on_a_replayed_moment_changes_nothing(user, nugent):
    user.open(nugent)
    user.keys("F5")
    user.finish_run()
    result = user.project
    press(user, "start")
    user.drag("A1", "D3")
    assert user.project is result
    assert not user.runner.playback.showing


def test_stop_keeps_the_best_so_far(user, nugent):
    start_endless_run(user, nugent)
    user.click(user.editor.optimiser.optimise)
    user.finish_run()
    assert user.project.layout.complete
    assert user.project.run.stopped


def test_an_edit_during_a_run_ends_it_and_wins(user, nugent):
    start_endless_run(user, nugent)
    user.click_tab("Site")
    user.fill(user.editor.site.sizes[1], 5)
    user.qtbot.waitUntil(
        lambda: all(thread.name != "solver" for thread in threading.enumerate()), timeout=PATIENCE
    )
    user.qtbot.wait(50)
    assert (user.runner.running, user.project.problem.site.rows, user.project.layout) == (
        False,
        5,
        nugent.layout,
    )


def test_saving_during_a_run_stops_it_and_saves_its_best(user, nugent, tmp_path):
    start_endless_run(user, nugent)
    user.answer(tmp_path / "best")
    user.keys("Ctrl+S")
    saved = load_project(tmp_path / "best.qapl")
    assert (user.runner.running, saved.layout.complete, saved) == (False, True, user.project)


def test_a_flow_typed_during_a_run_keeps_its_best_layout(user, nugent):
    start_endless_run(user, nugent)
    click_cell(user.editor.flows.matrix.table, 0, 1)
    user.type("7\n")
    user.qtbot.waitUntil(lambda: user.project.layout.complete, timeout=PATIENCE)
    assert (user.runner.running, user.project.problem.flows.chart[0, 1]) == (False, 7)


def test_the_move_curve_is_an_undoable_part_of_the_project(user):
    project = drawn("ABC.", {"AC": 5})
    user.open(replace(project, today=project.layout))
    user.click_tab("Moves")
    user.click(user.editor.relayout.find_moves)
    user.finish_run()
    assert [option.cost for option in user.project.current_move_curve[:2]] == [10, 5]
    user.click_tool("undo")
    assert user.editor.relayout.options == []


def test_undo_works_from_a_field_once_its_entry_is_made(user, nugent):
    user.open(nugent)
    user.click_tab("Site")
    user.fill(user.editor.site.sizes[1], 5)
    user.keys("Ctrl+Z")
    assert user.project == nugent


def test_closing_during_a_run_ends_the_worker(user, nugent):
    start_endless_run(user, nugent)
    assert user.window.close()
    user.qtbot.waitUntil(
        lambda: all(thread.name != "solver" for thread in threading.enumerate()), timeout=PATIENCE
    )


def test_a_failure_in_the_worker_becomes_a_message(user, nugent, monkeypatch):
    def fail(*arguments, **options):
        raise MemoryError("out of room")

    monkeypatch.setattr(solver, "solve", fail)
    user.open(nugent)
    user.keys("F5")
    user.finish_run()
    assert "out of room" in user.dismiss_message()
    assert user.project is nugent


def test_too_small_a_site_is_explained(user, nugent):
    user.open(nugent)
    user.click_tab("Site")
    user.fill(user.editor.site.sizes[1], 2)
    user.keys("F5")
    user.finish_run()
    assert "12 facilities and only 8 locations" in user.dismiss_message()


def test_a_block_is_resolved_and_then_known_to_be_optimal(user):
    user.open(drawn("ABC", {"AC": 5}))
    user.drag("A1", "C1", held=SHIFT)
    for summary in ("that saves 5 (50.0%)", "already optimal"):
        user.click(user.editor.optimiser.blocks.resolve)
        user.finish_run()
        assert summary in user.editor.optimiser.status.text()
    assert picture(user.project)[1] != "B"
    assert user.document.undo_stack.count() == 1


def test_a_suggested_block_can_be_saved_and_run_as_a_queue(user, nugent):
    user.open(replace(nugent, layout=Layout.of_locations(range(12))))
    blocks, before = user.editor.optimiser.blocks, user.document.figures.cost
    user.click(blocks.suggest)
    user.finish_run()
    user.answer("Suggested")
    user.click(blocks.save)
    assert [(block.name, block.cells) for block in user.project.blocks] == [
        ("Suggested", user.document.selection.cells)
    ]
    user.click(blocks.run_all)
    user.finish_run()
    assert user.document.figures.cost < before


def test_settings_are_edits_of_the_project(user, nugent):
    user.open(nugent)
    panel = user.editor.optimiser
    user.click(panel.settings_fold.heading)
    user.fill(panel.settings.numbers["max_moves"], 3)
    assert user.project.settings == replace(nugent.settings, max_moves=3)
    user.click_tool("undo")
    assert panel.settings.numbers["max_moves"].text() == "any"
