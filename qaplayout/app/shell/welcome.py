"""The first screen: start from your own table, a blank plan, a recent file or an example."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from qaplayout.app.controls import button, configured, label
from qaplayout.app.plan_picture import PlanPicture
from qaplayout.app.shell.notice import Notice
from qaplayout.app.shell.preferences import Preferences
from qaplayout.app.shell.project_files import ProjectFiles
from qaplayout.app.theme import icon, plain
from qaplayout.assets import asset_folder
from qaplayout.drawing.plan import PlanStyle
from qaplayout.files.project_file import load_project
from qaplayout.model.layout import Layout

EXAMPLES = ("clinic.qapl", "machine-shop.qapl", "hospital.qapl", "nugent12.qapl")


class Welcome(QWidget):
    def __init__(self, files: ProjectFiles, preferences: Preferences) -> None:
        super().__init__()
        self._files, self._preferences = files, preferences
        self._examples, self._recent = configured(QHBoxLayout(), spacing=14), QHBoxLayout()
        self._recent_heading = label("Recent", "heading")
        self.cards: dict[str, QPushButton] = {}
        page = QWidget(maximumWidth=1120)
        column = configured(QVBoxLayout(page), spacing=10)
        column.addStretch(2)
        column.addWidget(label("qaplayout", "title"))
        column.addWidget(
            label("Find the arrangement of your plant or hospital with the least travel.", "muted")
        )
        column.addSpacing(10)
        column.addLayout(self._ways_to_start())
        column.addSpacing(16)
        column.addWidget(label("Or try an example", "heading"))
        column.addLayout(self._examples)
        column.addSpacing(10)
        column.addWidget(self._recent_heading)
        column.addLayout(self._recent)
        column.addStretch(3)
        QHBoxLayout(self).addWidget(page)
        self.notice = Notice(self)

    def _ways_to_start(self) -> QHBoxLayout:
        row = configured(QHBoxLayout(), spacing=14)
        for name, text, start in (
            ("paste", "Paste a from-to chart", self._files.paste),
            ("open", "Open a file…", self._files.choose_and_open),
            ("new", "Draw a new plan", self._files.new),
            ("export", "Save a template workbook…", self._files.save_template),
        ):
            way = self.cards[name] = button(f"  {text}", start)
            way.setObjectName("card")
            way.setIcon(icon(name))
            way.setIconSize(QSize(22, 22))
            way.setMinimumHeight(54)
            row.addWidget(way, 1)
        return row

    def _example_card(self, path: Path) -> QPushButton:
        project = load_project(path)
        card = button("", partial(self._files.open_example, path))
        card.setObjectName("card")
        card.setAccessibleName(project.title)
        card.setFixedHeight(175 + 4 * self.fontMetrics().lineSpacing())
        card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        picture = PlanPicture()
        picture.setFixedHeight(145)
        in_order = Layout.of_locations(project.problem.site.free[: project.problem.size])
        style = PlanStyle(arrows=8, headers=False, names=False, rules=False)
        picture.show_plan(project, project.layout if project.layout.placed else in_order, style)
        blurb = label(project.notes.split(". ")[0].partition("\n")[0].rstrip(".") + ".", "muted", wrap=True)
        blurb.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout = QVBoxLayout(card)
        for part in (picture, label(project.title, "heading"), blurb):
            part.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            layout.addWidget(part, part is blurb)
        return card

    def showEvent(self, event: QShowEvent) -> None:
        for name in EXAMPLES:
            if name not in self.cards:
                self.cards[name] = self._example_card(asset_folder("instances") / name)
                self._examples.addWidget(self.cards[name], 1)
        self._list_recent_files()

    def _list_recent_files(self) -> None:
        while item := self._recent.takeAt(0):
            if widget := item.widget():
                widget.deleteLater()
        paths = self._preferences.recent_files[:5]
        self._recent_heading.setVisible(bool(paths))
        for path in paths:
            name = self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, 170)
            self._recent.addWidget(
                button(name.replace("&", "&&"), partial(self._files.open, path), plain(str(path)))
            )
        self._recent.addStretch()
