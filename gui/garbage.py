"""Keeps Python's cycle collector on the window's thread.

Left to itself it runs in whichever thread allocates, and a widget destroyed from a fitting thread
crashes Qt.
"""

import gc

from PySide6.QtCore import QCoreApplication, QTimer

_MILLISECONDS_BETWEEN = 500


def collect_on_this_thread() -> None:
    if gc.isenabled():
        gc.disable()
        timer = QTimer(QCoreApplication.instance())
        timer.timeout.connect(_collect_what_is_due)
        timer.start(_MILLISECONDS_BETWEEN)


def _collect_what_is_due() -> None:
    counts, thresholds = gc.get_count(), gc.get_threshold()
    due = [age for age in range(3) if counts[age] > thresholds[age]]
    if due:
        gc.collect(due[-1])
