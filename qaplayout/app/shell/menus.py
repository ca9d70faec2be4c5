"""Every command of the window, menu by menu."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from qaplayout.app.panels.scenario_edits import mark_as_today
from qaplayout.app.shell.commands import Command, Menu
from qaplayout.app.shell.dialogs import edit_title_and_notes, show_about, show_help
from qaplayout.app.theme import THEMES
from qaplayout.model.site import Metric
from qaplayout.model.site_edits import Axis
from qaplayout.reports.export import FORMATS

if TYPE_CHECKING:
    from qaplayout.app.window import MainWindow

Keys = QKeySequence.StandardKey

# The tool, its name in the menu, its key and its icon.
TOOLS = (
    ("select", "Select", "V", "select"),
    ("block", "Select a block", "S", "block"),
    ("pan", "Pan", "H", "move"),
    ("aisle", "Aisle", "A", "aisle"),
    ("blocked", "Blocked", "B", "blocked"),
    ("lift", "Lift", "L", "lift"),
    ("free", "Free", "F", "free"),
    ("grow", "Paint a facility's cells", "G", "grow"),
    ("erase", "Erase a facility's cells", "E", "erase"),
    ("door", "Move a door", "D", "door"),
    ("location", "Move locations", "M", "location"),
)


def menus(window: MainWindow) -> list[Menu]:
    return [menu(window) for menu in (_file, _edit, _site, _layout, _view, _help)]


def _file(window: MainWindow) -> Menu:
    files, editing = window.files, window.is_editing
    exports = [
        Command(
            f"export{suffix}",
            f"{title}…",
            partial(files.export, suffix, title),
            "Ctrl+E" * (suffix == ".pdf"),
            enabled=editing,
        )
        for suffix, title in FORMATS.items()
        if suffix != ".qapl"
    ]
    papers = [
        Command(
            paper,
            f"On {paper} paper",
            partial(window.preferences.set, "paper", paper),
            checked=partial(lambda each: files.paper == each, paper),
        )
        for paper in ("A4", "Letter")
    ]
    return Menu(
        "&File",
        [
            Command("new", "&New", files.new, Keys.New, "new"),
            Command("open", "&Open…", files.choose_and_open, Keys.Open, "open"),
            _recent_files(window),
            None,
            Command("save", "&Save", files.save, Keys.Save, "save", editing),
            Command("save as", "Save &as…", files.save_as, "Ctrl+Shift+S", enabled=editing),
            Command(
                "notes",
                "Title and no&tes…",
                lambda: edit_title_and_notes(window, window.document),
                enabled=editing,
            ),
            None,
            Command("import", "&Import a table…", files.choose_and_import, "Ctrl+I", "import"),
            Command("template", "Save a template &workbook…", files.save_template),
            Menu("&Export", [*exports, None, *papers]),
            None,
            Command(
                "close", "&Close, and show the examples", window.close_project, Keys.Close, enabled=editing
            ),
            Command("quit", "&Quit", window.close, "Ctrl+Q"),
        ],
    )


def _recent_files(window: MainWindow) -> QMenu:
    menu = QMenu("Open &recent", window)

    def fill() -> None:
        menu.clear()
        for path in window.preferences.recent_files:
            menu.addAction(str(path).replace("&", "&&"), partial(window.files.open, path))
        if menu.isEmpty():
            menu.addAction("No files yet").setEnabled(False)

    menu.aboutToShow.connect(fill)
    return menu


def _edit(window: MainWindow) -> Menu:
    editor = window.editor
    edits, history = editor.edits, window.document.undo_stack
    on_plan = partial(Command, enabled=window.is_editing, on_plan=True)
    on_facilities = partial(on_plan, enabled=lambda: bool(edits.facilities))
    on_grid = partial(on_plan, enabled=lambda: window.is_editing() and edits.on_grid)
    return Menu(
        "&Edit",
        [
            Command("undo", "&Undo", history.undo, Keys.Undo, "undo", history.canUndo),
            Command("redo", "&Redo", history.redo, "Ctrl+Shift+Z; Ctrl+Y", "redo", history.canRedo),
            None,
            Command("paste", "&Paste a table…", window.files.paste, Keys.Paste, "paste"),
            None,
            Command("add", "A&dd a facility", editor.add_facility, "Ctrl+Shift+N", enabled=window.is_editing),
            Command("find", "&Find a facility", editor.find_facility, Keys.Find, enabled=window.is_editing),
            on_plan("name", "&Name the facility here…", edits.name_facility, "F2"),
            on_facilities("pin", "P&in", edits.toggle_pin, "P", "pin", checked=lambda: edits.all_pinned),
            on_facilities("take off", "&Take off the plan", edits.take_off, "Del; Backspace"),
            on_facilities("require area", "Require the placed &area", edits.require_placed_area),
            None,
            on_plan("select all", "Select a&ll cells", edits.select_all, Keys.SelectAll),
            on_grid("select rows", "Select the ro&w", partial(edits.select_lines, Axis.ROW), "R"),
            on_grid("select columns", "Select the &column", partial(edits.select_lines, Axis.COLUMN), "C"),
        ],
    )


def _site(window: MainWindow) -> Menu:
    editor = window.editor
    edits = editor.edits
    on_grid = partial(Command, enabled=lambda: window.is_editing() and edits.on_grid)
    return Menu(
        "&Site",
        [
            *(_tool(window, *tool) for tool in TOOLS),
            None,
            on_grid("row above", "Insert a row above", partial(edits.insert_line, Axis.ROW, False)),
            on_grid("row below", "Insert a row below", partial(edits.insert_line, Axis.ROW, True)),
            on_grid(
                "column left", "Insert a column to the left", partial(edits.insert_line, Axis.COLUMN, False)
            ),
            on_grid(
                "column right", "Insert a column to the right", partial(edits.insert_line, Axis.COLUMN, True)
            ),
            on_grid("delete rows", "Delete the row", partial(edits.delete_lines, Axis.ROW)),
            on_grid("delete columns", "Delete the column", partial(edits.delete_lines, Axis.COLUMN)),
            None,
            on_grid("add floor", "Add a floor", edits.add_floor),
            on_grid("delete floor", "Delete this floor", partial(edits.delete_lines, Axis.FLOOR)),
            Command(
                "delete locations",
                "Delete the location",
                edits.delete_locations,
                enabled=lambda: not edits.on_grid,
            ),
        ],
    )


def _tool(window: MainWindow, name: str, text: str, key: str, picture: str) -> Command:
    editor = window.editor
    canvas = editor.canvas

    def enabled() -> bool:
        if name == "door":
            return window.document.project.problem.site.metric == Metric.AISLE
        return window.is_editing() and (
            name in ("select", "block", "pan") or editor.edits.on_grid != (name == "location")
        )

    return Command(
        name,
        text,
        partial(canvas.choose_tool, name),
        key,
        picture,
        enabled,
        lambda: canvas.tool is canvas.tools[name],
        on_plan=True,
    )


def _layout(window: MainWindow) -> Menu:
    editor = window.editor
    runner, document, playback = editor.runner, window.document, editor.runner.playback
    replay = partial(Command, enabled=lambda: bool(playback.steps), on_plan=True)

    def idle() -> bool:
        return not runner.running and document.project.problem.size > 0

    def complete() -> bool:
        return idle() and document.project.layout.complete

    return Menu(
        "&Layout",
        [
            Command("optimise", "&Optimise", runner.optimise, "F5", enabled=idle),
            Command(
                "keep searching",
                "&Keep searching",
                partial(runner.optimise, True),
                "Ctrl+F5",
                enabled=complete,
            ),
            Command("stop", "&Stop", runner.stop, "Shift+F5", enabled=lambda: runner.running),
            None,
            Command(
                "re-solve",
                "&Re-solve block",
                lambda: runner.resolve_blocks([runner.block]),
                "F6",
                enabled=lambda: complete() and len(runner.block) > 1,
            ),
            Command("suggest", "Suggest a &block", runner.suggest_block, "Shift+F6", enabled=complete),
            None,
            Command(
                "today",
                "Mark as &today's layout",
                partial(mark_as_today, document),
                "Ctrl+T",
                enabled=complete,
            ),
            Command("clear", "&Clear the plan", editor.edits.clear_plan, enabled=idle),
            None,
            replay("play", "&Play or pause the replay", playback.toggle, "K"),
            replay("step back", "Step back", playback.step_back, ","),
            replay("step forward", "Step forward", playback.step_forward, "."),
            replay("skip", "Skip to the &end", playback.skip_to_end, "End"),
        ],
    )


def _view(window: MainWindow) -> Menu:
    editor = window.editor
    canvas, view = editor.canvas, partial(Command, enabled=window.is_editing)
    themes = [
        Command(
            name,
            text,
            partial(window.choose_theme, name),
            checked=partial(lambda each: window.theme == each, name),
        )
        for name, text in THEMES.items()
    ]
    return Menu(
        "&View",
        [
            view("zoom in", "Zoom &in", partial(canvas.zoom, 1.3), "Ctrl++; Ctrl+=", "zoom-in"),
            view("zoom out", "Zoom &out", partial(canvas.zoom, 1 / 1.3), "Ctrl+-", "zoom-out"),
            view("fit", "&Fit the plan", canvas.fit, "Ctrl+0", "fit"),
            Command(
                "traffic",
                "&Traffic on the aisles",
                canvas.toggle_traffic,
                "Ctrl+Shift+T",
                "traffic",
                enabled=lambda: window.document.project.problem.site.metric == Metric.AISLE,
                checked=lambda: canvas.plan_style.traffic,
            ),
            None,
            view("focus plan", "Go to the &plan", canvas.setFocus, "Ctrl+1"),
            *(
                view(name, dock.windowTitle(), partial(editor.docks.reveal, name), f"Ctrl+{key}" * (key < 10))
                for key, (name, dock) in enumerate(editor.docks.items(), start=2)
            ),
            view(
                "tables",
                "Show the panels &below the plan",
                editor.docks.toggle_bottom,
                "F9",
                checked=editor.docks.bottom_shown,
            ),
            view(
                "lock",
                "&Lock the panels",
                lambda: editor.docks.set_locked(not editor.docks.locked()),
                checked=editor.docks.locked,
            ),
            view("reset", "&Reset the panels", editor.docks.arrange),
            None,
            Menu("T&heme", themes),
        ],
    )


def _help(window: MainWindow) -> Menu:
    return Menu(
        "&Help",
        [
            Command("tutorial", "&Tutorial and manual", partial(show_help, window, "tutorial.md"), "F1"),
            Command("shortcuts", "The window and its &shortcuts", partial(show_help, window, "window.md")),
            Command("about", "&About qaplayout", partial(show_about, window)),
        ],
    )
