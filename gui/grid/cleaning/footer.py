"""Under the grid: which rows are shown and used, the selection in figures, and its column drawn."""

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.tables.cleaning.arranging import Arrangement
from engine.tables.cleaning.glance import Glance, glance, selection_words
from engine.text.language import tr, translated
from engine.text.message import _, plural
from engine.text.wording import joined
from gui.grid.cleaning.commands import Cleaner
from gui.grid.typing_view import TypingView
from gui.tasks import TaskRunner
from gui.theme import current_theme
from gui.widgets import STRETCH, button, column, holder, label, plain_tip, row

_MILLISECONDS_OF_QUIET = 60
_MARGIN = 5
# A short table is taken in at a look.
_FEWEST_ROWS_DRAWN = 15
_MOST_ROWS_AT_ONCE = 50_000


class ColumnPlot(QWidget):
    row_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.picture: Glance | None = None
        self._row = -1
        self.setFixedHeight(46)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(tr("Plot of the column"))
        self.setToolTip(
            plain_tip(
                _(
                    "This column, from its first row to its last. A red ring is far from the "
                    "others. Click a point to go to its row."
                )
            )
        )

    def show_picture(self, picture: Glance | None, row: int) -> None:
        self.picture, self._row = picture, row
        self.update()

    def place_of(self, across: float, up: float) -> QPointF:
        room = self._room()
        return QPointF(room.left() + across * room.width(), room.bottom() - up * room.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, picture = current_theme(), self.picture
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(theme.surface))
            if picture is None:
                painter.setPen(QColor(theme.muted))
                painter.drawText(
                    self.rect(),
                    Qt.AlignmentFlag.AlignCenter,
                    tr("Select a column of numbers to see it drawn."),
                )
                return
            points = (
                picture.across.tolist(),
                picture.up.tolist(),
                picture.rows.tolist(),
                picture.odd.tolist(),
            )
            for across, up, shown, is_odd in zip(*points, strict=True):
                is_here = shown == self._row
                painter.setPen(QPen(QColor(theme.bad), 1.6) if is_odd else QPen(Qt.PenStyle.NoPen))
                painter.setBrush(
                    QColor(theme.ink if is_here else theme.surface if is_odd else theme.series[0])
                )
                radius = 3.0 if is_odd or is_here else 1.5
                painter.drawEllipse(self.place_of(across, up), radius, radius)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        room, at = self._room(), event.position()
        if self.picture is not None:
            across, up = (
                (at.x() - room.left()) / room.width(),
                (room.bottom() - at.y()) / room.height(),
            )
            self.row_clicked.emit(self.picture.nearest(across, up, room.width() / room.height()))

    def _room(self) -> QRectF:
        return QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)


class GridFooter(QWidget):
    def __init__(self, view: TypingView, cleaner: Cleaner) -> None:
        super().__init__()
        self._view, self._grid = view, view.grid
        self._runner = TaskRunner(self)
        self._runner.succeeded.connect(self._show_selection)
        self.shown, self.used, self.figures = (
            label(wrap=True),
            label(role="small"),
            label(role="small"),
        )
        self.figures.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.use_button = button(
            _("Use only these rows"),
            cleaner.use_rows_shown,
            "link",
            _("Leave all other rows out of the fit (Ctrl+U)"),
        )
        self.all_button = button(_("Show all"), cleaner.show_all, "link")
        self.back_button = button(_("Put all back"), cleaner.put_all_back, "link")
        self._filtering = holder(
            column(self.shown, row(self.use_button, self.all_button, STRETCH), spacing=0, margin=4),
            "note",
        )
        self._leaving_out = holder(row(self.used, self.back_button, STRETCH))
        self.plot = ColumnPlot()
        self.setLayout(
            column(self._filtering, self.plot, self.figures, self._leaving_out, spacing=2)
        )
        self.plot.row_clicked.connect(self._go_to)
        self._quiet = QTimer(self, singleShot=True, interval=_MILLISECONDS_OF_QUIET)
        self._quiet.timeout.connect(self._describe_selection)
        view.selectionModel().selectionChanged.connect(lambda: self._quiet.start())
        self._grid.dataChanged.connect(self._describe_rows)
        self._describe_rows()

    def _go_to(self, row: int) -> None:
        self._view.go_to(self._grid.index(row, self._position()))
        self._view.setFocus()

    def _position(self) -> int:
        return min(max(self._view.currentIndex().column(), 0), self._grid.columnCount() - 1)

    def _describe_rows(self) -> None:
        table, arrangement = self._grid.table, self._grid.arrangement
        count = _("{shown:,} of {total:,} rows", shown=len(self._grid.order), total=len(table))
        self.shown.setText(
            translated(
                joined(". ", (count if arrangement.filters else "", arrangement.words(table)))
            )
        )
        self._filtering.setVisible(arrangement != Arrangement())
        self.use_button.setVisible(bool(arrangement.filters))
        self.used.setText(
            translated(
                plural(
                    "{count:,} row is left out of the fit.",
                    "{count:,} rows are left out of the fit.",
                    len(table.left_out),
                )
            )
        )
        self._leaving_out.setVisible(bool(table.left_out))
        self.plot.setVisible(len(table) >= _FEWEST_ROWS_DRAWN)
        self._quiet.start()

    def _describe_selection(self) -> None:
        table, order, blocks = self._grid.table, self._grid.order, self._view.blocks()
        positions = [at for at in self._view.selected_columns() if at < len(table.columns)]
        source = table.columns[self._position()]

        def describe(__: object) -> tuple[str, Glance | None]:
            selected = [
                (table.columns[at], order.present(rows for rows, across in blocks if at in across))
                for at in positions
            ]
            is_several = sum(len(rows) for __, rows in selected) > 1
            return selection_words(selected) if is_several else "", glance(source, order.shown)

        if len(table) > _MOST_ROWS_AT_ONCE:
            self._runner.start(describe)
        else:
            self._runner.cancel()
            self._show_selection(describe(None))

    def _show_selection(self, found: tuple[str, Glance | None]) -> None:
        self.figures.setText(translated(found[0]))
        self.plot.show_picture(found[1], self._view.currentIndex().row())
