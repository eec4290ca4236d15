"""The author, the institution and the logo. They are the user's, and serve every project."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon, QImage, QImageReader, QPixmap
from PySide6.QtWidgets import QFileDialog, QLineEdit, QWidget

from engine.core.errors import InputError
from engine.files.atomic import atomic_path
from engine.report.blocks import LOGO_HEIGHT, LOGO_WIDTH, Letterhead, Logo
from engine.text.language import tr
from engine.text.message import _, verbatim
from gui.charts.export import png_bytes
from gui.user_folder import preferences, user_folder
from gui.widgets import button, row

_AUTHOR, _INSTITUTION = "reports/author", "reports/institution"
# Sharp enough for print.
_PIXELS_PER_PIXEL = 4


def saved_letterhead() -> Letterhead:
    names = (str(preferences().value(key, "", str)) for key in (_AUTHOR, _INSTITUTION))
    author, institution = names
    image = QImage(str(_logo_path()))
    if image.isNull():
        return Letterhead(author, institution)
    size = image.size().scaled(LOGO_WIDTH, LOGO_HEIGHT, Qt.AspectRatioMode.KeepAspectRatio)
    return Letterhead(
        author, institution, Logo(png_bytes(image), max(size.width(), 1), max(size.height(), 1))
    )


def keep_logo(path: Path) -> None:
    """Keeps a copy, so that the user's file may move."""
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    reader.setDecideFormatFromContent(True)
    if (image := reader.read()).isNull():
        raise InputError(
            _("“{name}” cannot be read as a picture. Choose a PNG or JPEG file.", name=path.name)
        )
    room = QSize(LOGO_WIDTH, LOGO_HEIGHT) * _PIXELS_PER_PIXEL
    image = image.scaled(
        room, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
    )
    user_folder().mkdir(parents=True, exist_ok=True)
    with atomic_path(_logo_path()) as place:
        place.write_bytes(png_bytes(image))


def _logo_path() -> Path:
    return user_folder() / "logo.png"


class LetterheadFields(QWidget):
    """`refused` carries an InputError."""

    refused = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        saved = saved_letterhead()
        self.author = QLineEdit(saved.author, placeholderText=tr("Your name"))
        self.institution = QLineEdit(saved.institution, placeholderText=tr("Your institution"))
        for key, field in ((_AUTHOR, self.author), (_INSTITUTION, self.institution)):
            field.setAccessibleName(field.placeholderText())
            field.textChanged.connect(
                lambda text, key=key: preferences().setValue(key, text.strip())
            )
        self.logo_button = button(_("&Logo…"), self._choose_logo)
        self.remove_button = button(_("Remove the logo"), self._remove_logo, "link")
        self.setLayout(row(self.author, self.institution, self.logo_button, self.remove_button))
        self.setFocusProxy(self.author)
        self._show_logo()

    def _choose_logo(self) -> None:
        kinds = tr("Pictures ({patterns})", patterns=verbatim("*.png *.jpg *.jpeg *.svg *.bmp"))
        if chosen := QFileDialog.getOpenFileName(self, tr("Choose the logo"), "", kinds)[0]:
            try:
                keep_logo(Path(chosen))
            except InputError as error:
                self.refused.emit(error)
            self._show_logo()

    def _remove_logo(self) -> None:
        _logo_path().unlink(missing_ok=True)
        self._show_logo()

    def _show_logo(self) -> None:
        image = QImage(str(_logo_path()))
        self.logo_button.setIcon(QIcon(QPixmap.fromImage(image)))
        self.remove_button.setHidden(image.isNull())
