"""ELEFAN, LBSPR and CMSY on the peers' data or, where those are absent, on simulated data."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import plain_data_limited as plain
from benchmarks.harness import Measurement, cpu_seconds
from benchmarks.simulators import biomass
from benchmarks.simulators.lengths import FAST, SLOW, monthly, yearly
from engine.core.method import Method
from engine.core.progress import Progress
from engine.files.sources import read_for
from engine.methods import get_method
from engine.methods.biomass.catch_only.data import priors_of, smoothed
from engine.methods.biomass.catch_only.model import PAIRS
from engine.methods.length.common.data.samples import Samples, read_samples
from engine.methods.length.growth.fit import growth
from engine.methods.length.growth.fit.search import THOROUGH
from engine.tables.table import Table

_PUBLIC = Path(__file__).parents[2] / "shared/data/public"
_GROWTH, _SPR, _CATCH_ONLY = map(get_method, ("length-growth", "length-spr", "catch-only"))
# The plain loops are timed on this many candidates, and scaled up.
_TIMED = 1000


def _table(method: Method, file: str, name: str, simulated: Table) -> tuple[str, Table]:
    if not (_PUBLIC / file).exists():
        return "simulated data", simulated
    return name, read_for(method, [("", _PUBLIC / file)]).tables[method.tables[0].name]


def _samples(table: Table) -> Samples:
    inputs, settings = _GROWTH.prepare({"lengths": table}, {})
    return read_samples(inputs["lengths"], settings, "auto", Progress())


def _within(name: str, ours: float, baseline: float, what: str, most: float) -> Measurement:
    return Measurement(name, ours, baseline, what, "s", f"{most} s", ours <= most)


def _elefan() -> Measurement:
    name, table = _table(_GROWTH, "lengths/abra-alba.csv", "the clam", monthly(FAST, 1))
    samples = _samples(table)
    width = float(samples.midpoints[1] - samples.midpoints[0])
    longest, edge = samples.midpoints[-1], float(samples.midpoints[0] - width / 2)
    values = [plain.restructured(one, 5) for one in samples.counts.tolist()]
    ends = ([0.85 * longest, np.log(0.1), 0, 0, 0], [1.35 * longest, np.log(3), 1, 1, 1])
    curves = np.random.default_rng(1).uniform(*ends, (_TIMED, 5))
    curves[:, 1] = np.exp(curves[:, 1])

    def ours() -> None:
        growth._remembered.clear()
        _GROWTH.fit({"lengths": table}, {"seasonal": True, "bootstrap": 0})

    loop = cpu_seconds(
        lambda: [
            plain.elefan_score(values, samples.times, edge, width, one) for one in curves.tolist()
        ]
    )
    loop *= (THOROUGH.starts + THOROUGH.rounds * THOROUGH.steps) / _TIMED
    label = f"The seasonal ELEFAN search on {name}, with the rest of the fit"
    return _within(label, cpu_seconds(ours, 5), loop, "as many curves, one at a time", 0.3)


def _lbspr() -> Measurement:
    name, table = _table(_SPR, "lengths/nephrops.csv", "Nephrops", yearly(SLOW, 1, 15))
    samples, settings = _samples(table), {"linf": 70, "m_over_k": 1.5, "maturity": "28,34"}
    width = samples.midpoints[1] - samples.midpoints[0]
    below = np.arange(samples.midpoints[0] - width, 0, -width)[::-1]
    midpoints = np.append(below, samples.midpoints)
    counts = np.pad(samples.counts, ((0, 0), (len(below), 0)))
    ours = cpu_seconds(lambda: _SPR.fit({"lengths": table}, settings), 5)
    loop = cpu_seconds(lambda: [plain.lbspr(midpoints, one, 70, 1.5) for one in counts], 1)
    label = f"Fifteen years of LBSPR on {name}, with the sensitivities"
    return _within(label, ours, loop, "a simplex for each year, with none", 0.25)


def _cmsy() -> Measurement:
    catch = biomass.simulate(biomass.rebuilt(), continuous=True).catch
    simulated = Table.of({"year": 1990 + np.arange(len(catch)), "catch": catch})
    name, table = _table(_CATCH_ONLY, "catches/biscay-sardine-catch.csv", "sardine", simulated)
    tables, entries = {"series": table}, {"resilience": "medium"}
    inputs, settings = _CATCH_ONLY.prepare(tables, entries)
    own, taken = priors_of(inputs["series"], settings), smoothed(inputs["series"]["catch"])
    ranges = (own.r, own.capacity, own.start, own.middle, own.end)
    ours = cpu_seconds(lambda: _CATCH_ONLY.fit(tables, entries))
    loop = cpu_seconds(lambda: plain.cmsy_pairs(taken.tolist(), ranges, own.middle_at, _TIMED), 1)
    label = f"CMSY on {name}, under each assumption"
    return _within(label, ours, loop * PAIRS / _TIMED, "one path at a time", 0.7)


def _binning() -> Measurement:
    random, fish = np.random.default_rng(1), 1_000_000
    lengths = random.normal(30, 5, fish).clip(5).round(1).tolist()
    days = np.datetime64("2020-01-01") + random.integers(0, 1500, fish)
    dates = days.astype(str).tolist()
    table = Table.of({"length": lengths, "date": dates}, {"length": "cm"})
    ours = cpu_seconds(lambda: _samples(table), 1)
    loop = cpu_seconds(
        lambda: Counter((day[:7], one // 2) for day, one in zip(dates, lengths, strict=True))
    )
    return _within("A million fish checked and binned", ours, loop, "a loop with no checks", 1)


def measure() -> Iterator[Measurement]:
    with np.errstate(all="ignore"):
        for one in (_elefan, _lbspr, _cmsy, _binning):
            yield one()
