"""The catches, with no gap, and the priors that follow from them (Froese et al. 2017)."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import InputError
from engine.core.settings import AUTO, Numbers, Settings
from engine.methods.biomass.catch_only.settings import (
    CAPACITY,
    END,
    HIGH,
    LOW,
    MEDIUM,
    MIDDLE,
    MIDDLE_YEAR,
    RESILIENCE,
    START,
    UNKNOWN,
)
from engine.methods.biomass.common.data.spec import SERIES
from engine.tables.checks import CheckedTable
from engine.text.message import _

Ends = tuple[float, float]
FEWEST_YEARS = 10
CATCHES = replace(
    SERIES,
    title=_("Catches"),
    help=_("Give a row for each of ten or more years, with the stock's whole catch and no gaps."),
    fewest_rows=FEWEST_YEARS,
    starter_columns=(),
    roles=("part",),
)
_R = {HIGH: (0.6, 1.5), MEDIUM: (0.2, 0.8), LOW: (0.05, 0.5), "very-low": (0.015, 0.1)}
_STATES = {LOW: (0.01, 0.4), MEDIUM: (0.2, 0.6), HIGH: (0.5, 0.9)}
END_STATES = {**_STATES, HIGH: (0.4, 0.8)}
# Our choice.
_SOME_FALL = 0.15
_FIRST_YEAR_OF_HEAVY_FISHING, _YEARS_IGNORED = 1960, 3


@dataclass(frozen=True)
class Priors:
    """The states are B/K. `middle_at` counts years from the first."""

    r: Ends
    start: Ends
    middle: Ends
    middle_at: int
    end: Ends
    capacity: Ends


def read_catches(table: CheckedTable) -> CheckedTable:
    """From the first year with a catch to the last that is filled in."""
    catch = table["catch"]
    if not (catch > 0).any():
        raise InputError(table.problem(_("there is no catch above zero"), column="catch"))
    table = table.subset(np.arange((catch > 0).argmax(), np.flatnonzero(catch >= 0)[-1] + 1))
    table.require_consecutive_years()
    if (missing := np.isnan(table["catch"])).any():
        cause = _(
            "there is a gap in the catches. This method needs every year's catch. Enter your best "
            "estimate, or 0 if there was no fishing"
        )
        raise InputError(table.problem(cause, missing, "catch"))
    if len(table) < FEWEST_YEARS:
        cause = _(
            "too few years. It has {count} from the first catch to the last, and this method needs "
            "at least {fewest}",
            count=len(table),
            fewest=FEWEST_YEARS,
        )
        raise InputError(table.problem(cause, column="catch"))
    return table


def smoothed(catch: Floats) -> Floats:
    """The mean of each year and up to two before it."""
    return np.convolve(catch, np.ones(3))[: len(catch)] / np.minimum(np.arange(len(catch)) + 1, 3)


def shows_no_limit(catch: Floats) -> bool:
    """Whether the last five years' catches are about the highest of any five."""
    means = np.convolve(catch, np.ones(5), "valid")
    return bool(means[-1] >= (1 - _SOME_FALL) * means.max())


def priors_of(table: CheckedTable, settings: Settings) -> Priors:
    if settings[RESILIENCE.name] == UNKNOWN:
        raise RESILIENCE.refusal(
            _(
                "this must be answered first, since the catches cannot tell. FishBase gives it as "
                "“resilience”"
            )
        )
    years, catch = table.years, smoothed(table["catch"])
    usual = _STATES[HIGH if years[0] < _FIRST_YEAR_OF_HEAVY_FISHING else MEDIUM]
    r, start = _answer(RESILIENCE, settings, _R, usual), _answer(START, settings, _STATES, usual)
    middle, middle_at = _middle(catch, start)
    if (year := settings[MIDDLE_YEAR.name]) != AUTO:
        if not years[0] < year < years[-1]:
            raise MIDDLE_YEAR.refusal(
                _("it must lie between {first} and {last}", first=years[0], last=years[-1])
            )
        if settings[MIDDLE.name] == AUTO:
            raise MIDDLE.refusal(
                _("say how the stock was in {year}, or clear that year", year=year)
            )
        middle_at = int(year - years[0])
    end = _answer(END, settings, END_STATES, _end(catch, table["catch"][-1]))
    most = float(catch.max())
    capacity = (
        (2 * most / r[1], 12 * most / r[0]) if sum(end) > 1 else (most / r[1], 4 * most / r[0])
    )
    return Priors(
        r,
        start,
        _answer(MIDDLE, settings, _STATES, middle),
        middle_at,
        end,
        _answer(CAPACITY, settings, {}, capacity),
    )


def _answer(setting: Numbers, settings: Settings, named: dict[str, Ends], usual: Ends) -> Ends:
    if isinstance(given := settings[setting.name], str):
        return named.get(given, usual)
    return setting.rising(given)


def _middle(catch: Floats, start: Ends) -> tuple[Ends, int]:
    last = len(catch) - 1
    if catch.min() > 0.6 * catch.max():
        return start, last // 2
    inner = catch[_YEARS_IGNORED:-_YEARS_IGNORED]
    lowest, highest = (int(one) + _YEARS_IGNORED for one in (inner.argmin(), inner.argmax()))
    at, ratio = max(lowest, highest) - 1, inner.min() / inner.max()
    is_early = start[0] >= _STATES[HIGH][0] and at < last - at
    if lowest > highest:
        return _STATES[MEDIUM if is_early and ratio > 0.3 else LOW], at
    is_steep = (1 - ratio) / max(highest - lowest, 1) > 0.04
    return _STATES[HIGH if is_early or is_steep else MEDIUM], at


def _end(catch: Floats, last_catch: float) -> Ends:
    if catch[-1] > 0.8 * catch.max():
        return END_STATES[HIGH]
    if (share := last_catch / catch.max()) >= 0.5:
        return END_STATES[MEDIUM]
    return 0.01, (1 + int(np.searchsorted([0.05, 0.15, 0.35], share, "right"))) / 10
