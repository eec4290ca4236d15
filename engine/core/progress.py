"""How long work reports on itself and learns that it should stop."""

from __future__ import annotations

import copy
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np

from engine.core.errors import Cancelled, InputError, NoSolution
from engine.core.result import Result

_SECONDS_BETWEEN_REPORTS = 0.05
_SECONDS_BETWEEN_PARTIALS = 0.4
Item = TypeVar("Item")
Fitted = TypeVar("Fitted")


class Progress:
    """With no listeners it is silent, and only serves to cancel."""

    def __init__(
        self,
        on_report: Callable[[float, str], None] | None = None,
        on_partial: Callable[[Result], None] | None = None,
    ) -> None:
        self._on_report = on_report
        self._on_partial = on_partial
        self._stop = threading.Event()
        self._due = {"report": 0.0, "partial": 0.0}
        self._start, self._length = 0.0, 1.0

    def cancel(self) -> None:
        """May be called from any thread."""
        self._stop.set()

    def check(self) -> None:
        if self._stop.is_set():
            raise Cancelled

    def report(self, fraction: float, text: str) -> None:
        """Cheap enough for an inner loop. Raises Cancelled if the user has asked to stop."""
        self.check()
        if self._on_report and time.monotonic() >= self._due["report"]:
            self._due["report"] = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            self._on_report(self._start + self._length * min(max(fraction, 0.0), 1.0), text)

    @property
    def is_watched(self) -> bool:
        return self._on_partial is not None

    def show(self, build: Callable[[], Result], at_once: bool = False) -> None:
        """Offers a partial result. It is built only if somebody watches and is ready for one."""
        self.check()
        started = time.monotonic()
        if self._on_partial and (at_once or started >= self._due["partial"]):
            self._on_partial(build())
            now = time.monotonic()
            # Costly partial results come less often, so that they take a fifth of the time at most.
            self._due["partial"] = now + max(_SECONDS_BETWEEN_PARTIALS, 4 * (now - started))

    def part(self, start: float, end: float, partials: bool = True) -> Progress:
        """For a step whose 0 to 1 is this one's `start` to `end`."""
        part = copy.copy(self)
        part._start = self._start + self._length * start
        part._length = self._length * (end - start)
        part._on_partial = self._on_partial if partials else None
        return part

    def shared_by(
        self, items: Sequence[Item], partials: bool = True
    ) -> Iterator[tuple[Item, Progress]]:
        """Each item, with an equal part of this progress."""
        for number, item in enumerate(items):
            yield item, self.part(number / len(items), (number + 1) / len(items), partials)

    def attempts(
        self,
        items: Sequence[Item],
        words: Callable[[Item], str],
        fit: Callable[[Item, Progress], Fitted],
    ) -> Iterator[Fitted | str]:
        """Fits each in turn. One that raises InputError or NoSolution gives its reason instead."""
        for item, part in self.shared_by(items, partials=False):
            part.report(0, words(item))
            try:
                with np.errstate(all="ignore"):
                    fitted: Fitted | str = fit(item, part)
            except (InputError, NoSolution) as error:
                fitted = str(error)
            yield fitted
