"""A whole result: its headline, the most pressing note, and one list of its views."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, QTimer, Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from engine.analysis.grade import Grade
from engine.analysis.notes import digest, reason_seen, with_seen
from engine.core.chart_groups import group_title
from engine.core.errors import Place
from engine.core.result import Note, Result
from engine.text.language import translated
from engine.text.message import _, plural
from gui.charts.gallery import ChartGallery
from gui.document import Document
from gui.results.analysis_view import AnalysisView
from gui.results.grade import GradeView
from gui.results.headline import Headline
from gui.results.notes import NoteList, NoteRow, ask_why_seen
from gui.results.tables import TablesView
from gui.results.veil import Veil
from gui.results.view_list import Entry, ViewList
from gui.widgets import button, column, holder, row, scrolling

# A refit that is over sooner than this does not fade the old result, which would only flicker.
_MILLISECONDS_BEFORE_FADING = 250
_LEAST_VIEW_WIDTH, _LEAST_VIEW_HEIGHT = 290, 330


class _Pages(QStackedWidget):
    """Asks only for the room that one plot needs, whatever its pages would like."""

    def hasHeightForWidth(self) -> bool:
        return False

    def sizeHint(self) -> QSize:
        return QSize(_LEAST_VIEW_WIDTH, _LEAST_VIEW_HEIGHT)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


class ResultPanel(QWidget):
    """Only the view in sight is filled. Places that are not its own charts are passed on.

    Without a list of its own, its `entries` are for another list to show.
    """

    place_wanted = Signal(object)
    entries_changed = Signal()

    def __init__(self, document: Document, has_list: bool = True) -> None:
        super().__init__()
        self.result, self._document = Result(""), document
        self._notes: Sequence[Note] = ()
        self._filled: set[QWidget] = set()
        self._titles: dict[QWidget, str] = {}
        self._hidden: set[QWidget] = set()
        self.entries: list[Entry] = []
        self.current_key = ""
        self.headline, self.lead_note = Headline(), NoteRow()
        self.more_notes = button("", lambda: self.show_view(self.note_list), "link")
        self.lead_note.links.addWidget(self.more_notes)
        self.gallery, self.estimates, self.tables = ChartGallery(), TablesView(), TablesView()
        self.note_list, self.grade = NoteList(), GradeView()
        self.views, self.pages = ViewList(), _Pages()
        self._veils = [
            Veil(one, on_card=True) for one in (self.headline.summary, *self.headline.figures)
        ]
        self.add_view(self.gallery, "")
        self.add_view(self.estimates, _("Estimates"))
        self.add_view(self.tables, _("Tables"))
        self.add_view(self.note_list, _("Notes"), veiled=False)
        self.add_view(self.grade, _("Reasons for the grade"))
        self.hide_view(self.grade)
        self.side = column(self.views, spacing=6)
        self.body = holder(row(*([self.side] if has_list else []), self.pages))
        layout = column(self.headline, self.lead_note, self.body, spacing=6)
        # The space below takes the room only while the body is hidden.
        layout.setStretchFactor(self.body, 1000)
        layout.addStretch(1)
        self.setLayout(column(scrolling(holder(layout))))
        self.lead_note.hide()
        self._fade_timer = QTimer(self, singleShot=True, interval=_MILLISECONDS_BEFORE_FADING)
        self._fade_timer.timeout.connect(lambda: self._fade(True))
        self.views.chosen.connect(self.choose)
        self.headline.badge.clicked.connect(lambda: self.show_view(self.grade))
        self.gallery.group_changed.connect(self._list_views)
        self.gallery.row_clicked.connect(
            lambda table, row: self.place_wanted.emit(Place(table, (row,)))
        )
        for source in (self.lead_note, self.note_list):
            source.place_wanted.connect(self._go_to)
            source.seen_wanted.connect(self._mark_seen)

    @property
    def _in_sight(self) -> QWidget:
        return self.pages.currentWidget() or self.gallery

    def add_view(self, view: QWidget, title: str, veiled: bool = True, first: bool = False) -> None:
        self._titles = {view: title} | self._titles if first else self._titles | {view: title}
        self.pages.addWidget(view)
        if veiled:
            self._veils.append(Veil(view))
        if isinstance(view, AnalysisView):
            view.parts_changed.connect(self._list_views)
        self.show_view(view if first else self._in_sight)

    def hide_view(self, view: QWidget, hidden: bool = True) -> None:
        (self._hidden.add if hidden else self._hidden.discard)(view)
        if hidden and self._in_sight is view:
            self.pages.setCurrentWidget(next(iter(self._titles)))
        self._list_views()

    def show_view(self, view: QWidget) -> None:
        self.pages.setCurrentWidget(view)
        self._fill_view_in_sight()
        self._list_views()

    def show_first_view(self) -> None:
        self.gallery.show_group("")
        self.show_view(next(iter(self._titles)))

    def choose(self, key: str) -> None:
        place, __, part = key.partition("/")
        view = self.pages.widget(int(place))
        assert view is not None
        if view is self.gallery:
            self.gallery.show_group(part)
        elif isinstance(view, AnalysisView):
            view.show_part(part)
        self.show_view(view)

    def set_result(self, result: Result, notes: Sequence[Note]) -> None:
        """`notes` stand in for the result's own."""
        if result is not self.result:
            self.result = result
            self._filled.clear()
            self.headline.set_result(result)
            self.gallery.set_charts(result.charts)
        self._notes = notes
        self._filled.discard(self.note_list)
        pressing = digest(notes, self._document.project.seen).pressing
        self.lead_note.setVisible(bool(pressing))
        if pressing:
            self.lead_note.set_note(pressing[0], can_be_seen=True)
            self.more_notes.setText(
                translated(
                    plural("{count:,} more warning", "{count:,} more warnings", len(pressing) - 1)
                )
            )
            self.more_notes.setVisible(len(pressing) > 1)
        self._titles[self.note_list] = (
            _("Notes ({count})", count=len(notes)) if notes else _("Notes")
        )
        self.show_view(self._in_sight)

    def set_grade(self, grade: Grade | None, is_checking: bool = False) -> None:
        self.headline.badge.set_grade(grade, is_checking)
        self.hide_view(self.grade, grade is None)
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

    def _list_views(self) -> None:
        entries: list[Entry] = []
        in_sight, part = self._in_sight, ""
        for view, title in self._titles.items():
            key = f"{self.pages.indexOf(view)}/"
            if view is self.gallery:
                entries += [Entry(key + group, group_title(group)) for group in self.gallery.groups]
            elif view not in self._hidden:
                entries.append(Entry(key, title))
            if view is in_sight and isinstance(view, AnalysisView):
                entries += [Entry(key + name, words, True) for name, words in view.parts.items()]
                part = view.part
        part = self.gallery.group if in_sight is self.gallery else part
        current = f"{self.pages.currentIndex()}/{part}"
        if (entries, current) != (self.entries, self.current_key):
            self.entries, self.current_key = entries, current
            self.views.set_entries(entries, current)
            self.entries_changed.emit()

    def _fill_view_in_sight(self) -> None:
        result, view = self.result, self._in_sight
        fillers: dict[QWidget, Callable[[], None]] = {
            self.estimates: lambda: self.estimates.set_tables([result.estimates_table()]),
            self.tables: lambda: self.tables.set_tables(result.tables),
            self.note_list: lambda: self.note_list.set_digest(
                digest(self._notes, self._document.project.seen)
            ),
        }
        if view in fillers and view not in self._filled:
            self._filled.add(view)
            fillers[view]()

    def _go_to(self, place: Place) -> None:
        if any(chart.name == place.chart for chart in self.result.charts):
            self.gallery.show_chart(place.chart)
            self.show_view(self.gallery)
        self.place_wanted.emit(place)

    def _mark_seen(self, note: Note) -> None:
        def mark(reason: str) -> None:
            description = _("Mark a warning as seen") if reason else _("Bring a warning back")
            self._document.edit(
                description, seen=with_seen(self._document.project.seen, note, reason)
            )

        if reason_seen(note, self._document.project.seen):
            mark("")
        else:
            ask_why_seen(self, note, mark)
