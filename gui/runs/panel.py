"""The Runs page of a method's tab: keep a fit under a name, compare it, and go back to it."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QSplitter,
    QStackedWidget,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from engine.advice.overlay import overlay_charts
from engine.chart import Chart
from engine.method import Method
from gui.charts.card import ChartCard
from gui.document import Document
from gui.runs import edits
from gui.runs.details import details_html
from gui.runs.model import Row, RunsModel
from gui.runs.view import RunsView

_NO_RUNS = (
    "Fit the model, then keep the run here under a name. A kept run holds its data, settings and "
    "result, so you can compare it with later fits and go back to it."
)


class RunsPanel(QWidget):
    def __init__(self, document: Document, method: Method, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._method = method
        self._charts: dict[str, Chart] = {}
        self._selected_key = ""
        self.model = RunsModel(document, method, self)
        self.view = RunsView(self.model)
        self.name_field = QLineEdit(maxLength=60, accessibleName="Name for the run")
        self.keep_button = _button(
            "Keep this run", "Keep the latest fit, with its data and settings.", self._keep
        )
        self.rename_button = _button("Rename", "Rename the selected run (F2).", self._rename)
        self.restore_button = _button(
            "Restore",
            "Put back the selected run’s data, settings and result. Other methods that share its "
            "tables get them too. You can undo this.",
            self._restore,
        )
        self.delete_button = _button(
            "Delete", "Delete the selected run. You can undo this.", self._delete
        )
        self.quantity = QComboBox(accessibleName="Quantity to compare")
        self.details = QTextBrowser(accessibleName="Details of the selected run")
        self.card = ChartCard()
        self._chart_page = _with_hint(self.card, "Tick runs to draw them together.")
        self._pages = _with_hint(self._body(), _NO_RUNS)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 8, 8, 8)
        layout.addLayout(self._tools())
        layout.addWidget(self._pages, 1)

        self.name_field.returnPressed.connect(self.keep_button.click)
        self.quantity.activated.connect(self._draw)
        self.view.delete_pressed.connect(self.delete_button.click)
        self.view.selectionModel().currentRowChanged.connect(self._show_selected)
        self.model.modelReset.connect(self._rows_changed)
        self.model.dataChanged.connect(self._overlay)
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def _tools(self) -> QHBoxLayout:
        tools = QHBoxLayout()
        self.name_field.setMaximumWidth(260)
        tools.addWidget(self.name_field, 2)
        tools.addWidget(self.keep_button)
        tools.addStretch(1)
        for button in (self.rename_button, self.restore_button, self.delete_button):
            tools.addWidget(button)
        return tools

    def _body(self) -> QWidget:
        side = QWidget()
        chooser = QHBoxLayout()
        chooser.addWidget(QLabel("Compare"))
        chooser.addWidget(self.quantity, 1)
        self.quantity.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(chooser)
        column.addWidget(self.details, 1)
        lower = QSplitter(childrenCollapsible=False)
        lower.addWidget(self._chart_page)
        lower.addWidget(side)
        lower.setSizes([600, 380])
        body = QWidget()
        rows = QVBoxLayout(body)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addWidget(self.view)
        rows.addWidget(lower, 1)
        return body

    def _refresh(self) -> None:
        # Every edit comes here, and mostly this page is hidden.
        if not self.isVisible():
            return
        self.model.refresh()
        rows = self.model.rows
        can_keep = bool(rows) and not rows[0].is_kept
        self.keep_button.setEnabled(can_keep)
        self.name_field.setEnabled(can_keep)
        suggestion = edits.free_name(self._document.project, self._method)
        self.name_field.setPlaceholderText(
            "The latest fit is kept" if rows and not can_keep else f"Name, such as {suggestion}"
        )
        self._pages.setCurrentIndex(bool(rows))
        self._show_selected()

    def _rows_changed(self) -> None:
        keys = [row.key for row in self.model.rows]
        place = keys.index(self._selected_key) if self._selected_key in keys else 0
        self.view.setCurrentIndex(self.model.index(place, 0))
        self._overlay()

    def _selected(self) -> Row | None:
        index = self.view.currentIndex()
        return self.model.rows[index.row()] if index.isValid() else None

    def _show_selected(self) -> None:
        row, project = self._selected(), self._document.project
        latest = project.latest.get(self._method.name)
        is_kept = row is not None and row.is_kept
        is_in_use = bool(row and row.is_current and latest and latest.id == row.run.id)
        self.rename_button.setEnabled(is_kept)
        self.delete_button.setEnabled(is_kept)
        self.restore_button.setEnabled(row is not None and not is_in_use)
        if row is not None:
            self._selected_key = row.key
            self.details.setHtml(details_html(project, self._method, row))

    def _overlay(self) -> None:
        chosen = self.quantity.currentData()
        self._charts = {chart.name: chart for chart in overlay_charts(self.model.ticked())}
        self.quantity.clear()
        for chart in self._charts.values():
            self.quantity.addItem(chart.title, chart.name)
        self.quantity.setCurrentIndex(max(self.quantity.findData(chosen), 0))
        self._draw()

    def _draw(self) -> None:
        self.quantity.setEnabled(bool(self._charts))
        self._chart_page.setCurrentIndex(bool(self._charts))
        if self._charts:
            self.card.set_chart(self._charts[self.quantity.currentData()])

    def _keep(self) -> None:
        run, name = self.model.rows[0].run, self.name_field.text()
        self._selected_key = run.id
        self.name_field.clear()
        self.view.setFocus()
        edits.keep(self._document, self._method, run, name)

    def _rename(self) -> None:
        self.view.edit(self.view.currentIndex().siblingAtColumn(0))

    def _restore(self) -> None:
        if row := self._selected():
            self.view.setFocus()
            edits.restore(self._document, self._method, row.run)

    def _delete(self) -> None:
        if row := self._selected():
            self.view.setFocus()
            edits.delete(self._document, row.run)


def _button(text: str, tip: str, action: Callable[[], None]) -> QPushButton:
    button = QPushButton(text)
    button.setToolTip(f"<qt>{tip}</qt>")
    button.clicked.connect(action)
    return button


def _with_hint(widget: QWidget, hint: str) -> QStackedWidget:
    """Page 0 is the hint, and page 1 the widget."""
    label = QLabel(hint, wordWrap=True, alignment=Qt.AlignmentFlag.AlignCenter, margin=40)
    pages = QStackedWidget()
    pages.addWidget(label)
    pages.addWidget(widget)
    return pages
