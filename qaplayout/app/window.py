"""The main window: the welcome screen or the editor, under one menu bar."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer, QUrl
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QToolBar

from qaplayout.app.controls import configured
from qaplayout.app.document import Document
from qaplayout.app.shell.commands import Actions
from qaplayout.app.shell.preferences import Preferences
from qaplayout.app.shell.project_files import ProjectFiles, blank_project
from qaplayout.app.shell.recovery import Recovery
from qaplayout.app.shell.undo_keys import pass_on_undo
from qaplayout.app.shell.welcome import Welcome
from qaplayout.app.theme import apply_named_theme


class MainWindow(QMainWindow):
    def __init__(self, home: Path) -> None:
        """`home` is the folder for preferences and recovery copies."""
        super().__init__()
        self.preferences = Preferences(home)
        apply_named_theme(self.theme)
        self.document = Document(blank_project(), self)
        self.files = ProjectFiles(self, self.document, self.preferences)
        self.recovery = Recovery(self.document, home / "recovery")
        self.welcome = Welcome(self.files, self.preferences)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        # Until it is shown, the editor asks for room for all its tabs side by side.
        self._pages.setMinimumSize(940, 560)
        self.setCentralWidget(self._pages)
        self.setAcceptDrops(True)
        self._arranged = False
        # Keeps room for the menus, which come with the editor.
        self.menuBar().addAction(" ")
        if not self.restoreGeometry(self.preferences.blob("geometry")):
            self.resize((self.screen().availableSize() * 0.9).boundedTo(QSize(1900, 1150)))
            if self.width() < 1500:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.setWindowTitle("qaplayout[*]")

    def add_editor(self) -> None:
        """A step of its own, so that the welcome screen can be on show before this much is loaded."""
        from qaplayout.app.editor import Editor

        self.editor = Editor(self.document)
        self._pages.addWidget(self.editor)
        self._add_commands()
        self._wire()
        self._refresh()

    @property
    def theme(self) -> str:
        return self.preferences.text("theme", "system")

    def choose_theme(self, name: str) -> None:
        self.preferences.set("theme", name)
        apply_named_theme(name)

    def is_editing(self) -> bool:
        return self._pages.currentWidget() is self.editor

    def close_project(self) -> None:
        if self.files.may_discard():
            self.document.open(blank_project())
            self._pages.setCurrentWidget(self.welcome)
            self._refresh()

    def _add_commands(self) -> None:
        from qaplayout.app.shell.menus import menus
        from qaplayout.app.shell.toolbar import add_context_menu, fill_toolbar

        self.commands = Actions(self, self.editor.canvas)
        self.menuBar().clear()
        for menu in menus(self):
            self.menuBar().addMenu(self.commands.build(menu))
        self.toolbar = configured(QToolBar("Tools"), objectName="Tools", movable=False)
        fill_toolbar(self.toolbar, self.commands, self.editor.canvas)
        self.editor.addToolBar(self.toolbar)
        add_context_menu(self.commands, self.editor.canvas)

    def _wire(self) -> None:
        document, editor = self.document, self.editor
        document.opened.connect(self._show_editor)
        for signal in (
            document.undo_stack.indexChanged,
            document.undo_stack.cleanChanged,
            document.saved,
            document.selection_changed,
            editor.runner.changed,
            editor.canvas.tool_changed,
            editor.canvas.cursor_moved,
        ):
            signal.connect(self._refresh)
        self.recovery.failed.connect(document.message, Qt.ConnectionType.QueuedConnection)
        editor.flows.import_requested.connect(self.files.paste)
        editor.rules.import_requested.connect(self.files.paste)
        self.files.writing.connect(editor.runner.finish_now)
        self.files.exported.connect(self._offer_to_open)
        pass_on_undo(self)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def _follow_system_theme(self) -> None:
        apply_named_theme(self.theme)

    def _show_editor(self) -> None:
        self._pages.setCurrentWidget(self.editor)
        if not self._arranged:
            self._arranged = True
            self.editor.resize(self.size())
            if not self.editor.restoreState(self.preferences.blob("docks")):
                self.editor.docks.share_room()
            self.editor.docks.set_locked(self.preferences.text("panels") != "unlocked")
            self.editor.docks.hide_spare_tab_bars()
        self.editor.canvas.setFocus()
        self._refresh()

    def _refresh(self) -> None:
        history = self.document.undo_stack
        self.setWindowTitle(
            f"{self.files.name.replace('[*]', '[*][*]')}[*] – qaplayout"
            if self.is_editing()
            else "qaplayout[*]"
        )
        self.setWindowModified(self.document.modified)
        self.commands["undo"].setText(f"&Undo {history.undoText()}")
        self.commands["redo"].setText(f"&Redo {history.redoText()}")
        self.commands.refresh()

    def _offer_to_open(self, path: Path, warnings: list[str]) -> None:
        notice = self.editor.notice if self.is_editing() else self.welcome.notice
        notice.tell(" ".join([f"Saved {path.name}.", *warnings]), link=QUrl.fromLocalFile(path))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        picture = self.editor.site.picture
        take = picture.load if self.is_editing() and picture.takes(path) else self.files.take
        # A dialog opened within the drop would freeze the file manager that the drag came from.
        QTimer.singleShot(0, self, lambda: take(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.preferences.set("geometry", self.saveGeometry())
        if self._arranged:
            self.preferences.set("docks", self.editor.saveState())
            self.preferences.set("panels", "locked" if self.editor.docks.locked() else "unlocked")
        self.editor.runner.close()
        self.recovery.close()
