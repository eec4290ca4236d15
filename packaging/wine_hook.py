"""Goes only into the build made under Wine, where Qt aborts if it asks for the desktop's theme."""

from PySide6.QtGui import QGuiApplication

QGuiApplication.setDesktopSettingsAware(False)
