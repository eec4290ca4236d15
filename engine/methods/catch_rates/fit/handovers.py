"""The yearly series that other methods can take."""

import numpy as np

from engine.core.result import Handover
from engine.methods.catch_rates.data.totals import by_year
from engine.methods.catch_rates.fit.findings import Findings
from engine.tables.table import Table
from engine.text.message import _
from engine.text.wording import in_full, spans

# A blank error would read as none, and give most weight to the years that deserve least.
_UNLINKED_ERROR = 1.0


def handovers(found: Findings) -> tuple[Handover, ...]:
    return (_index(found), _effort(found)) if found.has_effort else (_index(found),)


def _index(found: Findings) -> Handover:
    """With totals, it has all their years: a production model needs every year's catch."""
    totals = found.totals
    years = np.union1d(found.years, totals.years) if totals.is_given else found.years
    errors = np.nan_to_num(found.index.log_errors, nan=_UNLINKED_ERROR)
    columns = {
        "year": years,
        **({"catch": totals.at(years)} if totals.is_given else {}),
        "index": by_year(years, found.years, found.index.values),
        "se_index": by_year(years, found.years, errors),
    }
    label = (
        _("Index with its errors, and total catch")
        if totals.is_given
        else _("Index with its errors")
    )
    table = Table.of(columns, {"catch": totals.unit})
    caution = ""
    if (unknown := np.isnan(found.index.log_errors)).any():
        caution = _(
            "The index has no standard error in {years}. It was sent with a large one "
            "({unlinked_error} on the log scale), to give those years little weight.",
            years=spans(found.years[unknown]),
            unlinked_error=in_full(_UNLINKED_ERROR),
        )
    return Handover("index", label, "series", ("production", "state-space"), table, caution)


def _effort(found: Findings) -> Handover:
    totals = found.totals
    known = np.union1d(found.years, totals.years)
    years = known[(known >= found.years[0]) & (known <= found.years[-1])]
    columns = {
        "year": years,
        "catch": totals.at(years),
        "effort": by_year(years, found.years, found.effort),
    }
    label, caution = _("Total catch and standardised effort"), ""
    if not totals.is_given:
        label = _("Catch and standardised effort of the records alone")
        caution = _(
            "The catch and the effort are those of the records alone. If the fishery takes more, "
            "the stock's size and yield come out too small: fill in Total catches, and send again."
        )
    methods = ("two-step", "varying-capacity", "production", "state-space")
    table = Table.of(columns, {"catch": totals.unit, "effort": found.effort_unit})
    return Handover("effort", label, "series", methods, table, caution)
