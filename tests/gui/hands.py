"""Keyboards of other countries, and the ways in which a user reaches the grid's commands."""

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

Key, Modifier = Qt.Key, Qt.KeyboardModifier
LEFT_BUTTON = Qt.MouseButton.LeftButton
MENUS = ("menu bar", "button", "right click")
SILENT_KEYS = (
    Key.Key_Shift,
    Key.Key_Control,
    Key.Key_AltGr,
    Key.Key_CapsLock,
    Key.Key_NumLock,
    Key.Key_Dead_Circumflex,
    Key.Key_Multi_key,
)


def strike(key, held=Modifier.NoModifier, text=""):
    """One key as the system sends it. Nothing else gets a turn before the next."""
    for kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
        QApplication.sendEvent(QApplication.focusWidget(), QKeyEvent(kind, key, held, text))


def type_quickly(text, keyboard="english"):
    """A French keyboard needs Shift for each digit."""
    held = {"french": Modifier.ShiftModifier, "keypad": Modifier.KeypadModifier}.get(keyboard)
    for character in text:
        if character == "\t":
            strike(Key.Key_Tab, text="\t")
        elif character == "\n" and keyboard == "keypad":
            strike(Key.Key_Enter, held, "\r")
        elif character == "\n":
            strike(Key.Key_Return, text="\r")
        else:
            if keyboard == "french":
                strike(Key.Key_Shift, held)
            strike(ord(character.upper()), held or Modifier.NoModifier, character)


def choose_table(driver, position):
    chooser = driver.tab.data.chooser
    chooser.setFocus()
    chooser.showPopup()
    chooser.view().setCurrentIndex(chooser.model().index(position, 0))
    QTest.keyClick(chooser.view(), Key.Key_Return)
    QApplication.processEvents()


def open_menu(driver, way):
    if way == "menu bar":
        bar = driver.window.menuBar()
        QTest.mouseClick(bar, LEFT_BUTTON, pos=bar.actionGeometry(bar.actions()[1]).center())
    elif way == "button":
        # A click would not return until the menu had closed.
        button = driver.tab.data.edit_button
        button.setFocus()
        button.menu().popup(button.mapToGlobal(QPoint()))
    else:
        at = driver.grid.visualRect(driver.grid.currentIndex()).center()
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, driver.grid.mapToGlobal(at))
        QApplication.sendEvent(driver.grid.viewport(), event)
    menu = QApplication.activePopupWidget()
    assert isinstance(menu, QMenu)
    return menu


def pick(driver, way, words):
    """Clicks the command that begins with these words."""
    menu = open_menu(driver, way)
    wanted = next(one for one in menu.actions() if one.text().replace("&", "").startswith(words))
    QTest.mouseClick(menu, LEFT_BUTTON, pos=menu.actionGeometry(wanted).center())
    if not wanted.isEnabled():
        menu.close()
    QApplication.processEvents()
