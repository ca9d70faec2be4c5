"""The manual, read offline from the Markdown pages of docs/."""

import re
from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QKeySequence, QResizeEvent, QShortcut, QTextDocument
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from qaplayout.app.theme import current_ink
from qaplayout.assets import asset_folder
from qaplayout.drawing.colours import mixed

FIRST_PAGES = ("tutorial.md", "window.md", "panels.md", "input-files.md", "unequal-areas.md", "reports.md")
"""What a planner needs most. The other pages follow by name."""
MARGIN = 24


def show_manual(parent: QWidget, page: str = "tutorial.md") -> "Manual":
    """Opens the parent's one manual window at a page, such as "window.md#shortcuts"."""
    manual = parent.findChild(Manual) or Manual(asset_folder("docs"), parent)
    manual.open_page(page)
    manual.show()
    manual.raise_()
    manual.activateWindow()
    return manual


class Manual(QDialog):
    def __init__(self, folder: Path, parent: QWidget | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("qaplayout manual")
        self.resize(QSize(1040, 760).boundedTo(self.screen().availableSize() * 0.8))
        self._folder = folder
        others = sorted(path.name for path in folder.glob("*.md") if path.name not in FIRST_PAGES)
        self._pages = [name for name in (*FIRST_PAGES, *others) if (folder / name).is_file()]
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.setFixedWidth(210)
        self.contents.addItems([_title(folder / name) for name in self._pages])
        self.browser = _Browser()
        self.contents.currentRowChanged.connect(self._row_chosen)
        self.browser.anchorClicked.connect(self._follow)
        self.browser.sourceChanged.connect(self._page_shown)
        QShortcut(QKeySequence.StandardKey.Back, self, self.browser.backward)
        QShortcut(QKeySequence.StandardKey.Forward, self, self.browser.forward)
        row = QHBoxLayout(self)
        row.addWidget(self.contents)
        row.addWidget(self.browser, 1)

    def open_page(self, page: str) -> None:
        self._follow(QUrl.fromLocalFile(f"{self._folder}/").resolved(QUrl(page)))

    def _follow(self, link: QUrl) -> None:
        target = self.browser.source().resolved(link)
        if not target.isLocalFile():
            QDesktopServices.openUrl(target)
        elif (path := Path(target.toLocalFile())).suffix == ".md" and path.is_file():
            self.browser.setSource(target, QTextDocument.ResourceType.HtmlResource)
            self.browser.verticalScrollBar().setValue(0)
            self.browser.scrollToAnchor(target.fragment())
        elif path.exists():
            # The folder, since a file such as an example would open in whatever claims its suffix.
            QDesktopServices.openUrl(QUrl.fromLocalFile(path if path.is_dir() else path.parent))

    def _row_chosen(self, row: int) -> None:
        if row >= 0 and Path(self.browser.source().toLocalFile()) != self._folder / self._pages[row]:
            self.open_page(self._pages[row])

    def _page_shown(self, source: QUrl) -> None:
        path = Path(source.toLocalFile())
        listed = path.parent == self._folder and path.name in self._pages
        self.contents.setCurrentRow(self._pages.index(path.name) if listed else -1)


class _Browser(QTextBrowser):
    """Goes by way of HTML, as Qt's own Markdown has no anchors on headings and takes no style sheet."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() + 1.5)
        self.setFont(font)
        self.document().setDocumentMargin(MARGIN)
        self._pictures: set[str] = set()

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        path = Path(self.source().resolved(QUrl(name)).toLocalFile())
        if kind == QTextDocument.ResourceType.ImageResource:
            self._pictures.add(QUrl(name).toString())
            return self._fitted(path)
        self._pictures.clear()
        return _page_html(path.read_text(encoding="utf-8"))

    def _fitted(self, path: Path) -> QImage:
        """Qt would scale a picture without smoothing, which makes a screenshot's text unreadable."""
        picture, ratio = QImage(str(path)), self.devicePixelRatioF()
        room = self.width() - self.verticalScrollBar().sizeHint().width() - 2 * MARGIN - 6
        if not picture.isNull():
            width = round(min(picture.width(), max(room, 100)) * ratio)
            picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(ratio)
        return picture

    def resizeEvent(self, event: QResizeEvent) -> None:
        for name in self._pictures:
            picture = self._fitted(Path(self.source().resolved(QUrl(name)).toLocalFile()))
            self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)
        super().resizeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and not self.source().isEmpty():
            self.reload()


def _title(page: Path) -> str:
    heading = re.search(r"^# +(.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return heading[1].replace("`", "") if heading else page.stem


def _page_html(markdown: str) -> str:
    from markdown_it import MarkdownIt

    body = MarkdownIt("commonmark").enable("table").render(markdown)
    body = re.sub(r"<(h[1-6])>(.*?)</\1>", _anchored_heading, body)
    # Of all blocks, Qt pads only a table's cells.
    body = re.sub(r"<pre><code[^>]*>", '<table width="100%"><tr><td class="code"><pre>', body)
    body = body.replace("\n</code></pre>", "</pre></td></tr></table>")
    return f"<html><head><style>{_style_sheet()}</style></head><body>{body}</body></html>"


def _anchored_heading(heading: re.Match[str]) -> str:
    """With the anchor that GitHub gives it, so that one link serves both."""
    words = re.sub(r"<[^>]*>|&\w+;|[^\w -]", "", heading[2])
    return f'<{heading[1]}><a name="{words.lower().replace(" ", "-")}">{heading[2]}</a></{heading[1]}>'


def _style_sheet() -> str:
    ink = current_ink()
    shade, rule = mixed(ink.floor, ink.text, 0.06), mixed(ink.floor, ink.text, 0.2)
    return f"""
        h2, h3 {{ margin-top: 22px; margin-bottom: 6px; }}
        p {{ margin-top: 10px; margin-bottom: 10px; }}
        li {{ margin-top: 5px; }}
        code {{ background-color: {shade}; }}
        pre {{ white-space: pre-wrap; margin: 0; }}
        table {{ border-collapse: collapse; margin-top: 8px; margin-bottom: 8px; }}
        th, td {{ border: 1px solid {rule}; padding: 5px 8px; }}
        th {{ background-color: {shade}; text-align: left; }}
        td.code {{ background-color: {shade}; border: none; padding: 10px; }}
    """
