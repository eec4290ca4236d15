"""The Fit button, the progress of a fit, and Cancel."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from engine.text.language import translated
from engine.text.message import _
from gui.method_tab.fit_session import FitSession
from gui.widgets import button, column, label, row

# A fit that is over sooner than this shows no progress, which would only flicker.
_MILLISECONDS_UNSEEN = 200


class FitBar(QWidget):
    def __init__(self, session: FitSession, fit: Callable[[], None]) -> None:
        super().__init__()
        self._session = session
        self.fit_button = button(_("Fit"), fit, "primary", _("Fit the method to the data (F5)"))
        self.fit_button.setMinimumWidth(84)
        self.cancel_button = button(_("Cancel"), session.cancel, tip=_("Stop the fit (Shift+F5)"))
        self.message = label(role="small")
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar = QProgressBar(maximum=100)
        progress = column(self.message, self.bar, spacing=2)
        layout = row(self.fit_button, progress, self.cancel_button, spacing=10)
        layout.setStretchFactor(progress, 1)
        self.setLayout(layout)
        self._delay = QTimer(self, singleShot=True, interval=_MILLISECONDS_UNSEEN)
        self._delay.timeout.connect(self._show_state)
        session.runner.busy_changed.connect(self._follow_runner)
        session.runner.progressed.connect(self._show_progress)
        session.changed.connect(self._show_state)
        self._show_state()

    def _follow_runner(self, busy: bool) -> None:
        self.bar.setValue(0)
        if busy:
            self._delay.start()
        self._show_state()

    def _show_progress(self, fraction: float, text: str) -> None:
        self.bar.setValue(round(100 * fraction))
        if not self._delay.isActive():
            self.message.setText(translated(text))

    def _show_state(self) -> None:
        busy = self._session.runner.is_busy
        self.cancel_button.setEnabled(busy)
        self.bar.setVisible(busy and not self._delay.isActive())
        if not busy or self._delay.isActive():
            self.message.setText(
                translated(_("The fit was cancelled.") if self._session.was_cancelled else "")
            )
