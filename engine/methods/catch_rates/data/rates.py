"""Records that give a catch rate in place of the effort, the catch or both."""

from dataclasses import replace

import numpy as np

from engine.core import units
from engine.core.errors import InputError
from engine.core.result import Note
from engine.tables.checks import CheckedTable
from engine.tables.spec import NOT_NEGATIVE, ColumnSpec
from engine.tables.table import Column
from engine.text.message import _

RATE = "cpue"
_CELL = ColumnSpec(RATE, valid=NOT_NEGATIVE, gaps_allowed=True)


def knows_catch(table: CheckedTable) -> bool:
    return "catch" in table or "effort" in table


def with_catch_and_effort(table: CheckedTable) -> tuple[CheckedTable, list[Note]]:
    """Works out whichever is absent, so that catch over effort is the rate that was given.

    With the rate alone, each record counts as one unit of effort.
    """
    if "catch" in table and "effort" in table:
        return table, []
    if RATE not in table:
        absent = next(name for name in ("catch", "effort") if name not in table)
        cause = _(
            "the column is empty, and its values are needed unless a column cpue gives the rate"
        )
        raise InputError(table.problem(cause, column=absent))
    if len(faulty := np.flatnonzero(_CELL.faults(table.column(RATE)))):
        raise InputError(table.problem(_CELL.fault(table.column(RATE), faulty[0]), faulty, RATE))
    rate = table.source[RATE]
    weight_unit, effort_unit = units.rate_parts(rate.unit)
    if "catch" in table:
        catch = table.source["catch"]
        effort, text = (
            _effort(table, catch, rate),
            _(
                "The records have no effort, so it was worked out as the catch divided by the "
                "catch rate. A record with no catch was given the median effort."
            ),
        )
    else:
        given = "effort" in table
        effort = table.source["effort"] if given else Column("effort", np.ones(len(rate)))
        # “kg/1000 hooks” times hooks is no weight in kg.
        is_matched = not given or not effort.unit or effort.unit == effort_unit
        effort = replace(effort, unit=effort.unit or effort_unit)
        catch = Column("catch", rate.numbers * effort.numbers, None, weight_unit * is_matched)
        text = (
            _("The records have no catch, so it was worked out as the catch rate times the effort.")
            if given
            else _("The records have catch rates alone. They give the index, but not the catch.")
        )
    source = table.source.with_column(catch).with_column(effort)
    note = Note("info", "rate-given", text, table.place(column=RATE))
    return CheckedTable(table.spec, source, table.rows), [note]


def _effort(table: CheckedTable, catch: Column, rate: Column) -> Column:
    if (clash := (table["catch"] > 0) != (table[RATE] > 0)).any():
        clash &= np.isfinite(table["catch"] + table[RATE])
        if clash.any():
            cause = _("only one of the catch and the catch rate is zero, so one of them is wrong")
            raise InputError(table.problem(cause, clash, RATE))
    weight_unit, effort_unit = units.rate_parts(rate.unit)
    scale = units.factor(catch.unit, weight_unit)
    effort = catch.numbers * (scale or 1.0) / np.where(rate.numbers > 0, rate.numbers, np.nan)
    if np.isfinite(effort).any():
        effort[(rate.numbers == 0) & (catch.numbers == 0)] = np.nanmedian(effort)
    return Column("effort", effort, None, effort_unit if scale else "")
