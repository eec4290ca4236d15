"""Dresses the application in the light or the dark theme."""

from dataclasses import asdict
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from engine.core.bundled import resource_path
from engine.text.message import _
from gui.theme import DARK, LIGHT, Theme
from gui.user_folder import preferences

APPEARANCES = {"system": _("Follow the &System"), "light": _("&Light"), "dark": _("&Dark")}


def appearance() -> str:
    chosen = str(preferences().value("appearance", "system"))
    return chosen if chosen in APPEARANCES else "system"


def choose_appearance(name: str) -> None:
    preferences().setValue("appearance", name)
    apply_style(name)


def apply_style(name: str = "") -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    themes = {"light": LIGHT, "dark": DARK, "system": DARK if system_is_dark else LIGHT}
    theme = themes[name or appearance()]
    sheet = Template(resource_path("style.qss").read_text(encoding="utf-8"))
    application.setPalette(_palette(theme))
    application.setStyleSheet(
        sheet.substitute(asdict(theme), icons=resource_path("icons").as_posix())
    )


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.raised), QColor(theme.window))
    colours = {
        theme.surface: (role.Base, role.ToolTipBase),
        theme.raised: (role.AlternateBase,),
        theme.ink: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        theme.muted: (role.PlaceholderText,),
        theme.accent: (role.Highlight, role.Link, role.LinkVisited, role.Accent),
        theme.on_accent: (role.HighlightedText,),
    }
    for colour, roles in colours.items():
        for one in roles:
            palette.setColor(one, QColor(colour))
    for one in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, one, QColor(theme.muted))
    return palette
