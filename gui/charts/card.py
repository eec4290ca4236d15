"""A chart with its title, its caption and the buttons that copy and save it."""

from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QFileDialog,
    QFrame,
    QHBoxLayout,
    QMenu,
    QMessageBox,
    QSizePolicy,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from engine.core.chart import Chart
from engine.core.errors import InputError
from engine.files.names import file_stem
from engine.files.printable import printable, words_of
from engine.text.language import tr, translated
from engine.text.message import _
from gui.charts.export import chart_image, save_chart
from gui.charts.numbers import chart_numbers
from gui.charts.view import ChartView
from gui.clipboard import copy_columns
from gui.sign_button import SignButton
from gui.user_folder import preferences
from gui.widgets import label, plain_tip

_KINDS = {
    _("Picture (*.png)"): ".png",
    _("Drawing that scales (*.svg)"): ".svg",
    _("The numbers behind it (*.csv)"): ".csv",
}
# A card at least this tall shows its caption without being asked.
_ROOMY = 430
_HOW_TO = _("Point at a value to read it, or use the arrow keys. Drag a box to zoom in.")


class ChartCard(QFrame):
    row_clicked = Signal(str, int)
    enlarge_clicked = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setObjectName("card")
        self.view = ChartView(self)
        self.view.row_clicked.connect(self.row_clicked)
        self._caption_wanted: bool | None = None
        self._title, self.caption = label(role="heading", wrap=True), label(role="small", wrap=True)
        self._title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.caption.setContentsMargins(4, 2, 4, 2)
        self.caption.hide()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(7, 5, 7, 5)
        layout.setSpacing(0)
        layout.addLayout(self._header())
        layout.addWidget(self.view, 1)
        layout.addWidget(self.caption)

    def _header(self) -> QHBoxLayout:
        unzoom = SignButton("unzoom", _("Show the whole chart (Esc)"), self)
        unzoom.clicked.connect(self._unzoom)
        self.view.zoom_changed.connect(unzoom.setVisible)
        self._about = SignButton("about", _("How to read this chart"), self)
        self._about.clicked.connect(self._toggle_caption)
        self._copy = SignButton("copy", _("Copy as a picture (Ctrl+C)"), self)
        self._copy.clicked.connect(self.copy)
        save = SignButton("save", _("Save as PNG or SVG, or save the numbers…"), self)
        save.clicked.connect(self.save)
        self._enlarge = SignButton("enlarge", _("Enlarge"), self)
        self._enlarge.clicked.connect(self.enlarge_clicked)
        header = QHBoxLayout()
        header.setContentsMargins(4, 0, 0, 0)
        header.addWidget(self._title, 1)
        for button in (unzoom, self._about, self._copy, save, self._enlarge):
            header.addWidget(button)
        unzoom.hide()
        self._enlarge.hide()
        return header

    @property
    def chart(self) -> Chart | None:
        return self.view.chart

    def set_chart(self, chart: Chart) -> None:
        self.view.set_chart(chart)
        self.caption.setText(translated(chart.caption or _HOW_TO))
        self._title.setToolTip(plain_tip(chart.title))
        self._about.setToolTip(plain_tip(chart.caption) + plain_tip(_HOW_TO))
        self._fit_texts()

    def surround(self) -> int:
        """The height of all but the plot and the caption."""
        if layout := self.layout():
            layout.activate()
        frame = self.view.frame()
        caption = 0 if self.caption.isHidden() else self.caption.height()
        return 0 if frame.chart.is_square else round(self.height() - caption - frame.area.height())

    def set_enlarged(self, enlarged: bool) -> None:
        """Also shows the button for it, which a card outside a gallery does not have."""
        sign = (
            ("restore", _("Back to all the charts (Esc)"))
            if enlarged
            else ("enlarge", _("Enlarge"))
        )
        self._enlarge.set_sign(*sign)
        self._enlarge.show()

    def copy(self) -> None:
        if self.chart:
            QGuiApplication.clipboard().setImage(chart_image(self.chart))
            QToolTip.showText(self._copy.mapToGlobal(QPoint(0, 12)), tr("Copied"), self._copy)

    def copy_numbers(self) -> None:
        if self.chart:
            copy_columns(*chart_numbers(self.chart))

    def save(self) -> None:
        if not (chart := self.chart):
            return
        folder = Path(str(preferences().value("charts/folder", str(Path.home()))))
        suffixes = {translated(kind): suffix for kind, suffix in _KINDS.items()}
        dialog = QFileDialog(self, tr("Save the chart"), str(folder), ";;".join(suffixes))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("png")
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(suffixes[kind]))
        dialog.selectFile(file_stem(translated(chart.title)))
        if dialog.exec():
            self._save_to(chart, Path(dialog.selectedFiles()[0]))
        dialog.deleteLater()

    def _save_to(self, chart: Chart, path: Path) -> None:
        try:
            save_chart(chart, path)
            preferences().setValue("charts/folder", str(path.parent))
        except InputError as error:
            box = QMessageBox(
                QMessageBox.Icon.Warning, tr("Not saved"), translated(str(error)), parent=self
            )
            box.setTextFormat(Qt.TextFormat.PlainText)
            box.open()

    def _unzoom(self) -> None:
        self.view.set_zoom(None)

    def _toggle_caption(self) -> None:
        self._caption_wanted = self.caption.isHidden()
        self._fit_texts()

    def _fit_texts(self) -> None:
        if not self.chart:
            return
        metrics, room = self._title.fontMetrics(), self.width() - 22 - 4 * self._copy.width()
        # A title may take two lines, each of which loses a little where it breaks.
        title = " ".join(words_of(printable(translated(self.chart.title))))
        self._title.setText(metrics.elidedText(title, Qt.TextElideMode.ElideRight, int(1.6 * room)))
        by_itself = self.height() >= _ROOMY and bool(self.chart.caption)
        self.caption.setVisible(by_itself if self._caption_wanted is None else self._caption_wanted)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_texts()
        super().resizeEvent(event)

    def event(self, event: QEvent) -> bool:
        """Takes Ctrl+C from the window's Edit menu while the focus is in this card."""
        is_key = event.type() in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress)
        if is_key and isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy):
            if event.type() == QEvent.Type.KeyPress:
                self.copy()
            event.accept()
            return True
        return super().event(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(tr("&Copy as a picture"), self.copy)
        menu.addAction(tr("Copy the &numbers"), self.copy_numbers)
        menu.addAction(tr("&Save…"), self.save)
        menu.popup(event.globalPos())
