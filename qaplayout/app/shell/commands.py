"""Commands declared as data, and the menus, tool bars and shortcuts that are built from them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from qaplayout.app.controls import configured
from qaplayout.app.theme import icon


@dataclass(frozen=True)
class Command:
    name: str
    text: str
    run: Callable[[], object]
    keys: str | QKeySequence.StandardKey = ""
    """Several shortcuts are separated by "; "."""
    icon: str = ""
    enabled: Callable[[], bool] = lambda: True
    checked: Callable[[], bool] | None = None
    on_plan: bool = False
    """Its keys only work while the plan has the focus, so that they stay free for typing elsewhere."""


@dataclass(frozen=True)
class Menu:
    title: str
    entries: Sequence["Command | Menu | QAction | QMenu | None"]
    """None is a separator."""


class _KeyedMenu(QMenu):
    """While it is open, a letter picks one of its entries, and not the plan's tool of that key."""

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)


class Actions:
    """The QAction of every command, by name."""

    def __init__(self, window: QWidget, plan: QWidget) -> None:
        self._window, self._plan = window, plan
        self._commands: dict[str, tuple[Command, QAction]] = {}

    def __getitem__(self, name: str) -> QAction:
        return self._commands[name][1]

    def __contains__(self, name: str) -> bool:
        return name in self._commands

    def build(self, menu: Menu) -> QMenu:
        built = _KeyedMenu(menu.title, self._window)
        built.aboutToShow.connect(self.refresh)
        for entry in menu.entries:
            if entry is None:
                built.addSeparator()
            elif isinstance(entry, Command):
                built.addAction(self._action(entry))
            elif isinstance(entry, QAction):
                built.addAction(entry)
            else:
                built.addMenu(self.build(entry) if isinstance(entry, Menu) else entry)
        return built

    def refresh(self) -> None:
        for command, action in self._commands.values():
            action.setEnabled(command.enabled())
            if command.checked is not None:
                action.setChecked(command.checked())

    def _action(self, command: Command) -> QAction:
        action = configured(
            QAction(command.text, self._window),
            objectName=command.name,
            checkable=command.checked is not None,
        )
        keys = command.keys
        action.setShortcuts(
            QKeySequence.listFromString(keys) if isinstance(keys, str) else QKeySequence.keyBindings(keys)
        )
        if shortcut := action.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
            action.setToolTip(f"{action.toolTip()} ({shortcut})")
        if command.icon:
            action.setIcon(icon(command.icon))
            action.setIconVisibleInMenu(command.checked is None)
        if command.on_plan:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self._plan.addAction(action)
        action.triggered.connect(lambda: self._run(command))
        self._commands[command.name] = command, action
        return action

    def _run(self, command: Command) -> None:
        if command.enabled():
            command.run()
        self.refresh()
