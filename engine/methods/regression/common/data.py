"""The table of catch and effort, and the regression's variables."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError
from engine.tables.checks import CheckedTable
from engine.tables.spec import MOST_CATCH_YEARS, POSITIVE, YEAR, ColumnSpec, TableSpec
from engine.text.message import _
from engine.text.wording import joined

FEWEST_INNER_YEARS = 5
_CONSTANT_WITHIN = 1e-6

SERIES = TableSpec(
    name="series",
    title=_("Catch and effort"),
    help=_(
        "Give one row for each year, with its catch and fishing effort, for at least seven years."
    ),
    columns=(
        YEAR,
        ColumnSpec("catch", _("The year's catch in weight."), POSITIVE),
        ColumnSpec("effort", _("The effort that took it, standardised if possible."), POSITIVE),
    ),
    years="unique",
    fewest_rows=FEWEST_INNER_YEARS + 2,
    roles=("part",),
    most_years=MOST_CATCH_YEARS,
)


@dataclass(frozen=True)
class Series:
    """The inner years, which have a neighbour on each side, and their variables.

    U = catch/effort, U′ₜ = (Uₜ₋₁ + Uₜ)/2 is `opening_rate`, and Lₜ = ln(U′ₜ/U′ₜ₊₁) is `decline`.
    """

    table: CheckedTable
    inner: Ints
    rate: Floats
    opening_rate: Floats
    decline: Floats
    effort: Floats

    @property
    def years(self) -> Ints:
        return self.table.years[self.inner]

    @property
    def rows(self) -> Ints:
        return self.table.rows[self.inner]

    @property
    def catch_unit(self) -> str:
        return self.table.unit("catch", _("catch units"))

    @property
    def effort_unit(self) -> str:
        return self.table.unit("effort", _("effort units"))

    @property
    def rate_unit(self) -> str:
        return joined("/", (self.catch_unit, self.effort_unit))


def catch_rates(table: CheckedTable) -> tuple[Floats, Floats]:
    """U and U′ in every year; U′ is NaN where the year before is absent."""
    rate = table["catch"] / table["effort"]
    opening = np.where(np.diff(table.years) == 1, (rate[:-1] + rate[1:]) / 2, np.nan)
    return rate, np.append(np.nan, opening)


def read_series(table: CheckedTable) -> Series:
    table.require_consecutive_years(left_out_counts=True)
    rate, opening = catch_rates(table)
    decline = np.log(opening / np.append(opening[1:], np.nan))
    inner = np.flatnonzero(np.isfinite(decline))
    if len(inner) < FEWEST_INNER_YEARS:
        cause = _(
            "too few years. Only {count} have both the year before and the year after in use, and "
            "this method needs {fewest_inner_years}",
            count=len(inner),
            fewest_inner_years=FEWEST_INNER_YEARS,
        )
        raise InputError(table.problem(cause))
    effort = table["effort"][inner]
    if np.ptp(effort) <= _CONSTANT_WITHIN * effort.max():
        cause = _(
            "the effort is constant. The method learns from how the catch rate responds to "
            "changes in effort, so it needs years of both high and low effort"
        )
        raise InputError(table.problem(cause, column="effort"))
    if np.ptp(decline[inner]) <= _CONSTANT_WITHIN:
        cause = _(
            "the catch rate (catch divided by effort) is constant, or changes by the same share "
            "every year, so it says nothing about how fast the stock grows"
        )
        raise InputError(table.problem(cause))
    return Series(table, inner, rate[inner], opening[inner], decline[inner], effort)
