"""How long a report takes, and how far its drawing holds up the window."""

import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement, cpu_seconds
from engine.core.progress import Progress
from engine.methods import get_method
from engine.project.examples import example_project
from engine.project.project import Project
from engine.project.runs import make_run
from engine.tables.table import Table
from gui.charts.fonts import print_family
from gui.reports.writer import PDF, WORD, ReportWriter, write_reports

_LONGEST_STALL = 50


def measure() -> list[Measurement]:
    # A process may make only one QApplication, and the window's benchmark makes its own.
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_measure).result()


def _measure() -> list[Measurement]:
    print_family()
    with tempfile.TemporaryDirectory() as folder:
        steps = [_longest_step(name, Path(folder)) for name in ("production", "pelagic")]
        return [_logbook(Path(folder)), *steps]


def _fitted(name: str, project: Project) -> Project:
    method = get_method(name)
    return replace(project, latest={name: make_run(method, project.snapshot(method))})


def _logbook(folder: Path, rows: int = 1_000_000) -> Measurement:
    random = np.random.default_rng(1)
    frame = pd.DataFrame(
        {
            "year": random.integers(1990, 2025, rows),
            "vessel": random.choice([f"V{number}" for number in range(300)], rows),
            "catch": random.lognormal(4, 1, rows).round(2),
            "effort": random.uniform(1, 10, rows).round(1),
        }
    )
    records = Table.of({str(name): cells.to_numpy() for name, cells in frame.items()})
    method = get_method("standardize")
    project = _fitted(method.name, Project.holding(method, {"records": records}, {}, "Logbook"))
    ours = cpu_seconds(lambda: write_reports(project, folder), repeats=2)
    theirs = cpu_seconds(lambda: frame.to_csv(folder / "records.csv"), repeats=2)
    name = "every report file for a million records"
    met = ours < 3 * theirs
    return Measurement(name, ours, theirs, "pandas writes them as CSV", "s", "under 3", met)


def _longest_step(name: str, folder: Path) -> Measurement:
    method = get_method(name)
    project = _fitted(name, example_project(method, method.examples[0]))
    places = {kind: folder / f"report{kind}" for kind in (PDF, WORD)}
    steps = ReportWriter(project, places, Progress()).draw(Progress())
    times = [time.thread_time(), *(time.thread_time() for _ in steps), time.thread_time()]
    longest = 1000 * max(after - before for before, after in pairwise(times))
    title = f"longest step on the window's thread, {name} report"
    met = longest < _LONGEST_STALL
    return Measurement(title, longest, _LONGEST_STALL, "budget", "ms", "under 1", met)
