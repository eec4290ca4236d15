"""Applies an index rule, and puts the result together."""

from collections.abc import Mapping

from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import Settings
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.index_rule.charts import charts_of
from engine.methods.biomass.index_rule.data import read_record
from engine.methods.biomass.index_rule.model import terms_of
from engine.methods.biomass.index_rule.notes import notes_of
from engine.methods.biomass.index_rule.settings import TRIGGER_UNTIL
from engine.methods.biomass.index_rule.tables import estimates_of, summary, years_table
from engine.numerics.rounding import rounded_down
from engine.tables.table import Table
from engine.text.message import _


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    progress.report(0, _("Applying the rule"))
    record = read_record(inputs[SERIES.name], settings["indices"])
    terms = terms_of(record, settings)
    advised = rounded_down(terms.advice)
    return Result(
        summary=summary(record, terms, advised),
        estimates=estimates_of(record, terms, advised),
        tables=(years_table(record),),
        notes=tuple(notes_of(record, terms, settings)),
        charts=charts_of(record, terms, advised),
        automatic={"rule": terms.rule},
    )


def remembered(earlier: Result, tables: Mapping[str, Table]) -> Settings:
    """Once the earlier table has gained a year, the trigger stays as it was.

    The year is kept and not the value, since a standardised index is on a new scale each year.
    """
    before, table = earlier.table("years"), tables.get(SERIES.name, Table())
    if "year" not in table or "catch" not in table:
        return {}
    years, last = table["year"].numbers, earlier.estimate("last_index_year").value
    catches = dict(zip(years.tolist(), table["catch"].numbers.tolist(), strict=True))
    is_same = [
        catches.get(year) == catch
        for year, catch in zip(before["year"], before["catch"], strict=True)
        if catch > 0
    ]
    is_update = 2 * sum(is_same) >= len(is_same) and (years > before["year"].max()).any()
    return {TRIGGER_UNTIL.name: int(last)} if is_update else {}
