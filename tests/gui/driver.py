"""Works the real window with the mouse and the keyboard."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.main_window import START

PATIENCE = 120_000


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window

    @property
    def tab(self):
        return self.window.method_tab

    @property
    def grid(self):
        return self.tab.data.grid

    @property
    def table(self):
        return self.grid.grid.table

    @property
    def status(self):
        return self.tab.results.headline.status.text()

    def click(self, widget):
        assert widget.isVisible()
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton)

    def wait(self, condition):
        self.qtbot.waitUntil(condition, timeout=PATIENCE)

    def settle(self):
        self.wait(lambda: not self.tab.session.is_working)

    def open_example(self, method, number=0):
        self.window.show_tab(START)
        self.click(self.window.start_page.example_buttons[method, number])
        self.settle()

    def click_cell(self, row, column, modifier=Qt.KeyboardModifier.NoModifier):
        index = self.grid.model().index(row, column)
        self.grid.scrollTo(index)
        self.grid.setFocus()
        at = self.grid.visualRect(index).center()
        QTest.mouseClick(self.grid.viewport(), Qt.MouseButton.LeftButton, modifier, at)

    def select(self, top, left, bottom, right):
        self.click_cell(top, left)
        self.click_cell(bottom, right, Qt.KeyboardModifier.ShiftModifier)

    def type(self, text):
        """Each key goes to whatever has the focus by then."""
        special = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}
        for character in text:
            QTest.keyClick(QApplication.focusWidget(), special.get(character, character))
            QApplication.processEvents()

    def press(self, keys):
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))
        QApplication.processEvents()

    def enter(self, row, column, text):
        self.click_cell(row, column)
        self.type(f"{text}\n")

    def paste(self, text):
        QGuiApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def enter_setting(self, form, name, text):
        form.point_to(name)
        form.editors[name].field.selectAll()
        self.type(f"{text}\n")
