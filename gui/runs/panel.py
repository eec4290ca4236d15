"""The Runs page of a method's tab: keep a fit under a name, compare it, and go back to it."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QSplitter,
    QStackedWidget,
    QTextBrowser,
    QWidget,
)

from engine.analysis.overlay import overlay_charts
from engine.core.chart import Chart
from engine.core.method import Method
from engine.text.language import tr, translated
from engine.text.message import _
from gui.charts.card import ChartCard
from gui.document import Document
from gui.runs import edits
from gui.runs.details import details_html
from gui.runs.model import Row, RunsModel
from gui.runs.view import RunsView
from gui.widgets import STRETCH, button, column, holder, label, row

_NO_RUNS = _(
    "Fit the model, then keep the run here under a name. A kept run holds its data, settings and "
    "result, so you can compare it with later fits and go back to it."
)
_RESTORE_TIP = _(
    "Put back the selected run’s data, settings and result. Other methods that share its tables "
    "get them too. You can undo this."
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
        self.name_field = QLineEdit(maxLength=60)
        self.name_field.setAccessibleName(tr("Name for the run"))
        self.keep_button = button(
            _("Keep this run"),
            self._keep,
            tip=_("Keep the latest fit, with its data and settings."),
        )
        self.rename_button = button(
            _("Rename"), self._rename, tip=_("Rename the selected run (F2).")
        )
        self.restore_button = button(_("Restore"), self._restore, tip=_RESTORE_TIP)
        self.delete_button = button(
            _("Delete"), self._delete, tip=_("Delete the selected run. You can undo this.")
        )
        self.quantity = QComboBox()
        self.quantity.setAccessibleName(tr("Quantity to compare"))
        self.details = QTextBrowser()
        self.details.setAccessibleName(tr("Details of the selected run"))
        self.card = ChartCard()
        self._chart_page = _with_hint(self.card, _("Tick runs to draw them together."))
        self._pages = _with_hint(self._body(), _NO_RUNS)
        self.name_field.setMaximumWidth(220)
        actions = (self.rename_button, self.restore_button, self.delete_button)
        tools = row(self.name_field, self.keep_button, STRETCH, *actions)
        tools.setStretchFactor(self.name_field, 10)
        self.setLayout(column(tools, self._pages, margin=8))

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

    def _body(self) -> QWidget:
        chooser = row(label(_("Compare")), self.quantity)
        chooser.setStretch(1, 1)
        self.quantity.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        lower = QSplitter(childrenCollapsible=False, handleWidth=8)
        lower.addWidget(self._chart_page)
        lower.addWidget(holder(column(chooser, self.details)))
        lower.setSizes([600, 380])
        return holder(column(self.view, lower))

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
            translated(
                _("The latest fit is kept")
                if rows and not can_keep
                else _("Name, such as {suggestion}", suggestion=suggestion)
            )
        )
        self._pages.setCurrentIndex(bool(rows))
        self._show_selected()

    def _rows_changed(self) -> None:
        keys = [one.key for one in self.model.rows]
        place = keys.index(self._selected_key) if self._selected_key in keys else 0
        self.view.setCurrentIndex(self.model.index(place, 0))
        self._overlay()

    def _selected(self) -> Row | None:
        index = self.view.currentIndex()
        return self.model.rows[index.row()] if index.isValid() else None

    def _show_selected(self) -> None:
        chosen, project = self._selected(), self._document.project
        latest = project.latest.get(self._method.name)
        is_kept = chosen is not None and chosen.is_kept
        is_in_use = bool(chosen and chosen.is_current and latest and latest.id == chosen.run.id)
        self.rename_button.setEnabled(is_kept)
        self.delete_button.setEnabled(is_kept)
        self.restore_button.setEnabled(chosen is not None and not is_in_use)
        if chosen is not None:
            self._selected_key = chosen.key
            self.details.setHtml(details_html(project, self._method, chosen))

    def _overlay(self) -> None:
        shown = self.quantity.currentData()
        self._charts = {chart.name: chart for chart in overlay_charts(self.model.ticked())}
        self.quantity.clear()
        for chart in self._charts.values():
            self.quantity.addItem(translated(chart.title), chart.name)
        self.quantity.setCurrentIndex(max(self.quantity.findData(shown), 0))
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
        if chosen := self._selected():
            self.view.setFocus()
            edits.restore(self._document, self._method, chosen.run)

    def _delete(self) -> None:
        if chosen := self._selected():
            self.view.setFocus()
            edits.delete(self._document, chosen.run)


def _with_hint(widget: QWidget, hint: str) -> QStackedWidget:
    """Page 0 is the hint, and page 1 the widget."""
    words = label(hint, "muted", wrap=True)
    words.setAlignment(Qt.AlignmentFlag.AlignCenter)
    words.setMargin(40)
    pages = QStackedWidget()
    pages.addWidget(words)
    pages.addWidget(widget)
    return pages
