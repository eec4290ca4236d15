"""A catch that is the sum of other columns, and follows them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.core import units
from engine.core.errors import InputError
from engine.tables.roles.sums import sum_of
from engine.tables.roles.vocabulary import DISCARDS
from engine.tables.table import Column, Table
from engine.text.message import _
from engine.text.wording import in_quotes, listed


def parts_of(table: Table) -> list[Column]:
    return [column for column in table.columns if column.role == "part"]


def summed_catch(parts: Sequence[Column]) -> Column:
    """In the unit of the first part that has one. Raises InputError if another cannot be."""
    unit = next((part.unit for part in parts if part.unit), "")
    scales = [units.factor(part.unit or unit, unit) for part in parts]
    if None in scales:
        given = listed(dict.fromkeys(in_quotes(part.unit) for part in parts if part.unit))
        raise InputError(
            _(
                "The parts of the catch are in {given}, which cannot be added. Give them one unit.",
                given=given,
            )
        )
    converted = [
        replace(part, numbers=part.numbers * (scale or 1.0))
        for part, scale in zip(parts, scales, strict=True)
    ]
    return Column("catch", sum_of(converted), None, unit, role="sum")


def with_summed_catch(table: Table) -> Table:
    """A catch that is a sum is worked out again. With no catch yet, the parts give one."""
    parts, catch = parts_of(table), table.get("catch")
    if catch is not None and catch.role != "sum" and not catch.is_blank.all():
        return table
    if not parts:
        is_left_over = catch is not None and catch.role == "sum"
        return table.with_column(Column.of("catch", [None] * len(table))) if is_left_over else table
    return table.with_column(summed_catch(parts), before=table.names.index(parts[0].name))


def following_parts(before: Table, after: Table) -> Table:
    """After an edit. Typing over the sum itself makes the catch the user's own again."""
    if "catch" not in after or after["catch"].role != "sum":
        return after
    old, new = ([one.fingerprint for one in parts_of(table)] for table in (before, after))
    catch = after["catch"]
    if old == new and "catch" in before and before["catch"].fingerprint != catch.fingerprint:
        return after.with_column(replace(catch, role=""))
    summed = with_summed_catch(after)
    is_same = np.array_equal(summed["catch"].numbers, catch.numbers, equal_nan=True)
    return after if is_same and summed["catch"].unit == catch.unit else summed


def discard_share(table: Table, years: int = 3) -> float | None:
    """Of the last years' catch, if some of its parts are named as discards."""
    parts = parts_of(table)
    discards = [part for part in parts if DISCARDS.found_in(part.name)]
    if not discards or "year" not in table:
        return None
    whole, discarded = summed_catch(parts), summed_catch(discards)
    rows = np.flatnonzero(whole.numbers > 0)
    rows = rows[np.argsort(table["year"].numbers[rows])][-years:]
    scale = units.factor(discarded.unit or whole.unit, whole.unit) or 1.0
    return (
        float(scale * np.nansum(discarded.numbers[rows]) / whole.numbers[rows].sum())
        if len(rows)
        else None
    )
