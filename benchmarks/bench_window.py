"""How quickly the window answers. These are wall times, so run them on an idle machine."""

import gc
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from benchmarks.harness import Measurement
from engine.core.roles import prepare_for_grid
from engine.project.examples import example_project
from engine.project.project import Project
from engine.tables.table import Table
from gui import app
from gui.advice_tab.tab import AdviceTab
from gui.main_window import MainWindow
from gui.method_tab.tab import MethodTab

_REPEATS, _FITS = 15, 3


def measure() -> Iterator[Measurement]:
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["LEADLINE_HOME"] = home
        yield from (_first_paint(home, code) for code in ("en", "es"))
        application = app.make_application()
        window = app.make_window()
        app.load_when_idle()
        _wait(lambda: gc.get_freeze_count() > 0)
        for name in ("two-step", "varying-capacity"):
            yield _edit_to_redraw(window, name)
        for name, method in window.methods.items():
            yield _longest_stall(window, name)
            if method.operate is not None:
                yield _rule_to_redraw(window, name)
                yield _slider(window, name)
                yield from _dragged_rule(window, name)
        yield _scrolling(window)
        yield from _cleaning(window)
        window.document.open(Project())
        window.hide()
        application.processEvents()


def _within(name: str, seconds: float, budget: int) -> Measurement:
    ours = 1000 * seconds
    return Measurement(name, ours, budget, "budget", "ms", "1 or less", ours <= budget)


def _wait(is_done: Callable[[], bool]) -> None:
    loop, timer = QEventLoop(), QTimer()
    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: loop.quit() if is_done() else None)
    timer.start(1)
    loop.exec()
    timer.stop()
    QApplication.processEvents()


def _median_seconds(act: Callable[[int], object], is_done: Callable[[], bool]) -> float:
    times = []
    for repeat in range(_REPEATS):
        started = time.perf_counter()
        act(repeat)
        _wait(is_done)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def _first_paint(scratch: str, code: str) -> Measurement:
    # An installed program has its modules compiled. The first round does that, for both alike.
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": scratch}
    # Qt takes the system's language from this, on Linux.
    environment["LANGUAGE"] = code
    times: dict[str, list[float]] = {"leadline": [], "empty": []}
    for _ in range(6):
        for kind, found in times.items():
            started = time.perf_counter()
            command = [sys.executable, "-m", "benchmarks.first_paint", kind]
            subprocess.run(command, env=environment, check=True)
            found.append(time.perf_counter() - started)
    ours, empty = (min(found) for found in times.values())
    baseline = "an empty PySide6 and pyqtgraph window"
    return Measurement(
        f"first paint, in {code}", ours, empty, baseline, "s", "1.5 or less", ours <= 1.5 * empty
    )


def _is_drawn(tab: MethodTab) -> bool:
    return not (tab.session.is_working or tab.results.gallery.is_drawing)


def _show(window: MainWindow, project: Project, name: str) -> MethodTab:
    window.document.open(project)
    window.show_tab(name)
    assert window.method_tab is not None
    return window.method_tab


def _fitted_example(window: MainWindow, name: str) -> MethodTab:
    method = window.methods[name]
    tab = _show(window, example_project(method, method.examples[-(name == "production")]), name)
    tab.fit()
    _wait(partial(_is_drawn, tab))
    return tab


def _edit_to_redraw(window: MainWindow, name: str) -> Measurement:
    tab = _fitted_example(window, name)
    grid = tab.data.grid.grid
    seconds = _median_seconds(
        lambda repeat: grid.setData(grid.index(5, 1), str(30_000 + 100 * repeat)),
        lambda: tab.session.is_current and _is_drawn(tab),
    )
    return _within(f"{name}, from an edit to the redrawn result", seconds, 100)


def _longest_stall(window: MainWindow, name: str) -> Measurement:
    tab = _fitted_example(window, name)
    stall = statistics.median(_longest_gap(tab) for _ in range(_FITS))
    return _within(f"{name}, longest stall during a fit", stall, 50)


def _longest_gap(tab: MethodTab) -> float:
    """Between the ticks of a fast timer, from pressing Fit until the result is drawn."""
    ticks = [time.perf_counter()]

    def tick() -> bool:
        ticks.append(time.perf_counter())
        return _is_drawn(tab)

    tab.fit()
    _wait(tick)
    return max(later - earlier for earlier, later in pairwise([*ticks, time.perf_counter()]))


def _rule_to_redraw(window: MainWindow, name: str) -> Measurement:
    _wait(lambda: "diagnostics" in window.document.project.latest[name].analyses)
    window.show_tab("advice")
    advice = window.current_page
    assert isinstance(advice, AdviceTab)
    advice.pages.show_page(advice.answer)
    editor = advice.rule_form.editors["risk" if name == "pelagic" else "f_target"]
    seconds = _median_seconds(
        lambda repeat: editor.entered.emit(str(0.1 + 0.01 * repeat)), lambda: not advice.is_working
    )
    return _within(f"{name}, from a change of the rule to the redrawn advice", seconds, 100)


def _slider(window: MainWindow, name: str) -> Measurement:
    window.show_tab("advice")
    advice = window.current_page
    assert isinstance(advice, AdviceTab)
    advice.pages.show_page(advice.options)
    advice.options.show_view(advice.slider)
    _wait(lambda: not advice.is_working)
    slider = advice.slider.slider
    slider.setSliderDown(True)
    seconds = _median_seconds(
        lambda repeat: slider.setValue(slider.maximum() * (repeat + 1) // _REPEATS), lambda: True
    )
    slider.setSliderDown(False)
    advice.commit()
    return _within(f"{name}, a move of the catch slider", seconds, 100)


def _dragged_rule(window: MainWindow, name: str) -> Iterator[Measurement]:
    advice = window.current_page
    assert isinstance(advice, AdviceTab)
    advice.pages.show_page(advice.testing.panel)
    _wait(lambda: not advice.is_working)
    if (drawing := advice.testing.test.drawing) is None:
        return
    grips, (grip, (x, y)) = advice.testing.workbench.grips, next(iter(drawing.grips.items()))
    seconds = _median_seconds(
        lambda repeat: grips.moved.emit(grip, x, y * (1 + (repeat + 1) / 50)), lambda: True
    )
    grips.let_go.emit()
    advice.pages.show_page(advice.answer)
    yield _within(f"{name}, a move of a dragged rule", seconds, 150)


def _scrolling(window: MainWindow) -> Measurement:
    random, rows = np.random.default_rng(1), 1_000_000
    columns = {
        name: random.integers(1, 2000, rows) for name in ("year", "vessel", "catch", "effort")
    }
    project = Project.holding(window.methods["standardize"], {"records": Table.of(columns)}, {}, "")
    bar = _show(window, project, "standardize").data.grid.verticalScrollBar()
    seconds = _median_seconds(lambda _: bar.setValue(int(random.integers(rows))), lambda: True)
    return _within("a jump in a grid of a million rows", seconds, 33)


def _stall(act: Callable[[], object], linger: float = 0.3) -> tuple[float, float]:
    """How long an act takes, and the longest gap between ticks during it and just after."""
    ticks, timer = [time.perf_counter()], QTimer()
    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start(1)
    act()
    ended = time.perf_counter()
    _wait(lambda: time.perf_counter() > ended + linger)
    timer.stop()
    return ended - ticks[0], max(later - earlier for earlier, later in pairwise(ticks))


def _logbook(rows: int) -> Table:
    random = np.random.default_rng(1)
    vessels = np.array([f"Vessel {number}" for number in range(300)], object)
    return Table.of(
        {
            "year": random.integers(1990, 2025, rows),
            "catch": random.lognormal(4, 1, rows).round(1),
            "effort": random.integers(1, 30, rows),
            "vessel": random.choice(vessels, rows),
            "port": random.choice(vessels[:8], rows),
        }
    )


def _cleaning(window: MainWindow) -> Iterator[Measurement]:
    tab, records = _show(window, Project(), "standardize"), _logbook(1_000_000)
    grid, method = tab.data.grid, window.methods["standardize"]
    # The import dialog does this in the background.
    prepare_for_grid(method, method.tables[0], records, {})

    def command(key: str, column: int) -> None:
        grid.go_to(grid.grid.index(5, column))
        next(one for one in grid.cleaner.actions if one.shortcut().toString() == key).trigger()

    stalls: dict[str, Callable[[], object]] = {
        "taking in a million records": lambda: window.document.set_table("", "records", records),
        "editing a cell of text": lambda: grid.grid.setData(grid.grid.index(5, 3), "Vessel X"),
        "editing a number": lambda: grid.grid.setData(grid.grid.index(5, 1), "7"),
    }
    for name, act in stalls.items():
        yield _within(f"longest stall, {name}", _stall(act)[1], 100)
    commands: dict[str, Callable[[], object]] = {
        "sorting a million rows by a text, with pandas to load": partial(
            command, "Ctrl+Shift+A", 3
        ),
        "sorting them by a number": partial(command, "Ctrl+Shift+D", 1),
        "filtering them": grid.cleaner.of_the_cell[1].trigger,
        "using only those rows": grid.cleaner.use_rows_shown,
    }
    for name, act in commands.items():
        seconds, stall = _stall(act)
        yield _within(name, seconds, 1000)
        yield _within("  its longest stall", stall, 100)
        grid.go_to(grid.grid.index(5, 4))
