"""The part of a report that needs Qt's main thread, done in steps so that the window can live."""

from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import closing
from typing import TypeVar

from PySide6.QtCore import QSize

from engine.core.chart import Chart
from engine.core.progress import Progress
from engine.text.language import Language, speaking
from engine.text.message import _
from gui.charts.export import chart_image, png_bytes

Made = TypeVar("Made")
# Yields between short pieces of work, and returns what it has made.
Steps = Generator[None, None, Made]

# An image takes several megabytes until it is compressed.
_MOST_WAITING = 3
_ENDED = object()


def finished(steps: Steps[Made]) -> Made:
    """Takes all the steps at once."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def spoken(steps: Steps[None], language: Language) -> Steps[None]:
    """Takes each step in that language, and leaves the thread's own between them."""
    with closing(steps):
        while True:
            with speaking(language):
                if next(steps, _ENDED) is _ENDED:
                    return
            yield


def png_steps(
    charts: Sequence[tuple[Chart, QSize]], with_titles: bool, progress: Progress
) -> Steps[list[bytes]]:
    """Compressing an image takes several times as long as drawing it, so threads do that."""
    pngs: list[Future[bytes]] = []
    with ThreadPoolExecutor(2) as pool:
        for chart, size in charts:
            progress.report(len(pngs) / len(charts), _("Drawing the charts"))
            pngs.append(pool.submit(png_bytes, chart_image(chart, size, with_titles)))
            yield
            yield from _until_done(pngs[:-_MOST_WAITING])
        yield from _until_done(pngs)
    return [one.result() for one in pngs]


def _until_done(futures: list[Future[bytes]]) -> Steps[None]:
    while wait(futures, timeout=0.005).not_done:
        yield
