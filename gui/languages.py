"""The language of the window, and that of reports. Both are the user's, and serve every project."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QComboBox, QSizePolicy

from engine.text.catalogues import catalogue_path, first_known, language, language_codes, own_name
from engine.text.language import Language, current_language, set_language, tr
from gui.user_folder import preferences
from gui.widgets import fill_box

SYSTEM = "system"
_WINDOW_KEY, _REPORT_KEY = "language", "reports/language"


def window_choice() -> str:
    """A language's code, or SYSTEM."""
    return _saved(_WINDOW_KEY, SYSTEM)


def choose_for_window(choice: str) -> None:
    preferences().setValue(_WINDOW_KEY, choice)


def code_of(choice: str) -> str:
    return first_known(QLocale.system().uiLanguages()) if choice == SYSTEM else choice


def speak(code: str) -> None:
    """Sets the language of the windows that are built from now on, and of Qt's own dialogs."""
    set_language(language(code))
    application = QCoreApplication.instance()
    assert application is not None
    for earlier in application.findChildren(QTranslator):
        application.removeTranslator(earlier)
        earlier.setParent(None)
    of_qt = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    for name, folder in (("qt_gaps", catalogue_path(code).parent), (f"qtbase_{code}", of_qt)):
        translator = QTranslator(application)
        if translator.load(name, str(folder)):
            application.installTranslator(translator)


def report_language() -> Language:
    return language(_saved(_REPORT_KEY, current_language().code))


def report_language_box() -> QComboBox:
    """Chooses what `report_language` gives."""
    box = QComboBox()
    box.setAccessibleName(tr("Language of the report"))
    box.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
    box.setToolTip(box.accessibleName())
    names = ((code, own_name(code)) for code in language_codes())
    fill_box(box, names, _saved(_REPORT_KEY, current_language().code))
    box.currentIndexChanged.connect(lambda: preferences().setValue(_REPORT_KEY, box.currentData()))
    return box


def _saved(key: str, default: str) -> str:
    saved = str(preferences().value(key, default))
    return saved if saved in language_codes() else default
