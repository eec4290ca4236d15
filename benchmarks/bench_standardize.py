"""Catch-rate standardisation at logbook scale: 500 vessels, 30 years and 12 months."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm

from benchmarks.harness import Measurement, cpu_seconds, peak_memory
from benchmarks.simulators.logbook import simulate
from engine.core.result import Result
from engine.methods.catch_rates import METHOD
from engine.methods.catch_rates.data.columns import guess_factors, levels_of, offered_covariates
from engine.tables.table import Table

_ROOT = Path(__file__).parent.parent
_FACTORS = ("vessel", "month")


def measure() -> Iterator[Measurement]:
    yield _against_statsmodels()
    yield _form()
    if sys.platform != "win32":
        for model in ("lognormal", "gamma", "delta-lognormal"):
            yield _memory(model)


def _logbook(records: int, model: str = "lognormal") -> pd.DataFrame:
    frame = pd.DataFrame(simulate(records, 500, 30, model).columns)
    frame["vessel"] = "V" + frame["vessel"].astype(int).astype(str)
    return frame.astype({"year": int, "month": int})


def _table(frame: pd.DataFrame) -> Table:
    return Table.of({str(name): frame[name].to_numpy() for name in frame})


def _against_statsmodels() -> Measurement:
    """Ours is the whole result, charts and checks too. The baseline is handed its design built."""
    frame = _logbook(100_000)
    tables = [_table(frame) for _ in range(3)]
    results: list[Result] = []
    ours = cpu_seconds(
        lambda: results.append(METHOD.fit({"records": tables.pop()}, {"factors": _FACTORS}))
    )
    dummies = [
        pd.get_dummies(frame[name], drop_first=name != "year") for name in ("year", *_FACTORS)
    ]
    design, logs = np.hstack(dummies).astype(float), np.log(frame["catch"] / frame["effort"])
    years = []
    baseline = cpu_seconds(
        lambda: years.append(sm.OLS(logs.to_numpy(), design).fit().params[:30]), 1
    )
    np.testing.assert_allclose(
        results[0].table("years")["index"], np.exp(years[0] - years[0].mean()), rtol=1e-9
    )
    name = "100,000 records"
    return Measurement(
        name, ours, baseline, "statsmodels OLS", "s", "≤ 0.05", 20 * ours <= baseline
    )


def _form() -> Measurement:
    table = _table(_logbook(1_000_000))

    def ask() -> None:
        offered_covariates(table)
        for name in guess_factors(table, {}):
            levels_of(table, name)

    ours = 1000 * cpu_seconds(ask, 1)
    name = "First listing of columns and levels, 1,000,000 records"
    return Measurement(name, ours, 200, "budget", "ms", "≤ 1", ours <= 200)


def _memory(model: str) -> Measurement:
    """The whole command, from reading the file to printing the result."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "logbook.csv")
        _logbook(1_000_000, model).to_csv(path, index=False, float_format="%.5g")
        fit = [str(_ROOT / "main.py"), "fit", "standardize", str(path), "--set", f"model={model}"]
        peak, seconds = peak_memory(*fit)
    name = f"Peak memory, 1,000,000 records, {model} ({seconds:.1f} s)"
    return Measurement(name, peak, 1024, "budget", "MiB", "< 1", peak < 1024)
