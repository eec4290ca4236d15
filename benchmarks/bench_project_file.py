"""Saving and opening long tables and many runs, and how far an autosave holds up the window."""

import os
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement, cpu_seconds
from engine.methods import all_methods
from engine.project.examples import example_project
from engine.project.file import SUFFIX, open_project, save_project
from engine.project.project import Project
from engine.project.runs import make_run
from engine.tables.table import Table

_LONGEST_STALL = 0.05


def _records(rows: int) -> pd.DataFrame:
    random = np.random.default_rng(1)
    return pd.DataFrame(
        {
            "year": random.integers(1980, 2025, rows),
            "month": random.integers(1, 13, rows),
            "vessel": random.choice([f"Vessel {number}" for number in range(300)], rows),
            "area": random.choice(["North", "South", "East", "West"], rows),
            "catch": random.lognormal(4, 1, rows).round(2),
            "effort": random.lognormal(1, 0.5, rows).round(1),
        }
    )


def _project(frame: pd.DataFrame) -> Project:
    columns = {str(name): cells.to_numpy() for name, cells in frame.items()}
    return Project(tables={"records": Table.of(columns)})


def logbook_project(rows: int) -> Project:
    return _project(_records(rows))


def _seconds(folder: Path, rows: int) -> dict[str, tuple[float, float]]:
    """Ours, and that of pandas with a zipped CSV file, which keeps less."""
    frame = _records(rows)
    project, path, plain = _project(frame), folder / f"records{SUFFIX}", folder / "records.zip"
    zipped = {"method": "zip", "compresslevel": 1}
    return {
        "save": (
            cpu_seconds(lambda: save_project(project, path), 2),
            cpu_seconds(lambda: frame.to_csv(plain, index=False, compression=zipped), 2),
        ),
        "open": (
            cpu_seconds(lambda: open_project(path), 2),
            cpu_seconds(lambda: pd.read_csv(plain, float_precision="round_trip"), 2),
        ),
    }


def _saving_and_opening(folder: Path) -> Iterator[Measurement]:
    small, large = _seconds(folder, 100_000), _seconds(folder, 1_000_000)
    for action, (ours, theirs) in large.items():
        name, tenth = f"{action} 1,000,000 records", small[action][0]
        yield Measurement(name, ours, tenth, "100,000 records", "s", "≤ 13×", ours <= 13 * tenth)
        yield Measurement(name, ours, theirs, "pandas, zipped CSV", "s", "none", True)


def _every_method(folder: Path) -> Iterator[Measurement]:
    path, runs = folder / f"runs{SUFFIX}", []
    started = time.process_time()
    for method in all_methods():
        runs.append(make_run(method, example_project(method, method.examples[0]).snapshot(method)))
    fitting, project = time.process_time() - started, Project(runs=tuple(runs))
    for action, seconds in (
        ("save", cpu_seconds(lambda: save_project(project, path))),
        ("open", cpu_seconds(lambda: open_project(path))),
    ):
        name, met = f"{action} a run of every method", seconds <= 0.1 * fitting
        yield Measurement(name, seconds, fitting, "fitting them again", "s", "≤ 0.1×", met)


def _autosave_stall(folder: Path) -> Measurement:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ["LEADLINE_HOME"] = str(folder)
    from PySide6.QtCore import QEventLoop, QTimer
    from PySide6.QtWidgets import QApplication

    from gui.projects.autosave import Autosave
    from gui.projects.recovery import Origin
    from gui.tasks import stop_all_tasks

    application = QApplication.instance() or QApplication([])
    project = logbook_project(1_000_000)
    # The window has worked this out by the time that it autosaves.
    hash(project.tables["records"])
    autosave, loop, ticks = Autosave(application), QEventLoop(), []

    def tick() -> None:
        # The process's own time, so that other programs' turns do not count as a stall.
        ticks.append(time.process_time())
        if any(folder.glob(f"recovery/[!.]*{SUFFIX}")):
            loop.quit()

    timer = QTimer(interval=5)
    timer.timeout.connect(tick)
    timer.start()
    autosave.keep(project, Origin())
    loop.exec()
    timer.stop()
    autosave.discard()
    stop_all_tasks()
    stall = float(np.diff(ticks).max())
    name = "longest stall of the window while 1,000,000 records autosave"
    return Measurement(name, stall, _LONGEST_STALL, "budget", "s", "≤ 1×", stall <= _LONGEST_STALL)


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as name:
        yield from _saving_and_opening(Path(name))
        yield from _every_method(Path(name))
        yield _autosave_stall(Path(name))
