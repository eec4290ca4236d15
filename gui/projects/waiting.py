"""Does work that the user must wait for, with a progress dialog if it is not over at once."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QLabel, QProgressDialog, QWidget

from engine.core.progress import Progress
from engine.text.language import tr, translated
from engine.text.message import verbatim

Outcome = TypeVar("Outcome")

_SECONDS_UNNOTICED, _SECONDS_BETWEEN_PAINTS = 0.25, 0.03
_STEPS = 1000


def wait_for(window: QWidget, label: str, work: Callable[[Progress], Outcome]) -> Outcome:
    """Gives what `work` gives, or raises what it raises.

    After Cancel it still waits for the work to stop, so the outcome is what truly happened.
    """
    fractions = [0.0]
    progress = Progress(lambda fraction, __: fractions.append(fraction))
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work, progress)
        end = time.monotonic() + _SECONDS_UNNOTICED
        while not wait([future], _SECONDS_BETWEEN_PAINTS).done and time.monotonic() < end:
            QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if not future.done():
            dialog = _dialog(window, label)
            timer = QTimer(dialog, interval=50)
            timer.timeout.connect(
                lambda: (
                    dialog.accept()
                    if future.done()
                    else dialog.setValue(int(fractions[-1] * _STEPS))
                )
            )
            timer.start()
            dialog.exec()
            timer.stop()
            dialog.deleteLater()
            progress.cancel()
        return future.result()


def _dialog(window: QWidget, text: str) -> QProgressDialog:
    dialog = QProgressDialog("", tr("Cancel"), 0, _STEPS, window)
    label = QLabel(translated(text))
    label.setTextFormat(Qt.TextFormat.PlainText)
    dialog.setLabel(label)
    dialog.setWindowTitle(verbatim("Leadline"))
    dialog.setMinimumWidth(360)
    dialog.setAutoReset(False)
    return dialog
