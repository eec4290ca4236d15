"""Several results behind one list. The one in sight has its views listed under it."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from gui.results.panel import ResultPanel
from gui.results.view_list import Entry, ViewList
from gui.widgets import row


class Pages(QWidget):
    turned = Signal()

    def __init__(self, titles: Mapping[ResultPanel, str]) -> None:
        super().__init__()
        self._titles, self._panels = dict(titles), list(titles)
        self.views, self._stack = ViewList(), QStackedWidget()
        for panel in titles:
            self._stack.addWidget(panel)
            panel.entries_changed.connect(self._list)
        self.setLayout(row(self.views, self._stack))
        self.views.chosen.connect(self._choose)
        self._list()

    @property
    def current(self) -> ResultPanel:
        return self._panels[self._stack.currentIndex()]

    def show_page(self, panel: ResultPanel) -> None:
        if panel is not self.current:
            self._stack.setCurrentWidget(panel)
            self._list()
            self.turned.emit()

    def set_title(self, panel: ResultPanel, title: str) -> None:
        self._titles[panel] = title
        self._list()

    def show_views(self, panel: ResultPanel, shown: bool) -> None:
        panel.body.setVisible(shown)
        self._list()

    def _list(self) -> None:
        """A page's own entry stands for its first view."""
        entries, current = [], ""
        for place, (panel, title) in enumerate(self._titles.items()):
            entries.append(Entry(f"{place}:", title))
            if panel is self.current:
                own = [] if panel.body.isHidden() else panel.entries[1:]
                entries += [Entry(f"{place}:{one.key}", one.title, True) for one in own]
                is_listed = any(one.key == panel.current_key for one in own)
                current = f"{place}:{panel.current_key * is_listed}"
        self.views.set_entries(entries, current)

    def _choose(self, key: str) -> None:
        place, __, view = key.partition(":")
        panel = self._panels[int(place)]
        if view:
            panel.choose(view)
        else:
            panel.show_first_view()
        self.show_page(panel)
