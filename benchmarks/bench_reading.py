"""Importing a logbook of 100,000 and of 1,000,000 rows, against pandas.read_csv."""

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement, cpu_seconds, cpu_seconds_in_turn
from engine.core.errors import InputError
from engine.files.sources import read_for
from engine.files.tabular.limits import MOST_ROWS
from engine.methods import get_method

_SMALL, _LARGE = 100_000, 1_000_000


def logbook(rows: int) -> pd.DataFrame:
    random = np.random.default_rng(1)
    days = np.sort(random.integers(0, 20 * 365, rows)) + np.datetime64("2000-01-01")
    return pd.DataFrame(
        {
            "year": days.astype("datetime64[Y]").astype(int) + 1970,
            "date": days.astype(str),
            "vessel": random.choice([f"Vessel {number}" for number in range(400)], rows),
            "gear": random.choice(["trawl", "longline", "gillnet", "seine"], rows),
            "area": random.integers(1, 30, rows),
            "catch (t)": random.lognormal(4, 1.5, rows).round(2),
            "effort (h)": random.uniform(0.5, 200, rows).round(1),
        }
    )


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        path, figures = Path(folder) / "logbook.csv", []
        for rows in (_SMALL, _LARGE):
            records = logbook(rows)
            records.to_csv(path, index=False)
            yield (clean := _against_pandas(f"{rows:,} clean rows", path))
            figures.append((clean.ours, _peak_megabytes(partial(_import, path))))
        (small_time, small_memory), (large_time, large_memory) = figures
        smaller = f"{_SMALL:,} rows"
        yield _within(f"time for {_LARGE:,} rows", large_time, small_time, smaller, 12)
        yield _within(f"memory for {_LARGE:,} rows", large_memory, small_memory, smaller, 12, "MB")

        with path.open("w", encoding="cp1252", newline="") as file:
            file.write("Journal de pêche\r\n\r\n")
            records.to_csv(file, index=False, sep=";", decimal=",", lineterminator="\r\n")
            file.write("\r\nSource: Direction des pêches\r\n")
        name = f"{_LARGE:,} rows from French Excel, with a title and a footnote"
        form = {"sep": ";", "decimal": ",", "encoding": "cp1252", "skiprows": 2, "nrows": _LARGE}
        yield _against_pandas(name, path, **form)

        for kind, changed in _harder(records):
            changed.to_csv(path, index=False)
            yield _against_pandas(f"{_LARGE:,} rows {kind}", path)

        path.write_bytes(b"year,catch,effort\n" + b"2000,1,1\n" * MOST_ROWS)
        refusal = cpu_seconds(partial(_refuse, path))
        yield _within(f"refusing {MOST_ROWS + 1:,} rows", refusal, 1.0, "budget", 1)


def _against_pandas(name: str, path: Path, **form: Any) -> Measurement:
    ours, theirs = cpu_seconds_in_turn(partial(_import, path), partial(pd.read_csv, path, **form))
    return _within(name, ours, theirs, "pandas.read_csv", 2)


def _harder(records: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    yield "of numbers only", records.select_dtypes("number")
    yield (
        "with a text that is new in each row",
        records.assign(trip="T" + records.index.astype(str)),
    )
    is_blank = np.random.default_rng(2).random(len(records)) < 0.11
    yield "with 11% of the vessels blank", records.assign(vessel=records["vessel"].mask(is_blank))
    yield "with a column of 17-digit numbers", records.assign(depth=np.sqrt(records.index + 0.5))


def _import(path: Path) -> None:
    read_for(get_method("standardize"), [("records", path)])


def _refuse(path: Path) -> None:
    try:
        _import(path)
    except InputError:
        return
    raise AssertionError("The file was not refused.")


def _peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def _within(
    name: str, ours: float, baseline: float, baseline_name: str, times: int, unit: str = "s"
) -> Measurement:
    met = ours <= times * baseline
    return Measurement(name, ours, baseline, baseline_name, unit, f"at most {times}", met)
