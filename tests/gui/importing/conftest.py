import pytest
from PySide6.QtCore import QLocale, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.importing.dialog import ImportDialog


class Importing:
    """Works the import dialog of the real window."""

    def __init__(self, driver, folder):
        self.driver, self.window, self._folder = driver, driver.window, folder

    @property
    def dialog(self):
        return next(
            (one for one in self.window.findChildren(ImportDialog) if one.isVisible()), None
        )

    @property
    def project(self):
        return self.window.document.project

    def file(self, text, name="données.csv"):
        (path := self._folder / name).write_text(text, "utf-8")
        return path

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        rest = (
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
        QApplication.sendEvent(self.window, QDragEnterEvent(QPoint(50, 50), *rest))
        QApplication.sendEvent(self.window, QDropEvent(QPointF(50, 50), *rest))
        return self.settle()

    def settle(self):
        self.driver.wait(lambda: self.dialog is not None and not self.dialog.runner.is_busy)
        QApplication.processEvents()
        return self.dialog

    def click(self, widget):
        self.driver.click(widget)
        return self.settle()

    def pick(self, box, text):
        assert box.isVisible()
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
        QTest.keyClick(box.view(), Qt.Key.Key_Return)
        assert box.currentText() == text
        return self.settle()

    def accept(self):
        assert self.dialog.import_button.isEnabled()
        self.driver.click(self.dialog.import_button)
        self.driver.settle()
        # With no window manager, nothing gives the keys back to the window.
        self.window.activateWindow()
        self.driver.wait(self.window.isActiveWindow)

    def shown(self, column):
        model = self.dialog.model
        return [model.index(row, column).data() for row in range(model.rowCount())]


@pytest.fixture
def importing(driver, tmp_path):
    return Importing(driver, tmp_path)


@pytest.fixture
def decimal_comma():
    before = QLocale()
    QLocale.setDefault(QLocale("fr_FR"))
    yield
    QLocale.setDefault(before)
