"""How wrong the imitated assessment and index are, from what the run shows of itself."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from engine.analysis import diagnostics
from engine.analysis.candidates import Candidate
from engine.analysis.diagnostics.findings import judged_name
from engine.analysis.diagnostics.retrospective import FEWEST_PEELS
from engine.core.arrays import Floats
from engine.core.stock import Stock
from engine.methods.biomass.index_rule.data import Record
from engine.methods.biomass.index_rule.model import EARLIER_YEARS, LATEST_YEARS
from engine.numerics.draws import serial_correlation

# Our choice. Each year's fit has nearly the same data as the last, and so repeats its error.
ASSESSMENT_CORRELATION = 0.7
# Our choice: no assessment and no index is surer than this, whatever its own figures say.
LEAST_ERROR = 0.1
_MOST_CORRELATION = 0.9
INDEX_YEARS = LATEST_YEARS + EARLIER_YEARS


@dataclass(frozen=True)
class Retrospective:
    """`bias` is Mohn's rho, and `spread` the peels' deviation about it, in logs."""

    bias: float = 0.0
    spread: float = 0.0
    is_known: bool = False


def retrospective_of(basis: Candidate, stock: Stock) -> Retrospective:
    errors = np.zeros(0)
    if checks := basis.run.analyses.get(diagnostics.NAME):
        with suppress(KeyError):
            errors = checks.table("peels")[judged_name(stock)] / 100
    errors = errors[np.isfinite(errors) & (errors > -1)]
    if len(errors) < FEWEST_PEELS:
        return Retrospective()
    return Retrospective(float(errors.mean()), float(np.log1p(errors).std(ddof=1)), True)


@dataclass(frozen=True)
class ImitatedIndex:
    """The index beside the fitted stock. `recent` has its last years, and NaN in their gaps."""

    recent: Floats
    catchability: float
    spread: float = LEAST_ERROR
    correlation: float = 0.0
    leads: bool = False


NO_INDEX = ImitatedIndex(np.ones(INDEX_YEARS), 1.0)


def index_fit(record: Record, stock: Stock, biomass_lag: int) -> ImitatedIndex:
    fitted = np.array([stock.biomass.at(year) for year in record.years])
    known = (record.index > 0) & (fitted > 0)
    if known.sum() < INDEX_YEARS:
        return NO_INDEX
    logs = np.log(record.index[known] / fitted[known])
    residuals, last = logs - logs.mean(), record.last_index_year
    by_year = dict(zip(record.years.tolist(), record.index.tolist(), strict=True))
    return ImitatedIndex(
        recent=np.array([by_year.get(last + back, math.nan) for back in range(1 - INDEX_YEARS, 1)]),
        catchability=float(np.exp(logs[-INDEX_YEARS:].mean())),
        spread=max(float(residuals.std(ddof=1)), LEAST_ERROR),
        correlation=float(np.clip(serial_correlation(residuals), 0, _MOST_CORRELATION)),
        leads=last > stock.last_year or not biomass_lag,
    )
