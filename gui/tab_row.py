"""The window's one row of tabs. Only the chosen group's methods are spread out."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from engine.text.wording import labelled, listed
from gui.widgets import STRETCH, column, holder, no_mnemonic, plain_tip, row


@dataclass(frozen=True)
class Tab:
    name: str
    title: str
    group: str = ""
    tip: str = ""


class TabRow(QWidget):
    """A closed group's tab leads to the method that was last used in it."""

    changed = Signal()

    def __init__(self, tabs: Sequence[Tab]) -> None:
        super().__init__()
        self.names = [one.name for one in tabs]
        self.current = self.names[0]
        self._groups = {one.name: one.group for one in tabs}
        self._last_used = {one.group: one.name for one in reversed(tabs)}
        # By place in the bar: a tab's name, or for a group's own tab, the group.
        self._places: list[tuple[str, str]] = []
        self.bar, self._stack = QTabBar(), QStackedWidget()
        self.bar.setObjectName("methods")
        self.bar.setExpanding(False)
        self.pages = {name: holder(column()) for name in self.names}
        for tab in tabs:
            if tab.group and ("", tab.group) not in self._places:
                self._add(
                    "",
                    tab.group,
                    tab.group,
                    listed(one.title for one in tabs if one.group == tab.group),
                )
            self._add(tab.name, tab.group, tab.title, tab.tip)
            self._stack.addWidget(self.pages[tab.name])
        self.setLayout(column(holder(row(self.bar, STRETCH), "tabs"), self._stack, spacing=0))
        self._spread()
        self.bar.currentChanged.connect(self._follow_bar)

    def show_tab(self, name: str) -> None:
        is_new, self.current = name != self.current, name
        self._last_used[self._groups[name]] = name
        self._spread()
        if is_new:
            self._stack.setCurrentWidget(self.pages[name])
            self.changed.emit()

    def step(self, by: int) -> None:
        self.show_tab(self.names[(self.names.index(self.current) + by) % len(self.names)])

    def _add(self, name: str, group: str, title: str, tip: str) -> None:
        self._places.append((name, group))
        self.bar.setTabToolTip(self.bar.addTab(no_mnemonic(title)), plain_tip(tip))

    def _follow_bar(self, place: int) -> None:
        name, group = self._places[place]
        self.show_tab(name or self._last_used[group])

    def _spread(self) -> None:
        opened = self._groups[self.current]
        with QSignalBlocker(self.bar):
            for place, (name, group) in enumerate(self._places):
                if name:
                    self.bar.setTabVisible(place, group in ("", opened))
                else:
                    self.bar.setTabText(
                        place,
                        no_mnemonic(labelled(group, "")).strip()
                        if group == opened
                        else no_mnemonic(group) + " ▸",
                    )
                    self.bar.setTabEnabled(place, group != opened)
            self.bar.setCurrentIndex(self._places.index((self.current, opened)))
