"""The units of numbers, weights and biomass."""

from collections.abc import Collection

from engine.core import units
from engine.core.errors import InputError
from engine.core.method import Inputs
from engine.tables.checks import CheckedTable
from engine.text.message import _
from engine.text.wording import listed


def table_unit(table: CheckedTable) -> str:
    given = sorted({table.unit(name) for name in table.other_names} - {""})
    if not _are_alike(given):
        cause = _(
            "its columns have different units: {given}. Give them all in one", given=listed(given)
        )
        raise InputError(table.problem(cause))
    return min(given, default="")


def weight_unit(inputs: Inputs) -> str:
    tables = (inputs[name] for name in ("catch_weight", "stock_weight") if name in inputs)
    given = sorted(set(map(table_unit, tables)) - {""})
    if not _are_alike(given):
        cause = _("the two tables of weights are in {given}. Use one unit", given=listed(given))
        raise InputError(inputs["stock_weight"].problem(cause))
    return min(given, default="")


def biomass_unit(of_numbers: str, of_weights: str) -> str:
    return units.product(of_numbers, of_weights) if of_numbers and of_weights else ""


def _are_alike(given: Collection[str]) -> bool:
    return all(units.factor(one, min(given)) == 1 for one in given)
