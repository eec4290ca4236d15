"""A whole result: headline, the most pressing note, and views of its plots, tables and notes."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, QTimer, Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from engine.analysis.grade import Grade
from engine.core.errors import Place
from engine.core.result import Note, Result
from engine.text.language import tr, translated
from engine.text.message import _, plural
from gui.charts.gallery import ChartGallery
from gui.results.grade import GradeView
from gui.results.headline import Headline
from gui.results.notes import NoteList, NoteRow
from gui.results.tables import TablesView
from gui.results.veil import Veil
from gui.widgets import button, column, holder, scrolling

# A refit that is over sooner than this does not fade the old result, which would only flicker.
_MILLISECONDS_BEFORE_FADING = 250
_LEAST_VIEW_WIDTH, _LEAST_VIEW_HEIGHT = 440, 330


class _Views(QTabWidget):
    """Asks only for the room that one plot needs, whatever its pages would like."""

    def hasHeightForWidth(self) -> bool:
        return False

    def sizeHint(self) -> QSize:
        return QSize(_LEAST_VIEW_WIDTH, _LEAST_VIEW_HEIGHT)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


class ResultPanel(QWidget):
    """Only the view in sight is filled. Places that are not its own charts are passed on."""

    place_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.result = Result("")
        self._notes: Sequence[Note] = ()
        self._filled: set[QWidget] = set()
        self.headline = Headline()
        self.lead_note = NoteRow()
        self.more_notes = button("", self._show_notes, "link")
        self.lead_note.links.addWidget(self.more_notes)
        self.gallery, self.estimates, self.tables = ChartGallery(), TablesView(), TablesView()
        self.note_list, self.grade = NoteList(), GradeView()
        self.views = _Views()
        self._pages: dict[QWidget, QWidget] = {}
        self._veils = [
            Veil(one, on_card=True) for one in (self.headline.summary, *self.headline.figures)
        ]
        self.add_view(self.gallery, _("Plots"))
        self.add_view(self.estimates, _("Estimates"))
        self.add_view(self.tables, _("Tables"))
        self.add_view(self.note_list, _("Notes"), veiled=False)
        self.add_view(self.grade, _("Grade"))
        self.hide_view(self.grade)
        self.headline.badge.clicked.connect(lambda: self.show_view(self.grade))
        self.views.currentChanged.connect(self._fill_view_in_sight)
        self.gallery.row_clicked.connect(
            lambda table, row: self.place_wanted.emit(Place(table, (row,)))
        )
        for source in (self.lead_note, self.note_list):
            source.place_wanted.connect(self._go_to)
        layout = column(self.headline, self.lead_note, self.views, spacing=6)
        layout.setStretchFactor(self.views, 1)
        layout.addStretch()
        self.setLayout(column(scrolling(holder(layout))))
        self.lead_note.hide()
        self._fade_timer = QTimer(self, singleShot=True, interval=_MILLISECONDS_BEFORE_FADING)
        self._fade_timer.timeout.connect(lambda: self._fade(True))

    def add_view(self, view: QWidget, title: str, veiled: bool = True, place: int = -1) -> None:
        self._pages[view] = page = holder(column(view))
        page.setContentsMargins(0, 6, 0, 0)
        self.views.insertTab(place, page, translated(title))
        if veiled:
            self._veils.append(Veil(page))

    def hide_view(self, view: QWidget) -> None:
        self.views.setTabVisible(self._index(view), False)

    def show_view(self, view: QWidget) -> None:
        self.views.setCurrentWidget(self._pages[view])

    def set_result(self, result: Result, notes: Sequence[Note]) -> None:
        """`notes` stand in for the result's own, the most pressing first."""
        if result is not self.result:
            self.result = result
            self._filled.clear()
            self.headline.set_result(result)
        self._notes = notes
        self._filled.discard(self.note_list)
        pressing = [note for note in notes if note.level in ("serious", "warning")]
        self.lead_note.setVisible(bool(pressing))
        if pressing:
            self.lead_note.set_note(pressing[0])
            self.more_notes.setText(
                translated(
                    plural("{count:,} more warning", "{count:,} more warnings", len(pressing) - 1)
                )
            )
            self.more_notes.setVisible(len(pressing) > 1)
        title = tr("Notes ({count})", count=len(notes)) if notes else tr("Notes")
        if title != self.views.tabText(self._index(self.note_list)):
            # Even with the same text, this would repaint every view.
            self.views.setTabText(self._index(self.note_list), title)
        self._fill_view_in_sight()

    def set_grade(self, grade: Grade | None, is_checking: bool = False) -> None:
        self.headline.badge.set_grade(grade, is_checking)
        if self.views.isTabVisible(self._index(self.grade)) != (grade is not None):
            self.views.setTabVisible(self._index(self.grade), grade is not None)
        if grade is not None:
            self.grade.set_grade(grade, is_checking)

    def set_status(self, text: str, is_stale: bool, is_working: bool) -> None:
        """A stale result fades; if its successor is on the way, only after a moment."""
        self.headline.set_status(
            text, "working" if is_working else "stale" if is_stale else "current"
        )
        if is_stale and is_working:
            if not self._fade_timer.isActive():
                self._fade_timer.start()
        else:
            self._fade_timer.stop()
            self._fade(is_stale)

    def _fade(self, veiled: bool) -> None:
        for veil in self._veils:
            veil.cover(veiled)

    def _index(self, view: QWidget) -> int:
        return self.views.indexOf(self._pages[view])

    def _show_notes(self) -> None:
        self.show_view(self.note_list)

    def _fill_view_in_sight(self) -> None:
        result = self.result
        fillers: dict[QWidget, Callable[[], None]] = {
            self.gallery: lambda: self.gallery.set_charts(result.charts),
            self.estimates: lambda: self.estimates.set_tables([result.estimates_table()]),
            self.tables: lambda: self.tables.set_tables(result.tables),
            self.note_list: lambda: self.note_list.set_notes(self._notes),
        }
        for view, fill in fillers.items():
            if self.views.currentWidget() is self._pages[view] and view not in self._filled:
                self._filled.add(view)
                fill()

    def _go_to(self, place: Place) -> None:
        if any(chart.name == place.chart for chart in self.result.charts):
            self.show_view(self.gallery)
            self.gallery.show_chart(place.chart)
        self.place_wanted.emit(place)
