"""The window's small dialogs."""

from dataclasses import replace

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QMessageBox,
    QPlainTextEdit,
    QWidget,
)

from qaplayout import __version__
from qaplayout.app.controls import configured, message_box
from qaplayout.app.document import Document


def edit_title_and_notes(parent: QWidget, document: Document) -> None:
    dialog = configured(QDialog(parent), windowTitle="Title and notes")
    title, notes = (
        QLineEdit(document.project.title),
        QPlainTextEdit(document.project.notes, tabChangesFocus=True),
    )
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    layout = QFormLayout(dialog)
    layout.addRow("Title", title)
    layout.addRow("Notes", notes)
    layout.addRow(buttons)
    dialog.resize(520, 280)
    if dialog.exec():
        edited = replace(document.project, title=title.text().strip(), notes=notes.toPlainText().strip())
        document.commit("Edit title and notes", edited)
    dialog.deleteLater()


def show_help(parent: QWidget, page: str) -> None:
    from qaplayout.app.help import show_manual

    show_manual(parent, page)


def show_about(parent: QWidget) -> None:
    text = (
        f"qaplayout {__version__}\nA layout planner for plants and hospitals.\n\n"
        "Its core is the heuristic H(M1, M2) of P. Rajgopal (Virginia Tech, 1985).\n"
        f"It uses Qt {qVersion()} through PySide6, under the LGPL, version 3."
    )
    message_box(parent, QMessageBox.Icon.Information, "About qaplayout", text).open()
