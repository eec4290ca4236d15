"""Shows the help pages, which are also the manual's."""

import re
from collections.abc import Mapping

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QTextCursor, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from engine.core.bundled import resource_path
from engine.text.language import ENGLISH, current_language, tr, translated
from gui.theme import current_theme
from gui.widgets import row


def page_text(name: str) -> str:
    """In the window's language, or in English where that lacks the page."""
    paths = (resource_path(f"help/{one.code}/{name}.md") for one in (current_language(), ENGLISH))
    text = next(path for path in paths if path.exists()).read_text(encoding="utf-8")
    # A translation opens with a comment that says which English it was made from.
    return re.sub(r"\A<!--.*-->\s*", "", text)


class HelpWindow(QDialog):
    """`pages` maps the names of files in resources/help to their titles."""

    def __init__(self, parent: QWidget, pages: Mapping[str, str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Leadline Help"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.resize(980, 620)
        self._names = list(pages)
        self.contents = QListWidget()
        self.contents.addItems(list(map(translated, pages.values())))
        self.contents.setSpacing(2)
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 40)
        self.contents.currentRowChanged.connect(self._load)
        self.browser = QTextBrowser(openLinks=False)
        self.browser.anchorClicked.connect(self._follow)
        self.setLayout(row(self.contents, self.browser, margin=10))

    def show_page(self, name: str) -> None:
        self.contents.setCurrentRow(self._names.index(name))
        self.show()
        self.raise_()
        self.activateWindow()
        self.browser.setFocus()

    def _follow(self, link: QUrl) -> None:
        name = link.fileName().removesuffix(".md")
        if name in self._names:
            self.show_page(name)

    def _load(self, position: int) -> None:
        self.browser.setMarkdown(page_text(self._names[position]))
        self.browser.document().setDocumentMargin(18)
        self._space_out()

    def _space_out(self) -> None:
        """Qt sets Markdown cramped, and no style sheet reaches it."""
        document = self.browser.document()
        block = document.begin()
        while block.isValid():
            cursor, style = QTextCursor(block), block.blockFormat()
            if style.headingLevel() > 1:
                style.setTopMargin(18)
            if cursor.currentTable() is None:
                style.setBottomMargin(6)
            cursor.setBlockFormat(style)
            block = block.next()
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                table = frame.format()
                table.setBorderCollapse(True)
                table.setBorder(1)
                table.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                table.setBorderBrush(QColor(current_theme().border))
                table.setCellPadding(5)
                table.setBottomMargin(8)
                frame.setFormat(table)
